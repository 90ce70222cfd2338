import type { Move } from "../moves/move.ts";
import { SubListSwapMove } from "../moves/sublist-swap.ts";
import { NONE } from "../variables/list-variable.ts";
import type { Sampler } from "./sampler.ts";
import { type MoveSelector, SMALL_MOVE_DRAWS } from "./selector.ts";

const NEARBY = 20;

/** Any two short runs; half the time, where the model knows distances, two that are near each other. */
export class SubListSwapSelector implements MoveSelector {
  readonly draws = SMALL_MOVE_DRAWS;
  private readonly move: SubListSwapMove;

  constructor(
    private readonly sampler: Sampler,
    private readonly smallest: number,
    private readonly largest: number,
  ) {
    this.move = new SubListSwapMove(sampler.lists);
  }

  next(): Move | undefined {
    const { sampler, move } = this;
    const element = sampler.assignedElement();
    if (!sampler.drawSubList(element, this.smallest, this.largest, move.first)) return undefined;
    const neighbour = sampler.random.chance(0.5) ? sampler.neighbourOf(element, NEARBY) : NONE;
    const partner = neighbour === NONE ? sampler.partnerFor(element) : neighbour;
    return sampler.drawSubList(partner, this.smallest, this.largest, move.second) ? move : undefined;
  }
}
