// Changes to whole routes, which moving a few visits at a time would never add up to. They are made at a ruin's cuts,
// where there is slack.

import { below, between, chance, fraction } from "../../../engine/kernel/random";
import { charges } from "./charges";
import { DIAL_A_RIDE, NEVER, PICKUP, RELATIONS, SHIPMENTS, WINDOWS } from "./contract";
import { draft, MOST_LOOSE } from "./draft";
import { findEmptyJoint, joint } from "./empty-joints";
import { legCost } from "./neighbours";
import {
  DEPOT_SPLIT_RATE,
  EMPTY_SWAP_RATE,
  KINDS_REVIEWED,
  LONG_ROUTE,
  MOST_LATE_SHED,
  MOST_SHED,
  SHIPMENT_TAIL_SWAP_RATE,
  SPLIT_ROUTE_RATE,
  TAIL_SWAP_RATE,
  TRADE_RATE,
} from "./parameters";
import { Node, problem, uses } from "./problem";
import { welcomes } from "./relations";
import { Route } from "./route";
import { cutAt, cutCount, reprice, takeOut, tidy } from "./ruin";
import { fillProbe, scoreRoute, suitsOrder } from "./score";
import { improveTour } from "./tour";
import { vehicles } from "./vehicle";

let first = changetype<StaticArray<Node>>(0);
let second = changetype<StaticArray<Node>>(0);

export function prepareReshaping(): void {
  first = new StaticArray<Node>(problem.stopCount);
  second = new StaticArray<Node>(problem.stopCount);
}

/** Draws one such change, or none. False if it has left the draft beyond repair. */
export function reshape(): bool {
  if (cutCount === 0) return true;
  const route = cutAt(0).route;
  const cut = cutAt(0).position;
  const partner = cutAt(cutCount > 1 ? between(1, cutCount - 1) : 0);
  const other = partner.route;
  let draw = fraction() - (uses(SHIPMENTS) ? SHIPMENT_TAIL_SWAP_RATE : TAIL_SWAP_RATE);
  if (draw < 0 && uses(DIAL_A_RIDE) && chance(EMPTY_SWAP_RATE))
    return !findEmptyJoint(route, cut) || swapTails(route, joint.cut, joint.other, joint.otherCut, false);
  if (draw < 0)
    return (
      other === route ||
      swapTails(route, cut, other, partner.position, mayReverse(route) && mayReverse(other) && chance(0.5))
    );
  draw -= SPLIT_ROUTE_RATE;
  if (draw < 0) {
    const spare = vehicles[below(vehicles.length)].spare();
    if (!spare || spare === route) return true;
    const position = chance(DEPOT_SPLIT_RATE) ? cheapestSplit(route, spare) : cut;
    return position === 1 || swapTails(route, position, spare, 1, false);
  }
  if (draw >= TRADE_RATE || vehicles.length === 1) return true;
  const spare = chance(0.5) ? vehicles[below(vehicles.length)].spare() : other;
  return !spare || spare.vehicle === route.vehicle || trade(route, cut, spare, spare === other ? partner.position : 1);
}

/** Two vehicles trade routes. What one then cannot do, it sheds at its cut, where the other is near. */
function trade(route: Route, cut: i32, other: Route, otherCut: i32): bool {
  if (route.vehicle.frozenCount + other.vehicle.frozenCount > 0) return true;
  const length = gather(first, 0, other, 1, other.length + 1, 1);
  const otherLength = gather(second, 0, route, 1, route.length + 1, 1);
  return (
    !mayRefill(route, length, other, otherLength, 0) ||
    refillBoth(route, length, otherCut, other, otherLength, cut, MOST_LOOSE)
  );
}

/** Whether a route is long, and has no rule that the order of its stops is likely to break. */
export function isLongTour(route: Route): bool {
  const isLong = route.length - route.vehicle.frozenCount >= LONG_ROUTE && route.bit !== 0;
  return isLong && mayReverse(route) && route.reloadCount === 0;
}

