import { ListChangeMove } from "../moves/list-change.ts";
import type { Move } from "../moves/move.ts";
import { NONE } from "../variables/list-variable.ts";
import type { Sampler } from "./sampler.ts";
import { type MoveSelector, SMALL_MOVE_DRAWS } from "./selector.ts";

const UNASSIGN_RATE = 0.05;

/** Any element to any position, or out of the plan where the model allows that. */
export class ListChangeSelector implements MoveSelector {
  readonly draws = SMALL_MOVE_DRAWS;
  private readonly move: ListChangeMove;

  constructor(private readonly sampler: Sampler) {
    this.move = new ListChangeMove(sampler.lists);
  }

  next(): Move | undefined {
    const { sampler, move } = this;
    const element = sampler.anyElement();
    if (sampler.facts.allowsUnassigned && sampler.random.chance(UNASSIGN_RATE)) return move.set(element, NONE, 0);
    return sampler.drawDestination(element) ? move.set(element, sampler.owner, sampler.position) : undefined;
  }
}
