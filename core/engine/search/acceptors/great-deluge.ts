import type { Score } from "../../variables/score.ts";
import type { Search } from "../search.ts";
import { type Acceptor, clears } from "./acceptor.ts";

/** Takes what is no worse, or above a level that rises to meet the best score as the budget runs out (Dueck, 1993). */
export class GreatDeluge implements Acceptor {
  /** `ratio` is how far below the best soft score the level starts, as a share of it. */
  constructor(
    private readonly search: Search,
    private readonly ratio: number,
  ) {}

  drawFloor(): number {
    const { current, best, budget } = this.search;
    return Math.min(current.soft, best.score.soft - this.ratio * (1 - budget.progress) * Math.abs(best.score.soft));
  }

  accepts(score: Score, floor: number): boolean {
    return clears(score, this.search.current.hard, floor);
  }
}
