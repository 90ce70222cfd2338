// Lists and planned times come in and become a timetable, and the other way round.
import { run } from "../calendar";
import { TIME_TOLERANCE } from "../contract";
import { exchange } from "../describe";
import { larger } from "../memory";
import { schedule } from "../schedule";
import { none, shop } from "../shop";
import { endOf } from "../times";
import { decode } from "./decoder";
import { sortAsKeyed, sortByStarts } from "./order";
import { clearTimetable, occupy, time } from "./place";
import { Mode, modeOn, Task, timetable } from "./task";
import { beginWholeTrial, trial } from "./trial";

/** For each task its start, and then for each that of its setup; -1 where none is known. Those of the best walk follow. */
let times = changetype<StaticArray<f64>>(0);

/** Returns the address of the times. */
export function prepareTimes(): usize {
  times = new StaticArray<f64>(4 * timetable.tasks.length);
  return changetype<usize>(times);
}

/**
 * After a `rebuild`, with planned times in `times`. If those keep every rule, they stand. Otherwise they only say who
 * gets a resource first; where one is missing, the time that the lists give stands in. False if an operation is not on one of its machines.
 */
export function timeLists(): bool {
  const order = timetable.order;
  let isPlanned = true;
  for (let rank = 0; rank < order.length; rank++) {
    const operation = schedule.order[rank];
    const task = timetable.tasks[operation.index];
    order[rank] = task;
    task.mode = modeOn(task, operation.machine);
    if (!task.mode) return false;
    if (times[task.index] < 0) {
      isPlanned = false;
      endOf(operation);
      times[task.index] = run.start;
    }
    task.key = times[task.index];
    if (operation.before !== none) task.key = larger(task.key, timetable.tasks[operation.before.index].key);
    for (let link = task.predecessors; link; link = link.nextIn) task.key = larger(task.key, link.from.key);
  }
  sortAsKeyed(0, order.length);
  timetable.fillsGaps = false;
  if (isPlanned && keepsPlan()) return true;
  for (let at = 0; at < order.length; at++) order[at].start = times[order[at].index];
  placeAfresh(false);
  return true;
}

/** Turns the schedule that the lists gave into one that a walk can start from: it keeps the rules that lists can break. */
export function mendTimetable(looksAhead: bool): void {
  const tasks = timetable.tasks;
  for (let at = 0; at < tasks.length; at++) {
    const task = tasks[at];
    task.mode = modeOn(task, task.leader.mode.station.machine);
    task.start = times[task.index];
  }
  timetable.fillsGaps = true;
  sortByStarts();
  placeAfresh(looksAhead);
  listTimetable();
}

/** Puts the machines' tasks in their arrays, and the times in `times`. */
export function listTimetable(): void {
  const order = timetable.order;
  for (let at = 0; at < shop.machines.length; at++) shop.machines[at].length = 0;
  for (let position = 0; position < order.length; position++) {
    const task = order[position];
    times[task.index] = task.start;
    times[order.length + task.index] = task.setup > 0 ? task.setupStart : -1;
    if (task.mode.station.machine.index >= 0) list(task, task.mode);
  }
}

export function noteBestTimes(): void {
  const bytes = usize(16 * timetable.tasks.length);
  memory.copy(changetype<usize>(times) + bytes, changetype<usize>(times), bytes);
}

/** From the exchange, unless a machine that takes turns has its tasks in another order. */
export function writeOrder(): void {
  const order = timetable.order;
  for (let position = 0; position < order.length; position++) timetable.tasks[exchange[position]].key = f64(position);
  for (let position = 0; position < order.length; position++) {
    const task = order[position];
    if (task.mode.station.takesTurns && task.before.key > task.key) return;
  }
  for (let position = 0; position < order.length; position++) {
    order[position] = timetable.tasks[exchange[position]];
    order[position].position = position;
  }
}

export function readOrder(): void {
  for (let position = 0; position < timetable.order.length; position++)
    exchange[position] = timetable.order[position].index;
}

export function startOfTask(index: i32): f64 {
  return timetable.tasks[index].start;
}

export function endOfTask(index: i32): f64 {
  return timetable.tasks[index].end;
}

export function setupOfTask(index: i32): f64 {
  return timetable.tasks[index].setup;
}

export function setupStartOfTask(index: i32): f64 {
  return timetable.tasks[index].setupStart;
}

function keepsPlan(): bool {
  const order = timetable.order;
  clearTimetable(false);
  for (let position = 0; position < order.length; position++) {
    const task = order[position];
    task.hold = times[task.index];
    task.setupHold = task.setupNeeds ? times[order.length + task.index] : 0;
    task.choosesMode = false;
    time(task);
    if (task.start > task.hold + TIME_TOLERANCE) return false;
    occupy(task);
  }
  return true;
}

function placeAfresh(looksAhead: bool): void {
  beginWholeTrial();
  clearTimetable(true);
  decode(Infinity, Infinity, looksAhead);
  trial.cursor = 0;
}

/** One that has filled a gap comes later in the order than in time. */
function list(task: Task, mode: Mode): void {
  const machine = mode.station.machine;
  let at = machine.length++;
  for (; at > 0 && timetable.tasks[machine.operations[at - 1].index].start > task.start; at--)
    machine.operations[at] = machine.operations[at - 1];
  machine.operations[at] = shop.operations[task.index];
}
