import { TABU_SLOTS } from "../contract";
import { Machine, Operation } from "../shop";

/** For each slot: a hash of the pair, and the step until which it is forbidden. A clash forgets the older pair. */
const entries = changetype<StaticArray<i32>>(memory.data(8 * TABU_SLOTS));
/** The steps of the walk at hand, from which the entries count. */
let now = 0;

export function tick(): void {
  now++;
}

/** Makes the entries count from here, so that they are all there is to save. */
export function rewind(): void {
  for (let at = 1; at < 2 * TABU_SLOTS; at += 2) entries[at] = max(0, entries[at] - now);
  now = 0;
}

function keyOf(first: i32, second: i32): i32 {
  return (first * 0x3c6ef35f + second) * 0x61c88647;
}

function slotOf(key: i32): i32 {
  return (key >>> 20) << 1;
}

function forbids(first: i32, second: i32): bool {
  const key = keyOf(first, second);
  return entries[slotOf(key) + 1] > now && entries[slotOf(key)] === key;
}

function forbid(first: i32, second: i32, tenure: i32): void {
  const key = keyOf(first, second);
  entries[slotOf(key)] = key;
  entries[slotOf(key) + 1] = now + tenure + 1;
}

/** It is tabu to put two operations back in an order that a recent move reversed, or one back on a machine it left. */
export function isTabu(operation: Operation, machine: Machine, position: i32): bool {
  if (machine !== operation.machine) return forbids(operation.index, -1 - machine.index);
  const operations = machine.operations;
  for (let at = operation.position + 1; at < position; at++)
    if (forbids(operations[at].index, operation.index)) return true;
  for (let at = position; at < operation.position; at++)
    if (forbids(operation.index, operations[at].index)) return true;
  return false;
}

/** To be called before the move is made. */
export function forbidUndoing(operation: Operation, machine: Machine, position: i32, tenure: i32): void {
  if (machine !== operation.machine) {
    forbid(operation.index, -1 - operation.machine.index, 2 * tenure);
    return;
  }
  const operations = machine.operations;
  for (let at = operation.position + 1; at < position; at++) forbid(operation.index, operations[at].index, tenure);
  for (let at = position; at < operation.position; at++) forbid(operations[at].index, operation.index, tenure);
}

export function tabuAddress(): usize {
  return changetype<usize>(entries);
}
