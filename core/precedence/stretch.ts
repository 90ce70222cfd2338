import { larger } from "./schedule.ts";

/**
 * The longest paths through consecutive elements of one list. A path enters from the list or from a predecessor, and
 * leaves by the list or by a successor. A stretch grows at either end in constant time, which makes each estimate of
 * a move constant too (the estimate is that of Balas and Vazacopoulos, 1998).
 */
export class Stretch {
  listToList = 0;
  predecessorToList = 0;
  listToSuccessor = 0;
  predecessorToSuccessor = 0;

  /** `ready` is the longest path to the element through its predecessors, `rest` from it through its successors. */
  start(ready: number, duration: number, rest: number): void {
    this.listToList = duration;
    this.predecessorToList = ready + duration;
    this.listToSuccessor = duration + rest;
    this.predecessorToSuccessor = ready + duration + rest;
  }

  append(setup: number, ready: number, duration: number, rest: number): void {
    this.listToList += setup + duration;
    this.predecessorToList = larger(this.predecessorToList + setup, ready) + duration;
    this.listToSuccessor = larger(this.listToSuccessor, this.listToList + rest);
    this.predecessorToSuccessor = larger(this.predecessorToSuccessor, this.predecessorToList + rest);
  }

  prepend(setup: number, ready: number, duration: number, rest: number): void {
    this.listToList += duration + setup;
    this.listToSuccessor = duration + larger(rest, setup + this.listToSuccessor);
    this.predecessorToList = larger(this.predecessorToList, ready + this.listToList);
    this.predecessorToSuccessor = larger(this.predecessorToSuccessor, ready + this.listToSuccessor);
  }

  /** When the stretch ends, if its owner is free for it at `free`. */
  end(free: number): number {
    return larger(free + this.listToList, this.predecessorToList);
  }

  /** The longest path that leaves by a successor. */
  bySuccessor(free: number): number {
    return larger(free + this.listToSuccessor, this.predecessorToSuccessor);
  }
}
