import { none, Operation } from "../shop";
import { draft, Entry, NEXT_KEY } from "./draft";

/**
 * Adds to the draft what must move along for the fixed arcs to hold; false if something cannot. With `inTime`, also
 * what would otherwise hold the move up: overtaking on one machine alone rarely pays, as the job then waits at the next.
 */
export function drag(inTime: bool): bool {
  const leaders = draft.size;
  for (let at = 0; at < draft.size; at++) {
    const entry = draft.entries[at];
    const operation = entry.operation;
    const details = operation.details;
    // What is dragged one way makes no room in time the other way.
    const pulls = inTime && (at < leaders || entry.key < entry.oldRank);
    const pushes = inTime && (at < leaders || entry.key > entry.oldRank);
    if (operation.jobBefore !== none && !pull(operation.jobBefore, details.waitBefore, entry, pulls)) return false;
    for (let arc = details.otherPredecessors; arc; arc = arc.next)
      if (!pull(arc.target, arc.wait, entry, pulls)) return false;
    if (operation.jobAfter !== none && !push(operation.jobAfter, details.waitAfter, entry, pushes)) return false;
    for (let arc = details.otherSuccessors; arc; arc = arc.next)
      if (!push(arc.target, arc.wait, entry, pushes)) return false;
  }
  return true;
}

function pull(operation: Operation, wait: f64, successor: Entry, inTime: bool): bool {
  const isInOrder = draft.keyOf(operation) < successor.key;
  const end = successor.start - wait;
  if (operation.mark !== 0 || (isInOrder && !(inTime && operation.end > end))) return isInOrder;
  const machine = operation.machine;
  let key = min(successor.key - NEXT_KEY, operation.rank);
  const start = end - operation.duration;
  if (inTime) {
    const position = max(machine.frozenCount, machine.countEndedBy(start));
    if (position < operation.position) key = min(key, f64(machine.operations[position].rank) - 0.5);
  }
  return draft.add(operation, machine, key, start) || isInOrder;
}

function push(operation: Operation, wait: f64, predecessor: Entry, inTime: bool): bool {
  const isInOrder = draft.keyOf(operation) > predecessor.key;
  const start = predecessor.start + predecessor.operation.duration + wait;
  const end = start + operation.duration;
  if (operation.mark !== 0 || (isInOrder && !(inTime && operation.end < end))) return isInOrder;
  const machine = operation.machine;
  let key = max(predecessor.key + NEXT_KEY, operation.rank);
  if (inTime) {
    const position = min(machine.length - 1, machine.countEndedBy(end));
    if (position > operation.position) key = max(key, f64(machine.operations[position].rank) + 0.5);
  }
  return draft.add(operation, machine, key, start) || isInOrder;
}
