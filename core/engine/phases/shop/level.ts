import type { Pool } from "../../search/pool.ts";

/** What simulated annealing works on: the order of whole jobs, or the lists themselves. */
export interface Level {
  /** How many jobs or elements it moves. */
  readonly size: number;
  /** What one cooling needs: see parameters.ts. */
  readonly run: { steps: number; fixedTime: number; timePerItem: number };
  /** Begins a cooling from the committed schedule. */
  start(): void;
  /** At this point of the cooling, from 0 to 1. It notes its best schedules in the pool, if there is one. */
  walk(steps: number, progress: number, pool: Pool | undefined): void;
  save(): unknown;
  restore(state: unknown): void;
}
