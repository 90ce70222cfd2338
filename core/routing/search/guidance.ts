import type { InsertionOrder } from "../../engine/model/inserter.ts";
import type { Fleet } from "./fleet.ts";
import type { Routes } from "./routes.ts";

const MOST_OPENINGS = 2e6;
const FIRST_PREMIUM = 0.5;
const PREMIUM_PROGRESS = 0.7;

/**
 * A hot search sheds optional visits, and a whole route of them, once gone, does not grow back one at a time. So prizes
 * count for this much more than they are, until late in the budget.
 */
export function premiumAt(progress: number): number {
  return FIRST_PREMIUM * Math.max(0, 1 - progress / PREMIUM_PROGRESS);
}

/** The orders of Christiaens and Vanden Berghe (2020), and those of them that the problem gives a meaning. */
export function insertionOrders(fleet: Fleet, weights: Float64Array, prizes: Float64Array): InsertionOrder[] {
  const { nodes, problem, features } = fleet;
  if (fleet.vehicles.length === 0) return [];
  const keys = (keyOf: (visit: number) => number): Float64Array =>
    Float64Array.from(problem.visits, (_, visit) => keyOf(visit));
  const largest = fleet.vehicles[0].capacity.map((_, dimension) =>
    fleet.vehicles.reduce((most, { capacity }) => Math.max(most, capacity[dimension]), Number.MIN_VALUE),
  );
  const bulk = (visit: number): number => {
    const { delivery, pickup, shipment } = problem.visits[visit];
    return largest.reduce((sum, most, at) => sum + (delivery[at] + pickup[at] + (shipment?.amount[at] ?? 0)) / most, 0);
  };
  const trip = (visit: number): number => fleet.leg(0, nodes.startOf(0), visit) + fleet.leg(0, visit, nodes.endOf(0));
  const orders = [
    { weight: 4, keys: keys((visit) => -bulk(visit)) },
    { weight: 2, keys: keys((visit) => -trip(visit)) },
    { weight: 1, keys: keys(trip) },
  ];
  if (problem.visits.some(({ windows }) => windows.length > 0)) {
    orders.push(
      { weight: 2, keys: keys((visit) => nodes.closes[visit] - nodes.opens[visit]) },
      { weight: 1, keys: keys((visit) => nodes.opens[visit]) },
      { weight: 1, keys: keys((visit) => -nodes.closes[visit]) },
    );
  }
  if (features.prizes)
    orders.push({ weight: 4, keys: keys((visit) => (weights[visit] > 0 ? -Infinity : -prizes[visit])) });
  if (problem.visits.some(({ priority }) => priority > 0))
    orders.push({ weight: 8, keys: keys((visit) => -weights[visit]) });
  return orders;
}

/**
 * Between the mean cost of a leg from visit to visit and the whole cost per stop, which counts the trips from the depot.
 * With windows it is higher, the more so on long routes: changing their order of visits means passing dearer plans.
 */
export function costScaleOf({ fleet, lists, legs, totalPrice }: Routes): number {
  let sum = 0;
  let count = 0;
  for (let owner = 0; owner < lists.ownerCount; owner++) {
    const items = lists.items[owner];
    const { durationCost } = fleet.vehicles[owner];
    for (let at = 0; at + 1 < lists.lengths[owner]; at++, count++) {
      const driving = fleet.features.times ? fleet.driving(owner, items[at], items[at + 1]) : 0;
      sum += fleet.legRates[owner] * legs[items[at]] + (fleet.drivingRates[owner] + durationCost) * driving;
    }
  }
  const perStop = totalPrice.value / Math.max(1, lists.assignedCount);
  const scale = sum > 0 ? Math.sqrt((sum / count) * perStop) : perStop;
  const legsPerRoute = count / Math.max(1, lists.assignedCount - count);
  return fleet.features.windows ? scale * Math.min(4, Math.max(1.6, legsPerRoute / 9)) : scale;
}

/** For each visit, a cost below which no unused vehicle can serve it. */
export function openingCosts({ fleet, empties }: Routes): Float64Array {
  const { nodes, legRates } = fleet;
  const costs = new Float64Array(nodes.visitCount);
  if (empties.classCount * nodes.visitCount > MOST_OPENINGS) return costs;
  costs.fill(Infinity);
  for (const [owner] of empties.members) {
    for (let visit = 0; visit < costs.length; visit++) {
      const trip =
        nodes.partners[visit] >= 0
          ? 0
          : fleet.leg(owner, nodes.startOf(owner), visit) + fleet.leg(owner, visit, nodes.endOf(owner));
      costs[visit] = Math.min(costs[visit], legRates[owner] * trip);
    }
  }
  return costs;
}
