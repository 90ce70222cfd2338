import { decimalScale, largestOf } from "../../engine/kernel/kernel.ts";
import type { RoutingProblem, Vehicle, Visit } from "../problem/problem.ts";
import { limitsBreakLoads } from "./features.ts";
import { LOAD_LANES, TOLERANCE } from "./kernel/contract.ts";

/** All visits' loads together stay below the first, so that no 32-bit sum overflows. */
const LARGEST_TOTAL = 2 ** 29;
const UNLIMITED = 2 ** 30;

/** One kind of load in whole numbers, rounded both ways: what fits by the lenient two may, and by the others surely does. */
interface Lane {
  demands: Float64Array;
  capacityOf(vehicle: Vehicle): number;
  bulks: Float64Array;
  sureCapacityOf(vehicle: Vehicle): number;
  scarcity: number;
  /** Nothing is lost by rounding, and all is loaded at the start. */
  isDecisive: boolean;
}

/** The scarcest four kinds of load, by which the kernel sorts routes out quickly. A limit on stops is one more kind. */
export class LoadLanes {
  /** They settle every question, so that loads need not be followed along the routes. */
  readonly areDecisive: boolean;
  private readonly lanes: Lane[];
  private readonly isComplete: boolean;

  constructor(problem: RoutingProblem) {
    const { vehicles } = problem;
    const byScarcity = (a: Lane, b: Lane): number => b.scarcity - a.scarcity;
    const loads = [...vehicles[0].capacity.keys()]
      .filter((kind) => vehicles.some(({ capacity }) => capacity[kind] < Infinity))
      .map((kind) => loadLane(problem, kind))
      .sort(byScarcity);
    const stops = vehicles.some(({ maxStops }) => maxStops < Infinity) ? [stopLane(problem)] : [];
    this.lanes = [...stops, ...loads].slice(0, LOAD_LANES).sort(byScarcity);
    this.isComplete = stops.length + loads.length <= LOAD_LANES;
    this.areDecisive = this.isComplete && !limitsBreakLoads(problem) && loads.every(({ isDecisive }) => isDecisive);
  }

  /** Writes the visit's demand and then its bulk. */
  writeVisit(visit: number, into: Int32Array): void {
    for (let lane = 0; lane < LOAD_LANES; lane++) {
      into[lane] = this.lanes[lane]?.demands[visit] ?? 0;
      into[LOAD_LANES + lane] = this.lanes[lane]?.bulks[visit] ?? 0;
    }
  }

  /** Writes the vehicle's capacity and then its sure capacity. Returns the share of the scarcest that one unit takes. */
  writeVehicle(vehicle: Vehicle, into: Int32Array): number {
    for (let lane = 0; lane < LOAD_LANES; lane++) {
      into[lane] = this.lanes[lane]?.capacityOf(vehicle) ?? 0;
      into[LOAD_LANES + lane] = this.isComplete ? (this.lanes[lane]?.sureCapacityOf(vehicle) ?? 0) : -1;
    }
    return into[0] > 0 && into[0] < UNLIMITED && vehicle.maxReloads === 0 ? 1 / into[0] : 0;
  }
}

function loadLane({ visits, vehicles }: RoutingProblem, kind: number): Lane {
  // What is too large for every vehicle must not make the units coarse.
  const tooLarge = 2 * largestOf(vehicles.map(({ capacity, maxReloads }) => capacity[kind] * (1 + maxReloads))) || 1;
  const bulkOf = ({ delivery, pickup, shipment }: Visit): number =>
    Math.min(tooLarge, delivery[kind] + pickup[kind] + (shipment?.role === "pickup" ? shipment.amount[kind] : 0));
  const total = visits.reduce((sum, visit) => sum + bulkOf(visit), 0);
  const scale = decimalScale(total, LARGEST_TOTAL);
  const demands = Float64Array.from(visits, ({ delivery }) => down(Math.min(tooLarge, delivery[kind]) * scale));
  const bulks = Float64Array.from(visits, (visit) => -down(-bulkOf(visit) * scale));
  return {
    demands,
    bulks,
    capacityOf: ({ capacity, maxReloads }) => down((capacity[kind] + TOLERANCE) * (1 + maxReloads) * scale),
    sureCapacityOf: ({ capacity }) => down(capacity[kind] * scale),
    scarcity: vehicles.reduce((sum, { capacity }) => sum + (capacity[kind] > 0 ? total / capacity[kind] : 0), 0),
    isDecisive:
      demands.every((demand, visit) => demand === bulks[visit]) && vehicles.every(({ maxReloads }) => maxReloads === 0),
  };
}

/** A pickup counts for both ends of its shipment, which go in together. */
function stopLane({ visits, vehicles }: RoutingProblem): Lane {
  return {
    demands: Float64Array.from(visits, ({ shipment }) => (shipment ? (shipment.role === "pickup" ? 2 : 0) : 1)),
    bulks: new Float64Array(visits.length),
    capacityOf: ({ maxStops }) => down(maxStops),
    sureCapacityOf: () => 0,
    scarcity: vehicles.reduce((sum, { maxStops }) => sum + (maxStops > 0 ? visits.length / maxStops : 0), 0),
    isDecisive: true,
  };
}

/** A product that misses a whole number only by its last digit is that number. */
function down(value: number): number {
  return Math.min(UNLIMITED, Math.floor(value + 1e-15 * Math.abs(value)));
}
