import type { Move } from "../moves/move.ts";

/** Draws moves at random, so that a step costs the same in a problem of any size. */
export interface MoveSelector {
  /** How many draws a step makes, at most, for each move that it needs accepted. */
  readonly draws: number;
  /** `undefined` when this draw found nothing to move. */
  next(): Move | undefined;
  /** For a selector that rations its moves. The step will draw `patience` times `draws` at most. */
  startStep?(patience: number): void;
  /** It has no more moves for this step. */
  readonly isSpent?: boolean;
  /** For a selector that remembers something between steps. */
  save?(): unknown;
  restore?(state: unknown): void;
}

/** Small moves mostly fail, so a step draws many. */
export const SMALL_MOVE_DRAWS = 32;
