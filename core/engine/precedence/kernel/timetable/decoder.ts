// Places a trial's tasks in their order, each as early as it can.
import { earliestEnd, run } from "../calendar";
import { larger } from "../memory";
import { MOST_OVERTAKINGS, MOST_RETRIES, MOST_RETRIES_IN_LISTS, RETRIES_BEFORE_PULL } from "../parameters";
import { startToEndAt } from "./fit";
import { dragPredecessors, sortByKeys } from "./order";
import { occupy, overstay, reserve, time, vacate } from "./place";
import { price } from "./price";
import { Link, Station, Task, timetable } from "./task";
import { coverFrom, coverUpTo, save, trial } from "./trial";

const SKIP_EFFORT = 0.05;

/**
 * Stops where the rest can stay as it is. False once, beyond the move, the trial has added more than `mostMiss` to the
 * misses or `mostCost` to costs and pulls; and for an order that puts new work before frozen work.
 */
export function decode(mostMiss: f64, mostCost: f64): bool {
  const order = timetable.order;
  while (trial.front < order.length) {
    if (trial.front >= trial.movedEnd) {
      if (trial.miss > mostMiss || trial.cost + trial.pull > mostCost) return false;
      if (hasSettled()) return true;
    }
    const task = order[trial.front];
    if (isUntouched(task)) {
      skip(task);
      continue;
    }
    save(task);
    // Until it is placed, its sums are those of its last placing.
    const end = task.end;
    time(task);
    trial.effort++;
    trial.pull += task.pull * (task.end - end);
    if (timetable.hasMaxWaits && goesBack(task)) continue;
    const lastFrozen = task.mode.station.lastFrozen;
    if (lastFrozen && !task.isFrozen && lastFrozen.position > trial.front) return false;
    occupy(task);
    trial.cost -= task.cost;
    trial.miss -= task.miss;
    price(task);
    trial.cost += task.cost;
    trial.miss += task.miss;
    if (!trial.isWhole) noteChange(task);
    trial.front++;
  }
  return true;
}

/** Nothing that it depends on has changed. With resources there is no quick way to tell. */
function isUntouched(task: Task): bool {
  if (task.savedIn === trial.number || task.mode.needs || task.setupNeeds) return false;
  const station = task.mode.station;
  return !station.takesTurns || (station.changedIn !== trial.number && station.last === task.before);
}

function skip(task: Task): void {
  if (task.mode.station.takesTurns) task.mode.station.last = task;
  trial.front++;
  trial.effort += SKIP_EFFORT;
}

function hasSettled(): bool {
  if (trial.isWhole || trial.changedStations > 0 || trial.front < trial.reachedEnd) return false;
  return trial.earliestFrom[trial.front] >= trial.disturbedUntil;
}

function noteChange(task: Task): void {
  const old = task.old;
  const station = task.mode.station;
  const staysPut = task.start === old.start && task.mode === old.mode;
  if (staysPut && (!station.takesTurns || keepsItsTurn(task))) {
    // Within the move, the task that followed it before may be another.
    if (station.changedIn !== trial.number || trial.front < trial.movedEnd) return;
    station.changedIn = 0;
    trial.changedStations--;
    return;
  }
  trial.disturbedUntil = larger(trial.disturbedUntil, larger(task.end, old.end));
  for (let link = task.successors; link; link = link.nextOut) {
    save(link.to);
    trial.reachedEnd = max(trial.reachedEnd, link.to.position + 1);
  }
  noteStation(station);
  noteStation(old.mode.station);
}

function keepsItsTurn(task: Task): bool {
  const old = task.old;
  if (task.before !== old.before || task.family !== old.family || task.setup !== old.setup) return false;
  return !task.setupNeeds || task.setupStart === old.setupStart;
}

function noteStation(station: Station): void {
  if (!station.takesTurns || station.changedIn === trial.number) return;
  station.changedIn = trial.number;
  trial.changedStations++;
}

/**
 * If the task has waited too long, undoes some placings (the unscheduling step of Franck, Neumann and Schwindt, 2001).
 * At first the task overtakes what has held it up. Failing that, its predecessor is held back. What stands between the
 * two may then be delayed just as much, again and again, so in the end the task also goes right behind the predecessor.
 */
function goesBack(task: Task): bool {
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
    rewind(task, blocker.position, true);
    return true;
  }
  if (from.details.isPinned) return false;
  const hold = startToEndAt(from.mode.period, task.start - link.maxWait, from.mode.duration, from.details.pauses);
  rewind(task, from.position, mayReorder && task.retries > RETRIES_BEFORE_PULL);
  from.hold = larger(from.hold, hold);
  return true;
}

/** The first rival after its predecessors that is not done when the task must start; or else the task itself. */
function blockerOf(task: Task, link: Link): Task {
  const latest = link.from.end + link.maxWait;
  let first = 0;
  let ready = task.details.release;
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

/** Back to the position `first`. With `pulls`, the task and what it waits for go there. */
function rewind(task: Task, first: i32, pulls: bool): void {
  const end = trial.front + 1;
  coverFrom(first);
  coverUpTo(end);
  reserve(task, true);
  while (trial.front > first) {
    const placed = timetable.order[--trial.front];
    const isNew = placed.savedIn !== trial.number;
    save(placed);
    // What the trial had not reached stays where it is, unless it is pushed.
    if (isNew) placed.hold = placed.start;
    vacate(placed);
  }
  trial.reachedEnd = max(trial.reachedEnd, end);
  if (!pulls) return;
  for (let position = first; position < end; position++) timetable.order[position].key = f64(position);
  task.key = f64(first) - 0.5;
  dragPredecessors(first, end);
  sortByKeys(first, end);
  trial.movedEnd = max(trial.movedEnd, end);
}

/** Null if there is none. */
function longestOverstay(task: Task): Link {
  let worst = changetype<Link>(0);
  for (let link = task.predecessors; link; link = link.nextIn)
    if (overstay(link) > (worst ? overstay(worst) : 0)) worst = link;
  return worst;
}
