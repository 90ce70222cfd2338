import { type ListVariable, NONE } from "../variables/list-variable.ts";
import type { Move } from "./move.ts";

/** Puts a short window of one list in another order. */
export class ListPermuteMove implements Move {
  /** For each place in the window, the offset of the element that goes there. */
  readonly permutation: Int32Array;
  private owner = NONE;
  private start = 0;
  private size = 0;
  private readonly window: Int32Array;

  constructor(
    private readonly lists: ListVariable,
    largestSize: number,
  ) {
    this.permutation = new Int32Array(largestSize);
    this.window = new Int32Array(largestSize);
  }

  set(owner: number, start: number, size: number): this {
    this.owner = owner;
    this.start = start;
    this.size = size;
    return this;
  }

  apply(): boolean {
    const { lists, owner, start, size, permutation, window } = this;
    let changes = false;
    for (let at = 0; at < size; at++) {
      window[at] = lists.items[owner][start + permutation[at]];
      changes ||= permutation[at] !== at;
    }
    if (changes) lists.replace(owner, start, start + size, window, size);
    return changes;
  }
}
