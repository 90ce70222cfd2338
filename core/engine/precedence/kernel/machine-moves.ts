import { pick } from "./pick";
import { Machine, Operation, shop } from "./shop";
import { mayFollow, mayPrecede, readyOf, restOf } from "./times";

/** Offers the moves of a critical operation to its other machines (after Mastrolilli and Gambardella, 2000). */
export function offerMachineMoves(operation: Operation): void {
  const ready = readyOf(operation);
  const rest = restOf(operation);
  for (let choice = operation.details.choices; choice; choice = choice.next) {
    const machine = choice.machine;
    const duration = choice.duration;
    if (machine === operation.machine || ready + duration + rest > pick.bound) continue;
    for (let position = shop.hasSetups ? 0 : countEndedBy(machine, ready); position <= machine.length; position++) {
      const previous = machine.at(position - 1);
      const next = machine.at(position);
      const start = max(ready, previous.end + machine.setup(previous, operation));
      const estimate = start + duration + max(rest, machine.setup(operation, next) + next.tail);
      if (estimate <= pick.bound && mayFollow(operation, previous) && mayPrecede(operation, next))
        pick.consider(operation, machine, position, estimate);
      // From here on the operation would only start later, with no shorter a path behind it.
      if (next.tail <= rest && !shop.hasSetups) break;
    }
  }
}

/** Going before any of these gains nothing, as the operation is not ready sooner. */
function countEndedBy(machine: Machine, time: i64): i32 {
  let low = 0;
  let high = machine.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    const hasEnded = machine.operations[middle].end <= time;
    low = select(middle + 1, low, hasEnded);
    high = select(high, middle, hasEnded);
  }
  return low;
}
