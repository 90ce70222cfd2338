import { inserterOf } from "../construction/placer.ts";
import type { Model } from "../model/model.ts";
import { tidyBest } from "../phases/shop/tidy.ts";
import { Budget, type BudgetOrigin } from "../search/budget.ts";
import type { Chain } from "../search/chains/cooperation.ts";
import { ChainCoordinator, type SavedCooperation } from "../search/chains/coordinator.ts";
import { Search } from "../search/search.ts";
import { type DurableState, ENGINE_VERSION, type ScoredAssignment, type Snapshot } from "../search/snapshot.ts";
import { type Limits, type Moment, type StopReason, Termination } from "../search/termination.ts";
import { Random } from "../variables/random.ts";
import { isSameScore, type Score } from "../variables/score.ts";
import { buildStages, type Stage } from "./build-phases.ts";
import { scheduleScoreOf } from "./build-selector.ts";
import type { SolverConfig } from "./config.ts";
import { assertFits, assertFreshScore, outlineOf } from "./model-checks.ts";
import { loadStartingPlan } from "./starting-plan.ts";

export interface SolverOptions {
  seed: number;
  limits: Limits;
  config?: SolverConfig;
  chain?: Chain;
}

interface SavedSearch {
  limits: Limits;
  outline: string;
  random: number[];
  costScale: number;
  seconds: number;
  stageIndex: number;
  budgetOrigin: BudgetOrigin;
  resumedAt: Moment;
  progress: number;
  phase: unknown;
  coordinator: SavedCooperation | undefined;
}

const BEGINNING: Moment = { steps: 0, seconds: 0 };
/** The clock is read about this often. */
const BATCH_SECONDS = 0.001;
/** Costs that are summed in another order may differ from a bound that they meet by this share. */
const BOUND_TOLERANCE = 1e-12;

/** Runs a model's phases in turn, for as long at a time as it is told, and can be put away between any two steps. */
export class Solver {
  stopReason: StopReason | undefined;
  private readonly search: Search;
  private readonly stages: Stage[];
  private readonly coordinator: ChainCoordinator;
  /** All chains construct the same plan, and only then go their own ways. */
  private readonly ownStream: Random;
  private readonly limits: Limits;
  /** A score that no plan can beat. */
  private readonly unbeatable: Score | undefined;
  private stageIndex = 0;
  private resumedAt = BEGINNING;
  private rules: { job: Termination; stage: Termination };

  constructor(
    model: Model,
    { seed, limits, config, chain = { index: 0, count: 1 } }: SolverOptions,
    snapshot?: Snapshot,
  ) {
    this.limits = limits;
    this.search = new Search(model, new Random(seed), config?.environment_mode === "full_assert", chain.count);
    this.coordinator = new ChainCoordinator(this.search, chain);
    this.ownStream = new Random(seed, chain.index + 1);
    this.stages = buildStages(this.search, Solver, config?.phases);
    const bounded = model.director.constraints.find(({ bestPossible }) => bestPossible);
    this.unbeatable = this.search.ownRules.onlyPenalize ? bounded?.bestPossible : undefined;
    this.rules = this.rulesFrom(this.search.budget.origin);
    if (snapshot !== undefined) this.restore(snapshot);
    else this.begin();
  }

  get steps(): number {
    return this.search.steps;
  }

  get warnings(): string[] {
    return [...this.search.warnings];
  }

  get bestScore(): Score | undefined {
    return this.search.best.exists ? { ...this.search.best.score } : undefined;
  }

  /** `undefined` until construction has ended. */
  get best(): ScoredAssignment | undefined {
    const score = this.bestScore;
    return score && { assignment: this.search.best.read(), score };
  }

