import { below, bits } from "../../kernel/random";
import { offerBlockMoves } from "./block-moves";
import { offerMachineMoves } from "./machine-moves";
import { schedule } from "./schedule";
import { none, Operation, shop } from "./shop";
import { readyOf } from "./times";

/** Follows one critical path back from its end, with ties at random, and offers the moves on it to the pick. */
export function offerCriticalMoves(): void {
  let operation = lastToEnd();
  let blockEnd = operation;
  let closesPath = true;
  while (operation !== none) {
    if (shop.isFlexible) offerMachineMoves(operation);
    const ready = readyOf(operation);
    const cause = shop.isPlain ? operation.jobBefore : predecessorUntil(operation, ready);
    const previous = operation.before;
    const free = previous.end + (shop.hasSetups ? operation.details.setup : 0);
    if (previous !== none && (free > ready || (free === ready && (cause === none || bits() >> 31 === 0)))) {
      operation = previous;
      continue;
    }
    if (operation !== blockEnd) offerBlockMoves(operation, blockEnd, cause === none, closesPath);
    operation = cause;
    blockEnd = cause;
    closesPath = false;
  }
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

function predecessorUntil(operation: Operation, time: i64): Operation {
  for (let arc = operation.details.predecessors; arc; arc = arc.next)
    if (arc.target.end + arc.wait === time) return arc.target;
  return none;
}
