// Where two vehicles carry no shipment, they can swap tails without splitting one.

import { below } from "../../../engine/kernel/random";
import { PICKUP, SCHEDULES, TOLERANCE } from "./contract";
import { draft } from "./draft";
import { legCost, neighboursOf } from "./neighbours";
import { EMPTY_SWAP_TRIES } from "./parameters";
import { problem, uses } from "./problem";
import { Route } from "./route";
import { legDuration } from "./travel";

/** Each cut is the position of a tail's first stop. */
@unmanaged
class Joint {
  cut: i32;
  other: Route;
  otherCut: i32;
  cost: f64;
}

export const joint = changetype<Joint>(memory.data(offsetof<Joint>(), 16));

/** Finds the cheapest such swap of the route's last empty leg up to `cut` with one of a few routes near the ruin. */
export function findEmptyJoint(route: Route, cut: i32): bool {
  if (draft.looseCount === 0 || problem.neighbourCount === 0) return false;
  for (let at = 1, onBoard = 0; at <= min(cut, route.length + 1); onBoard += boarding(route, at++))
    if (onBoard === 0) joint.cut = at;
  joint.cost = Infinity;
  const neighbours = neighboursOf(draft.loose[0]);
  for (let turn = 0; turn < EMPTY_SWAP_TRIES; turn++) {
    const other = neighbours[below(problem.neighbourCount)].route;
    if (other !== route && other.bit !== 0) weighJoints(route, other);
  }
  return joint.cost < Infinity;
}

function weighJoints(route: Route, other: Route): void {
  const cut = joint.cut;
  if (uses(SCHEDULES)) {
    route.schedule();
    other.schedule();
  }
  const saved = legCost(route.vehicle, route.nodeAt(cut - 1), route.nodeAt(cut));
  for (let at = 1, onBoard = 0; at <= other.length + 1; onBoard += boarding(other, at++)) {
    // Swapping whole routes, or nothing, is no change.
    const isIdle = (cut === 1 && at === 1) || (cut > route.length && at > other.length);
    if (onBoard > 0 || isIdle) continue;
    let cost = linkCost(route, cut, other, at);
    if (cost === Infinity) continue;
    cost += linkCost(other, at, route, cut) - saved - legCost(other.vehicle, other.nodeAt(at - 1), other.nodeAt(at));
    if (!(cost < joint.cost)) continue;
    joint.cost = cost;
    joint.other = other;
    joint.otherCut = at;
  }
}

/** Of the leg from one route's head to another's tail. It is infinite if that would be late. */
function linkCost(head: Route, cut: i32, tail: Route, tailCut: i32): f64 {
  const spare = uses(SCHEDULES)
    ? tail.slots.plus(tailCut).latest - head.slots.plus(cut - 1).ready + TOLERANCE
    : Infinity;
  if (spare < 0) return Infinity;
  const cost = legCost(head.vehicle, head.nodeAt(cut - 1), tail.nodeAt(tailCut));
  return legDuration * head.vehicle.pace > spare ? Infinity : cost;
}

export function boarding(route: Route, position: i32): i32 {
  const node = route.nodeAt(position);
  return node.partner ? (node.kind === PICKUP ? 1 : -1) : 0;
}
