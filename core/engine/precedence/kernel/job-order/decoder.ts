// Turns an order of jobs into a schedule. Each operation goes behind all that is on the machine that suits it best.
import { larger } from "../memory";
import { PIN_WEIGHT } from "../parameters";
import { none, nowhere, Operation, periodAfter, shop } from "../shop";
import { endOf, endOn, missOf, predecessorUntil, readyOf } from "../times";
import { Job } from "./jobs";
import { placeOnLine } from "./line";

export function laneCount(): i32 {
  return (shop.machines.length + 3) & -4;
}

/** What the jobs placed so far come to. */
@unmanaged
export class Progress {
  cost: f64;
  makespan: f64;
  /** For each machine, its last operation; and for its lane, when that ends. */
  last: StaticArray<Operation>;
  free: StaticArray<f32>;

  prepare(): void {
    this.last = new StaticArray<Operation>(shop.machines.length);
    this.free = new StaticArray<f32>(laneCount());
  }

  copy(from: Progress, links: bool): void {
    this.cost = from.cost;
    this.makespan = from.makespan;
    const to = changetype<usize>(this.free);
    for (let at = 4 * laneCount() - 16; at >= 0; at -= 16)
      v128.store(to + at, v128.load(changetype<usize>(from.free) + at));
    if (links) for (let index = 0; index < this.last.length; index++) this.last[index] = from.last[index];
  }
}

export const placed = changetype<Progress>(memory.data(offsetof<Progress>()));

/** Takes off all but the frozen operations, whose times stay as they were. */
export function clearMachines(): void {
  placed.cost = 0;
  placed.makespan = 0;
  placed.free.fill(0);
  for (let index = 0; index < shop.machines.length; index++) {
    const last = shop.machines[index].at(shop.machines[index].frozenCount - 1);
    placed.last[index] = last;
    if (last !== none) placed.free[shop.machines[index].lane] = f32(last.end);
  }
}

/** With `links`, it keeps the operations' ends, causes and links, and not only the cost. Only a line can do without. */
export function placeJob(job: Job, links: bool): void {
  if (links) placeOperations(job);
  else {
    const completion = f64(placeOnLine(job, placed.free));
    placed.makespan = larger(placed.makespan, completion);
    if (job.group) placed.cost += job.group.costAt(completion);
  }
}

function placeOperations(job: Job): void {
  for (let at = 0; at < job.operations.length; at++) place(job.operations[at]);
  for (let at = 0; at < job.groups.length; at++) placed.cost += job.groups[at].costAt(job.groups[at].lastMember().end);
}

function place(operation: Operation): void {
  const details = operation.details;
  const ready = readyOf(operation);
  let least = Infinity;
  for (let choice = details.choices; choice; choice = choice.next) {
    const machine = choice.machine;
    const previous = placed.last[machine.index];
    const setup = machine.setup(previous, operation);
    const period = periodAfter(previous, machine);
    // The time that it takes from the machine counts twice, as it is lost to the others too.
    const price =
      details.choiceCount === 1
        ? 0
        : endOn(operation, period, previous.end, setup, ready, choice.duration) + setup + choice.duration;
    if (price >= least) continue;
    least = price;
    operation.machine = machine;
    operation.duration = choice.duration;
    operation.before = previous;
    details.setup = setup;
    details.period = period;
  }
  const previous = operation.before;
  operation.end = endOf(operation);
  details.cause = previous.end + details.setup >= ready ? previous : predecessorUntil(operation, ready);
  placed.cost +=
    shop.setupWeight * details.setup + (details.isDated ? PIN_WEIGHT * missOf(operation, operation.end) : 0);
  placed.makespan = larger(placed.makespan, operation.end);
  if (operation.machine === nowhere) return;
  placed.last[operation.machine.index] = operation;
  placed.free[operation.machine.lane] = f32(operation.end);
}

/** Lists what is placed in the machines' arrays. A `rebuild` must follow. */
export function listMachines(): void {
  for (let index = 0; index < shop.machines.length; index++) {
    const machine = shop.machines[index];
    machine.length = 0;
    for (let operation = placed.last[index]; operation !== none; operation = operation.before) machine.length++;
    let position = machine.length;
    for (let operation = placed.last[index]; operation !== none; operation = operation.before)
      machine.operations[--position] = operation;
  }
}
