import { none, Operation, shop } from "./shop";

/** When the operation's predecessors and release would let it start. */
export function readyOf(operation: Operation): i64 {
  if (shop.isPlain) return operation.jobBefore.end;
  let ready = operation.details.release;
  for (let arc = operation.details.predecessors; arc; arc = arc.next) ready = max(ready, arc.target.end + arc.wait);
  return ready;
}

/** The longest path from the operation's end through one of its successors. */
export function restOf(operation: Operation): i64 {
  if (shop.isPlain) return operation.jobAfter.tail;
  let rest: i64 = 0;
  for (let arc = operation.details.successors; arc; arc = arc.next) rest = max(rest, arc.target.tail + arc.wait);
  return rest;
}

/** Works out the ends from rank `first` on, and the tails up to rank `last`. Returns the makespan. */
export function retime(order: StaticArray<Operation>, first: i32, last: i32): i64 {
  const count = order.length;
  if (shop.isPlain) {
    for (let rank = first; rank < count; rank++) {
      const operation = order[rank];
      operation.end = max(operation.jobBefore.end, operation.before.end) + operation.duration;
    }
    for (let rank = last; rank >= 0; rank--) {
      const operation = order[rank];
      operation.tail = max(operation.jobAfter.tail, operation.after.tail) + operation.duration;
    }
  } else {
    for (let rank = first; rank < count; rank++) {
      const operation = order[rank];
      operation.end = max(readyOf(operation), operation.before.end + operation.details.setup) + operation.duration;
    }
    for (let rank = last; rank >= 0; rank--) {
      const operation = order[rank];
      const next = operation.after;
      operation.tail = max(restOf(operation), next.details.setup + next.tail) + operation.duration;
    }
  }
  let makespan: i64 = 0;
  for (let at = 0; at < shop.sinkCount; at++) makespan = max(makespan, shop.sinks[at].end);
  return makespan;
}

/** False only when there is surely no path from one operation to the other. */
function mayReach(from: Operation, to: Operation): bool {
  if (from === none || to === none) return false;
  return from === to || (from.end <= to.end - to.duration && from.tail - from.duration >= to.tail);
}

/** Whether the operation can go right after the other without closing a cycle. */
export function mayFollow(operation: Operation, other: Operation): bool {
  if (shop.isPlain) return !mayReach(operation.jobAfter, other);
  for (let arc = operation.details.successors; arc; arc = arc.next) if (mayReach(arc.target, other)) return false;
  return true;
}

export function mayPrecede(operation: Operation, other: Operation): bool {
  if (shop.isPlain) return !mayReach(other, operation.jobBefore);
  for (let arc = operation.details.predecessors; arc; arc = arc.next) if (mayReach(other, arc.target)) return false;
  return true;
}
