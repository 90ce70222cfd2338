import { assign, relink, schedule } from "../schedule";
import { Machine, none, Operation, shop } from "../shop";
import { updateEnds, updateTails } from "../times";

/**
 * The operation goes before what now stands at `position` of the machine. That must close no cycle. The order of all
 * operations then depends on the moves that led to it, so no decision may read it.
 */
export function move(operation: Operation, machine: Machine, position: i32): void {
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
  if (operation.before.rank > operation.rank) putBehind(operation, operation.before);
  else if (u32(operation.after.rank) < u32(operation.rank)) putBehind(operation.after, operation);
  // The rank of `none` is the lowest as a signed number and the highest as an unsigned one.
  schedule.makespan = updateEnds(schedule.order, min<u32>(operation.rank, oldAfter.rank));
  updateTails(schedule.order, max(operation.rank, oldBefore.rank));
}

/** Closes the gap at `from`, opens one at `to`, and puts the operation there. */
function slide(machine: Machine, from: i32, to: i32, operation: Operation): void {
  const operations = machine.operations;
  const step = to > from ? 1 : -1;
  for (let at = from; at !== to; at += step) operations[at] = operations[at + step];
  operations[to] = operation;
}

/** In the order, takes `early` and all that waits for it past `late`. */
function putBehind(early: Operation, late: Operation): void {
  const order = schedule.order;
  const heldBack = schedule.scratch;
  const hasChains = shop.hasChains;
  const last = late.rank;
  let placed = early.rank;
  let heldCount = 1;
  heldBack[0] = early;
  early.mark = 1;
  // No branches with chains: which operations wait cannot be foretold.
  for (let rank = placed + 1; rank <= last; rank++) {
    const operation = order[rank];
    let waits: i32 = operation.before.mark | operation.jobBefore.mark;
    if (!hasChains) for (let arc = operation.details.otherPredecessors; arc; arc = arc.next) waits |= arc.target.mark;
    operation.mark = u16(waits);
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
