import { Territories } from "../../engine/search/chains/territories.ts";
import type { Search } from "../../engine/search/search.ts";
import * as tuned from "./parameters.ts";

export interface PopulationPlan {
  /** 0 for one long cooling. */
  size: number;
  /** How many of the first members this chain makes, and in what share of the budget. */
  founders: number;
  foundingShare: number;
  /** Each further run anneals a slice of the day in the best member, and needs no second parent. */
  triesSlices?: boolean;
}

export const NO_POPULATION: PopulationPlan = { size: 0, founders: 0, foundingShare: 0 };
const SLICING: PopulationPlan = { size: 1, founders: 1, foundingShare: tuned.SLICES.coolingShare, triesSlices: true };

/** It goes by a nominal speed, not the clock, so that all chains of a job come to the same plan. */
export function planPopulation(
  { budget, model, chainCount }: Search,
  visitCount: number,
  stepsPerSecond: number,
  isDialARide: boolean,
): PopulationPlan {
  const steps = Math.min(budget.allowance.steps, budget.allowance.seconds * stepsPerSecond) / visitCount;
  const isCrowded = Territories.countFor(model, chainCount) < Math.min(chainCount, tuned.ENOUGH_TERRITORIES);
  if (steps < (isCrowded ? tuned.LEAST_STEPS_TOGETHER : tuned.AMPLE_STEPS))
    return isDialARide && chainCount === 1 && steps >= tuned.SLICES.leastSteps ? SLICING : NO_POPULATION;
  const members = Math.round(Math.sqrt((chainCount * steps) / tuned.STEPS_PER_MEMBER));
  const size = Math.max(tuned.SMALLEST_POPULATION, Math.min(tuned.LARGEST_POPULATION, members));
  const founders = steps < tuned.AMPLE_STEPS ? 1 : Math.ceil(size / chainCount);
  const share = founders > 1 ? 0 : Math.min(tuned.LONE_FOUNDER_SHARE, tuned.LONE_FOUNDER_STEPS / steps);
  return { size, founders, foundingShare: Math.max(tuned.FOUNDING_SHARE, share) };
}
