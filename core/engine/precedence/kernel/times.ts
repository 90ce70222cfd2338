// The one place where the search works out times.
import { earliestEnd, latestStart, Period, run } from "./calendar";
import { TIME_TOLERANCE } from "./contract";
import { lateBy } from "./cost";
import { larger } from "./memory";
import { Machine, none, Operation, shop } from "./shop";

/** Tails count back from here. Through a calendar, how long a path takes depends on when it ends. */
export let horizon: f64 = 0;

export function setHorizon(time: f64): void {
  horizon = time;
}

/** When the operation's predecessors and release would let it start. */
export function readyOf(operation: Operation): f64 {
  const details = operation.details;
  let ready = larger(details.release, operation.jobBefore.end + details.waitBefore);
  for (let arc = details.otherPredecessors; arc; arc = arc.next) ready = larger(ready, arc.target.end + arc.wait);
  return ready;
}

/** The longest path from the operation's end through one of its successors. */
function restOf(operation: Operation): f64 {
  const details = operation.details;
  let rest = operation.jobAfter.tail + details.waitAfter;
  for (let arc = details.otherSuccessors; arc; arc = arc.next) rest = larger(rest, arc.target.tail + arc.wait);
  return rest;
}

/** The same, or the path to the horizon that a pin or deadline stands for: to miss it is as bad as to end after that. */
export function exitOf(operation: Operation): f64 {
  const details = operation.details;
  let rest = restOf(operation);
  if (!details.isDated) return rest;
  rest = larger(rest, horizon - details.deadline);
  if (!details.isPinned) return rest;
  return larger(rest, horizon - earliestEnd(details.period, details.release, operation.duration, details.pauses));
}

/** When a machine that is free from `free` on has done the operation's setup. */
export function setupEnd(operation: Operation, near: Period, free: f64, setup: f64): f64 {
  return setup === 0 ? free : earliestEnd(near, larger(free, operation.details.setupRelease), setup, true);
}

/** When the operation would end on the machine whose period is `near`. It leaves the start in `run`. */
export function endOn(operation: Operation, near: Period, free: f64, setup: f64, ready: f64, duration: f64): f64 {
  const start = larger(ready, free + setup);
  const end = start + duration;
  const details = operation.details;
  const begins = select(start, free, setup === 0);
  if (begins >= larger(near.open, details.setupRelease) && end <= near.close) {
    run.start = start;
    run.period = near;
    return end;
  }
  return earliestEnd(near, larger(ready, setupEnd(operation, near, free, setup)), duration, details.pauses);
}

/** When the operation ends where it stands. It leaves the start in `run`. */
export function endOf(operation: Operation): f64 {
  const details = operation.details;
  const free = operation.before.end;
  const end = endOn(operation, details.period, free, details.setup, readyOf(operation), operation.duration);
  details.period = run.period;
  return end;
}

/** By how much the operation that was timed last, to this end, misses its pin and its deadline. */
export function missOf(operation: Operation, end: f64): f64 {
  return lateBy(operation.details, run.start, end);
}

/** The mirror of `endOn`: the operation's tail, before another whose tail is `nextTail` and whose setup is `setup`. */
export function tailOn(
  operation: Operation,
  machine: Machine,
  nextTail: f64,
  setup: f64,
  rest: f64,
  duration: f64,
): f64 {
  const details = operation.details;
  let tail = larger(rest, nextTail + setup) + duration;
  if (machine.hasCalendar) {
    const near = machine === operation.machine ? details.period : machine.period;
    if (horizon - tail < near.open || horizon - nextTail > near.close) {
      const afterEnd = larger(rest, horizon - latestStart(near, horizon - nextTail, setup, true));
      tail = horizon - latestStart(near, horizon - afterEnd, duration, details.pauses);
    }
  }
  return tail;
}

export function updateEnd(operation: Operation): void {
  if (operation.isPlain) operation.end = larger(operation.jobBefore.end, operation.before.end) + operation.duration;
  else {
    operation.end = endOf(operation);
    if (operation.details.isDated) operation.details.miss = missOf(operation, operation.end);
  }
}

export function updateTail(operation: Operation): void {
  const next = operation.after;
  operation.tail = operation.isPlain
    ? larger(operation.jobAfter.tail, next.tail) + operation.duration
    : tailOn(operation, operation.machine, next.tail, next.details.setup, exitOf(operation), operation.duration);
}

/** Works out the ends from rank `first` on. Returns the makespan. */
export function updateEnds(order: StaticArray<Operation>, first: i32): f64 {
  const count = order.length;
  if (shop.isPlain) {
    for (let rank = first; rank < count; rank++) {
      const operation = order[rank];
      operation.end = larger(operation.jobBefore.end, operation.before.end) + operation.duration;
    }
  } else for (let rank = first; rank < count; rank++) updateEnd(order[rank]);
  let makespan: f64 = 0;
  for (let at = 0; at < shop.sinkCount; at++) makespan = larger(makespan, shop.sinks[at].end);
  return makespan;
}

/** Works out the tails up to rank `last`. */
export function updateTails(order: StaticArray<Operation>, last: i32): void {
  if (shop.isPlain) {
    for (let rank = last; rank >= 0; rank--) {
      const operation = order[rank];
      operation.tail = larger(operation.jobAfter.tail, operation.after.tail) + operation.duration;
    }
  } else for (let rank = last; rank >= 0; rank--) updateTail(order[rank]);
}

/** False only when there is surely no path from one operation to the other. The sums round as those of a path do. */
function mayReach(from: Operation, to: Operation): bool {
  if (from === none || to === none) return false;
  const slack = shop.hasCalendars ? 2 * TIME_TOLERANCE + 1e-12 * horizon : 0;
  return from === to || (from.end + to.duration <= to.end + slack && to.tail + from.duration <= from.tail + slack);
}

/** Whether the operation can go right after the other without closing a cycle. */
export function mayFollow(operation: Operation, other: Operation): bool {
  if (!operation.isPlain)
    for (let arc = operation.details.otherSuccessors; arc; arc = arc.next)
      if (mayReach(arc.target, other)) return false;
  return !mayReach(operation.jobAfter, other);
}

export function mayPrecede(operation: Operation, other: Operation): bool {
  if (!operation.isPlain)
    for (let arc = operation.details.otherPredecessors; arc; arc = arc.next)
      if (mayReach(other, arc.target)) return false;
  return !mayReach(other, operation.jobBefore);
}

/** The predecessor that the operation waits for until `ready`, or `none` if that is its release. */
export function predecessorUntil(operation: Operation, ready: f64): Operation {
  const details = operation.details;
  if (operation.jobBefore.end + details.waitBefore === ready) return operation.jobBefore;
  for (let arc = details.otherPredecessors; arc; arc = arc.next)
    if (arc.target.end + arc.wait === ready) return arc.target;
  return none;
}
