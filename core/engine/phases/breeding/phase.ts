import type { Phase } from "../../search/phase.ts";
import { Pool, type SavedPool } from "../../search/pool.ts";
import type { Search } from "../../search/search.ts";
import { compareScores } from "../../variables/score.ts";
import type { WalkPhase } from "../walk.ts";
import { mergeBetterParts } from "./better-parts.ts";
import { legsApart } from "./links.ts";
import { type BreedingPlan, NO_BREEDING, planBreeding } from "./plan.ts";
import { exchangeRoutes } from "./route-exchange.ts";

/** A child is annealed from this point of the cooling on, for so many steps for each element that needs work. */
const CHILD_PROGRESS = 0.35;
const CHILD_STEPS = 320;
/** Until here, a run is either too hot to be good or still where it started. */
const SETTLED_PROGRESS = 0.6;
/** By the end, the better members are this much more often the host. */
const LAST_BIAS = 3;

interface Course extends BreedingPlan {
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
 * little from more. An ample budget therefore goes to several short coolings, and then to children of the plans that
 * they found, each annealed where its parents' routes meet. With a smaller budget, this phase only passes steps on.
 */
export class BreedingPhase implements Phase {
  readonly isConstruction = false;
  pool: Pool | undefined;
  private course: Course = { ...NO_BREEDING, ...OUTSET };
  private focus: Int32Array | undefined;

  constructor(
    private readonly search: Search,
    private readonly annealing: WalkPhase,
  ) {}

  start(): void {
    const { model, progress } = this.search;
    this.follow({ ...planBreeding(this.search, this.annealing.stepsPerSecond), ...OUTSET, origin: progress });
    // A job that is resumed brings its best plan along.
    if (this.search.steps > 0)
      this.pool?.admit([{ lists: model.variables.read().lists, score: { ...this.search.current } }]);
    this.pool?.startRun();
    this.annealing.start();
  }

  step(): boolean {
    const { search, pool } = this;
    if (pool === undefined) return this.annealing.step();
    const { progress } = search;
    const cooled = this.runProgress;
    // The annealing is shown the run as if it were the whole search.
    Object.assign(search, { progress: Math.min(1, cooled), focus: this.focus });
    this.annealing.step(pool.runScore);
    Object.assign(search, { progress, focus: undefined });
    if (cooled > SETTLED_PROGRESS) pool.noteCurrent();
    if (cooled >= 1) this.startNextRun(pool);
    return true;
  }

  save(): unknown {
    return { course: { ...this.course }, pool: this.pool?.save(), annealing: this.annealing.save() };
  }

  restore(state: unknown): void {
    const { course, pool, annealing } = state as { course: Course; pool: SavedPool; annealing: unknown };
    this.follow({ ...course });
    this.pool?.restore(pool);
    this.annealing.restore(annealing);
  }

  private follow(course: Course): void {
    this.course = course;
    this.focus = course.focus.length > 0 ? Int32Array.from(course.focus) : undefined;
    if (course.poolSize !== this.pool?.size)
      this.pool = course.poolSize > 0 ? new Pool(this.search, course.poolSize, legsApart, mergeBetterParts) : undefined;
  }

  private get runProgress(): number {
    const { origin, founders, foundingShare, runs, firstStep, lastStep } = this.course;
    const { progress, steps } = this.search;
    if (runs < founders) return Math.max(0, (((progress - origin) / (1 - origin)) * founders) / foundingShare - runs);
    return CHILD_PROGRESS + ((1 - CHILD_PROGRESS) * (steps - firstStep)) / (lastStep - firstStep);
  }

  /** A founder starts where the last one ended: the heat leaves little of it. */
  private startNextRun(pool: Pool): void {
    const { search, course } = this;
    const { model, random, steps, progress } = search;
    pool.endRun();
    // Merging may have made a plan better than any that the search has stood on.
    const [leader] = pool.members;
    if (compareScores(leader.score, search.bestScore) > 0) search.load(leader);
    const runs = course.runs + 1;
    const breeds = runs >= course.founders && pool.members.length > 1;
    const focus = breeds ? exchangeRoutes(model, ...pool.drawParents(LAST_BIAS * progress), random) : [];
    search.commit();
    const lastStep = steps + CHILD_STEPS * (focus.length || model.lists.elementCount);
    this.follow({ ...course, runs, firstStep: steps, lastStep, focus });
    pool.startRun();
  }
}
