import type { Pool } from "./pool.ts";

/** A stage of the search. It works in short steps, so that a segment can end between any two. */
export interface Phase {
  /** Its steps do not count towards limits, and no limit cuts it short: a job must end with a whole plan. */
  readonly isConstruction: boolean;
  /** Once started, for a phase that keeps several plans. */
  readonly pool?: Pool;
  start(): void;
  /** False when a construction is complete. A search goes on until a limit ends it. */
  step(): boolean;
  /** Plain JSON data from which `restore`, called in place of `start`, continues exactly. */
  save(): unknown;
  restore(state: unknown): void;
}
