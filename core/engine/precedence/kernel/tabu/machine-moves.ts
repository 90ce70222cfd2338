import { larger } from "../memory";
import { LOAD_WEIGHT } from "../parameters";
import { isFrozen, Operation, periodAfter } from "../shop";
import { endOn, exitOf, mayFollow, mayPrecede, readyOf } from "../times";
import { pick } from "./pick";

/** Offers the moves of a critical operation to its other machines (after Mastrolilli and Gambardella, 2000). */
export function offerMachineMoves(operation: Operation): void {
  if (operation.isPlain) inline.always(offerMoves(operation, true));
  else if (!isFrozen(operation)) offerMoves(operation, false);
}

function offerMoves(operation: Operation, isPlain: bool): void {
  const ready = isPlain ? operation.jobBefore.end : readyOf(operation);
  const rest = isPlain ? operation.jobAfter.tail : exitOf(operation);
  for (let choice = operation.details.choices; choice; choice = choice.next) {
    const machine = choice.machine;
    const duration = choice.duration;
    const surcharge = LOAD_WEIGHT * (duration - operation.duration);
    if (machine === operation.machine || ready + duration + rest + surcharge > pick.bound) continue;
    const hasSetups = !isPlain && machine.hasSetups;
    // Going before an operation that has ended when this one is ready gains nothing, unless it saves a setup.
    const first = max(machine.frozenCount, hasSetups ? 0 : machine.countEndedBy(ready));
    for (let position = first; position <= machine.length; position++) {
      const previous = machine.at(position - 1);
      const next = machine.at(position);
      const end = isPlain
        ? larger(ready, previous.end) + duration
        : endOn(
            operation,
            periodAfter(previous, machine),
            previous.end,
            machine.setup(previous, operation),
            ready,
            duration,
          );
      const estimate =
        end + larger(rest, hasSetups ? machine.setup(operation, next) + next.tail : next.tail) + surcharge;
      if (estimate <= pick.bound && mayFollow(operation, previous) && mayPrecede(operation, next))
        pick.consider(operation, machine, position, estimate, surcharge);
      // From here on the operation would only start later, with no shorter a path behind it.
      if (next.tail <= rest && !hasSetups) break;
    }
  }
}
