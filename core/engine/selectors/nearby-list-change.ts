import { ListChangeMove } from "../moves/list-change.ts";
import type { Move } from "../moves/move.ts";
import type { Sampler } from "./sampler.ts";
import { type MoveSelector, SMALL_MOVE_DRAWS } from "./selector.ts";

/** An element to a position beside one of its nearest. */
export class NearbyListChangeSelector implements MoveSelector {
  readonly draws = SMALL_MOVE_DRAWS;
  private readonly move: ListChangeMove;

  constructor(
    private readonly sampler: Sampler,
    private readonly maxNearby: number,
  ) {
    this.move = new ListChangeMove(sampler.lists);
  }

  next(): Move | undefined {
    const { sampler } = this;
    const element = sampler.anyElement();
    if (!sampler.drawBeside(sampler.neighbourOf(element, this.maxNearby))) return undefined;
    return this.move.set(element, sampler.owner, sampler.position);
  }
}
