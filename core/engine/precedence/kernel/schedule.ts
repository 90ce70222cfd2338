import { Machine, none, Operation, shop } from "./shop";
import { retime } from "./times";

/** The machines' sequences, and the times that follow from them. */
@unmanaged
class Schedule {
  makespan: i64;
  /** It depends on the moves that led to it, so no decision may read it. */
  private order: StaticArray<Operation>;
  private heldBack: StaticArray<Operation>;

  prepare(): void {
    this.order = new StaticArray<Operation>(shop.operations.length);
    this.heldBack = new StaticArray<Operation>(shop.operations.length);
    none.rank = -1;
  }

  /** Works all out from the machines' sequences, by Kahn's algorithm. False when they form a cycle. */
  rebuild(): bool {
    const order = this.order;
    for (let index = 0; index < shop.machines.length; index++) {
      const machine = shop.machines[index];
      for (let position = 0; position < machine.length; position++) assign(machine.operations[position], machine);
      relink(machine, 0, machine.length - 1);
    }
    let count = 0;
    for (let index = 0; index < order.length; index++) {
      const operation = shop.operations[index];
      operation.mark = i32(operation.before !== none);
      for (let arc = operation.details.predecessors; arc; arc = arc.next) operation.mark++;
      if (operation.mark === 0) order[count++] = operation;
    }
    for (let rank = 0; rank < count; rank++) {
      const operation = order[rank];
      operation.rank = rank;
      if (operation.after !== none && --operation.after.mark === 0) order[count++] = operation.after;
      for (let arc = operation.details.successors; arc; arc = arc.next)
        if (--arc.target.mark === 0) order[count++] = arc.target;
    }
    if (count < order.length) return false;
    this.makespan = retime(order, 0, count - 1);
    return true;
  }

  /** The operation goes before what now stands at `position` of the machine. That must close no cycle. */
  move(operation: Operation, machine: Machine, position: i32): void {
    const home = operation.machine;
    const from = operation.position;
    const oldBefore = operation.before;
    const oldAfter = operation.after;
    if (machine === home) {
      const to = position > from ? position - 1 : position;
      slide(machine, from, to, operation);
      relink(machine, min(from, to), max(from, to));
    } else {
      slide(home, from, --home.length, none);
      relink(home, from, home.length - 1);
      assign(operation, machine);
      slide(machine, machine.length++, position, operation);
      relink(machine, position, machine.length - 1);
    }
    // At most one of the new arcs points backwards.
    if (operation.before.rank > operation.rank) this.putBehind(operation, operation.before);
    else if (u32(operation.after.rank) < u32(operation.rank)) this.putBehind(operation.after, operation);
    // The rank of `none` is the lowest as a signed number and the highest as an unsigned one.
    const first = min<u32>(operation.rank, oldAfter.rank);
    this.makespan = retime(this.order, first, max(operation.rank, oldBefore.rank));
  }

  /** In the order, takes `early` and all that waits for it past `late`. */
  private putBehind(early: Operation, late: Operation): void {
    const order = this.order;
    const heldBack = this.heldBack;
    const isPlain = shop.isPlain;
    const last = late.rank;
    let placed = early.rank;
    let heldCount = 1;
    heldBack[0] = early;
    early.mark = 1;
    // No branches in a plain shop: which operations wait cannot be foretold.
    for (let rank = placed + 1; rank <= last; rank++) {
      const operation = order[rank];
      let waits = operation.before.mark | operation.jobBefore.mark;
      if (!isPlain) for (let arc = operation.details.predecessors; arc; arc = arc.next) waits |= arc.target.mark;
      operation.mark = waits;
      operation.rank = placed;
      order[placed] = operation;
      heldBack[heldCount] = operation;
      placed += waits ^ 1;
      heldCount += waits;
    }
    for (let at = 0; at < heldCount; at++) {
      const operation = heldBack[at];
      operation.mark = 0;
      operation.rank = placed + at;
      order[placed + at] = operation;
    }
  }
}

export const schedule = changetype<Schedule>(memory.data(offsetof<Schedule>()));

function assign(operation: Operation, machine: Machine): void {
  operation.machine = machine;
  for (let choice = operation.details.choices; choice; choice = choice.next)
    if (choice.machine === machine) operation.duration = choice.duration;
}

/** Closes the gap at `from`, opens one at `to`, and puts the operation there. */
function slide(machine: Machine, from: i32, to: i32, operation: Operation): void {
  const operations = machine.operations;
  const step = to > from ? 1 : -1;
  for (let at = from; at !== to; at += step) operations[at] = operations[at + step];
  operations[to] = operation;
}

/** Links positions `first` to `last` with each other and with their neighbours. */
function relink(machine: Machine, first: i32, last: i32): void {
  let previous = machine.at(first - 1);
  for (let position = first; position <= last + 1; position++) {
    const operation = machine.at(position);
    previous.after = operation;
    operation.before = previous;
    operation.position = position;
    if (shop.hasSetups) operation.details.setup = machine.setup(previous, operation);
    previous = operation;
  }
}
