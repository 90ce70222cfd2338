import type { IndexSet } from "../variables/index-set.ts";

/** Anneals on a copy of the lists of its own, many steps at a time. Where it goes follows from the lists and the terms. */
export interface Walker {
  /** How many ordinary steps should go with each of its own, for the moves that it does not know. */
  readonly ordinaryShare: number;
  /** About how many it makes on one core. */
  readonly stepsPerSecond: number;
  /**
   * Catches up with the `changed` owners, walks, and leaves where it got to in the lists, uncommitted. Returns the
   * number of steps made.
   */
  walk(changed: IndexSet, terms: WalkTerms): number;
}

export interface WalkTerms {
  seed: number;
  steps: number;
  temperature: number;
  /** A loss up to this is only rounding. */
  noise: number;
  /** A gain in soft score above this is a new best plan, and the walk ends rather than leave it. */
  record: number;
  progress: number;
  /** The elements around which to ruin, where that is not all. */
  focus: Int32Array | undefined;
}
