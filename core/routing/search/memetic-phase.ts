import type { Phase } from "../../engine/search/phase.ts";
import { Pool, type SavedPool } from "../../engine/search/pool.ts";
import type { Search } from "../../engine/search/search.ts";
import { compareScores } from "../../engine/variables/score.ts";
import type { RouteAnnealing, SavedAnnealing } from "./annealing.ts";
import { mergeBetterParts } from "./better-parts.ts";
import { crossOver } from "./crossover.ts";
import { DIAL_A_RIDE, LABELS, TIMES } from "./kernel/contract.ts";
import { legsApart } from "./links.ts";
import { CHILD_PROGRESS, CHILD_STEPS, LAST_BIAS, NOMINAL_SPEED, SETTLED_PROGRESS, SLICES } from "./parameters.ts";
import { NO_POPULATION, type PopulationPlan, planPopulation } from "./population-plan.ts";
import type { RouteKernel } from "./route-kernel.ts";
import { drawTimeSlice } from "./time-slices.ts";

interface Course extends PopulationPlan {
  /** The budget's progress when the phase began. */
  origin: number;
  /** How many this chain has finished. */
  runs: number;
  /** Once the founders are made: the steps between which the run at hand lies, and where it works. */
  firstStep: number;
  lastStep: number;
  focus: number[];
}

const OUTSET = { origin: 0, runs: 0, firstStep: 0, lastStep: 0, focus: [] };

/**
 * Annealing settles a plan's rough shape while it is still too hot to tell good from bad, so past some budget it gains
 * little from more. An ample budget therefore goes to a population: several short coolings, and then children of the
 * plans that they found, each annealed where its parents' routes meet. A smaller budget goes to one long cooling.
 */
export class MemeticPhase implements Phase {
  readonly isConstruction = false;
  pool: Pool | undefined;
  private course: Course = { ...NO_POPULATION, ...OUTSET };

  /** With `coolsOnce`, as for temperatures that a config gives, there is no population whatever the budget. */
  constructor(
    private readonly search: Search,
    private readonly kernel: RouteKernel,
    private readonly annealing: RouteAnnealing,
    private readonly coolsOnce: boolean,
  ) {}

  start(): void {
    const { search, kernel } = this;
    const speed = NOMINAL_SPEED[kernel.uses(LABELS) ? "labelled" : kernel.uses(TIMES) ? "timed" : "untimed"];
    const plan = this.coolsOnce
      ? NO_POPULATION
      : planPopulation(search, kernel.fleet.problem.visits.length, speed, kernel.uses(DIAL_A_RIDE));
    this.follow({ ...plan, ...OUTSET, origin: search.budget.progress });
    // A job that is resumed brings its best plan along.
    if (search.steps > 0)
      this.pool?.admit([{ lists: search.model.variables.read().lists, score: { ...search.current } }]);
    this.pool?.startRun();
    this.annealing.start();
  }

  step(): boolean {
    const { search, pool, annealing } = this;
    if (pool === undefined) {
      annealing.walk({ progress: search.budget.progress, focus: search.territory, record: search.best.score });
      return true;
    }
    const { focus } = this.course;
    const progress = this.runProgress;
    annealing.walk({
      progress: Math.min(1, progress),
      focus: focus.length > 0 ? focus : undefined,
      record: pool.runScore,
    });
    if (progress > SETTLED_PROGRESS) pool.noteCurrent();
    if (progress >= 1) this.startNextRun(pool);
    return true;
  }

  save(): unknown {
    return { course: { ...this.course }, pool: this.pool?.save(), annealing: this.annealing.save() };
  }

  restore(state: unknown): void {
    const { course, pool, annealing } = state as { course: Course; pool: SavedPool; annealing: SavedAnnealing };
    this.follow({ ...course });
    this.pool?.restore(pool);
    this.annealing.restore(annealing);
  }

  private follow(course: Course): void {
    const { search } = this;
    const { fleet } = this.kernel;
    this.course = course;
    if (course.size === this.pool?.size) return;
    const count = fleet.problem.visits.length;
    this.pool =
      course.size > 0
        ? new Pool(
            search,
            course.size,
            (first, second) => legsApart(first, second, count),
            (best, others) => mergeBetterParts(search.model, fleet, best, others),
          )
        : undefined;
  }

  private get runProgress(): number {
    const { origin, founders, foundingShare, runs, firstStep, lastStep } = this.course;
    const { budget, steps } = this.search;
    if (runs < founders)
      return Math.max(0, (((budget.progress - origin) / (1 - origin)) * founders) / foundingShare - runs);
    return CHILD_PROGRESS + ((1 - CHILD_PROGRESS) * (steps - firstStep)) / (lastStep - firstStep);
  }

  /** A founder starts where the last one ended: the heat leaves little of it. */
  private startNextRun(pool: Pool): void {
    const { search, course } = this;
    const { model, random, steps, budget } = search;
    const { fleet } = this.kernel;
    pool.endRun();
    // Merging may have made a plan better than any that the search has stood on.
    const [leader] = pool.members;
    if (course.triesSlices || compareScores(leader.score, search.best.score) > 0) search.load(leader);
    const runs = course.runs + 1;
    const hasParents = runs >= course.founders && pool.members.length > 1;
    const focus = course.triesSlices
      ? drawTimeSlice(fleet.problem.visits, SLICES.stops, random)
      : hasParents
        ? crossOver(model, fleet, ...pool.drawParents(LAST_BIAS * budget.progress), random)
        : [];
    search.commit();
    const lastStep = steps + CHILD_STEPS * (focus.length || fleet.problem.visits.length);
    this.follow({ ...course, runs, firstStep: steps, lastStep, focus });
    pool.startRun();
  }
}
