import { distanceBetween, scheduleBetween } from "../../precedence/path-relinking.ts";
import type { Schedule } from "../../precedence/schedule.ts";
import { Pool, type SavedPool } from "../../search/pool.ts";
import type { Search } from "../../search/search.ts";
import type { Level } from "./level.ts";
import {
  CHILD_LENGTH,
  CHILD_PROGRESS,
  FEWEST_RUNS,
  JOB_CROSSOVER_RATE,
  LARGEST_POPULATION,
  SMALL_SIZE,
  WALKS_PER_RUN,
} from "./parameters.ts";

/** One cooling: the step at which it began, its steps, and the point of the cooling from which it goes. */
interface Run {
  firstStep: number;
  steps: number;
  progress: number;
}

export interface SavedPopulation {
  pool: SavedPool;
  run: Run;
}

/**
 * Which jobs are given up as late is settled while a search is hot, and often wrongly. So where the budget is ample,
 * several short coolings fill a pool, and each further one starts warm from a child of two members.
 */
export class Population {
  readonly pool: Pool;
  private run: Run;

  private constructor(
    private readonly search: Search,
    private readonly level: Level,
    private readonly schedule: Schedule,
    private readonly jobs: readonly number[][],
    size: number,
  ) {
    this.pool = new Pool(search, size, (first, second) => distanceBetween(first, second, schedule.graph.count));
    this.run = this.founder();
  }

  /** None where the budget suits one long cooling better. */
  static of(search: Search, level: Level, schedule: Schedule, jobs: readonly number[][]): Population | undefined {
    const { run, size } = level;
    const affordable = search.budget.affordableSteps(run.fixedTime + run.timePerItem * size);
    const runs = affordable / founderSteps(level);
    const members = Math.min(LARGEST_POPULATION, Math.round(Math.sqrt(runs * search.chainCount)));
    return runs >= FEWEST_RUNS ? new Population(search, level, schedule, jobs, members) : undefined;
  }

  walk(mostSteps: number): void {
    if (this.search.steps >= this.run.firstStep + this.run.steps) this.beginNextRun();
    const { firstStep, steps, progress } = this.run;
    const cooled = progress + ((1 - progress) * (this.search.steps - firstStep)) / steps;
    this.level.walk(Math.min(mostSteps, Math.ceil(steps / WALKS_PER_RUN)), cooled, this.pool);
  }

  save(): SavedPopulation {
    return { pool: this.pool.save(), run: this.run };
  }

  restore({ pool, run }: SavedPopulation): void {
    this.pool.restore(pool);
    this.run = run;
  }

  private founder(): Run {
    return { firstStep: this.search.steps, steps: founderSteps(this.level), progress: 0 };
  }

  private beginNextRun(): void {
    const { search, pool } = this;
    const { random } = search;
    pool.endRun();
    pool.startRun();
    this.run = this.founder();
    if (pool.members.length === pool.size) {
      const jobs = random.chance(JOB_CROSSOVER_RATE) ? this.jobs : [];
      search.loadIfAcyclic(scheduleBetween(this.schedule, ...pool.drawParents(), random, jobs));
      this.run.steps *= CHILD_LENGTH;
      this.run.progress = CHILD_PROGRESS.least + (CHILD_PROGRESS.most - CHILD_PROGRESS.least) * random.fraction();
    }
    this.level.start();
  }
}

function founderSteps({ run, size }: Level): number {
  return run.steps * size * Math.max(1, size / SMALL_SIZE) ** 3;
}
