import { Territories } from "../../search/chains/territories.ts";
import type { Search } from "../../search/search.ts";

// All steps here are counted for each element.
/** With fewer, one long cooling does better than several short ones. */
const AMPLE_STEPS = 14_000;
/** Several chains make several plans anyway, so they breed on less, unless the map has room for this many of them. */
const LEAST_STEPS_TOGETHER = 2000;
const ENOUGH_TERRITORIES = 4;
/** The pool grows with the square root of the steps of all chains, in units of this. */
const STEPS_PER_MEMBER = 2000;
const SMALLEST_POOL = 4;
const LARGEST_POOL = 32;
const FOUNDING_SHARE = 0.45;
/** A chain's only founder gets more than that share, up to these. */
const LONE_FOUNDER_STEPS = 5000;
const LONE_FOUNDER_SHARE = 0.75;

export interface BreedingPlan {
  /** 0 for one long cooling. */
  poolSize: number;
  /** How many of the pool's first members this chain makes, and in what share of the budget. */
  founders: number;
  foundingShare: number;
}

export const NO_BREEDING: BreedingPlan = { poolSize: 0, founders: 0, foundingShare: 0 };

/** It goes by a nominal speed, not the clock, so that all chains of a job come to the same plan. */
export function planBreeding({ allowance, model, chainCount }: Search, stepsPerSecond: number): BreedingPlan {
  const steps = Math.min(allowance.steps, allowance.seconds * stepsPerSecond) / model.lists.elementCount;
  const isCrowded = Territories.countFor(model, chainCount) < Math.min(chainCount, ENOUGH_TERRITORIES);
  if (steps < (isCrowded ? LEAST_STEPS_TOGETHER : AMPLE_STEPS)) return NO_BREEDING;
  const members = Math.round(Math.sqrt((chainCount * steps) / STEPS_PER_MEMBER));
  const poolSize = Math.max(SMALLEST_POOL, Math.min(LARGEST_POOL, members));
  const founders = steps < AMPLE_STEPS ? 1 : Math.ceil(poolSize / chainCount);
  const share = founders > 1 ? 0 : Math.min(LONE_FOUNDER_SHARE, LONE_FOUNDER_STEPS / steps);
  return { poolSize, founders, foundingShare: Math.max(FOUNDING_SHARE, share) };
}
