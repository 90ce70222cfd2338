import { NEVER } from "../../engine/kernel/contract.ts";
import { type InsertionOrder, RANDOM_ORDER_WEIGHT } from "../../engine/model/inserter.ts";
import type { Ownership } from "../../engine/variables/ownership.ts";
import type { Lines } from "../problem/problem.ts";
import type { Fleet } from "./fleet.ts";
import type { RoutingKernel } from "./kernel-calls.ts";
import type { Routes } from "./routes.ts";
import { down, fillTable, lineUnits, loadsOf, type Units, up } from "./units.ts";

/** What the route inserter has worked out, and the kernel goes by too. */
export interface Guidance {
  orders: readonly InsertionOrder[];
  openingCosts: Float64Array;
  prizes: Float64Array;
  /** Above 0 for a visit that must not be left out. */
  weights: Float64Array;
}

/** Fewer are solved at once without it. */
const LEAST_VISITS = 30;
/** Ranks have 16 bits. */
const MOST_VISITS = 2 ** 16;
const LOAD_LANES = 4;
const MOST_RESTRICTIONS = 31;
/** A table for this many takes 150 MB. */
const MOST_TABLE_PLACES = 3100;

/** Whether the kernel knows all of the problem's rules and costs. */
export function suitsKernel({ fleet, sharesLegs, ownership }: Routes): boolean {
  const { features, nodes, vehicles, problem } = fleet;
  if (nodes.visitCount < LEAST_VISITS || nodes.visitCount > MOST_VISITS || !sharesLegs) return false;
  if (features.changingLoads || features.needsTrials || features.setups || problem.balanceWeight > 0) return false;
  const limitsStops = vehicles.some(({ maxStops }) => maxStops < Infinity);
  return (
    (linesOf(fleet) !== undefined || fleet.legTables[0].nowhere <= MOST_TABLE_PLACES) &&
    nodes.dimensions + Number(limitsStops) <= LOAD_LANES &&
    restrictionsOf(ownership).length <= MOST_RESTRICTIONS &&
    problem.visits.every(({ windows }) => windows.length <= 1) &&
    fleet.drivingRates.every((rate) => rate === 0) &&
    vehicles.every((each) => each.durationCost === 0 && each.maxDistance === Infinity && each.frozenStops === 0)
  );
}

/** Tells the kernel the problem. */
export function describe(kernel: RoutingKernel, routes: Routes, guidance: Guidance): void {
  const { fleet, ownership } = routes;
  const { nodes, vehicles } = fleet;
  const { perLeg, perTime, origin, pointOf } = describeTravel(kernel, fleet);
  for (let node = 0; node < nodes.count; node++) {
    const isStart = node >= nodes.stopCount && node === nodes.startOf(nodes.ownerOfStart(node));
    const open = isStart ? vehicles[nodes.ownerOfStart(node)].shift.start : nodes.opens[node];
    const [x, y] = pointOf(nodes.places[node]);
    const close = Math.min(NEVER - 1, down((nodes.closes[node] - origin) * perTime));
    kernel.calls.addNode(
      node,
      nodes.places[node],
      x,
      y,
      up((open - origin) * perTime),
      close,
      up(nodes.services[node] * perTime),
    );
  }
  const { demandOf, capacityOf } = loadsOf(fleet);
  const restrictions = restrictionsOf(ownership);
  for (let visit = 0; visit < nodes.visitCount; visit++) {
    const owners = ownership.candidates[visit];
    const needs = owners === undefined ? 0 : 2 << restrictions.indexOf(owners);
    const prize = guidance.weights[visit] > 0 ? Infinity : guidance.prizes[visit];
    kernel.exchange.set(demandOf(visit));
    kernel.calls.describeVisit(visit, needs, prize, guidance.openingCosts[visit]);
  }
  const servers = restrictions.map((owners) => new Set(owners));
  vehicles.forEach(({ fixedCost, maxDuration }, owner) => {
    const lacks = servers.reduce((bits, owners, index) => (owners.has(owner) ? bits : bits | (2 << index)), 0);
    kernel.exchange.set(capacityOf(owner));
    kernel.calls.addRoute(owner, lacks, fleet.legRates[owner] / perLeg, fixedCost, down(maxDuration * perTime));
  });
  describeOrders(kernel, guidance.orders, nodes.visitCount);
}

/** The distinct sets of vehicles to which visits are restricted. */
function restrictionsOf({ candidates }: Ownership): (readonly number[])[] {
  return [...new Set(candidates)].filter((owners) => owners !== undefined);
}

function linesOf({ problem, vehicles }: Fleet): Lines | undefined {
  const { lines, roughLines } = problem.profiles[vehicles[0].profile];
  return lines ?? roughLines;
}

function describeTravel(kernel: RoutingKernel, fleet: Fleet): Units & { pointOf(place: number): number[] } {
  const [{ nowhere }] = fleet.legTables;
  const lines = linesOf(fleet);
  if (lines === undefined) {
    const address = kernel.calls.useTable(nowhere + 1);
    const cells = new Int32Array(kernel.buffer, address, 4 * (nowhere + 1) ** 2);
    return { ...fillTable(fleet, cells), pointOf: () => [0, 0] };
  }
  // Measured from the middle, 32-bit coordinates keep the most digits.
  const axes = [0, 1].map((axis) => {
    const values = lines.distance.points.filter((_, at) => at % 2 === axis && at < 2 * nowhere);
    const least = values.reduce((a, b) => Math.min(a, b));
    const width = values.reduce((a, b) => Math.max(a, b)) - least;
    return { width, middle: least + Math.floor(width / 2) };
  });
  const units = lineUnits(fleet, lines, Math.hypot(axes[0].width, axes[1].width));
  kernel.calls.useLines(units.scale, units.bias, units.step);
  const pointOf = (place: number): number[] =>
    axes.map(({ middle }, axis) => (place === nowhere ? Number.NaN : lines.distance.points[2 * place + axis] - middle));
  return { ...units, pointOf };
}

function describeOrders(kernel: RoutingKernel, orders: readonly InsertionOrder[], visitCount: number): void {
  // The order after the last ranks all visits alike, and so is the random one.
  const tickets = [...orders.map(({ weight }) => weight), RANDOM_ORDER_WEIGHT].flatMap((weight, order) =>
    new Array<number>(weight).fill(order),
  );
  kernel.exchange.set(tickets);
  const address = kernel.calls.useOrders(orders.length + 1, tickets.length);
  const ranks = new Uint16Array(kernel.buffer, address, orders.length * visitCount);
  orders.forEach(({ keys }, order) => {
    const rankOf = new Map(Array.from(keys.toSorted(), (key, rank) => [key, rank]));
    ranks.set(
      keys.map((key) => rankOf.get(key) ?? 0),
      order * visitCount,
    );
  });
}
