import { copyScore, type Score } from "../../variables/score.ts";
import type { Search } from "../search.ts";
import { type Acceptor, clears } from "./acceptor.ts";

/** Takes what is no worse than now, or than a fixed number of steps ago (Burke and Bykov, 2017). */
export class LateAcceptance implements Acceptor {
  private history: Score[] = [];

  constructor(
    private readonly search: Search,
    private readonly size: number,
  ) {}

  start(): void {
    this.history = Array.from({ length: this.size }, () => ({ ...this.search.current }));
  }

  drawFloor(): number {
    const { current } = this.search;
    return this.late.hard < current.hard ? -Infinity : Math.min(current.soft, this.late.soft);
  }

  accepts(score: Score): boolean {
    const { current } = this.search;
    return clears(score, current.hard, current.soft) || clears(score, this.late.hard, this.late.soft);
  }

  endStep(): void {
    copyScore(this.search.current, this.late);
  }

  save(): unknown {
    return structuredClone(this.history);
  }

  restore(state: unknown): void {
    this.history = structuredClone(state as Score[]);
  }

  private get late(): Score {
    return this.history[this.search.steps % this.size];
  }
}
