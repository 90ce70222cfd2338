// A trial changes a stretch of the order, and can be undone. Between trials, the tasks before the cursor are booked. So
// a trial that begins at the cursor costs nothing for all that comes before it.
import { smaller } from "../memory";
import { startToEndAt } from "./fit";
import { clearTimetable, occupy, reserve } from "./place";
import { keepProfiles, undoProfiles } from "./profile";
import { copyPlacement, Task, timetable } from "./task";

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
  /** The positions from `first` up to `end` are saved, and those before `front` are booked. */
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
  /** For each position from the cursor on, the first moment at which a task from there on holds anything. */
  earliestFrom: StaticArray<f64>;
}

export const trial = changetype<Trial>(memory.data(offsetof<Trial>()));

export function prepareTrials(): void {
  trial.savedOrder = new StaticArray<Task>(timetable.order.length);
  trial.earliestFrom = new StaticArray<f64>(timetable.order.length + 1);
  trial.earliestFrom[timetable.order.length] = Infinity;
}

export function beginTrial(): void {
  trial.cost = trial.miss = trial.pull = trial.disturbedUntil = 0;
  trial.first = trial.end = trial.front = trial.movedEnd = trial.reachedEnd = trial.cursor;
  trial.changedStations = 0;
  trial.number++;
  trial.isWhole = trial.hasGivenUp = false;
}

/** In place of `beginTrial`, for one that places all tasks. */
export function beginWholeTrial(): void {
  trial.cursor = 0;
  beginTrial();
  trial.isWhole = true;
  coverUpTo(timetable.order.length);
}

/** Saves the tasks up to this position, before anything about them changes. */
export function coverUpTo(end: i32): void {
  for (; trial.end < end; trial.end++) {
    const task = save(trial.end);
    // A task that gains by waiting keeps its start, and one that is past its best time goes no further back than that.
    task.hold = timetable.isRegular ? 0 : smaller(task.start, wantedStart(task));
  }
}

/** The same for tasks before the cursor. They stay where they are unless they are pushed. */
export function coverFrom(first: i32): void {
  while (trial.first > first) {
    const task = save(--trial.first);
    task.hold = task.start;
  }
}

/** The start before which the task costs more; not above 0 if there is none. */
export function wantedStart(task: Task): f64 {
  if (task.wantedEnd < 0) return task.earlierStart;
  return startToEndAt(task.mode.period, task.wantedEnd, task.mode.duration, task.details.pauses);
}

export function undoTrial(): void {
  const order = timetable.order;
  unlist();
  for (let position = trial.first; position < trial.end; position++) {
    const task = trial.savedOrder[position];
    order[position] = task;
    copyPlacement(task.old, task);
  }
  returnToCursor();
}

export function keepTrial(): void {
  unlist();
  noteEarliest(trial.first, trial.end);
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
  keepProfiles();
  trial.effort++;
}

function save(position: i32): Task {
  const task = timetable.order[position];
  trial.savedOrder[position] = task;
  copyPlacement(task, task.old);
  task.key = f64(position);
  task.setupHold = 0;
  task.retries = 0;
  task.choosesMode = false;
  return task;
}

/** Takes the trial's tasks off the machines that take turns. */
function unlist(): void {
  for (let position = trial.front - 1; position >= trial.first; position--) {
    const task = timetable.order[position];
    if (task.mode.station.takesTurns) task.mode.station.last = task.before;
  }
}

function returnToCursor(): void {
  if (trial.isWhole || trial.first < trial.cursor) bookUpTo(trial.cursor);
  else undoProfiles();
}

function bookUpTo(position: i32): void {
  clearTimetable(true);
  for (trial.cursor = 0; trial.cursor < position; ) advanceCursor();
}

function noteEarliest(first: i32, end: i32): void {
  for (let position = end - 1; position >= first; position--) {
    const task = timetable.order[position];
    const from = task.setupNeeds && task.setup > 0 ? task.setupStart : task.start;
    trial.earliestFrom[position] = smaller(from, trial.earliestFrom[position + 1]);
  }
}