/** Reorders a long tour as a whole. False if that breaks a rule. */
export function reorderTour(route: Route, kicks: i32): bool {
  improveTour(route, kicks, first);
  draft.refill(route, first, route.length);
  return reprice(route, route.length) && suitsOrder(route);
}

/** Hands a touched route to an unused vehicle that drives it for less, if one of a few kinds does. */
export function reviewVehicle(route: Route): bool {
  if (route.length === 0 || route.vehicle.frozenCount > 0) return true;
  const length = gather(first, 0, route, 1, route.length + 1, 1);
  const firstKind = below(vehicles.length);
  let cheapest = route;
  let least = route.cost;
  for (let turn = 0; turn < min(vehicles.length, KINDS_REVIEWED); turn++) {
    const spare = vehicles[(firstKind + turn) % vehicles.length].spare();
    if (!spare || spare.vehicle === route.vehicle || countBarred(spare, first, length) > 0) continue;
    const cost = scoreRoute(fillProbe(spare, first, length));
    if (cost >= least) continue;
    cheapest = spare;
    least = cost;
  }
  if (cheapest === route) return true;
  draft.refill(route, first, 0);
  draft.refill(cheapest, first, length);
  return reprice(route, 1) && reprice(cheapest, length + 1);
}

/** Where the route passes closest by the depots. A split there costs little, and lets both halves grow into the other's hours. */
function cheapestSplit(route: Route, spare: Route): i32 {
  const vehicle = route.vehicle;
  let best = 1;
  let least = Infinity;
  const margin = max(2, route.length / 5);
  for (let at = margin; at <= route.length + 1 - margin; at++) {
    const last = route.nodeAt(at - 1);
    const next = route.nodeAt(at);
    const cost =
      legCost(vehicle, last, vehicle.end) +
      legCost(spare.vehicle, spare.vehicle.start, next) -
      legCost(vehicle, last, next);
    if (cost >= least) continue;
    least = cost;
    best = at;
  }
  return best;
}

/** 2-opt*. With `joinsHeads`, head goes to head and tail to tail. It does nothing where the swap is plainly hopeless. */
function swapTails(route: Route, cut: i32, other: Route, otherCut: i32, joinsHeads: bool): bool {
  if (cut <= route.vehicle.frozenCount || otherCut <= other.vehicle.frozenCount) return true;
  if (joinsHeads && other.vehicle.frozenCount > 0) return true;
  if (uses(WINDOWS) && !joinsHeads && !(mayJoin(route, cut, other, otherCut) && mayJoin(other, otherCut, route, cut)))
    return true;
  let length = gather(first, 0, route, 1, cut, 1);
  let otherLength: i32;
  if (joinsHeads) {
    length = gather(first, length, other, otherCut - 1, 0, -1);
    otherLength = gather(second, 0, route, route.length, cut - 1, -1);
  } else {
    length = gather(first, length, other, otherCut, other.length + 1, 1);
    otherLength = gather(second, 0, other, 1, otherCut, 1);
  }
  const otherJoint = otherLength + 1;
  otherLength = joinsHeads
    ? gather(second, otherLength, other, otherCut, other.length + 1, 1)
    : gather(second, otherLength, route, cut, route.length + 1, 1);
  if (!mayHold(route, first, length) || !mayHold(other, second, otherLength)) return true;
  const split = uses(SHIPMENTS) ? countOpenShipments(route, cut) + countOpenShipments(other, otherCut) : 0;
  return (
    !mayRefill(route, length, other, otherLength, split) ||
    refillBoth(route, length, cut, other, otherLength, otherJoint, MOST_SHED)
  );
}

/** Whether few enough stops would have to come out of the two new routes, beside `split` shipments. */
function mayRefill(route: Route, length: i32, other: Route, otherLength: i32, split: i32): bool {
  const loosened = split + countBarred(route, first, length) + countBarred(other, second, otherLength);
  return loosened <= min(MOST_SHED, MOST_LOOSE - draft.looseCount);
}

