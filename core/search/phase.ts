/** A stage of the search. It works in short steps, so that a segment can end between any two. */
export interface Phase {
  /** Its steps do not count towards limits, and no limit cuts it short: a job must end with a whole plan. */
  readonly isConstruction: boolean;
  start(): void;
  /** False when the phase has nothing more to do. */
  step(): boolean;
  /** Plain JSON data from which `restore`, called in place of `start`, continues exactly. */
  save(): unknown;
  restore(state: unknown): void;
}
