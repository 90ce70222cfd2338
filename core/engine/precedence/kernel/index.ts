import { schedule } from "./schedule";
import { Arc, Choice, Details, Machine, none, Operation, shop } from "./shop";
import { entries } from "./tabu";

export { beatRecord, walk } from "./walk";

const CACHE_LINE = 64;

/** Lists of indices pass through here, both ways. */
let exchange = changetype<StaticArray<i32>>(0);

function allocate<Record>(): Record {
  return changetype<Record>(heap.alloc(offsetof<Record>()));
}

/** Returns the address of the exchange. */
export function create(operationCount: i32, machineCount: i32, familyCount: i32, isPlain: bool): usize {
  shop.isPlain = isPlain;
  shop.familyCount = familyCount + 1;
  shop.operations = new StaticArray<Operation>(operationCount);
  shop.sinks = new StaticArray<Operation>(operationCount);
  shop.machines = new StaticArray<Machine>(machineCount);
  const lines = (heap.alloc(CACHE_LINE * (operationCount + 1)) + CACHE_LINE - 1) & -CACHE_LINE;
  for (let index = 0; index < operationCount; index++) {
    const operation = changetype<Operation>(lines + CACHE_LINE * index);
    operation.index = index;
    operation.jobBefore = none;
    operation.jobAfter = none;
    operation.before = none;
    operation.after = none;
    operation.details = allocate<Details>();
    shop.operations[index] = operation;
  }
  none.details = allocate<Details>();
  none.details.family = familyCount;
  schedule.prepare();
  exchange = new StaticArray<i32>(operationCount);
  return changetype<usize>(exchange);
}

export function addMachine(index: i32, mostOperations: i32): void {
  const machine = allocate<Machine>();
  machine.index = index;
  machine.operations = new StaticArray<Operation>(mostOperations);
  machine.bestOperations = new StaticArray<Operation>(mostOperations);
  shop.machines[index] = machine;
}

export function describeOperation(index: i32, shortestDuration: f64, release: f64, family: i32, isSink: bool): void {
  const operation = shop.operations[index];
  operation.duration = i64(shortestDuration);
  operation.details.release = i64(release);
  operation.details.family = family;
  if (isSink) shop.sinks[shop.sinkCount++] = operation;
}

export function addChoice(index: i32, machine: i32, duration: f64): void {
  const details = shop.operations[index].details;
  const choice = allocate<Choice>();
  choice.machine = shop.machines[machine];
  choice.duration = i64(duration);
  choice.next = details.choices;
  details.choices = choice;
  if (choice.next) shop.isFlexible = true;
}

export function addArc(fromIndex: i32, toIndex: i32, wait: f64): void {
  const from = shop.operations[fromIndex];
  const to = shop.operations[toIndex];
  from.jobAfter = to;
  to.jobBefore = from;
  from.details.successors = arcTo(to, i64(wait), from.details.successors);
  to.details.predecessors = arcTo(from, i64(wait), to.details.predecessors);
}

function arcTo(target: Operation, wait: i64, next: Arc): Arc {
  const arc = allocate<Arc>();
  arc.target = target;
  arc.wait = wait;
  arc.next = next;
  return arc;
}

/** Where one machine has setups, all must be given theirs. */
export function setSetup(index: i32, from: i32, to: i32, setup: f64): void {
  const machine = shop.machines[index];
  if (changetype<usize>(machine.setups) === 0)
    machine.setups = new StaticArray<i64>(shop.familyCount * shop.familyCount);
  machine.setups[from * shop.familyCount + to] = i64(setup);
  shop.hasSetups = true;
}

/** Takes the operations from the exchange. A `rebuild` must follow the last machine. */
export function writeMachine(index: i32, length: i32): void {
  const machine = shop.machines[index];
  machine.length = length;
  for (let at = 0; at < length; at++) machine.operations[at] = shop.operations[exchange[at]];
}

export function rebuild(): bool {
  return schedule.rebuild();
}

/** Puts the operations in the exchange, and returns how many they are. */
export function readMachine(index: i32, isBest: bool): i32 {
  const machine = shop.machines[index];
  const operations = isBest ? machine.bestOperations : machine.operations;
  const length = isBest ? machine.bestLength : machine.length;
  for (let at = 0; at < length; at++) exchange[at] = operations[at].index;
  return length;
}

export function tabuAddress(): usize {
  return changetype<usize>(entries);
}
