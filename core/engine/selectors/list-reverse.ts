import { ListReverseMove } from "../moves/list-reverse.ts";
import type { Move } from "../moves/move.ts";
import { SubList } from "../moves/sublist.ts";
import type { Sampler } from "./sampler.ts";
import { type MoveSelector, SMALL_MOVE_DRAWS } from "./selector.ts";

/** Any stretch of any list. */
export class ListReverseSelector implements MoveSelector {
  readonly draws = SMALL_MOVE_DRAWS;
  private readonly move: ListReverseMove;
  private readonly stretch = new SubList();

  constructor(private readonly sampler: Sampler) {
    this.move = new ListReverseMove(sampler.lists);
  }

  next(): Move | undefined {
    const { sampler, stretch } = this;
    if (!sampler.drawSubList(sampler.assignedElement(), 2, sampler.lists.elementCount, stretch)) return undefined;
    return this.move.set(stretch.owner, stretch.start, stretch.end);
  }
}
