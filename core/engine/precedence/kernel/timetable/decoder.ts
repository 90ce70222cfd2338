// Places a trial's tasks in their order, each as early as it can.
import { larger } from "../memory";
import { MOST_RETRIES, MOST_RETRIES_IN_LISTS, RETRIES_BEFORE_PULL } from "../parameters";
import { startToEndAt } from "./fit";
import { dragPredecessors, sortByKeys } from "./order";
import { occupy, overstay, reserve, time, vacate } from "./place";
import { price } from "./price";
import { Link, Station, Task, timetable } from "./task";
import { coverFrom, coverUpTo, trial } from "./trial";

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
    coverUpTo(trial.front + 1);
    const task = order[trial.front];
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
  for (let link = task.successors; link; link = link.nextOut)
    trial.reachedEnd = max(trial.reachedEnd, link.to.position + 1);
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
 * If the task has waited too long, holds its predecessor back and goes on from there (the unscheduling step of Franck,
 * Neumann and Schwindt, 2001). What stands between the two may then be held up just as much, again and again. So after
 * some tries the task is also pulled forward, to right behind that predecessor.
 */
function goesBack(task: Task): bool {
  const link = longestOverstay(task);
  if (!link) return false;
  // Given lists may well leave no way to keep the wait. One miss is then enough to tell.
  if (++task.retries > (timetable.fillsGaps ? MOST_RETRIES : trial.hasGivenUp ? 0 : MOST_RETRIES_IN_LISTS)) {
    trial.hasGivenUp = true;
    return false;
  }
  const from = link.from;
  const first = from.position;
  const end = trial.front + 1;
  coverFrom(first);
  reserve(task, true);
  while (trial.front > first) vacate(timetable.order[--trial.front]);
  if (timetable.fillsGaps && task.retries > RETRIES_BEFORE_PULL && end - first > 2) {
    for (let position = first; position < end; position++) timetable.order[position].key = f64(position);
    task.key = f64(first);
    dragPredecessors(first, end);
    sortByKeys(first, end);
    trial.movedEnd = max(trial.movedEnd, end);
  }
  const hold = startToEndAt(from.mode.period, task.start - link.maxWait, from.mode.duration, from.details.pauses);
  from.hold = larger(from.hold, hold);
  trial.reachedEnd = max(trial.reachedEnd, end);
  return true;
}

/** Null if there is none that holding the predecessor back could mend. */
function longestOverstay(task: Task): Link {
  let worst = changetype<Link>(0);
  for (let link = task.predecessors; link; link = link.nextIn)
    if (!link.from.details.isPinned && overstay(link) > (worst ? overstay(worst) : 0)) worst = link;
  return worst;
}
