// A trial changes a stretch of the order, and can be undone. Between trials, the tasks before the cursor are booked. So
// a trial that begins at the cursor costs nothing for all that comes before it.
import { smaller } from "../memory";
import { startToEndAt } from "./fit";
import { clearTimetable, occupy, reserve } from "./place";
import { keepProfiles, undoProfiles } from "./profile";
import { copyPlacement, noTask, Task, timetable } from "./task";

@unmanaged
class Trial {
  /** What it adds to the tasks' own costs, to their misses, and to what their ends are pulled by. */
  cost: f64;
  miss: f64;
  pull: f64;
  /** How many tasks have been timed in all. */
  effort: f64;
  /** The last end, old or new, of a task that has changed. */
  disturbedUntil: f64;
  cursor: i32;
  /** The positions from `first` up to `end` are in `savedOrder`, and those before `front` are booked. */
  first: i32;
  end: i32;
  front: i32;
  /** From here on the order is as it was. */
  movedEnd: i32;
  /** Up to here a changed task has a successor. */
  reachedEnd: i32;
  /** The machines on which the last task has changed, which bear this trial's number. */
  changedStations: i32;
  number: i32;
  /** It has cleared the timetable, so the profiles cannot go back to the cursor. */
  isWhole: bool;
  /** On a longest wait. */
  hasGivenUp: bool;
  savedOrder: StaticArray<Task>;
  savedTasks: StaticArray<Task>;
  savedCount: i32;
  /** For each position from the cursor on, the first moment at which a task from there on holds anything. */
  earliestFrom: StaticArray<f64>;
}

export const trial = changetype<Trial>(memory.data(offsetof<Trial>()));

export function prepareTrials(): void {
  trial.savedOrder = new StaticArray<Task>(timetable.order.length);
  trial.savedTasks = new StaticArray<Task>(timetable.order.length);
  trial.earliestFrom = new StaticArray<f64>(timetable.order.length + 1);
  trial.earliestFrom[timetable.order.length] = Infinity;
}

export function beginTrial(): void {
  trial.cost = trial.miss = trial.pull = trial.disturbedUntil = 0;
  trial.first = trial.end = trial.front = trial.movedEnd = trial.reachedEnd = trial.cursor;
  trial.changedStations = trial.savedCount = 0;
  trial.number++;
  trial.isWhole = trial.hasGivenUp = false;
}

/** In place of `beginTrial`, for one that places all tasks. */
export function beginWholeTrial(): void {
  trial.cursor = 0;
  beginTrial();
  trial.isWhole = true;
  coverUpTo(timetable.order.length);
  for (let position = 0; position < trial.end; position++) save(timetable.order[position]);
}

/** Saves the order up to this position, before it changes. The tasks' keys are then their positions. */
export function coverUpTo(end: i32): void {
  for (; trial.end < end; trial.end++) cover(trial.end);
}

export function coverFrom(first: i32): void {
  while (trial.first > first) cover(--trial.first);
}

/** Before anything changes about the task but its key and position. */
export function save(task: Task): void {
  if (task.savedIn === trial.number) return;
  task.savedIn = trial.number;
  trial.savedTasks[trial.savedCount++] = task;
  copyPlacement(task, task.old);
  // A task that gains by waiting keeps its start, and one that is past its best time goes no further back than that.
  task.hold = timetable.isRegular ? 0 : smaller(task.start, wantedStart(task));
  task.setupHold = 0;
  task.retries = 0;
  task.choosesMode = false;
}

/** The start before which the task costs more; not above 0 if there is none. */
export function wantedStart(task: Task): f64 {
  if (task.wantedEnd < 0) return task.wantedStart;
  return startToEndAt(task.mode.period, task.wantedEnd, task.mode.duration, task.details.pauses);
}

export function undoTrial(): void {
  unlist();
  for (let at = 0; at < trial.savedCount; at++) copyPlacement(trial.savedTasks[at].old, trial.savedTasks[at]);
  for (let position = trial.first; position < trial.end; position++) {
    timetable.order[position] = trial.savedOrder[position];
    trial.savedOrder[position].position = position;
  }
  returnToCursor();
}

export function keepTrial(): void {
  unlist();
  noteEarliest(trial.first, max(trial.front, trial.end));
  returnToCursor();
}

/** After the order or the times were set from outside a trial. */
export function putCursorAt(position: i32): void {
  noteEarliest(0, timetable.order.length);
  bookUpTo(position);
}

export function advanceCursor(): void {
  const task = timetable.order[trial.cursor++];
  reserve(task, false);
  occupy(task);
  task.mode.station.lastAtCursor = task.mode.station.last;
  keepProfiles();
  trial.effort++;
}

function cover(position: i32): void {
  trial.savedOrder[position] = timetable.order[position];
  timetable.order[position].key = f64(position);
}

/** Takes the trial's tasks off the machines that take turns. */
function unlist(): void {
  const stations = timetable.stations;
  if (trial.front - trial.first > stations.length)
    for (let at = 0; at < stations.length; at++) stations[at].last = stations[at].lastAtCursor;
  else
    for (let position = trial.first; position < trial.front; position++) {
      const station = timetable.order[position].mode.station;
      station.last = station.lastAtCursor;
    }
}

function returnToCursor(): void {
  if (trial.isWhole || trial.first < trial.cursor) bookUpTo(trial.cursor);
  else undoProfiles();
}

function bookUpTo(position: i32): void {
  clearTimetable(true);
  for (let at = 0; at < timetable.stations.length; at++) timetable.stations[at].lastAtCursor = noTask;
  for (trial.cursor = 0; trial.cursor < position; ) advanceCursor();
}

function noteEarliest(first: i32, end: i32): void {
  for (let position = end - 1; position >= first; position--) {
    const task = timetable.order[position];
    const from = task.setupNeeds && task.setup > 0 ? task.setupStart : task.start;
    trial.earliestFrom[position] = smaller(from, trial.earliestFrom[position + 1]);
  }
}
