// Places a trial's tasks in their order, each as early as it can.
import { larger } from "../memory";
import { lookAhead } from "./look-ahead";
import { goesBack, holdForFollowers } from "./max-waits";
import { occupy, time } from "./place";
import { price } from "./price";
import { Station, Task, timetable } from "./task";
import { save, trial } from "./trial";

/** What it takes to pass over a task, beside placing it. */
const SKIP_EFFORT = 0.05;

/**
 * Stops where the rest can stay as it is. False once, beyond the move, the trial has added more than `mostMiss` to the
 * misses or `mostCost` to costs and pulls; and for an order that puts new work before frozen work.
 */
export function decode(mostMiss: f64, mostCost: f64, looksAhead: bool = false): bool {
  const order = timetable.order;
  while (trial.front < order.length) {
    if (trial.front >= trial.movedEnd) {
      if (trial.miss > mostMiss || trial.cost + trial.pull > mostCost) return false;
      if (hasSettled()) return true;
    }
    // What a longest wait has made it undo is placed again as that left it.
    if (looksAhead && trial.front >= trial.reachedEnd) lookAhead();
    const task = order[trial.front];
    if (isUntouched(task)) {
      skip(task);
      continue;
    }
    save(task);
    // Until it is placed, its sums are those of its last placing.
    const end = task.end;
    if (timetable.hasMaxWaits) holdForFollowers(task);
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
