import type { Move } from "../moves/move.ts";
import { ScalarSwapMove } from "../moves/scalar-swap.ts";
import type { ScalarSpan } from "../variables/scalar-variable.ts";
import type { Sampler } from "./sampler.ts";
import { type MoveSelector, SMALL_MOVE_DRAWS } from "./selector.ts";

/** Any two entities of one scalar variable. */
export class ScalarSwapSelector implements MoveSelector {
  readonly draws = SMALL_MOVE_DRAWS;
  private readonly move: ScalarSwapMove;

  constructor(
    private readonly sampler: Sampler,
    private readonly span: ScalarSpan,
  ) {
    this.move = new ScalarSwapMove(sampler.facts.variables.scalars);
  }

  next(): Move | undefined {
    const { random } = this.sampler;
    const { first, count } = this.span;
    return count === 0 ? undefined : this.move.set(first + random.below(count), first + random.below(count));
  }
}
