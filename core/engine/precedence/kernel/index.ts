import { run } from "./calendar";
import { exchange } from "./describe";
import { schedule } from "./schedule";
import { none, Operation, shop } from "./shop";
import { endOf, endOn, setHorizon, updateTails } from "./times";

export { prepareProposals, propose } from "./annealing/propose";
export { tidy } from "./annealing/tidy";
export { anneal, annealWindow } from "./annealing/walk";
export { addPeriod } from "./calendar";
export {
  addArc,
  addChoice,
  addDates,
  addEarlier,
  addGroup,
  addMachine,
  addSetups,
  create,
  describeOperation,
  describeSetup,
  finishShop,
  priceChanges,
  setCalendar,
  setObjective,
} from "./describe";
export { addJob, prepareJobs } from "./job-order/jobs";
export { reorderJobs, spanOfJobs } from "./job-order/walk";
export { beatRecord, claimedCost, claimedMiss, setRecord } from "./record";
export { sweep } from "./sweep";
export { tabuAddress } from "./tabu/tabu-list";
export { searchTabu } from "./tabu/walk";
export {
  addCalendar,
  addFrozen,
  addLink,
  addMode,
  addNeed,
  addResource,
  createTimetable,
  describeTask,
  finishTimetable,
  setPull,
  setRings,
  varyCapacity,
} from "./timetable/describe";
export {
  endOfTask,
  mendTimetable,
  readOrder,
  setupOfTask,
  setupStartOfTask,
  startOfTask,
  timeLists,
  writeOrder,
} from "./timetable/exchange";
export { preparePrices } from "./timetable/price";
export { tidyTimetable } from "./timetable/tidy";
export { annealTimetable, timetableCursor } from "./timetable/walk";

/** Takes the operations from the exchange. A `rebuild` must follow the last machine. */
export function writeMachine(index: i32, length: i32): void {
  const machine = shop.machines[index];
  // Only lists from outside the search give a machine more than it can do.
  if (length > machine.operations.length) machine.operations = new StaticArray<Operation>(shop.operations.length);
  machine.length = length;
  for (let at = 0; at < length; at++) machine.operations[at] = shop.operations[exchange[at]];
}

/** Puts the operations in the exchange, and returns how many they are. */
export function readMachine(index: i32, isBest: bool): i32 {
  const machine = shop.machines[index];
  const operations = isBest ? machine.bestOperations : machine.operations;
  const length = isBest ? machine.bestLength : machine.length;
  for (let at = 0; at < length; at++) exchange[at] = operations[at].index;
  return length;
}

export function rebuild(): bool {
  return schedule.rebuild();
}

export function makespan(): f64 {
  return schedule.makespan;
}

export function startOf(index: i32): f64 {
  endOf(shop.operations[index]);
  return run.start;
}

export function endOfOperation(index: i32): f64 {
  return shop.operations[index].end;
}

export function setupOf(index: i32): f64 {
  return shop.operations[index].details.setup;
}

export function tailOf(index: i32): f64 {
  return shop.operations[index].tail;
}

export function findTails(): void {
  setHorizon(schedule.makespan);
  updateTails(schedule.order, schedule.order.length - 1);
}

/** When the operation would end on a machine that is free from `free` on, whatever the schedule. */
export function earliestEndOn(index: i32, machineIndex: i32, free: f64, setup: f64, ready: f64, duration: f64): f64 {
  const machine = shop.machines[machineIndex];
  const end = endOn(index < 0 ? none : shop.operations[index], machine.period, free, setup, ready, duration);
  machine.period = run.period;
  return end;
}
