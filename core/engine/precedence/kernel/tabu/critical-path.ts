import { below, bits } from "../../../kernel/random";
import { record } from "../record";
import { schedule } from "../schedule";
import { isFrozen, none, Operation, shop } from "../shop";
import { horizon, predecessorUntil, readyOf, setupEnd } from "../times";
import { offerBlockMoves } from "./block-moves";
import { offerMachineMoves } from "./machine-moves";

/** Follows one critical path back from its end, with ties at random, and offers the moves on it to the pick. */
export function offerCriticalMoves(): void {
  let operation = record.currentMiss > 0 ? worstMiss() : none;
  if (operation === none) operation = lastToEnd();
  let blockEnd = operation;
  let closesPath = true;
  while (operation !== none) {
    if (shop.isFlexible) offerMachineMoves(operation);
    const previous = operation.before;
    let cause = operation.jobBefore;
    let ready = cause.end;
    let free = previous.end;
    let isBlockStart = previous === none;
    if (!operation.isPlain) {
      ready = readyOf(operation);
      cause = predecessorUntil(operation, ready);
      free = setupEnd(operation, operation.details.period, free, operation.details.setup);
      if (!isBlockStart && isFrozen(previous)) {
        isBlockStart = true;
        if (free >= ready) cause = previous;
      }
    }
    if (!isBlockStart && (free > ready || (free === ready && (cause === none || bits() >> 31 === 0)))) {
      operation = previous;
      continue;
    }
    if (operation !== blockEnd) offerBlockMoves(operation, blockEnd, cause === none, closesPath);
    operation = cause;
    blockEnd = cause;
    closesPath = false;
  }
}

/** `none` if the makespan is further over the horizon than any pin or deadline is missed, and a schedule that meets all is known. */
function worstMiss(): Operation {
  let worst = none;
  let most = record.miss > 0 ? 0 : schedule.makespan - horizon;
  for (let at = 0; at < shop.datedCount; at++) {
    const miss = shop.dated[at].details.miss;
    if (miss === 0 || miss < most) continue;
    worst = shop.dated[at];
    most = miss;
  }
  return worst;
}

function lastToEnd(): Operation {
  let last = none;
  let ties = 0;
  for (let at = 0; at < shop.sinkCount; at++) {
    const sink = shop.sinks[at];
    if (sink.end === schedule.makespan && (++ties === 1 || below(ties) === 0)) last = sink;
  }
  return last;
}
