import type { ScheduleScore } from "../../constraints/list-precedence-makespan.ts";
import { Cooling, type CoolingParameters, type SavedCooling, type Temperatures } from "../../search/cooling.ts";
import type { Pool } from "../../search/pool.ts";
import type { Search } from "../../search/search.ts";
import type { Level } from "./level.ts";
import {
  FEWEST_WINDOWS,
  LIST_RUN,
  PRESSURE,
  PRESSURE_WITHOUT_JOBS,
  WINDOW,
  WINDOW_ADVANCE,
  WINDOW_STEPS,
} from "./parameters.ts";
import { ShopWalks } from "./walks.ts";

interface State {
  cooling: SavedCooling;
  windowStart: number;
}

/** The fine search: it moves operations, batches and stretches of jobs in the lists. */
export class ListLevel implements Level {
  readonly size: number;
  readonly run = LIST_RUN;
  private readonly walks: ShopWalks;
  private readonly cooling: Cooling;
  /** In elements; 0 where the shop is searched as a whole. */
  private readonly windowSize: number;
  private windowStart = 0;

  constructor(
    private readonly search: Search,
    constraint: ScheduleScore,
    temperatures: Temperatures,
    parameters: CoolingParameters,
  ) {
    const scale = constraint.inserter.costScale();
    this.size = search.model.lists.elementCount;
    const windowSize = Math.max(WINDOW.least, WINDOW.perOwner * search.model.lists.ownerCount);
    this.windowSize = this.size >= FEWEST_WINDOWS * windowSize ? windowSize : 0;
    this.walks = new ShopWalks(search, constraint);
    const scaleOf = (): number => scale * (pressureOn(search, constraint) ?? PRESSURE_WITHOUT_JOBS);
    this.cooling = new Cooling(search, scaleOf, temperatures, parameters);
  }

  start(): void {
    this.cooling.start();
  }

  walk(mostSteps: number, progress: number, pool: Pool | undefined): void {
    const { cooling, walks } = this;
    const { ownRules } = this.search;
    cooling.advance(Math.min(mostSteps, ownRules.walkLength), progress, this.size);
    const steps = ownRules.beginWalk(mostSteps, cooling.temperature);
    if (this.windowSize > 0) {
      this.walkInWindow(steps);
      pool?.noteCurrent();
      return;
    }
    walks.walk(
      pool?.runScore ?? this.search.best.score,
      (calls, seed) => calls.anneal(seed, steps, walks.annealingEffort, cooling.temperature),
      () => pool?.noteCurrent(),
    );
  }

  save(): State {
    return { cooling: this.cooling.save(), windowStart: this.windowStart };
  }

  restore(state: unknown): void {
    const { cooling, windowStart } = state as State;
    this.cooling.restore(cooling);
    this.windowStart = windowStart;
  }

  private walkInWindow(mostSteps: number): void {
    const { walks, windowSize, windowStart } = this;
    const steps = Math.min(mostSteps, WINDOW_STEPS * windowSize);
    walks.walk(this.search.best.score, (calls, seed) =>
      calls.annealWindow(seed, steps, walks.annealingEffort, this.cooling.temperature, windowStart, windowSize),
    );
    const advance = Math.round(WINDOW_ADVANCE * windowSize);
    // It comes round to hang over the start, so that the first elements get their share and the borders shift.
    this.windowStart += windowStart + advance < this.size ? advance : -this.size;
  }
}

/** See `PRESSURE`. Nothing where no job has a cost of its own. */
export function pressureOn(
  { best, model }: Search,
  { objective, bestPossible, inserter }: ScheduleScore,
): number | undefined {
  if (objective.groups.length === 0) return undefined;
  const avoidable = Math.max(0, bestPossible.soft - best.score.soft) / model.lists.elementCount;
  const pressure = Math.sqrt(avoidable / (PRESSURE.usual * inserter.costScale() || 1));
  return Math.max(PRESSURE.least, Math.min(pressure, PRESSURE.most));
}
