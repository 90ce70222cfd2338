import type { Move } from "../moves/move.ts";
import type { MoveSelector } from "./selector.ts";

/**
 * Gives each of several selectors the draws that it would have alone: one selector after the other, or one draw of
 * each in turn. The turn carries over to the next step, or a step that ends early would only ever ask the first.
 */
export class OrderedUnionSelector implements MoveSelector {
  readonly draws: number;
  private readonly left: number[];
  private turn = 0;

  constructor(
    private readonly selectors: readonly MoveSelector[],
    private readonly takesTurns: boolean,
  ) {
    this.draws = selectors.reduce((sum, { draws }) => sum + draws, 0);
    this.left = selectors.map(() => 0);
  }

  get isSpent(): boolean {
    return this.selectors.every((_, index) => !this.hasMore(index));
  }

  startStep(patience: number): void {
    if (!this.takesTurns) this.turn = 0;
    for (const [index, selector] of this.selectors.entries()) {
      this.left[index] = patience * selector.draws;
      selector.startStep?.(patience);
    }
  }

  next(): Move | undefined {
    const { length } = this.selectors;
    for (let passed = 0; passed < length; passed++) {
      const index = (this.turn + passed) % length;
      if (!this.hasMore(index)) continue;
      this.turn = this.takesTurns ? (index + 1) % length : index;
      this.left[index]--;
      return this.selectors[index].next();
    }
    return undefined;
  }

  save(): unknown {
    return { turn: this.turn, members: this.selectors.map((selector) => selector.save?.() ?? null) };
  }

  restore(state: unknown): void {
    const { turn, members } = state as { turn: number; members: unknown[] };
    this.turn = turn;
    for (const [index, selector] of this.selectors.entries()) selector.restore?.(members[index]);
  }

  private hasMore(index: number): boolean {
    return this.left[index] > 0 && !this.selectors[index].isSpent;
  }
}
