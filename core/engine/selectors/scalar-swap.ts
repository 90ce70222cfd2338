import type { Move } from "../moves/move.ts";
import { ScalarSwapMove } from "../moves/scalar-swap.ts";
import type { Sampler } from "./sampler.ts";
import { type MoveSelector, SMALL_MOVE_DRAWS } from "./selector.ts";

/** Any two entities of the scalar variable. */
export class ScalarSwapSelector implements MoveSelector {
  readonly draws = SMALL_MOVE_DRAWS;
  private readonly move: ScalarSwapMove;

  constructor(private readonly sampler: Sampler) {
    this.move = new ScalarSwapMove(sampler.facts.variables.scalars);
  }

  next(): Move | undefined {
    const { random, facts } = this.sampler;
    const count = facts.variables.scalars.ranges.length;
    return count === 0 ? undefined : this.move.set(random.below(count), random.below(count));
  }
}
