import { levelledLists } from "../../construction/levelled.ts";
import type { PrecedenceGraph } from "../../precedence/graph.ts";
import type { Search } from "../../search/search.ts";
import {
  AMPLE_TABU_STEPS,
  FEWEST_SWEEPS,
  LONE_SWEEP_COOLING,
  MOST_SWEEP_SHARE,
  STEPS_PER_SWEEP,
  SWEEP_COOLING,
  SWEEP_EFFORT,
  SWEEP_SHARE_PER_ELEMENT,
  WALKS_PER_RUN,
} from "./parameters.ts";
import type { ShopWalks } from "./walks.ts";

/** The stretch of the budget in which one cooling runs. */
export interface SweepCooling {
  from: number;
  length: number;
}

/** Anneals the makespan by sweeps (see precedence/kernel/sweep.ts). The larger the shop, the more of the budget they get. */
export class Sweeps {
  constructor(
    private readonly search: Search,
    private readonly graph: PrecedenceGraph,
    private readonly walks: ShopWalks,
  ) {}

  /** Commits a schedule from which to cool. */
  begin(poolSize: number): SweepCooling {
    const { search, graph } = this;
    const { progress, expectedSteps } = search.budget;
    const scarcity = AMPLE_TABU_STEPS / (expectedSteps / graph.count);
    const share = (SWEEP_SHARE_PER_ELEMENT * graph.count * Math.max(1, scarcity)) / poolSize;
    search.loadIfAcyclic(levelledLists(graph));
    return { from: progress, length: Math.min(share, MOST_SWEEP_SHARE * (1 - progress)) };
  }

  /** False once the cooling is over. */
  walk({ from, length }: SweepCooling): boolean {
    const { search, graph } = this;
    const { progress, stepsLeft, expectedSteps } = search.budget;
    const cooled = (progress - from) / length;
    if (!(cooled >= 0 && cooled < 1)) return false;
    const { hot, cold } = length > 0.5 ? LONE_SWEEP_COOLING : SWEEP_COOLING;
    const temperature = graph.meanDuration * hot * (cold / hot) ** cooled;
    const stepsEach = Math.min(STEPS_PER_SWEEP, Math.ceil(graph.count / 8));
    const fitting = Math.ceil((length * expectedSteps) / stepsEach / WALKS_PER_RUN);
    const most = Math.min(fitting, Math.max(FEWEST_SWEEPS, Math.floor(SWEEP_EFFORT / graph.count)));
    const count = search.ownRules.beginWalk(most, temperature);
    this.walks.walk(search.best.score, (calls, seed) => {
      calls.sweep(seed, count, temperature);
      return Math.min(stepsLeft, count * stepsEach);
    });
    return true;
  }
}
