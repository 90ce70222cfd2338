// Exact loads along a route, for two kinds of load at a time. A head knows its trip's peak so far, what is on board apart
// from the deliveries still to come, and the shipments among that. A tail knows the deliveries left in its trip, and how
// far the load rises above what is on board before it.

import { Node, problem } from "./problem";
import { LOAD_BYTES, Segment } from "./segment";
import { Vehicle } from "./vehicle";

const PEAK = 0;
const ON_BOARD = 16;
const SHIPPED = 32;
const DELIVERIES = 0;
const RISE = 16;
// In `Node.loads`.
export const DELIVERY = 0;
export const PICKUP = 16;
export const SHIPMENT = 32;

export function clearLoads(segment: Segment): void {
  segment.isOverloaded = false;
  for (let offset = 0; offset < LOAD_BYTES * problem.loadPairs; offset += 16)
    v128.store(segment.loads + offset, f64x2.splat(0));
}

export function loadHead(head: Segment, into: Segment, vehicle: Vehicle, node: Node): void {
  let isOverloaded = head.isOverloaded;
  for (let pair = 0; pair < problem.loadPairs; pair++) {
    const from = head.loads + LOAD_BYTES * pair;
    const to = into.loads + LOAD_BYTES * pair;
    let shipped = v128.load(from, SHIPPED);
    let onBoard = shipped;
    let peak = shipped;
    if (!node.endsTrip) {
      const own = node.loads + LOAD_BYTES * pair;
      shipped = f64x2.add(shipped, v128.load(own, SHIPMENT));
      onBoard = f64x2.add(v128.load(from, ON_BOARD), f64x2.add(v128.load(own, PICKUP), v128.load(own, SHIPMENT)));
      // A delivery has been on board since the trip began.
      peak = f64x2.pmax(f64x2.add(v128.load(from, PEAK), v128.load(own, DELIVERY)), onBoard);
    }
    v128.store(to, peak, PEAK);
    v128.store(to, onBoard, ON_BOARD);
    v128.store(to, shipped, SHIPPED);
    if (passes(peak, vehicle, pair)) isOverloaded = true;
  }
  into.isOverloaded = isOverloaded;
}

export function loadTail(tail: Segment, into: Segment, node: Node): void {
  if (node.endsTrip) {
    clearLoads(into);
    return;
  }
  for (let offset = 0; offset < LOAD_BYTES * problem.loadPairs; offset += LOAD_BYTES) {
    const own = node.loads + offset;
    const deliveries = f64x2.add(v128.load(tail.loads + offset, DELIVERIES), v128.load(own, DELIVERY));
    const gained = f64x2.add(v128.load(own, PICKUP), v128.load(own, SHIPMENT));
    v128.store(into.loads + offset, deliveries, DELIVERIES);
    v128.store(
      into.loads + offset,
      f64x2.pmax(deliveries, f64x2.add(gained, v128.load(tail.loads + offset, RISE))),
      RISE,
    );
  }
}

/** Whether the trip in which the two meet is within the capacity, and those before it. */
export function loadsFit(head: Segment, tail: Segment, vehicle: Vehicle): bool {
  for (let pair = 0; pair < problem.loadPairs; pair++) {
    const before = head.loads + LOAD_BYTES * pair;
    const after = tail.loads + LOAD_BYTES * pair;
    const early = f64x2.add(v128.load(before, PEAK), v128.load(after, DELIVERIES));
    const late = f64x2.add(v128.load(before, ON_BOARD), v128.load(after, RISE));
    if (passes(f64x2.pmax(early, late), vehicle, pair)) return false;
  }
  return !head.isOverloaded;
}

/** Whether the leg between the two has room for the shipment that `pickup` loads. */
export function legHasRoom(head: Segment, tail: Segment, vehicle: Vehicle, pickup: Node): bool {
  for (let pair = 0; pair < problem.loadPairs; pair++) {
    const offset = LOAD_BYTES * pair;
    const load = f64x2.add(v128.load(head.loads + offset, ON_BOARD), v128.load(tail.loads + offset, DELIVERIES));
    if (passes(f64x2.add(load, v128.load(pickup.loads + offset, SHIPMENT)), vehicle, pair)) return false;
  }
  return true;
}

function passes(load: v128, vehicle: Vehicle, pair: i32): bool {
  return v128.any_true(f64x2.gt(load, v128.load(vehicle.limits + (pair << 4))));
}
