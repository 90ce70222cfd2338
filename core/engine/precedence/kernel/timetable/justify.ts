// Double justification (Valls, Ballestín and Quintanilla, 2005): all tasks are packed as late as they can be at no
// cost, and then placed again in the order that this gives. The backward pass only proposes, so it may be rough: it takes
// capacities at their greatest, and leaves out longest waits and what setups need.
import { latestStart } from "../calendar";
import { INSTANT } from "../contract";
import { larger, smaller } from "../memory";
import { earliestForAll } from "./fit";
import { sortAsKeyed, sortInBlocks } from "./order";
import { makespan } from "./price";
import { noTask, Task, timetable } from "./task";
import { trial, wantedStart } from "./trial";

/** Within a whole trial. The tasks go from the highest key to the lowest, and are left in their new order. */
export function packBackwards(): void {
  const order = timetable.order;
  let horizon = makespan();
  for (let position = order.length - 1; position >= 0; position--) {
    const task = order[position];
    if (!timetable.isRegular) horizon = larger(horizon, wantedStart(task) + task.end - task.start);
    for (let link = task.successors; link; link = link.nextOut) task.key = smaller(task.key, link.to.key);
  }
  sortAsKeyed(0, order.length);
  for (let at = 0; at < timetable.profileCount; at++) timetable.profiles[at].clear(true);
  for (let at = 0; at < timetable.stations.length; at++) timetable.stations[at].last = noTask;
  for (let position = order.length - 1; position >= 0; position--) {
    const task = order[position];
    pack(task, smaller(latestFreeEnd(task, horizon), latestEndBeforeOthers(task)));
    task.hold = timetable.isRegular ? 0 : smaller(task.key, wantedStart(task));
  }
  trial.effort += order.length;
  sortInBlocks();
}

/** How late the task can end before that costs something, or breaks its pin or deadline. */
function latestFreeEnd(task: Task, horizon: f64): f64 {
  const details = task.details;
  if (details.isPinned || task.isFrozen) return task.end;
  let end = smaller(horizon, details.deadline);
  if (task.wantedStart >= 0) end = smaller(end, task.end + larger(0, task.wantedStart - task.start));
  for (let membership = details.groups; membership; membership = membership.next) {
    const group = membership.group;
    if (group.due < horizon || group.earlyWeight > 0) end = smaller(end, larger(task.end, group.due));
  }
  return end;
}

/** The tasks that are packed have their starts for keys. */
function latestEndBeforeOthers(task: Task): f64 {
  let end = Infinity;
  for (let link = task.successors; link; link = link.nextOut) {
    const overlap = (1 - link.share) * smaller(task.mode.duration, link.to.mode.duration);
    end = smaller(end, link.to.key - link.wait + overlap);
  }
  const station = task.mode.station;
  const next = station.last;
  if (next === noTask) return end;
  const setup = station.machine.setupAfter(task.family, next.details);
  return smaller(end, latestStart(next.mode.setupPeriod, next.key, setup, true));
}

/** The profiles run backwards here: they hold each time as its negative. */
function pack(task: Task, latestEnd: f64): void {
  const mode = task.mode;
  const pauses = task.details.pauses;
  const needsAny = mode.duration >= INSTANT && changetype<usize>(mode.needs) !== 0;
  let start: f64;
  let end: f64;
  let fitting = latestEnd;
  do {
    start = latestStart(mode.period, fitting, mode.duration, pauses);
    end = pauses ? fitting : smaller(fitting, start + mode.duration);
    fitting = needsAny ? -earliestForAll(mode.needs, -end, end - start) : end;
  } while (fitting < end);
  if (needsAny) for (let need = mode.needs; need; need = need.next) need.profile.take(need.units, -end, -start);
  if (mode.station.takesTurns) mode.station.last = task;
  task.key = start;
}
