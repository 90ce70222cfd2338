import { seed } from "../../../kernel/random";
import { exchange } from "../describe";
import { Machine, none, nowhere } from "../shop";
import { draft } from "./draft";
import { drawMove } from "./moves";
import { beginWalk } from "./walk";

/** After a `rebuild`. */
export function prepareProposals(): void {
  beginWalk(0, false);
}

/** Draws a move without making it. For each machine that it changes, the exchange gets the index, length and operations. */
export function propose(randomSeed: u32): i32 {
  seed(randomSeed);
  if (!drawMove()) {
    draft.clear();
    return 0;
  }
  draft.link();
  draft.markMachines();
  let length = 0;
  for (let at = 0; at < draft.size; at++)
    length = write(draft.entries[at].machine, write(draft.entries[at].home, length));
  draft.undo();
  return length;
}

function write(machine: Machine, first: i32): i32 {
  if (!machine.mark || machine === nowhere) return first;
  machine.mark = false;
  let end = first + 2;
  for (let operation = machine.first; operation !== none; operation = operation.after)
    exchange[end++] = operation.index;
  exchange[first] = machine.index;
  exchange[first + 1] = end - first - 2;
  return end;
}
