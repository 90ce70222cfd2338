import type { Assignment } from "../variables/assignment.ts";
import type { Score } from "../variables/score.ts";

/** Raise this whenever the meaning or the shape of any saved search state changes. */
export const ENGINE_VERSION = 2;

export interface ScoredAssignment {
  assignment: Assignment;
  score: Score;
}

/** The part of a snapshot that every later release must be able to continue from. */
export interface DurableState {
  current: Assignment;
  /** Absent until construction has ended. */
  best?: ScoredAssignment;
  steps: number;
  improvedAtStep: number;
  improvedAtSecond: number;
}

/** The generator, temperature, tabu list, pool and cursors. Another engine version starts these afresh. */
export interface SearchState {
  engineVersion: number;
  state: unknown;
}

/** All that a solver needs to continue exactly. It survives `JSON.stringify`. */
export interface Snapshot {
  durable: DurableState;
  search: SearchState;
}
