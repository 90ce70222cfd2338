// Times a drafted move. Only what the move reaches is timed again, in the order of all operations.
import { run, workBetween } from "../calendar";
import { changeCostOf, Group } from "../cost";
import { journal } from "../memory";
import { record } from "../record";
import { schedule } from "../schedule";
import { Details, Operation, shop } from "../shop";
import { endOf, missOf } from "../times";
import { draft } from "./draft";
import { window } from "./window";

@unmanaged
class Trial {
  /** What the move adds to the cost, and to the time by which pins and deadlines are missed. */
  cost: f64;
  miss: f64;
  /** What the operations that are yet to be timed will add at least: see critical.ts. */
  expected: f64;
  /** What it adds to the sum of all ends. */
  delay: f64;
  /** How many operations have been timed in all. */
  effort: f64;
  /** A bit for each rank that is yet to be timed, from the word `low` to the rank `high`. Rank -1 has a word too. */
  bits: usize;
  low: i32;
  high: i32;
  staleGroups: StaticArray<Group>;
  staleCount: i32;
}

export const trial = changetype<Trial>(memory.data(offsetof<Trial>()));

export function prepareTrials(): void {
  trial.bits = heap.alloc(8 * ((shop.operations.length >> 6) + 2)) + 8;
  trial.staleGroups = new StaticArray<Group>(shop.groups.length);
}

/** Links the draft and times it. False as soon as it is plain to add more than `limit` to the cost, or to miss a date. */
export function tryDraft(limit: f64): bool {
  draft.link();
  trial.cost = shop.setupWeight * draft.addedSetup;
  trial.miss = 0;
  trial.expected = 0;
  trial.delay = 0;
  trial.high = -1;
  trial.low = i32(max(draft.entries[0].key, 0)) >> 6;
  for (let at = 0; at < draft.relinkedCount; at++) {
    mark(draft.relinked[at]);
    trial.low = min(trial.low, draft.relinked[at].rank >> 6);
  }
  const lastRelinked = trial.high;
  if (lastRelinked >= window.end) {
    abandon();
    return false;
  }
  for (let at = 0; at < draft.size; at++) {
    const entry = draft.entries[at];
    timeBefore(i32(ceil(entry.key)), Infinity);
    retime(entry.operation);
  }
  timeBefore(lastRelinked + 1, Infinity);
  const isWhole = timeBefore(window.end, limit);
  // Only beyond a window is anything left untimed after a whole trial.
  if (isWhole && trial.high >= window.end) trial.cost += trial.expected;
  abandon();
  for (; trial.staleCount > 0; trial.staleCount--) {
    const group = trial.staleGroups[trial.staleCount - 1];
    group.isStale = false;
    if (!isWhole) continue;
    const cost = group.costAt(group.lastMember().end);
    journal.save(group, offsetof<Group>("cost"));
    trial.cost += cost - group.cost;
    group.cost = cost;
  }
  return isWhole;
}

function mark(operation: Operation): void {
  const rank = operation.rank;
  const word = trial.bits + 8 * (rank >> 6);
  store<u64>(word, load<u64>(word) | (u64(1) << rank));
  trial.high = max(trial.high, rank);
}

function timeBefore(end: i32, limit: f64): bool {
  const order = schedule.order;
  for (let word = trial.low; word <= trial.high >> 6; trial.low = ++word) {
    const address = trial.bits + 8 * word;
    for (let bits = load<u64>(address); bits !== 0; bits = load<u64>(address)) {
      const rank = (word << 6) + i32(ctz(bits));
      if (rank >= end) return true;
      if (trial.cost + trial.expected > limit) return false;
      store<u64>(address, bits & (bits - 1));
      const operation = order[rank];
      inline.always(retime(operation));
    }
    // What is timed next may mark ranks from `end` on.
    if (word >= end >> 6 || word === trial.high >> 6) return true;
  }
  return true;
}

function retime(operation: Operation): void {
  const details = operation.details;
  const oldEnd = operation.end;
  const end = inline.always(endOf(operation));
  let expected = trial.expected - details.credit;
  details.credit = 0;
  trial.effort++;
  if (details.isDated) {
    const miss = missOf(operation, end);
    journal.save(details, offsetof<Details>("miss"));
    trial.miss += miss - details.miss;
    details.miss = miss;
    if (miss > 0 && record.currentMiss === 0) expected = Infinity;
  }
  if (shop.pricesChanges) {
    const cost = changeCostOf(details, operation.machine, run.start);
    journal.save(details, offsetof<Details>("changeCost"));
    trial.cost += cost - details.changeCost;
    details.changeCost = cost;
  }
  if (end !== oldEnd) {
    journal.save(operation, offsetof<Operation>("end"));
    operation.end = end;
    trial.delay += end - oldEnd;
    // Counted in working time, as a night that one operation is pushed over is not added to again by those after it.
    const delay = workBetween(details.period, oldEnd, end);
    expected += pass(operation, operation.after, delay) + pass(operation, operation.jobAfter, delay);
    for (let arc = details.otherSuccessors; arc; arc = arc.next) expected += pass(operation, arc.target, delay);
    for (let membership = details.groups; membership; membership = membership.next) {
      const group = membership.group;
      if (group.members.length === 1) trial.cost += group.costAt(end) - group.costAt(oldEnd);
      else {
        if (!group.isStale) trial.staleGroups[trial.staleCount++] = group;
        group.isStale = true;
        if (group.cause === operation) expected += group.costAt(end) - group.costAt(oldEnd);
      }
    }
  }
  trial.expected = expected;
}

/** Returns what the delay is expected to cost from `next` on. */
function pass(operation: Operation, next: Operation, delay: f64): f64 {
  const details = next.details;
  const credit = details.flow * delay * f64(details.cause === operation);
  details.credit += credit;
  mark(next);
  return credit;
}

/** Clears what is yet to be timed. */
function abandon(): void {
  for (let word = trial.low; word <= trial.high >> 6; word++) {
    const address = trial.bits + 8 * word;
    for (let bits = load<u64>(address); bits !== 0; bits &= bits - 1)
      schedule.order[(word << 6) + i32(ctz(bits))].details.credit = 0;
    store<u64>(address, 0);
  }
}