function refillBoth(
  route: Route,
  length: i32,
  joint: i32,
  other: Route,
  otherLength: i32,
  otherJoint: i32,
  mostShed: i32,
): bool {
  draft.refill(route, first, length);
  draft.refill(other, second, otherLength);
  dropBarred(route);
  dropBarred(other);
  tidy(route);
  tidy(other);
  if (uses(RELATIONS) && !(dropStrays(route) && dropStrays(other))) return false;
  return mend(route, joint, mostShed) && mend(other, otherJoint, mostShed);
}

/** Sheds stops until a refilled route keeps its rules: those that are late, or else those at the joint. */
function mend(route: Route, joint: i32, mostShed: i32): bool {
  const frozen = route.vehicle.frozenCount;
  let lastRise = Infinity;
  for (let shed = 0, misses = 0; shed <= mostShed && misses <= MOST_LATE_SHED; shed++) {
    let position = joint - below(2);
    if (!route.isOverfull) {
      const late = route.findLate();
      const isSound = late === 0 && suitsOrder(route) && reprice(route, joint);
      const rise = isSound && charges.guideStep ? charges.hardRise(route) : 0;
      if (isSound && rise <= 0) return true;
      if (late > 0 && chance(0.5)) position = late;
      // Against a user's rule, shedding goes on for as long as it helps.
      if (!isSound || rise >= lastRise) misses++;
      if (isSound) lastRise = rise;
    }
    if (!draft.hasRoom || route.length === frozen) return false;
    takeOut(route, max(frozen + 1, min(position, route.length)), 1);
    tidy(route);
  }
  return false;
}

function mayReverse(route: Route): bool {
  return !uses(SHIPMENTS) && route.isCarefree(route.driving + route.work, -NEVER, NEVER);
}

function mayJoin(head: Route, cut: i32, tail: Route, tailCut: i32): bool {
  head.schedule();
  tail.schedule();
  return head.slots.plus(cut - 1).ready <= tail.slots.plus(tailCut).latest;
}

function gather(nodes: StaticArray<Node>, count: i32, route: Route, from: i32, until: i32, step: i32): i32 {
  const slots = route.slots;
  for (let at = from; at !== until; at += step) nodes[count++] = slots.plus(at).node;
  return count;
}

/** In a tight plan two tails hardly ever weigh the same, so a quarter too much is allowed, and then shed. */
function mayHold(route: Route, nodes: StaticArray<Node>, length: i32): bool {
  const capacity = route.vehicle.capacity;
  let room = i32x4.add(capacity, i32x4.shr_s(capacity, 2));
  for (let at = 0; at < length; at++) room = i32x4.sub(room, nodes[at].demand);
  return i32x4.bitmask(room) === 0;
}

function countBarred(route: Route, nodes: StaticArray<Node>, length: i32): i32 {
  let count = 0;
  for (let at = 0; at < length; at++) count += i32(!route.admits(nodes[at]));
  return count;
}

function dropBarred(route: Route): void {
  for (let at = route.length; at > route.vehicle.frozenCount; at--)
    if (!route.admits(route.nodeAt(at))) takeOut(route, at, 1);
}

/** Takes out the visits whose relations the route now breaks. False if they are too many. */
function dropStrays(route: Route): bool {
  for (let at = route.length; at > route.vehicle.frozenCount; at = min(at - 1, route.length)) {
    if (welcomes(route, route.nodeAt(at))) continue;
    if (!draft.hasRoom) return false;
    takeOut(route, at, 1);
    tidy(route);
  }
  return true;
}

/** How many shipments are on board on the leg to `position`. */
function countOpenShipments(route: Route, position: i32): i32 {
  let count = 0;
  for (let at = 1; at < position; at++) {
    const node = route.nodeAt(at);
    if (node.partner) count += node.kind === PICKUP ? 1 : -1;
  }
  return count;
}
