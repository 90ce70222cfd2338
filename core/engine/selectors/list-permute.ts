import { ListPermuteMove } from "../moves/list-permute.ts";
import type { Move } from "../moves/move.ts";
import { SubList } from "../moves/sublist.ts";
import type { Sampler } from "./sampler.ts";
import { type MoveSelector, SMALL_MOVE_DRAWS } from "./selector.ts";

/** Any short window, in a random order. */
export class ListPermuteSelector implements MoveSelector {
  readonly draws = SMALL_MOVE_DRAWS;
  private readonly move: ListPermuteMove;
  private readonly window = new SubList();

  constructor(
    private readonly sampler: Sampler,
    private readonly smallest: number,
    private readonly largest: number,
  ) {
    this.move = new ListPermuteMove(sampler.lists, largest);
  }

  next(): Move | undefined {
    const { sampler, window, move } = this;
    if (!sampler.drawSubList(sampler.assignedElement(), this.smallest, this.largest, window)) return undefined;
    for (let at = 0; at < window.size; at++) move.permutation[at] = at;
    sampler.random.shuffle(move.permutation, window.size);
    return move.set(window.owner, window.start, window.size);
  }
}