  /**
   * Searches until a limit is met or `clock`, which tells the job's solve seconds, reaches `until`. It always makes
   * some headway, so that a chain ends however short its segments are.
   */
  run(clock: () => number, until: number): void {
    const { search } = this;
    search.seconds = clock();
    for (let batch = 1; this.stopReason === undefined; ) {
      const before = search.seconds;
      const { stageIndex } = this;
      search.isHurried = before >= this.rules.job.lastSecond;
      for (let done = 0; done < batch && this.stopReason === undefined && this.stageIndex === stageIndex; done++)
        this.advance();
      search.seconds = clock();
      if (search.best.exists) this.stopReason ??= this.reasonToStop();
      if (this.stopReason !== undefined) this.finish();
      if (search.seconds >= until) return;
      // Another phase's steps may be far slower.
      if (this.stageIndex !== stageIndex) batch = 1;
      else batch = search.seconds - before < BATCH_SECONDS ? Math.min(2 * batch, 4096) : Math.ceil(batch / 2);
    }
  }

  /** Makes a whole plan exist, by the quickest way. */
  finishConstruction(): void {
    this.search.isHurried = true;
    while (!this.search.best.exists) this.advance();
  }

  /** Throws if the best plan's score is not the one from scratch. To be called before the plan is handed out. */
  verifyBest(): void {
    const { best } = this;
    if (best) assertFreshScore(this.search.model, best);
  }

  /** What the job's other chains should hear after a segment, if anything. Take the snapshot after this. */
  share(): unknown {
    return this.coordinator.share(this.context);
  }

  /** The job's other chains divide all the work among them, so this one may stop. Ask after `share`. */
  get isSpare(): boolean {
    return this.coordinator.isSpare;
  }

  /** Takes in what the other chains last shared. */
  meet(shares: readonly unknown[]): void {
    this.coordinator.meet(this.context, shares);
  }

  snapshot(): Snapshot {
    const { search, limits, stageIndex, resumedAt } = this;
    const { steps, costScale, seconds } = search;
    const { origin: budgetOrigin, progress } = search.budget;
    const { steps: improvedAtStep, seconds: improvedAtSecond } = search.best.foundAt;
    const random = search.random.save();
    const phase = this.stages[stageIndex]?.phase.save();
    const state: SavedSearch = {
      limits,
      outline: outlineOf(search.model),
      random,
      costScale,
      seconds,
      stageIndex,
      budgetOrigin,
      resumedAt,
      progress,
      phase,
      coordinator: this.coordinator.save(),
    };
    return {
      durable: { current: search.model.variables.read(), best: this.best, steps, improvedAtStep, improvedAtSecond },
      search: { engineVersion: ENGINE_VERSION, state },
    };
  }

  private get context(): string {
    return `${ENGINE_VERSION} ${this.stageIndex} ${describeLimits(this.limits)}`;
  }

  private advance(): void {
    const { search, rules } = this;
    const phase = this.stages[this.stageIndex]?.phase;
    if (phase?.isConstruction) {
      if (!phase.step()) this.enterStage(this.stageIndex + 1);
      return;
    }
    this.stopReason = this.reasonToStop();
    if (this.stopReason !== undefined || phase === undefined) return;
    if (rules.stage.reason(search) !== undefined) {
      this.enterStage(this.stageIndex + 1);
      return;
    }
    search.budget.update(search);
    search.steps++;
    phase.step();
  }

  private finish(): void {
    const constraint = scheduleScoreOf(this.search.model);
    if (constraint) tidyBest(this.search, constraint, this.stopReason === "optimal");
  }

  private reasonToStop(): StopReason | undefined {
    const { search, unbeatable } = this;
    const { model } = search;
    const bestScore = search.best.score;
    const meetsBound =
      unbeatable !== undefined &&
      bestScore.hard >= unbeatable.hard &&
      bestScore.soft >= unbeatable.soft * (1 + BOUND_TOLERANCE);
    const { lists, scalars, times } = model.variables;
    if (meetsBound || (lists.isVoid && scalars.ranges.length + times.values.length === 0)) return "optimal";
    return this.rules.job.reason(search) ?? (this.stageIndex < this.stages.length ? undefined : "phasesEnded");
  }

