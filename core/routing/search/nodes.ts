import { NONE } from "../../engine/variables/list-variable.ts";
import type { RoutingProblem, TimeWindow } from "../problem/problem.ts";
import { reloadStock } from "./solution.ts";
import { firstMomentIn, lastMomentIn, TOLERANCE } from "./windows.ts";

/** All that a route can pass through, in arrays: the visits, the reloads, each vehicle's start, each vehicle's end. */
export class Nodes {
  readonly visitCount: number;
  /** Visits and reloads. */
  readonly stopCount: number;
  readonly count: number;
  readonly places: Int32Array;
  readonly services: Float64Array;
  readonly setups: Float64Array;
  readonly releases: Float64Array;
  /** The start of the first window, and the end of the last if it is hard. */
  readonly opens: Float64Array;
  readonly closes: Float64Array;
  /** Lateness counts from here. */
  readonly dues: Float64Array;
  readonly latenessCosts: Float64Array;
  /** Loads have one entry for each dimension: `node * dimensions + dimension`. */
  readonly dimensions: number;
  readonly deliveries: Float64Array;
  readonly pickups: Float64Array;
  /** What a shipment's end adds to the load: negative at its delivery. */
  readonly shipped: Float64Array;
  readonly partners: Int32Array;
  readonly isDelivery: Uint8Array;
  /** Set only where there are several; the last has no end if lateness has a price. */
  private readonly windows: (TimeWindow[] | undefined)[];

  /** `nowhere` is the place of an open start or end. */
  constructor(
    private readonly problem: RoutingProblem,
    nowhere: number,
  ) {
    const { visits, vehicles } = problem;
    const stops = [...visits, ...reloadStock(problem)];
    this.visitCount = visits.length;
    this.stopCount = stops.length;
    const count = stops.length + 2 * vehicles.length;
    const dimensions = Math.max(1, vehicles[0]?.capacity.length ?? 0);
    const filled = (value: number, size = count): Float64Array => new Float64Array(size).fill(value);
    this.count = count;
    this.dimensions = dimensions;
    this.places = new Int32Array(count);
    this.services = filled(0);
    this.setups = filled(0);
    this.releases = filled(-Infinity);
    this.opens = filled(-Infinity);
    this.closes = filled(Infinity);
    this.dues = filled(Infinity);
    this.latenessCosts = filled(0);
    this.deliveries = filled(0, count * dimensions);
    this.pickups = filled(0, count * dimensions);
    this.shipped = filled(0, count * dimensions);
    this.partners = new Int32Array(count).fill(NONE);
    this.isDelivery = new Uint8Array(count);
    this.windows = new Array(count).fill(undefined);
    stops.forEach(({ place, service }, node) => {
      this.places[node] = place;
      this.services[node] = service;
    });
    for (let visit = 0; visit < visits.length; visit++) this.readVisit(visit);
    vehicles.forEach(({ start = nowhere, end = nowhere, shift }, owner) => {
      this.places[this.startOf(owner)] = start;
      this.places[this.endOf(owner)] = end;
      this.closes[this.endOf(owner)] = shift.end;
    });
  }

  startOf(owner: number): number {
    return this.stopCount + 2 * owner;
  }

  endOf(owner: number): number {
    return this.stopCount + 2 * owner + 1;
  }

  ownerOfStart(node: number): number {
    return (node - this.stopCount) >> 1;
  }

  /** When service starts if it could at `time`; `Infinity` when that is too late. */
  firstStart(node: number, time: number): number {
    if (time > this.closes[node] + TOLERANCE) return Infinity;
    if (time <= this.opens[node]) return this.opens[node];
    const windows = this.windows[node];
    return windows === undefined ? time : firstMomentIn(windows, time);
  }

  /** The latest start of service up to `time`. */
  lastStart(node: number, time: number): number {
    if (time >= this.closes[node]) return this.closes[node];
    if (time < this.opens[node] - TOLERANCE) return -Infinity;
    const windows = this.windows[node];
    return windows === undefined ? time : lastMomentIn(windows, time);
  }

  setupBetween(from: number, to: number): number {
    return this.places[from] === this.places[to] ? 0 : this.setups[to];
  }

  private readVisit(node: number): void {
    const { setup, release, windows, latenessCost, delivery, pickup, shipment } = this.problem.visits[node];
    this.setups[node] = setup;
    this.releases[node] = release;
    this.deliveries.set(delivery, node * this.dimensions);
    this.pickups.set(pickup, node * this.dimensions);
    if (shipment !== undefined) {
      const sign = shipment.role === "pickup" ? 1 : -1;
      this.shipped.set(
        shipment.amount.map((amount) => sign * amount),
        node * this.dimensions,
      );
      this.partners[node] = shipment.partner;
      this.isDelivery[node] = sign < 0 ? 1 : 0;
    }
    const last = windows.at(-1);
    if (last === undefined) return;
    this.opens[node] = windows[0].start;
    (latenessCost === undefined ? this.closes : this.dues)[node] = last.end;
    this.latenessCosts[node] = latenessCost ?? 0;
    if (windows.length > 1) this.windows[node] = windows.with(-1, { start: last.start, end: this.closes[node] });
  }
}
