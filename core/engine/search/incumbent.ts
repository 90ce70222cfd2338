import type { Assignment } from "../variables/assignment.ts";
import { copyScore, noiseOf, type Score, worstScore } from "../variables/score.ts";
import type { VariablesCopy } from "../variables/variables-copy.ts";
import type { Moment } from "./termination.ts";

/** The best plan that a chain has seen. */
export class Incumbent {
  /** The worst possible until construction has ended. */
  readonly score = worstScore();
  readonly foundAt: Moment = { steps: 0, seconds: 0 };

  constructor(private readonly copy: VariablesCopy) {}

  get exists(): boolean {
    return this.score.hard > -Infinity;
  }

  read(): Assignment {
    return this.copy.read();
  }

  /** Whether the score is no worse, but for rounding. */
  isMatchedBy(score: Score): boolean {
    const best = this.score;
    return score.hard === best.hard ? score.soft >= best.soft - noiseOf(score) : score.hard > best.hard;
  }

  /** Takes the committed variables in place of a plan that they match. */
  retake(): void {
    this.copy.take();
  }

  /** Takes the committed variables, whose score this is, if they are better by more than rounding. */
  consider(score: Score, now: Moment): void {
    const best = this.score;
    if (score.hard === best.hard ? score.soft <= best.soft + noiseOf(score) : score.hard < best.hard) return;
    this.copy.take();
    copyScore(score, best);
    this.foundAt.steps = now.steps;
    this.foundAt.seconds = now.seconds;
  }
}