  private enterStage(index: number, progress = 0): void {
    const { search } = this;
    const phase = this.stages[index]?.phase;
    if (!search.best.exists && !phase?.isConstruction) {
      inserterOf(search.model).mend();
      search.random.restore(this.ownStream.save());
      search.commit();
      // A wrong model should say so now, not when its time is spent.
      if (search.model.shadowWriter.isWatched) search.model.director.assertScore();
      for (const warning of search.model.inspect?.() ?? []) search.warnings.add(warning);
      search.best.consider(search.current, search);
    } else if (search.best.exists) search.load(search.best.read());
    this.stageIndex = index;
    this.rules = this.rulesFrom({ steps: search.steps, seconds: search.seconds, progress });
    phase?.start();
    this.coordinator.enter(phase);
  }

  /** Gives the search its budget for the stage at hand, and returns what ends that and the job. */
  private rulesFrom(origin: BudgetOrigin, progress?: number): Solver["rules"] {
    const job = new Termination(this.limits, BEGINNING, this.resumedAt);
    const stage = new Termination(this.stages[this.stageIndex]?.limits ?? {}, origin, origin);
    this.search.budget = new Budget(origin, [job, stage], this.search.model.lists.elementCount, progress);
    return { job, stage };
  }

  private begin(): void {
    loadStartingPlan(this.search.model);
    this.search.commit();
    this.enterStage(0);
  }

  private restore({ durable, search: saved }: Snapshot): void {
    const { search } = this;
    const state = saved.state as SavedSearch;
    const isUsable = saved.engineVersion === ENGINE_VERSION && state.outline === outlineOf(search.model);
    if (!isUsable && durable.best === undefined) {
      this.begin();
      return;
    }
    this.restoreDurable(durable);
    // After an edit of the model, all the scores that the search has saved are wrong.
    if (!isUsable || (durable.best && !isSameScore(durable.best.score, search.best.score))) {
      search.seconds = durable.improvedAtSecond;
      this.resume();
      return;
    }
    search.random.restore(state.random);
    search.costScale = state.costScale;
    search.seconds = state.seconds;
    ({ stageIndex: this.stageIndex, resumedAt: this.resumedAt } = state);
    this.rules = this.rulesFrom(state.budgetOrigin, state.progress);
    this.stages[this.stageIndex]?.phase.restore(state.phase);
    this.coordinator.restore(this.stages[this.stageIndex]?.phase, state.coordinator);
    if (search.best.exists && describeLimits(state.limits) !== describeLimits(this.limits)) this.resume();
  }

  /** The best plan is scored afresh: an earlier release, or the model before an edit, may have priced it otherwise. */
  private restoreDurable({ current, best, steps, improvedAtStep, improvedAtSecond }: DurableState): void {
    const { search } = this;
    const foundAt = { steps: improvedAtStep, seconds: improvedAtSecond };
    for (const assignment of [current, best?.assignment ?? current]) assertFits(search.model, assignment);
    search.model.director.reset();
    search.steps = steps;
    if (best !== undefined) {
      search.load(best.assignment);
      search.best.consider(search.current, foundAt);
    }
    search.load(current);
  }

  /** Searches on from the best plan with a new budget: the less that adds to what was spent, the cooler it begins. */
  private resume(): void {
    const { search, limits } = this;
    const last = this.stages.length - 1;
    const isSearching = this.stages[this.stageIndex]?.phase.isConstruction === false;
    this.resumedAt = { steps: search.steps, seconds: search.seconds };
    const spent =
      limits.steps === undefined ? search.seconds / (limits.seconds ?? Infinity) : search.steps / (limits.steps || 1);
    const index = isSearching ? this.stageIndex : this.stages[last].phase.isConstruction ? last + 1 : last;
    this.enterStage(index, Math.min(1, spent) / 2);
  }
}

function describeLimits({ seconds, steps, unimprovedSeconds, unimprovedSteps, targetScore }: Limits): string {
  return [seconds, steps, unimprovedSeconds, unimprovedSteps, targetScore?.hard, targetScore?.soft].join();
}
