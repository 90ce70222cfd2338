import type { Move } from "../moves/move.ts";
import type { MoveSelector } from "./selector.ts";

/** Lets a step have at most so many of a selector's moves. */
export class LimitedSelector implements MoveSelector {
  private left = 0;

  constructor(
    private readonly selector: MoveSelector,
    private readonly limit: number,
    readonly draws = selector.draws,
  ) {}

  get isSpent(): boolean {
    return this.left === 0 || this.selector.isSpent === true;
  }

  startStep(patience: number): void {
    this.left = this.limit;
    this.selector.startStep?.(patience);
  }

  next(): Move | undefined {
    const move = this.isSpent ? undefined : this.selector.next();
    if (move !== undefined) this.left--;
    return move;
  }

  save(): unknown {
    return this.selector.save?.();
  }

  restore(state: unknown): void {
    this.selector.restore?.(state);
  }
}
