import type { ScheduleScore } from "../../constraints/list-precedence-makespan.ts";
import { Cooling, type SavedCooling } from "../../search/cooling.ts";
import type { Pool } from "../../search/pool.ts";
import type { Search } from "../../search/search.ts";
import type { Level } from "./level.ts";
import { JOB_ORDER_COOLING, JOB_ORDER_RUN, LINE_STRETCH } from "./parameters.ts";
import { ShopWalks } from "./walks.ts";

interface State {
  order: number[];
  cooling: SavedCooling;
}

/**
 * The coarse search, for production lines. There a job gains only if it overtakes on all machines at once, so this
 * moves whole jobs in one order, which the kernel's decoder turns into a schedule.
 */
export class JobOrderLevel implements Level {
  readonly size: number;
  readonly run = JOB_ORDER_RUN;
  private order: number[] = [];
  private readonly jobs: number[][];
  private readonly walks: ShopWalks;
  private readonly cooling: Cooling;

  constructor(
    private readonly search: Search,
    private readonly constraint: ScheduleScore,
    jobs: readonly number[][],
  ) {
    const frozen = new Set(constraint.schedule.graph.frozenLists.flat());
    this.jobs = jobs.map((job) => job.filter((element) => !frozen.has(element))).filter((job) => job.length > 0);
    this.size = this.jobs.length;
    this.walks = new ShopWalks(search, constraint);
    this.walks.kernel.setJobs(this.jobs);
    const scale = constraint.inserter.costScale();
    const heat = Math.sqrt(search.model.lists.elementCount / this.size);
    const { hot, cold } = JOB_ORDER_COOLING;
    this.cooling = new Cooling(search, () => scale, {}, { hot: heat * hot, cold: heat * cold });
  }

  /** Whether the committed schedule's jobs, placed one behind the other, end hardly later. */
  suitsShop(): boolean {
    const { schedule } = this.constraint;
    const { kernel } = this.walks;
    if (this.size < 3) return false;
    kernel.exchange.set(this.committedOrder());
    const isLine = kernel.calls.spanOfJobs() <= LINE_STRETCH * schedule.makespan;
    // The decoder has overwritten the kernel's schedule.
    this.search.model.director.reset();
    return isLine;
  }

  start(): void {
    this.order = this.committedOrder();
    this.cooling.start();
  }

  walk(mostSteps: number, progress: number, pool: Pool | undefined): void {
    const { search, cooling, walks } = this;
    const { kernel } = walks;
    const { lists, director, variables } = search.model;
    cooling.advance(Math.min(mostSteps, search.ownRules.walkLength), progress, this.size);
    const steps = search.ownRules.beginWalk(mostSteps, cooling.temperature);
    director.score();
    kernel.exchange.set(this.order);
    const seed = search.random.below(2 ** 31);
    search.steps += kernel.calls.reorderJobs(seed, steps, walks.annealingEffort, cooling.temperature) - 1;
    const order = Array.from(kernel.exchange.subarray(0, this.size));
    kernel.read(lists, "last");
    director.score();
    // The decoder takes frozen operations' times as fixed, but one whose setup alone has begun may wait for others.
    const { hasCycle } = this.constraint.schedule;
    const isKept = hasCycle || search.ownRules.keepWalk();
    if (isKept) this.order = order;
    if (hasCycle || !isKept) variables.rollback();
    else search.commit();
    pool?.noteCurrent();
  }

  save(): State {
    return { order: this.order, cooling: this.cooling.save() };
  }

  restore(state: unknown): void {
    const { order, cooling } = state as State;
    this.order = order;
    this.cooling.restore(cooling);
  }

  /** By completions. */
  private committedOrder(): number[] {
    const { ends } = this.constraint.schedule;
    this.search.model.director.score();
    const completions = this.jobs.map((job) => job.reduce((latest, element) => Math.max(latest, ends[element]), 0));
    return [...this.jobs.keys()].sort((a, b) => completions[a] - completions[b]);
  }
}
