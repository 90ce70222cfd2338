import type { ScheduleScore } from "../../constraints/list-precedence-makespan.ts";
import { jobsOf } from "../../precedence/jobs.ts";
import type { Temperatures } from "../../search/cooling.ts";
import type { Phase } from "../../search/phase.ts";
import type { Pool } from "../../search/pool.ts";
import type { Search } from "../../search/search.ts";
import { JobOrderLevel } from "./job-order-level.ts";
import type { Level } from "./level.ts";
import { ListLevel } from "./list-level.ts";
import {
  JOB_ORDER_SHARE,
  LIST_COOLING,
  LONGEST_WALK,
  MENDING_SHARE,
  POLISH_COOLING,
  WALKS_PER_RUN,
} from "./parameters.ts";
import { Population, type SavedPopulation } from "./population.ts";

interface State {
  isLine: boolean;
  isPolishing: boolean;
  level: unknown;
  population: SavedPopulation | undefined;
}

/**
 * Simulated annealing in the shop kernel, for any objective. A production line is searched coarse to fine: first the
 * order of its jobs, then a polish of the lists. Any other shop is searched in its lists throughout.
 */
export class ShopAnnealingPhase implements Phase {
  readonly isConstruction = false;
  private readonly jobs: number[][];
  private readonly lists: Level;
  private readonly polish: Level;
  private readonly jobOrder: JobOrderLevel | undefined;
  /** Temperatures in a config ask for one cooling of the lists. */
  private readonly isPrescribed: boolean;
  private isLine = false;
  private isPolishing = false;
  private population: Population | undefined;

  constructor(
    private readonly search: Search,
    private readonly constraint: ScheduleScore,
    temperatures: Temperatures,
  ) {
    const { graph } = constraint.schedule;
    this.jobs = jobsOf(graph, constraint.objective);
    this.isPrescribed = (temperatures.starting ?? temperatures.ending) !== undefined;
    this.lists = new ListLevel(search, constraint, temperatures, LIST_COOLING);
    this.polish = new ListLevel(search, constraint, {}, POLISH_COOLING);
    // With a choice of machines or with jobs of one operation, the lists' own moves do better.
    const choices = graph.candidates.filter((owners) => owners.length > 1).length;
    const mayBeLine =
      !this.isPrescribed &&
      !constraint.objective.changes &&
      this.jobs.length < graph.count &&
      choices < this.jobs.length / 2;
    this.jobOrder = mayBeLine ? new JobOrderLevel(search, constraint, this.jobs) : undefined;
  }

  get pool(): Pool | undefined {
    return this.population?.pool;
  }

  start(): void {
    this.isLine = this.jobOrder?.suitsShop() ?? false;
    this.isPolishing = false;
    this.population = this.newPopulation();
    this.level.start();
  }

  step(): boolean {
    const { search, population } = this;
    const { progress, stepsLeft } = search.budget;
    const [from, to] = this.mainStretch;
    if (this.isPolishing !== (progress < from || (progress >= to && to < 1))) {
      this.isPolishing = !this.isPolishing;
      search.load(search.best.read());
      this.level.start();
    }
    // Walks grow with the steps made so far, so that a small budget still passes through many temperatures.
    const steps = Math.min(Math.ceil(search.steps / WALKS_PER_RUN), stepsLeft, LONGEST_WALK);
    if (this.isPolishing)
      this.level.walk(steps, progress < from ? progress / from : (progress - to) / (1 - to), undefined);
    else if (population) population.walk(steps);
    else this.level.walk(steps, (progress - from) / (to - from), undefined);
    return true;
  }

  save(): State {
    const { isLine, isPolishing } = this;
    return { isLine, isPolishing, level: this.level.save(), population: this.population?.save() };
  }

  restore(state: unknown): void {
    const { isLine, isPolishing, level, population } = state as State;
    this.isLine = isLine;
    this.population = this.newPopulation();
    if (population) this.population?.restore(population);
    this.isPolishing = isPolishing;
    this.level.restore(level);
  }

  /** The stretch of the budget outside which the best schedule is only polished. */
  private get mainStretch(): [number, number] {
    if (this.isLine) return [0, JOB_ORDER_SHARE];
    return this.constraint.objective.changes && !this.isPrescribed ? [MENDING_SHARE, 1 - MENDING_SHARE] : [0, 1];
  }

  private get mainLevel(): Level {
    return this.isLine && this.jobOrder ? this.jobOrder : this.lists;
  }

  private get level(): Level {
    return this.isPolishing ? this.polish : this.mainLevel;
  }

  private newPopulation(): Population | undefined {
    // A population is sized by the kernel's speed, and its children do not heed a user's rules.
    return this.isPrescribed || this.search.ownRules.exist
      ? undefined
      : Population.of(this.search, this.mainLevel, this.constraint.schedule, this.jobs);
  }
}
