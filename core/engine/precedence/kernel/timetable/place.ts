// Times one task, given those that are placed: a step of serial schedule generation (Kolisch, 1996).
import { earliestEnd, run } from "../calendar";
import { TIME_TOLERANCE } from "../contract";
import { larger } from "../memory";
import { shop } from "../shop";
import { book, fit, startToEndAt } from "./fit";
import { keepProfiles } from "./profile";
import { Link, Mode, needsOf, noTask, Task, takesTurns, timetable } from "./task";

/** Nothing is placed afterwards. With `reserves`, pinned tasks have their needs set aside. */
export function clearTimetable(reserves: bool): void {
  keepProfiles();
  for (let at = 0; at < timetable.profileCount; at++) timetable.profiles[at].clear(false);
  for (let at = 0; at < timetable.stations.length; at++) timetable.stations[at].last = noTask;
  for (let at = 0; at < shop.datedCount; at++) {
    const task = timetable.tasks[shop.dated[at].index];
    task.isReserved = reserves && task.details.isPinned && !task.modes.next;
    reserve(task, true);
  }
  keepProfiles();
}

/** Gives the task its earliest times, on the best of its machines if it `choosesMode`. It is yet to be booked. */
export function time(task: Task): void {
  reserve(task, false);
  if (task.choosesMode) {
    let best = task.mode;
    let least = Infinity;
    for (let mode = task.modes; mode; mode = mode.next) {
      timeIn(task, mode);
      // The time that it takes from the machine counts twice, as it is lost to the others too.
      const price = task.end + task.setup + mode.duration;
      best = select(mode, best, price < least);
      least = min(least, price);
    }
    task.mode = best;
  }
  timeIn(task, task.mode);
}

/** Books what the task needs at its times. Tasks must come in the timetable's order. */
export function occupy(task: Task): void {
  bookAll(task, true);
  if (takesTurns(task.mode.station)) task.mode.station.last = task;
}

/** Undoes `time` and `occupy` for the last task that was placed. */
export function vacate(task: Task): void {
  bookAll(task, false);
  reserve(task, true);
  if (takesTurns(task.mode.station)) task.mode.station.last = task.before;
}

export function reserve(task: Task, takes: bool): void {
  if (!task.isReserved) return;
  const mode = task.modes;
  const end = earliestEnd(mode.period, task.details.release, mode.duration, task.details.pauses);
  book(needsOf(task, mode), run.period, run.start, end, takes);
}

/** By how much the link's longest wait is passed. */
export function overstay(link: Link): f64 {
  const excess = link.to.start - link.from.end - link.maxWait;
  return excess > TIME_TOLERANCE ? excess : 0;
}

function bookAll(task: Task, takes: bool): void {
  const mode = task.mode;
  book(needsOf(task, mode), mode.period, task.start, task.end, takes);
  if (!task.setupNeeds || task.setup === 0) return;
  const setupEnd = earliestEnd(mode.setupPeriod, task.setupStart, task.setup, true);
  book(task.setupNeeds, mode.setupPeriod, task.setupStart, setupEnd, takes);
}

function timeIn(task: Task, mode: Mode): void {
  const details = task.details;
  let ready = larger(details.release, task.hold);
  for (let link = task.predecessors; link; link = link.nextIn)
    ready = larger(ready, link.share === 1 ? link.from.end + link.wait : readyWithOverlap(link, mode));
  if (takesTurns(mode.station)) ready = larger(ready, setUp(task, mode));
  else task.setup = 0;
  task.end = fit(needsOf(task, mode), mode.period, ready, mode.duration, details.pauses);
  task.start = run.start;
  mode.period = run.period;
}

/** Returns when the machine is ready for the task. */
function setUp(task: Task, mode: Mode): f64 {
  const details = task.details;
  const before = mode.station.last;
  task.before = before;
  task.family = select(before.family, details.family, task.keepsFamily);
  task.setup = mode.station.machine.setupAfter(before.family, details);
  if (task.setup === 0) return before.end;
  const from = larger(before.end, larger(details.setupRelease, task.setupHold));
  const end = fit(task.setupNeeds, mode.setupPeriod, from, task.setup, true);
  task.setupStart = run.start;
  mode.setupPeriod = run.period;
  return end;
}

/** The first batch must have come, and the last must be left to do when it comes. */
function readyWithOverlap(link: Link, mode: Mode): f64 {
  const from = link.from;
  const firstBatch = earliestEnd(from.mode.period, from.start, link.share * from.mode.duration, true);
  const lastBatch = earliestEnd(mode.period, from.end + link.wait, link.share * mode.duration, true);
  return larger(firstBatch + link.wait, startToEndAt(mode.period, lastBatch, mode.duration, link.to.details.pauses));
}
