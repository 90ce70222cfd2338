import type { Score } from "../../variables/score.ts";
import type { Search } from "../search.ts";
import { type Acceptor, clears } from "./acceptor.ts";

/** Takes what is no worse. */
export class HillClimbing implements Acceptor {
  constructor(private readonly search: Search) {}

  drawFloor(): number {
    return this.search.current.soft;
  }

  accepts(score: Score, floor: number): boolean {
    return clears(score, this.search.current.hard, floor);
  }
}
