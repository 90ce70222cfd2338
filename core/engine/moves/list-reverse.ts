import { type ListVariable, NONE } from "../variables/list-variable.ts";
import { type Move, reverse } from "./move.ts";

/** Reverses positions `start` to `end - 1` of one list: 2-opt. */
export class ListReverseMove implements Move {
  private owner = NONE;
  private start = 0;
  private end = 0;
  private readonly stretch: Int32Array;

  constructor(private readonly lists: ListVariable) {
    this.stretch = new Int32Array(lists.elementCount);
  }

  set(owner: number, start: number, end: number): this {
    this.owner = owner;
    this.start = start;
    this.end = end;
    return this;
  }

  apply(): boolean {
    const { lists, owner, start, end, stretch } = this;
    if (end - start < 2) return false;
    lists.copy(owner, start, end, stretch);
    reverse(stretch, 0, end - start);
    lists.replace(owner, start, end, stretch, end - start);
    return true;
  }
}
