import type { ScheduleScore } from "../../constraints/list-precedence-makespan.ts";
import { TABU_SLOTS } from "../../precedence/kernel/contract.ts";
import { distanceBetween, scheduleBetween } from "../../precedence/path-relinking.ts";
import type { Phase } from "../../search/phase.ts";
import { Pool, type PoolMember, type SavedPool } from "../../search/pool.ts";
import type { Search } from "../../search/search.ts";
import {
  LEAST_PATIENCE_PER_ELEMENT,
  MOST_PATIENCE,
  OPENING_SHARE,
  PATIENCE_SHARE,
  SHORTEST_TABU_WALK,
  TABU_EFFORT,
  TABU_POOL,
  TABU_TIME_PER_ELEMENT,
} from "./parameters.ts";
import { type SweepCooling, Sweeps } from "./sweeps.ts";
import { ShopWalks } from "./walks.ts";

interface State {
  /** For each live entry: its cell, its key, and the steps that it has left. */
  tabu: number[];
  pool: SavedPool;
  improvedAtStep: number;
  cooling: SweepCooling | undefined;
}

/**
 * The precedence selector under tabu search, where the makespan is the whole score: moves are then compared by their
 * estimates, and only the chosen one is made. When a run stalls, the next starts from a schedule that sweeps have
 * annealed or, once the pool is full, between two of its members.
 */
export class ShopTabuPhase implements Phase {
  readonly isConstruction = false;
  pool: Pool;
  private readonly walks: ShopWalks;
  private readonly sweeps: Sweeps;
  private readonly walkLength: number;
  /** When the run at hand last found a better schedule. */
  private improvedAtStep = 0;
  /** While the sweeps are at work. */
  private cooling: SweepCooling | undefined;

  constructor(
    private readonly search: Search,
    private readonly constraint: ScheduleScore,
    private readonly tenure: number,
  ) {
    const { graph } = constraint.schedule;
    this.pool = this.newPool();
    this.walks = new ShopWalks(search, constraint);
    this.sweeps = new Sweeps(search, graph, this.walks);
    this.walkLength = Math.max(SHORTEST_TABU_WALK, Math.floor(TABU_EFFORT / graph.count));
  }

  start(): void {
    this.pool = this.newPool(this.pool.members);
    this.startRun();
  }

  step(): boolean {
    const { search, pool, sweeps, cooling } = this;
    if (cooling && sweeps.walk(cooling)) return true;
    if (cooling) this.startRun();
    const { progress, origin } = search.budget;
    const endsOpening = pool.members.length === 0 && progress > origin.progress + OPENING_SHARE;
    if (this.walk() && this.patienceLeft > 0 && !endsOpening) return true;
    pool.endRun();
    if (pool.members.length < pool.size) this.cooling = sweeps.begin(pool.size);
    else {
      search.loadIfAcyclic(scheduleBetween(this.constraint.schedule, ...pool.drawParents(), search.random));
      this.startRun();
    }
    return true;
  }

  save(): State {
    const { tabu, improvedAtStep, cooling } = this;
    const live: number[] = [];
    for (let cell = 0; cell < tabu.length; cell += 2)
      if (tabu[cell + 1] > 0) live.push(cell, tabu[cell], tabu[cell + 1]);
    return { tabu: live, pool: this.pool.save(), improvedAtStep, cooling };
  }

  restore(state: unknown): void {
    const { tabu, pool, improvedAtStep, cooling } = state as State;
    const table = this.tabu.fill(0);
    for (let at = 0; at < tabu.length; at += 3) table.set(tabu.slice(at + 1, at + 3), tabu[at]);
    this.pool = this.newPool();
    this.pool.restore(pool);
    this.improvedAtStep = improvedAtStep;
    this.cooling = cooling;
  }

  private startRun(): void {
    this.cooling = undefined;
    this.pool.startRun();
    this.pool.noteCurrent();
    this.tabu.fill(0);
    this.improvedAtStep = this.search.steps;
  }

  /** As large as the budget at hand warrants, with the members so far. */
  private newPool(members: PoolMember[] = []): Pool {
    const { search } = this;
    const { count } = this.constraint.schedule.graph;
    const affordable = search.budget.affordableSteps(TABU_TIME_PER_ELEMENT * count);
    const ideal = Math.round(Math.sqrt((search.chainCount * affordable) / count / TABU_POOL.steps));
    const size = Math.max(TABU_POOL.least, Math.min(ideal, TABU_POOL.most));
    const pool = new Pool(search, size, (first, second) => distanceBetween(first, second, count));
    pool.admit(members);
    return pool;
  }

  /** False when it ran out of moves. */
  private walk(): boolean {
    const { search, pool, tenure } = this;
    const mostSteps = Math.min(this.walkLength, search.longestWalk, Math.max(1, this.patienceLeft));
    const steps = search.ownRules.beginWalk(mostSteps, 0);
    const noteRecord = (): void => {
      if (pool.noteCurrent()) this.improvedAtStep = search.steps;
    };
    return this.walks.walk(pool.runScore, (calls, seed) => calls.searchTabu(seed, steps, tenure), noteRecord) === steps;
  }

  private get tabu(): Int32Array {
    const { kernel } = this.walks;
    return new Int32Array(kernel.buffer, kernel.calls.tabuAddress(), 2 * TABU_SLOTS);
  }

  /** How many more steps the run may make without a gain. */
  private get patienceLeft(): number {
    const { budget, model, steps } = this.search;
    const least = LEAST_PATIENCE_PER_ELEMENT * model.lists.elementCount;
    const patience = Math.min(
      Math.max((PATIENCE_SHARE * budget.expectedSteps) / this.pool.size ** 2, least),
      MOST_PATIENCE,
    );
    return Math.ceil(this.improvedAtStep + patience - steps);
  }
}
