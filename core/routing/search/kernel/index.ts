// What the host calls once the problem is described. Stops pass through the exchange, by their indices.

import { seed } from "../../../engine/kernel/random";
import { balance } from "./balance";
import { charges } from "./charges";
import { DELIVERY, TIMES } from "./contract";
import { draft, outside } from "./draft";
import { edit } from "./edit";
import { finish } from "./finish";
import { offers } from "./offers";
import { SMALL_FLEET } from "./parameters";
import { placeElsewhere, placeNearby } from "./place";
import { placeBreaks } from "./place-breaks";
import { Node, problem, uses } from "./problem";
import { fillProbe, scoreRoute } from "./score";
import { exchange } from "./setup";
import { setFocus } from "./walk";

export {
  addLines,
  addNode,
  addRoute,
  addTable,
  addVehicle,
  allocate,
  create,
  describeVisit,
  setCosts,
  setEligible,
  setOrders,
  setPartner,
  setRates,
  setReloads,
  setShift,
  setWindows,
} from "./setup";
export { addRelation, setBreak, setDriving, setExact, setHome, setPromise, setRests, setTimeline } from "./setup-rules";
export { claimedGain, claimedHardGain, claimedSteering, hearCharges, steer, walk } from "./walk";

/** Makes these stops the route, and returns its cost; infinity if it breaks a rule. */
export function writeRoute(index: i32, length: i32, isLocked: bool): f64 {
  const route = problem.routes[index];
  for (let at = 1; at <= route.length; at++) if (route.nodeAt(at).route === route) route.nodeAt(at).route = outside;
  const nodes = exchangedNodes(length);
  for (let at = 0; at < length; at++) nodes[at].route = route;
  draft.renew(route, length);
  route.fill(nodes, length);
  const cost = scoreRoute(route);
  route.bit = isLocked || cost === Infinity ? 0 : 1 << (index & 7);
  draft.settle();
  return cost;
}

export function durationOf(index: i32): f64 {
  return problem.routes[index].duration;
}

/** How long after the first shift's start the route ends, where finishing has a price. */
export function finishOf(index: i32): f64 {
  return max(0, problem.routes[index].end - finish.dawn);
}

/** What these stops would cost the route's vehicle. */
export function priceRoute(index: i32, length: i32): f64 {
  return scoreRoute(fillProbe(problem.routes[index], exchangedNodes(length), length));
}

/** Leaves in the exchange the position that each break's leg leads to, or 0. False if the stops cannot be timed. */
export function timeBreaks(index: i32, length: i32): bool {
  return placeBreaks(fillProbe(problem.routes[index], exchangedNodes(length), length), exchange);
}

/** Puts the stops in the exchange, and returns how many they are. */
export function readRoute(index: i32): i32 {
  const route = problem.routes[index];
  for (let at = 0; at < route.length; at++) exchange[at] = route.nodeAt(at + 1).index;
  return route.length;
}

/** A route that walks have changed since it was last named here, or -1. */
export function nextChanged(): i32 {
  if (draft.changedCount === 0) return -1;
  const route = draft.changed[--draft.changedCount];
  route.isChanged = false;
  return route.index;
}

/** Offers the host the places for a visit that cost less than `bound`. A shipment's are those of its pickup. */
export function offerPlaces(index: i32, bound: f64, everywhere: bool, randomSeed: u32): void {
  const visit = problem.nodes[index];
  const lead = visit.kind === DELIVERY ? visit.partner : visit;
  seed(randomSeed);
  balance.recount();
  finish.recount();
  offers.goToHost = true;
  offers.blinkRate = 0;
  offers.fixedShare = 1;
  offers.begin(bound);
  placeNearby(lead);
  const isStuck = !offers.route && lead.weight > 0;
  if (everywhere || isStuck || problem.routes.length <= SMALL_FLEET) placeElsewhere(lead, everywhere);
  offers.goToHost = false;
}

/** How many edits have been priced exactly. A scan that lets too much through changes no plan, and shows only here. */
export function editsPriced(): f64 {
  return edit.pricedCount;
}

/** Takes each stop's kind from the exchange. */
export function describeCharges(basis: i32): void {
  charges.describe(exchange, basis);
}

/** What a user's rules charge all routes, where the walk hears them. */
export function totalCharge(isHard: bool): f64 {
  return charges.total(isHard);
}

export function metCharges(): bool {
  return charges.wereMet;
}

/** None means all. */
export function focusOn(count: i32): void {
  setFocus(exchange, count);
}

/** Trades the visits' counts of absences with the exchange, one way or the other. */
export function copyAbsences(isLoading: bool): void {
  for (let index = 0; index < problem.visitCount; index++) {
    if (isLoading) problem.nodes[index].absences = exchange[index];
    else exchange[index] = problem.nodes[index].absences;
  }
}

/** What the route's travel costs, wages for driving included; with `betweenStops`, without its first and last leg. */
export function travelCost(index: i32, betweenStops: bool): f64 {
  const route = problem.routes[index];
  const vehicle = route.vehicle;
  let cost: f64 = 0;
  for (let at = betweenStops ? 2 : 1; at <= route.length + i32(!betweenStops); at++) {
    const slot = route.slots.plus(at);
    cost +=
      vehicle.distanceRate * slot.distance + (uses(TIMES) ? (vehicle.drivingRate + vehicle.wage) * slot.drive : 0);
  }
  return cost;
}

/** Turns the exchange's indices into the nodes themselves. */
function exchangedNodes(length: i32): StaticArray<Node> {
  for (let at = 0; at < length; at++) exchange[at] = changetype<i32>(problem.nodes[exchange[at]]);
  return changetype<StaticArray<Node>>(exchange);
}
