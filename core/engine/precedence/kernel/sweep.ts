// Simulated annealing for the makespan of a large shop. A sweep runs through the schedule in time. All before its front
// has exact ends, and all behind it exact tails, so each move at the front is judged in constant time: by the longest
// path through the operations that it changes. That shortens all long paths at once, where a tabu step mends one.
import { below, seed } from "../../kernel/random";
import { totalMiss } from "./cost";
import { larger } from "./memory";
import { drawLimit } from "./metropolis";
import { heedGaps, ignoreGapsAfter } from "./plainness";
import { record } from "./record";
import { assign, listLinks, schedule } from "./schedule";
import { Arc, isFrozen, Machine, none, Operation, periodAfter, shop } from "./shop";
import { sortByTime } from "./sort";
import { endOn, exitOf, readyOf, setHorizon, updateEnd, updateEnds, updateTail, updateTails } from "./times";

let temperature: f64 = 0;
/** The new order, as far as the front. An operation before the front has a `mark`. */
let passed = changetype<StaticArray<Operation>>(0);

/** Sweeps back and forth `count` times. One way alone would let operations drift far with it, but hardly against it. */
export function sweep(randomSeed: u32, count: i32, heat: f64): void {
  if (!passed) passed = new StaticArray<Operation>(shop.operations.length);
  seed(randomSeed);
  temperature = heat;
  ignoreGapsAfter(schedule.makespan);
  for (let made = 0; made < count; made++) {
    setHorizon(schedule.makespan);
    updateTails(schedule.order, schedule.order.length - 1);
    sortByTime(false, schedule.makespan);
    inline.always(sweepOnce(false));
    sortByTime(true, updateEnds(schedule.order, 0));
    inline.always(sweepOnce(true));
    schedule.makespan = updateEnds(schedule.order, schedule.order.length);
  }
  for (let index = 0; index < shop.machines.length; index++) listLinks(shop.machines[index], i32.MAX_VALUE);
  heedGaps();
  record.currentCost = shop.groups[shop.groups.length - 1].flowWeight * schedule.makespan;
  record.currentMiss = totalMiss();
}

/** In the order of time, the operations that may overtake one are those that are ready before it ends. */
function sweepOnce(isForward: bool): void {
  const order = schedule.order;
  const count = order.length;
  // Those that the front has skipped, as they waited for one that has since come to stand in their way.
  const skipped = schedule.scratch;
  for (let index = 0; index < shop.machines.length; index++) shop.machines[index].last = none;
  none.mark = 1;
  let passedCount = 0;
  for (let turn = 0; turn < count; turn++) {
    const rank = isForward ? turn : count - 1 - turn;
    let size = 0;
    for (let candidate = order[rank]; ; candidate = skipped[--size]) {
      if (isAtFront(candidate, isForward)) {
        const follower = isForward ? candidate.after : candidate.before;
        const operation = inline.always(pass(candidate, isForward));
        passed[isForward ? passedCount : count - 1 - passedCount] = operation;
        passedCount++;
        const next = isForward ? operation.after : operation.before;
        const successor = isForward ? operation.jobAfter : operation.jobBefore;
        if (wasSkipped(next, rank, isForward)) skipped[size++] = next;
        if (follower !== next && wasSkipped(follower, rank, isForward)) skipped[size++] = follower;
        if (successor !== next && wasSkipped(successor, rank, isForward)) skipped[size++] = successor;
        if (!shop.hasChains)
          for (let arc = otherArcs(operation, isForward); arc; arc = arc.next)
            if (wasSkipped(arc.target, rank, isForward)) skipped[size++] = arc.target;
      }
      if (size === 0) break;
    }
  }
  none.mark = 0;
  for (let rank = 0; rank < count; rank++) {
    const operation = passed[rank];
    order[rank] = operation;
    operation.rank = rank;
    operation.mark = 0;
  }
}

function otherArcs(operation: Operation, isForward: bool): Arc {
  return isForward ? operation.details.otherSuccessors : operation.details.otherPredecessors;
}

function wasSkipped(operation: Operation, rank: i32, isForward: bool): bool {
  return (isForward ? u32(operation.rank) <= u32(rank) : operation.rank >= rank) && isAtFront(operation, isForward);
}

function isAtFront(operation: Operation, isForward: bool): bool {
  return (
    ((isForward ? operation.before : operation.after).mark & ~operation.mark) !== 0 && isReady(operation, isForward)
  );
}

