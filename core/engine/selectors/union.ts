import type { Move } from "../moves/move.ts";
import type { Random } from "../variables/random.ts";
import type { MoveSelector } from "./selector.ts";

/** Draws from one of several selectors, chosen by weight. */
export class UnionSelector implements MoveSelector {
  readonly draws: number;
  private readonly totalWeight: number;

  constructor(
    private readonly random: Random,
    private readonly selectors: readonly MoveSelector[],
    private readonly weights: readonly number[],
  ) {
    this.draws = Math.min(...selectors.map(({ draws }) => draws));
    this.totalWeight = weights.reduce((sum, weight) => sum + weight, 0);
  }

  startStep(patience: number): void {
    for (const selector of this.selectors) selector.startStep?.(patience);
  }

  next(): Move | undefined {
    let draw = this.random.fraction() * this.totalWeight;
    let index = 0;
    for (; index < this.selectors.length - 1 && draw >= this.weights[index]; index++) draw -= this.weights[index];
    return this.selectors[index].next();
  }

  save(): unknown {
    return this.selectors.map((selector) => selector.save?.() ?? null);
  }

  restore(state: unknown): void {
    for (const [index, selector] of this.selectors.entries()) selector.restore?.((state as unknown[])[index]);
  }
}
