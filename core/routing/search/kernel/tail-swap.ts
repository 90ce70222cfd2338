import { below } from "../../../engine/kernel/random";
import { draft, MOST_LOOSE } from "./draft";
import { Node, problem } from "./problem";
import { Route } from "./route";

let first = changetype<StaticArray<Node>>(0);
let second = changetype<StaticArray<Node>>(0);

export function prepareTailSwaps(): void {
  first = new StaticArray<Node>(problem.visitCount);
  second = new StaticArray<Node>(problem.visitCount);
}

/**
 * 2-opt* at the ruin's cuts, where there is now slack. With `joinsHeads`, head goes to head and tail to tail. It does
 * nothing where the swap is plainly hopeless, and returns false if it turns out so half way.
 */
export function swapTails(route: Route, other: Route, joinsHeads: bool): bool {
  const cut = route.cut;
  const otherCut = other.cut;
  if (problem.isTimed && (!mayJoin(route, other) || !mayJoin(other, route))) return true;
  let length = gather(first, 0, route, 1, cut, 1);
  let otherLength: i32;
  if (joinsHeads) {
    length = gather(first, length, other, otherCut - 1, 0, -1);
    otherLength = gather(second, 0, route, route.length, cut - 1, -1);
  } else {
    length = gather(first, length, other, otherCut, other.length + 1, 1);
    otherLength = gather(second, 0, other, 1, otherCut, 1);
  }
  const otherJoint = otherLength;
  const donor = joinsHeads ? other : route;
  otherLength = gather(second, otherLength, donor, donor.cut, donor.length + 1, 1);
  if (!mayHold(route, first, length) || !mayHold(other, second, otherLength)) return true;
  return replace(route, first, length, cut) && replace(other, second, otherLength, otherJoint + 1);
}

function mayJoin(head: Route, tail: Route): bool {
  return head.slots.plus(head.cut - 1).ready <= tail.slots.plus(tail.cut).latest;
}

function gather(visits: StaticArray<Node>, count: i32, route: Route, from: i32, until: i32, step: i32): i32 {
  const slots = route.slots;
  for (let at = from; at !== until; at += step) visits[count++] = slots.plus(at).node;
  return count;
}

/** In a tight plan two tails hardly ever weigh the same, so a quarter too much is allowed, and then unloaded. */
function mayHold(route: Route, visits: StaticArray<Node>, length: i32): bool {
  let room = i32x4.add(route.capacity, i32x4.shr_s(route.capacity, 2));
  let needs: u32 = 0;
  for (let at = 0; at < length; at++) {
    room = i32x4.sub(room, visits[at].demand);
    needs |= visits[at].needs;
  }
  return i32x4.bitmask(room) === 0 && (needs & route.lacks) === 0;
}

function replace(route: Route, visits: StaticArray<Node>, length: i32, joint: i32): bool {
  draft.refill(route, visits, length);
  while (route.isOverloaded) {
    if (draft.looseCount === MOST_LOOSE) return false;
    draft.takeOut(route, max(1, min(joint - below(2), route.length)), 1);
  }
  return route.retime(1, route.length + 1);
}
