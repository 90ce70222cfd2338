import type { Score } from "../../variables/score.ts";

/** Decides which moves the search may take. */
export interface Acceptor {
  start?(): void;
  /** Called before each move: the soft score below which it will be refused, unless it improves the hard score. */
  drawFloor(): number;
  /** Asked while the move stands applied, with the floor that was drawn for it. */
  accepts(score: Score, floor: number): boolean;
  /** Called while the step's chosen move stands applied, before it is committed. */
  beforeCommit?(): void;
  endStep?(): void;
  save?(): unknown;
  restore?(state: unknown): void;
}

/** No worse in hard score and, unless better in that, no lower than the floor. */
export function clears(score: Score, hard: number, floor: number): boolean {
  return score.hard > hard || (score.hard === hard && score.soft >= floor);
}
