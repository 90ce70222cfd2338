import { durationOn, Machine, none, nowhere, Operation, shop } from "./shop";
import { updateEnds } from "./times";

/** The machines' sequences, and an order of all operations that respects them and the fixed arcs. */
@unmanaged
class Schedule {
  makespan: f64;
  order: StaticArray<Operation>;
  /** Room for any list of operations. */
  scratch: StaticArray<Operation>;
  /** For each operation, how many of its predecessors are yet to be ordered. */
  private waiting: StaticArray<i32>;

  prepare(): void {
    this.order = new StaticArray<Operation>(shop.operations.length);
    this.scratch = new StaticArray<Operation>(shop.operations.length);
    this.waiting = new StaticArray<i32>(shop.operations.length);
    none.rank = -1;
  }

  /** Works out links, order and ends from the machines' sequences alone. False when they form a cycle. */
  rebuild(): bool {
    const operations = shop.operations;
    for (let index = 0; index < operations.length; index++) operations[index].position = -1;
    for (let index = 0; index < shop.machines.length; index++) {
      const machine = shop.machines[index];
      for (let position = 0; position < machine.length; position++) assign(machine.operations[position], machine);
      relink(machine, 0, machine.length - 1);
    }
    for (let index = 0; index < operations.length; index++)
      if (operations[index].position < 0) setAside(operations[index]);
    if (!this.sortTopologically()) return false;
    this.makespan = updateEnds(this.order, 0);
    return true;
  }

  /** Notes the sequences as the best of the walk. */
  keep(): void {
    for (let index = 0; index < shop.machines.length; index++) {
      const machine = shop.machines[index];
      machine.bestLength = machine.length;
      memory.copy(changetype<usize>(machine.bestOperations), changetype<usize>(machine.operations), 4 * machine.length);
    }
  }

  /** Kahn's algorithm. */
  private sortTopologically(): bool {
    const order = this.order;
    const waiting = this.waiting;
    let count = 0;
    for (let index = 0; index < order.length; index++) {
      const operation = shop.operations[index];
      let degree = i32(operation.before !== none) + i32(operation.jobBefore !== none);
      if (!operation.isPlain) for (let arc = operation.details.otherPredecessors; arc; arc = arc.next) degree++;
      waiting[index] = degree;
      if (degree === 0) order[count++] = operation;
    }
    for (let rank = 0; rank < count; rank++) {
      const operation = order[rank];
      operation.rank = rank;
      if (operation.after !== none && --waiting[operation.after.index] === 0) order[count++] = operation.after;
      if (operation.jobAfter !== none && --waiting[operation.jobAfter.index] === 0) order[count++] = operation.jobAfter;
      if (operation.isPlain) continue;
      for (let arc = operation.details.otherSuccessors; arc; arc = arc.next)
        if (--waiting[arc.target.index] === 0) order[count++] = arc.target;
    }
    return count === order.length;
  }
}

export const schedule = changetype<Schedule>(memory.data(offsetof<Schedule>()));

/** On a machine that may not do it, as on none, an operation takes its shortest duration. */
export function assign(operation: Operation, machine: Machine): void {
  if (operation.machine === machine) return;
  operation.machine = machine;
  operation.details.period = machine.period;
  const duration = durationOn(operation, machine);
  operation.duration = duration >= 0 ? duration : operation.details.shortestDuration;
}

function setAside(operation: Operation): void {
  assign(operation, nowhere);
  operation.before = none;
  operation.after = none;
  operation.position = 0;
  operation.details.setup = 0;
}

/** Links positions `first` to `last` with each other and with their neighbours. */
export function relink(machine: Machine, first: i32, last: i32): void {
  let previous = machine.at(first - 1);
  for (let position = first; position <= last + 1; position++) {
    const operation = machine.at(position);
    previous.after = operation;
    operation.before = previous;
    operation.position = position;
    if (shop.hasSetups) operation.details.setup = machine.setup(previous, operation);
    previous = operation;
  }
  machine.first = machine.at(0);
}

/** Brings the machine's array up to date with its links, as far as the rank `end`. */
export function listLinks(machine: Machine, end: i32): void {
  const operations = machine.operations;
  let position = machine.frozenCount;
  let operation = position > 0 ? operations[position - 1].after : machine.first;
  for (; operation !== none && operation.rank < end; operation = operation.after) {
    operation.position = position;
    operations[position++] = operation;
  }
  machine.length = position;
  machine.mark = false;
}
