import { ListSwapMove } from "../moves/list-swap.ts";
import type { Move } from "../moves/move.ts";
import { NONE } from "../variables/list-variable.ts";
import type { Sampler } from "./sampler.ts";
import { type MoveSelector, SMALL_MOVE_DRAWS } from "./selector.ts";

/** An element and one of its nearest. */
export class NearbyListSwapSelector implements MoveSelector {
  readonly draws = SMALL_MOVE_DRAWS;
  private readonly move: ListSwapMove;

  constructor(
    private readonly sampler: Sampler,
    private readonly maxNearby: number,
  ) {
    this.move = new ListSwapMove(sampler.lists);
  }

  next(): Move | undefined {
    const element = this.sampler.anyElement();
    const neighbour = this.sampler.neighbourOf(element, this.maxNearby);
    return neighbour === NONE ? undefined : this.move.set(element, neighbour);
  }
}
