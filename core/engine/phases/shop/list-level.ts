import type { ScheduleScore } from "../../constraints/list-precedence-makespan.ts";
import { Cooling, type CoolingParameters, type SavedCooling, type Temperatures } from "../../search/cooling.ts";
import type { Pool } from "../../search/pool.ts";
import type { Search } from "../../search/search.ts";
import type { Level } from "./level.ts";
import { LIST_RUN, PRESSURE } from "./parameters.ts";
import { ShopWalks } from "./walks.ts";

/** The fine search: it moves operations, batches and stretches of jobs in the lists. */
export class ListLevel implements Level {
  readonly size: number;
  readonly run = LIST_RUN;
  private readonly walks: ShopWalks;
  private readonly cooling: Cooling;

  constructor(
    private readonly search: Search,
    constraint: ScheduleScore,
    temperatures: Temperatures,
    parameters: CoolingParameters,
  ) {
    const scale = constraint.inserter.costScale();
    this.size = search.model.lists.elementCount;
    this.walks = new ShopWalks(search, constraint);
    const scaleOf = (): number => {
      const avoidable = Math.max(0, constraint.bestPossible.soft - search.best.score.soft) / this.size;
      const pressure = Math.sqrt(avoidable / (PRESSURE.usual * scale || 1));
      return scale * Math.max(PRESSURE.least, Math.min(pressure, PRESSURE.most));
    };
    this.cooling = new Cooling(search, scaleOf, temperatures, parameters);
  }

  start(): void {
    this.cooling.start();
  }

  walk(steps: number, progress: number, pool: Pool | undefined): void {
    const { cooling, walks } = this;
    cooling.advance(steps, progress, this.size);
    walks.walk(
      pool?.runScore ?? this.search.best.score,
      (calls, seed) => calls.anneal(seed, steps, walks.annealingEffort, cooling.temperature),
      () => pool?.noteCurrent(),
    );
  }

  save(): SavedCooling {
    return this.cooling.save();
  }

  restore(state: unknown): void {
    this.cooling.restore(state as SavedCooling);
  }
}
