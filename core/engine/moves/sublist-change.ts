import { type ListVariable, NONE } from "../variables/list-variable.ts";
import { type Move, reverse } from "./move.ts";
import { SubList } from "./sublist.ts";

/** Moves a run of elements to another position, in its own list or another, as it is or reversed: or-opt. */
export class SubListChangeMove implements Move {
  readonly source = new SubList();
  private owner = NONE;
  private position = 0;
  private isReversed = false;
  private readonly run: Int32Array;

  constructor(private readonly lists: ListVariable) {
    this.run = new Int32Array(lists.elementCount);
  }

  /** `position` counts in the list as it stands. */
  to(owner: number, position: number, isReversed: boolean): this {
    this.owner = owner;
    this.position = position;
    this.isReversed = isReversed;
    return this;
  }

  apply(): boolean {
    const { lists, source, owner, run } = this;
    const { size } = source;
    let { position } = this;
    if (owner === source.owner && position >= source.start) {
      if (position <= source.end) return false;
      position -= size;
    }
    lists.copy(source.owner, source.start, source.end, run);
    if (this.isReversed) reverse(run, 0, size);
    lists.remove(source.owner, source.start, size);
    lists.replace(owner, position, position, run, size);
    return true;
  }
}
