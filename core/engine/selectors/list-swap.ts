import { ListSwapMove } from "../moves/list-swap.ts";
import type { Move } from "../moves/move.ts";
import { NONE } from "../variables/list-variable.ts";
import type { Sampler } from "./sampler.ts";
import { type MoveSelector, SMALL_MOVE_DRAWS } from "./selector.ts";

/** Any two elements. */
export class ListSwapSelector implements MoveSelector {
  readonly draws = SMALL_MOVE_DRAWS;
  private readonly move: ListSwapMove;

  constructor(private readonly sampler: Sampler) {
    this.move = new ListSwapMove(sampler.lists);
  }

  next(): Move | undefined {
    const element = this.sampler.anyElement();
    const partner = this.sampler.partnerFor(element);
    return partner === NONE ? undefined : this.move.set(element, partner);
  }
}
