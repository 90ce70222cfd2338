import { compareScores, type Score } from "../variables/score.ts";
import type { Search } from "./search.ts";

/** A job's limits count over all its segments; a phase's from where it began. The first one met ends it. */
export interface Limits {
  seconds?: number;
  steps?: number;
  unimprovedSeconds?: number;
  unimprovedSteps?: number;
  targetScore?: Score;
}

export type StopReason = "timeLimit" | "stepLimit" | "unimproved" | "targetScore" | "optimal" | "phasesEnded";

/** A point of the search. */
export interface Moment {
  steps: number;
  seconds: number;
}

export class Termination {
  readonly lastStep: number;
  readonly lastSecond: number;
  private readonly unimprovedSteps: number;
  private readonly unimprovedSeconds: number;
  private readonly targetScore: Score | undefined;

  /** Time and steps count from `origin`; the lack of improvement from `since` at the earliest. */
  constructor(
    limits: Limits,
    origin: Moment,
    private readonly since: Moment,
  ) {
    this.lastStep = origin.steps + (limits.steps ?? Infinity);
    this.lastSecond = origin.seconds + (limits.seconds ?? Infinity);
    this.unimprovedSteps = limits.unimprovedSteps ?? Infinity;
    this.unimprovedSeconds = limits.unimprovedSeconds ?? Infinity;
    this.targetScore = limits.targetScore;
  }

  get endsWhenUnimproved(): boolean {
    return this.unimprovedSteps < Infinity || this.unimprovedSeconds < Infinity;
  }

  reason(search: Search): StopReason | undefined {
    const { steps, seconds } = search;
    if (this.targetScore !== undefined && compareScores(search.best.score, this.targetScore) >= 0) return "targetScore";
    if (steps >= this.lastStep) return "stepLimit";
    if (seconds >= this.lastSecond) return "timeLimit";
    const isStale =
      (steps - search.best.foundAt.steps >= this.unimprovedSteps && steps - this.since.steps >= this.unimprovedSteps) ||
      (seconds - search.best.foundAt.seconds >= this.unimprovedSeconds &&
        seconds - this.since.seconds >= this.unimprovedSeconds);
    return isStale ? "unimproved" : undefined;
  }
}
