import type { ScheduleScore } from "../constraints/list-precedence-makespan.ts";
import { DispatchRules } from "../construction/dispatch-rules.ts";
import { Dispatcher } from "../construction/dispatcher.ts";
import { distanceBetween, scheduleBetween } from "../precedence/path-relinking.ts";
import { TabuKernel } from "../precedence/tabu-kernel.ts";
import type { Phase } from "../search/phase.ts";
import { Pool, type SavedPool } from "../search/pool.ts";
import type { Search } from "../search/search.ts";
import type { IndexSet } from "../variables/index-set.ts";

const POOL_SIZE = 6;
/** A run ends once it has spent this share of the budget without a gain, within the bounds below. */
const PATIENCE_SHARE = 1 / 200;
const LEAST_PATIENCE_PER_ELEMENT = 10;
const MOST_PATIENCE = 200_000;
/** The weight of chance in the dispatch rule that fills the pool. */
const NOISE = 2;
/** A step passes over all elements. A walk passes over about this many, which takes some milliseconds. */
const WALK_EFFORT = 5e6;
const SHORTEST_WALK = 100;

interface State {
  tabu: number[];
  pool: SavedPool;
  improvedAtStep: number;
}

/**
 * The precedence selector under tabu search, where the makespan is the whole score: moves are then compared by their
 * estimates, and only the chosen one is made. The kernel does that, many steps at a time, and the constraint scores
 * the best schedule of each walk and its last. When a run stalls, the next starts between two members of the pool.
 */
export class CriticalTabuPhase implements Phase {
  readonly isConstruction = false;
  readonly pool: Pool;
  private readonly kernel: TabuKernel;
  private readonly changed: IndexSet;
  private readonly walkLength: number;
  /** When the run at hand last found a better schedule. */
  private improvedAtStep = 0;
  private rules: DispatchRules | undefined;

  constructor(
    private readonly search: Search,
    private readonly constraint: ScheduleScore,
    private readonly tenure: number,
  ) {
    const { lists } = search.model;
    this.pool = new Pool(search, POOL_SIZE, distanceBetween);
    this.kernel = new TabuKernel(constraint.schedule.graph, lists);
    this.changed = search.watchOwners();
    this.walkLength = Math.max(SHORTEST_WALK, Math.floor(WALK_EFFORT / lists.elementCount));
  }

  start(): void {
    this.pool.startRun();
    this.pool.noteCurrent();
    this.kernel.restoreTabu([]);
    this.improvedAtStep = this.search.steps;
  }

  step(): boolean {
    const { search, pool, constraint } = this;
    const isLoaded = this.changed.size === 0 || this.kernel.load();
    if (isLoaded && this.walk() && this.patienceLeft > 0) return true;
    pool.endRun();
    const isFull = pool.members.length === pool.size;
    const { graph } = constraint.schedule;
    search.load({
      lists: isFull ? scheduleBetween(graph, ...pool.drawParents(), search.random) : this.freshSchedule(),
    });
    this.start();
    return true;
  }

  save(): State {
    return { tabu: this.kernel.saveTabu(), pool: this.pool.save(), improvedAtStep: this.improvedAtStep };
  }

  restore(state: unknown): void {
    const { tabu, pool, improvedAtStep } = state as State;
    this.kernel.restoreTabu(tabu);
    this.pool.restore(pool);
    this.improvedAtStep = improvedAtStep;
  }

  /** False when it ran out of moves. */
  private walk(): boolean {
    const { search, pool, kernel } = this;
    const steps = Math.min(this.walkLength, search.longestWalk, Math.max(1, this.patienceLeft));
    const makespanToBeat = -pool.runScore.soft / this.constraint.objective.makespanWeight;
    const made = kernel.walk(search.random.below(2 ** 31), steps, this.tenure, makespanToBeat);
    search.steps += Math.max(0, made - 1);
    if (kernel.hasImproved) {
      kernel.unload("best");
      search.commit();
      if (pool.noteCurrent()) this.improvedAtStep = search.steps;
    }
    kernel.unload("last");
    search.commit();
    this.changed.clear();
    return made === steps;
  }

  /** How many more steps the run may make without a gain. */
  private get patienceLeft(): number {
    const { budget, model, steps } = this.search;
    const least = LEAST_PATIENCE_PER_ELEMENT * model.lists.elementCount;
    const patience = Math.min(Math.max(PATIENCE_SHARE * budget.expectedSteps, least), MOST_PATIENCE);
    return Math.ceil(this.improvedAtStep + patience - steps);
  }

  private freshSchedule(): number[][] {
    const { random, bestMix } = this.search;
    const { graph } = this.constraint.schedule;
    this.rules ??= new DispatchRules(graph, this.constraint.objective);
    const mix = bestMix.length > 0 ? [...bestMix] : this.rules.pureMix(0);
    mix[mix.length - 1] = NOISE;
    return new Dispatcher(graph, this.rules.ruleFor(mix, random)).run();
  }
}
