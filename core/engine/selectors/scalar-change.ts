import type { Move } from "../moves/move.ts";
import { ScalarChangeMove } from "../moves/scalar-change.ts";
import type { Sampler } from "./sampler.ts";
import { type MoveSelector, SMALL_MOVE_DRAWS } from "./selector.ts";

/** Any entity of the scalar variable, and any value of its range. */
export class ScalarChangeSelector implements MoveSelector {
  readonly draws = SMALL_MOVE_DRAWS;
  private readonly move: ScalarChangeMove;

  constructor(private readonly sampler: Sampler) {
    this.move = new ScalarChangeMove(sampler.facts.variables.scalars);
  }

  next(): Move | undefined {
    const { random, facts } = this.sampler;
    const { ranges } = facts.variables.scalars;
    if (ranges.length === 0) return undefined;
    const entity = random.below(ranges.length);
    return this.move.set(entity, random.below(ranges[entity].length));
  }
}
