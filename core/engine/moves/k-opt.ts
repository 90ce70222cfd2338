import { type ListVariable, NONE } from "../variables/list-variable.ts";
import { type Move, reverse } from "./move.ts";

/** Cuts one list in k places and joins the k - 1 inner pieces again in another order or direction. */
export class KOptMove implements Move {
  owner = NONE;
  /** Ascending positions; piece `p` runs from `cuts[p]` to `cuts[p + 1] - 1`. */
  readonly cuts: Int32Array;
  /** The pieces in their new order, and for each place in that order whether it is reversed. */
  readonly pieces: Int32Array;
  readonly reversals: Uint8Array;
  private readonly joined: Int32Array;

  constructor(
    private readonly lists: ListVariable,
    k: number,
  ) {
    this.cuts = new Int32Array(k);
    this.pieces = new Int32Array(k - 1);
    this.reversals = new Uint8Array(k - 1);
    this.joined = new Int32Array(lists.elementCount);
  }

  apply(): boolean {
    const { lists, owner, cuts, pieces, joined } = this;
    let size = 0;
    for (let at = 0; at < pieces.length; at++) {
      const start = cuts[pieces[at]];
      const end = cuts[pieces[at] + 1];
      lists.copy(owner, start, end, joined, size);
      if (this.reversals[at] === 1) reverse(joined, size, size + end - start);
      size += end - start;
    }
    lists.replace(owner, cuts[0], cuts[0] + size, joined, size);
    return true;
  }
}
