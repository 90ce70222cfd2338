import type { Move } from "../moves/move.ts";
import { SubListChangeMove } from "../moves/sublist-change.ts";
import { NONE } from "../variables/list-variable.ts";
import type { Sampler } from "./sampler.ts";
import { type MoveSelector, SMALL_MOVE_DRAWS } from "./selector.ts";

const NEARBY = 20;

/** Any short run to any position; half the time, where the model knows distances, to one near by. */
export class SubListChangeSelector implements MoveSelector {
  readonly draws = SMALL_MOVE_DRAWS;
  private readonly move: SubListChangeMove;

  constructor(
    private readonly sampler: Sampler,
    private readonly smallest: number,
    private readonly largest: number,
  ) {
    this.move = new SubListChangeMove(sampler.lists);
  }

  next(): Move | undefined {
    const { sampler, move } = this;
    const element = sampler.assignedElement();
    if (!sampler.drawSubList(element, this.smallest, this.largest, move.source)) return undefined;
    const neighbour = sampler.random.chance(0.5) ? sampler.neighbourOf(element, NEARBY) : NONE;
    if (!sampler.drawBeside(neighbour) && !sampler.drawDestination(element)) return undefined;
    return move.to(sampler.owner, sampler.position, sampler.random.chance(0.5));
  }
}
