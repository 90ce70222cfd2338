import type { Move } from "../moves/move.ts";
import { ScalarChangeMove } from "../moves/scalar-change.ts";
import type { ScalarSpan } from "../variables/scalar-variable.ts";
import type { Sampler } from "./sampler.ts";
import { type MoveSelector, SMALL_MOVE_DRAWS } from "./selector.ts";

/** Any entity of one scalar variable, and any value of its range. */
export class ScalarChangeSelector implements MoveSelector {
  readonly draws = SMALL_MOVE_DRAWS;
  private readonly move: ScalarChangeMove;

  constructor(
    private readonly sampler: Sampler,
    private readonly span: ScalarSpan,
  ) {
    this.move = new ScalarChangeMove(sampler.facts.variables.scalars);
  }

  next(): Move | undefined {
    const { random, facts } = this.sampler;
    const { ranges } = facts.variables.scalars;
    const { first, count } = this.span;
    if (count === 0) return undefined;
    const entity = first + random.below(count);
    return this.move.set(entity, random.below(ranges[entity].length));
  }
}