/** The front has passed all that its fixed arcs put before it. */
function isReady(operation: Operation, isForward: bool): bool {
  if (!shop.hasChains)
    for (let arc = otherArcs(operation, !isForward); arc; arc = arc.next) if (arc.target.mark === 0) return false;
  return (isForward ? operation.jobBefore : operation.jobAfter).mark !== 0;
}

/** Moves the front past the operation, or past one that overtakes it, and returns which. */
function pass(candidate: Operation, isForward: bool): Operation {
  let operation = candidate;
  const rival = isForward ? candidate.after : candidate.before;
  const first = isForward ? candidate : rival;
  const second = isForward ? rival : candidate;
  if (
    rival !== none &&
    isReady(rival, isForward) &&
    (first.isPlain || !isFrozen(first)) &&
    prefersSwap(first, second)
  ) {
    const machine = first.machine;
    const next = second.after;
    join(machine, first.before, second);
    join(machine, second, first);
    join(machine, first, next);
    if (isForward) updateTail(candidate);
    else updateEnd(candidate);
    operation = rival;
  } else if (isForward && shop.isFlexible && candidate.details.choiceCount > 1 && !isFrozen(candidate))
    tryOtherMachine(candidate);
  if (isForward) {
    updateEnd(operation);
    operation.machine.last = operation;
  } else updateTail(operation);
  operation.mark = 1;
  return operation;
}

function prefersSwap(first: Operation, second: Operation): bool {
  const previous = first.before;
  const next = second.after;
  return accepts(longestThrough(previous, second, first, next) - longestThrough(previous, first, second, next));
}

function accepts(loss: f64): bool {
  return loss < drawLimit(temperature);
}

/** The longest path through the two in the middle, were the four to stand in this order. */
function longestThrough(previous: Operation, first: Operation, second: Operation, next: Operation): f64 {
  if (first.isPlain && second.isPlain) {
    const firstEnd = larger(previous.end, first.jobBefore.end) + first.duration;
    const secondEnd = larger(firstEnd, second.jobBefore.end) + second.duration;
    return larger(firstEnd + first.jobAfter.tail, secondEnd + larger(second.jobAfter.tail, next.tail));
  }
  return longestInGeneral(previous, first, second, next);
}

function longestInGeneral(previous: Operation, first: Operation, second: Operation, next: Operation): f64 {
  const machine = first.machine;
  const near = periodAfter(previous, machine);
  const firstEnd = endOn(first, near, previous.end, machine.setup(previous, first), readyOf(first), first.duration);
  const secondEnd = endOn(second, near, firstEnd, machine.setup(first, second), readyOf(second), second.duration);
  return larger(firstEnd + exitOf(first), secondEnd + larger(exitOf(second), machine.setup(second, next) + next.tail));
}

/** At the front of one of its other machines. */
function tryOtherMachine(operation: Operation): void {
  let choice = operation.details.choices;
  for (let skips = below(operation.details.choiceCount); skips > 0; skips--) choice = choice.next;
  const home = operation.machine;
  const machine = choice.machine;
  const previous = machine.last;
  const next = previous === none ? machine.first : previous.after;
  if (machine === home || (next !== none && isFrozen(next))) return;
  const here = longestVia(home, operation.before, operation, operation.duration, operation.after);
  const there = longestVia(machine, previous, operation, choice.duration, next);
  const withoutHere = operation.before.end + home.setup(operation.before, operation.after) + operation.after.tail;
  const withoutThere = previous.end + machine.setup(previous, next) + next.tail;
  if (!accepts(larger(there, withoutHere) - larger(here, withoutThere))) return;
  join(home, operation.before, operation.after);
  assign(operation, machine);
  operation.details.period = periodAfter(previous, machine);
  operation.position = machine.frozenCount;
  join(machine, previous, operation);
  join(machine, operation, next);
}

function longestVia(machine: Machine, previous: Operation, operation: Operation, duration: f64, next: Operation): f64 {
  const setup = machine.setup(previous, operation);
  const end = endOn(operation, periodAfter(previous, machine), previous.end, setup, readyOf(operation), duration);
  return end + larger(exitOf(operation), machine.setup(operation, next) + next.tail);
}

function join(machine: Machine, previous: Operation, next: Operation): void {
  if (previous === none) machine.first = next;
  previous.after = next;
  next.before = previous;
  if (shop.hasSetups) next.details.setup = machine.setup(previous, next);
}
