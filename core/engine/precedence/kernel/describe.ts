// The calls by which the caller describes the shop, in this order.
import { newPeriod } from "./calendar";
import { Group, Membership } from "./cost";
import { allocate, journal } from "./memory";
import { markPlain } from "./plainness";
import { schedule } from "./schedule";
import { Arc, Choice, Details, Machine, none, nowhere, Operation, shop } from "./shop";

const CACHE_LINE = 64;

/** Lists of indices pass through here, both ways. */
export let exchange = changetype<StaticArray<i32>>(0);

/** Returns the address of the exchange. */
export function create(operationCount: i32, machineCount: i32, familyCount: i32): usize {
  shop.familyCount = familyCount + 1;
  shop.operations = new StaticArray<Operation>(operationCount);
  shop.sinks = new StaticArray<Operation>(operationCount);
  shop.dated = new StaticArray<Operation>(operationCount);
  shop.machines = new StaticArray<Machine>(machineCount);
  const lines = (heap.alloc(CACHE_LINE * (operationCount + 1)) + CACHE_LINE - 1) & -CACHE_LINE;
  const details = heap.alloc(offsetof<Details>() * operationCount);
  for (let index = 0; index < operationCount; index++) {
    const operation = changetype<Operation>(lines + CACHE_LINE * index);
    operation.index = index;
    operation.jobBefore = none;
    operation.jobAfter = none;
    operation.details = changetype<Details>(details + offsetof<Details>() * index);
    shop.operations[index] = operation;
  }
  none.details = allocate<Details>();
  none.details.family = familyCount;
  none.details.pauses = true;
  nowhere.index = -1;
  nowhere.period = newPeriod(-1, -Infinity, Infinity);
  nowhere.first = none;
  nowhere.last = none;
  schedule.prepare();
  exchange = new StaticArray<i32>(operationCount + 2 * machineCount);
  return changetype<usize>(exchange);
}

export function addMachine(index: i32, mostOperations: i32, frozenCount: i32): void {
  const machine = allocate<Machine>();
  machine.index = index;
  machine.lane = index;
  machine.frozenCount = frozenCount;
  machine.operations = new StaticArray<Operation>(mostOperations);
  machine.bestOperations = new StaticArray<Operation>(mostOperations);
  machine.period = nowhere.period;
  shop.machines[index] = machine;
}

/** By its first period. */
export function setCalendar(index: i32, open: f64, close: f64): void {
  shop.machines[index].period = newPeriod(index, open, close);
  shop.machines[index].hasCalendar = true;
  shop.firstGap = min(shop.hasCalendars ? shop.firstGap : Infinity, open > 0 ? 0 : close);
  shop.hasCalendars = true;
}

/** Returns the address of the machine's table, which has a row and a column more than there are families. */
export function addSetups(index: i32): usize {
  const machine = shop.machines[index];
  machine.setups = new StaticArray<f64>(shop.familyCount * shop.familyCount);
  machine.hasSetups = true;
  shop.hasSetups = true;
  return changetype<usize>(machine.setups);
}

export function describeOperation(index: i32, release: f64, shortestDuration: f64, pauses: bool): void {
  const details = shop.operations[index].details;
  details.release = release;
  details.shortestDuration = shortestDuration;
  details.pauses = pauses;
  details.deadline = Infinity;
  details.earlierStart = NaN;
}

export function describeSetup(index: i32, release: f64, family: i32, ownSetup: f64): void {
  const details = shop.operations[index].details;
  details.setupRelease = release;
  details.family = family;
  details.ownSetup = ownSetup;
}

export function addDates(index: i32, isPinned: bool, deadline: f64): void {
  const details = shop.operations[index].details;
  details.isDated = true;
  details.isPinned = isPinned;
  details.deadline = deadline;
  shop.dated[shop.datedCount++] = shop.operations[index];
}

export function addChoice(index: i32, machine: i32, duration: f64): void {
  const details = shop.operations[index].details;
  const choice = allocate<Choice>();
  choice.machine = shop.machines[machine];
  choice.duration = duration;
  choice.next = details.choices;
  details.choices = choice;
  details.choiceCount++;
  if (choice.next) shop.isFlexible = true;
}

export function addArc(fromIndex: i32, toIndex: i32, wait: f64): void {
  const from = shop.operations[fromIndex];
  const to = shop.operations[toIndex];
  if (from.jobAfter === none) {
    from.jobAfter = to;
    from.details.waitAfter = wait;
  } else from.details.otherSuccessors = arcTo(to, wait, from.details.otherSuccessors);
  if (to.jobBefore === none) {
    to.jobBefore = from;
    to.details.waitBefore = wait;
  } else to.details.otherPredecessors = arcTo(from, wait, to.details.otherPredecessors);
}

function arcTo(target: Operation, wait: f64, next: Arc): Arc {
  const arc = allocate<Arc>();
  arc.target = target;
  arc.wait = wait;
  arc.next = next;
  return arc;
}

/** After the last arc. */
export function finishShop(): void {
  shop.hasChains = true;
  for (let index = 0; index < shop.operations.length; index++) {
    const operation = shop.operations[index];
    if (operation.jobAfter === none) shop.sinks[shop.sinkCount++] = operation;
    if (operation.details.otherPredecessors || operation.details.otherSuccessors) shop.hasChains = false;
  }
  markPlain();
}

/** Only a search needs the objective. Its groups follow. */
export function setObjective(groupCount: i32, makespanWeight: f64, setupWeight: f64, timePerCost: f64): void {
  shop.setupWeight = setupWeight;
  shop.timePerCost = timePerCost;
  shop.groups = new StaticArray<Group>(groupCount + 1);
  for (let at = 0; at < shop.sinkCount; at++) exchange[at] = shop.sinks[at].index;
  addGroup(groupCount, shop.sinkCount, 0, Infinity, 0, 0, makespanWeight, 0, 0);
  // A trial saves each end, miss, change and group at most once, and a few links for each operation that it moves.
  journal.prepare(
    shop.operations.length * 2 + shop.datedCount + groupCount + 16 * min(shop.operations.length + 1, 1024),
  );
}

/** Takes the members from the exchange. */
export function addGroup(
  index: i32,
  size: i32,
  release: f64,
  due: f64,
  tardinessWeight: f64,
  lateWeight: f64,
  flowWeight: f64,
  earlyWeight: f64,
  weight: f64,
): void {
  const group = allocate<Group>();
  group.release = release;
  // Infinity times a weight of 0 would be no number.
  group.due = min(due, f32.MAX_VALUE);
  group.tardinessWeight = tardinessWeight;
  group.lateWeight = lateWeight;
  group.flowWeight = flowWeight;
  group.earlyWeight = earlyWeight;
  group.weight = weight;
  group.members = new StaticArray<Operation>(size);
  shop.groups[index] = group;
  for (let at = 0; at < size; at++) {
    const operation = shop.operations[exchange[at]];
    group.members[at] = operation;
    if (!group.isPriced) continue;
    const membership = allocate<Membership>();
    membership.group = group;
    membership.next = operation.details.groups;
    operation.details.groups = membership;
  }
}

export function priceChanges(moveWeight: f64, shiftWeight: f64): void {
  shop.pricesChanges = true;
  shop.moveWeight = moveWeight;
  shop.shiftWeight = shiftWeight;
}

/** A machine of -1 is none. */
export function addEarlier(index: i32, machine: i32, start: f64): void {
  shop.operations[index].details.earlierStart = start;
  if (machine >= 0) shop.operations[index].details.earlierMachine = shop.machines[machine];
}
