import { larger } from "../memory";
import { Machine, Operation } from "../shop";
import { endOn, exitOf, mayFollow, mayPrecede, readyOf, tailOn } from "../times";
import { pick } from "./pick";

/** With setups or calendars, every operation of a block may move, but only this far. */
const INNER_REACH = 8;

/** Offers the moves to and from the ends of a critical block: the N7 neighbourhood of Zhang and others (2007). */
export function offerBlockMoves(first: Operation, last: Operation, opensPath: bool, closesPath: bool): void {
  const span = last.position - first.position;
  if (first.machine.isPlain) {
    // Nothing comes before the path's first block or after its last, so only their inner ends matter.
    if (!opensPath || span === 1) inline.always(offerMovesFrom(first, span, true, true));
    if (!closesPath && span > 1) inline.always(offerMovesFrom(last, span, false, true));
    return;
  }
  for (let at = 0; at <= span; at++) {
    const pivot = first.machine.operations[first.position + at];
    const reach = at === 0 || at === span ? span : INNER_REACH;
    if (at < span) offerMovesFrom(pivot, min(span - at, reach), true, false);
    if (at > 1) offerMovesFrom(pivot, min(at, reach), false, false);
  }
}

/**
 * The pivot passes each of the next `count` in its direction; and on a plain machine, each of those jumps back past it.
 * The estimate is the longest path through the operations that change places (Balas and Vazacopoulos, 1998), carried
 * from one move to the next in constant time. Against the direction of time, heads and tails trade roles, so that
 * "entry" and "exit" mean the paths that the direction meets first and last.
 */
function offerMovesFrom(pivot: Operation, count: i32, isForward: bool, isPlain: bool): void {
  const machine = pivot.machine;
  let last = isForward ? pivot.before : pivot.after;
  const listEntry = isForward ? last.end : last.tail;
  const pivotEntry = entryOf(pivot, isForward, isPlain);
  const pivotExit = entryOf(pivot, !isForward, isPlain);
  // Without the pivot: where the passed operations end, and the longest path that leaves them by a fixed arc.
  let end = listEntry;
  let longest: f64 = 0;
  // With the pivot, behind a jumper: the longest paths through them from the list or a fixed arc, to either.
  let listToList = pivot.duration;
  let arcToList = pivotEntry + pivot.duration;
  let listToArc = pivot.duration + pivotExit;
  let arcToArc = arcToList + pivotExit;
  let other = isForward ? pivot.after : pivot.before;
  for (let passed = 1; passed <= count; passed++) {
    const beyond = isForward ? other.after : other.before;
    const entry = entryOf(other, isForward, isPlain);
    const exit = entryOf(other, !isForward, isPlain);
    const duration = other.duration;
    const listExit = isForward ? beyond.tail : beyond.end;
    end = isPlain ? larger(end, entry) + duration : pass(other, last, end, entry, isForward);
    longest = larger(longest, end + exit);
    const pivotEnd = isPlain
      ? larger(end, pivotEntry) + pivot.duration
      : pass(pivot, other, end, pivotEntry, isForward);
    const pivotRest = larger(listExit + (isPlain ? 0 : setup(machine, pivot, beyond, isForward)), pivotExit);
    const estimate = larger(longest, pivotEnd + pivotRest);
    if (estimate <= pick.bound) propose(pivot, other, isForward, estimate);
    if (isPlain) {
      const jumperEnd = larger(listEntry, entry) + duration;
      const byList = larger(jumperEnd + listToList, arcToList) + listExit;
      const jump = larger(larger(jumperEnd + larger(exit, listToArc), arcToArc), byList);
      if (jump <= pick.bound && passed > 1) propose(other, pivot, !isForward, jump);
      listToList += duration;
      arcToList = larger(arcToList, entry) + duration;
      listToArc = larger(listToArc, listToList + exit);
      arcToArc = larger(arcToArc, arcToList + exit);
    }
    last = other;
    other = beyond;
  }
}

function entryOf(operation: Operation, isForward: bool, isPlain: bool): f64 {
  if (isPlain) return isForward ? operation.jobBefore.end : operation.jobAfter.tail;
  return isForward ? readyOf(operation) : exitOf(operation);
}

/** The path through the operation, where the direction meets it right after `last`, whose own path is `lastEnd` long. */
function pass(operation: Operation, last: Operation, lastEnd: f64, entry: f64, isForward: bool): f64 {
  const machine = operation.machine;
  const pause = setup(machine, last, operation, isForward);
  return isForward
    ? endOn(operation, operation.details.period, lastEnd, pause, entry, operation.duration)
    : tailOn(operation, machine, lastEnd, pause, entry, operation.duration);
}

function setup(machine: Machine, first: Operation, second: Operation, isForward: bool): f64 {
  return isForward ? machine.setup(first, second) : machine.setup(second, first);
}

/** The operation goes right after the other, or right before it. */
function propose(operation: Operation, other: Operation, goesAfter: bool, estimate: f64): void {
  if (goesAfter ? mayFollow(operation, other) : mayPrecede(operation, other))
    pick.consider(operation, other.machine, other.position + i32(goesAfter), estimate);
}
