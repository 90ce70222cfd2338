// A longest wait can only be seen to be broken once its second task is timed. The decoder then has to go back.
import { earliestEnd, run } from "../calendar";
import { TIME_TOLERANCE } from "../contract";
import { larger } from "../memory";
import { MOST_OVERTAKINGS, MOST_RETRIES, MOST_RETRIES_IN_LISTS, RETRIES_BEFORE_JOINING } from "../parameters";
import { fit, startToEndAt } from "./fit";
import { dragPredecessors, sortByKeys } from "./order";
import { overstay, reserve, vacate } from "./place";
import { Link, needsOf, Task, takesTurns, timetable } from "./task";
import { coverFrom, coverUpTo, save, trial } from "./trial";

/**
 * Where tasks follow each other without any leeway, holds the first back until each would find room as things stand. It
 * could start no sooner anyway, and to look ahead is far quicker than to go back.
 */
export function holdForFollowers(first: Task): void {
  if (!isRigid(first.successors) || isRigid(first.predecessors) || first.details.isPinned) return;
  let start = larger(first.hold, first.details.release);
  let offset: f64 = 0;
  for (let task = first; hasFixedLength(task); ) {
    const mode = task.mode;
    const free = takesTurns(mode.station) ? mode.station.last.end : 0;
    fit(needsOf(task, mode), mode.period, larger(start + offset, free), mode.duration, task.details.pauses);
    if (run.start > start + offset + TIME_TOLERANCE) {
      if (++first.retries > MOST_RETRIES) return;
      start = run.start - offset;
      offset = 0;
      task = first;
    } else if (isRigid(task.successors)) {
      offset += mode.duration + task.successors.wait;
      task = task.successors.to;
    } else break;
  }
  first.hold = start;
}

/**
 * If the task has waited too long, undoes some placings (the unscheduling step of Franck, Neumann and Schwindt, 2001).
 * At first the task overtakes what has held it up. Failing that, its predecessor is held back, and lets others go first.
 * What stands between the two may be delayed just as much, again and again, so in the end they are put next to each other.
 */
export function goesBack(task: Task): bool {
  const link = longestOverstay(task);
  if (!link) return false;
  const mayReorder = timetable.fillsGaps;
  // Given lists may well leave no way to keep the wait. One miss is then enough to tell.
  if (++task.retries > (mayReorder ? MOST_RETRIES : trial.hasGivenUp ? 0 : MOST_RETRIES_IN_LISTS)) {
    trial.hasGivenUp = true;
    return false;
  }
  const from = link.from;
  const blocker = mayReorder && task.retries <= MOST_OVERTAKINGS ? blockerOf(task, link) : task;
  if (blocker !== task) {
    rewind(task, blocker.position);
    move(task, blocker.position, task.position + 1);
    return true;
  }
  if (from.details.isPinned) return false;
  const hold = startToEndAt(from.mode.period, task.start - link.maxWait, from.mode.duration, from.details.pauses);
  let next = from.position + 1;
  while (next < task.position && (task.retries > RETRIES_BEFORE_JOINING || timetable.order[next].start < hold)) next++;
  rewind(task, from.position);
  from.hold = larger(from.hold, hold);
  if (mayReorder && !from.isFrozen && next > from.position + 1) move(from, next, task.position + 1);
  return true;
}

/** Nor is its own room booked already. */
function hasFixedLength(task: Task): bool {
  const period = task.mode.period;
  const mayPause = task.details.pauses && (period.close < Infinity || period.previous);
  return !mayPause && !task.choosesMode && !task.isReserved;
}

function isRigid(link: Link): bool {
  return changetype<usize>(link) !== 0 && link.maxWait === link.wait && link.share === 1;
}

/** Null if there is none. */
function longestOverstay(task: Task): Link {
  let worst = changetype<Link>(0);
  for (let link = task.predecessors; link; link = link.nextIn)
    if (overstay(link) > (worst ? overstay(worst) : 0)) worst = link;
  return worst;
}

/** The first rival after its predecessors that is in the task's way; or else the task itself. */
function blockerOf(task: Task, link: Link): Task {
  const latest = link.from.end + link.maxWait;
  let first = 0;
  let ready = larger(task.details.release, task.hold);
  for (let each = task.predecessors; each; each = each.nextIn) {
    first = max(first, each.from.position + 1);
    ready = larger(ready, each.from.end + each.wait);
  }
  earliestEnd(task.mode.period, ready, task.mode.duration, task.details.pauses);
  if (run.start > latest) return task;
  for (let position = first; position < task.position; position++) {
    const other = timetable.order[position];
    const isRival = other.mode.station === task.mode.station || (task.needs && other.needs);
    if (isRival && !other.isFrozen && (other.end + task.setup > latest || other === task.before)) return other;
  }
  return task;
}

/** From the task that has just been timed back to the position `first`. */
function rewind(task: Task, first: i32): void {
  coverFrom(first);
  coverUpTo(task.position + 1);
  trial.reachedEnd = max(trial.reachedEnd, task.position + 1);
  reserve(task, true);
  while (trial.front > first) {
    const placed = timetable.order[--trial.front];
    const isNew = placed.savedIn !== trial.number;
    save(placed);
    // What the trial had not reached stays where it is, unless it is pushed.
    if (isNew) placed.hold = placed.start;
    vacate(placed);
  }
}

/** Puts the task before the one at this position. Both lie between the front and `end`. */
function move(task: Task, before: i32, end: i32): void {
  for (let position = trial.front; position < end; position++) timetable.order[position].key = f64(position);
  task.key = f64(before) - 0.5;
  dragPredecessors(trial.front, end);
  sortByKeys(trial.front, end);
  trial.movedEnd = max(trial.movedEnd, end);
}
