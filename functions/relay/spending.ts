/** The limits on what one job, and all jobs in one day, may spend. */

import type { Limits } from "../../core/engine/search/termination.ts";
import { InputError } from "../../core/input/input-error.ts";
import { BOOKKEEPING_DOLLARS, estimateDollars } from "./dollars.ts";
import { ConflictError } from "./errors.ts";
import { keys } from "./keys.ts";
import type { Relay, Settings } from "./relay.ts";
import { readStored, updateStored } from "./stored.ts";

/** More segments than this would keep spoiling each other's conditional writes to one object. */
const WRITERS_PER_PART = 20;

/** Refuses limits that the stack would not let a job reach. */
export function assertAffordable(
  { seconds, steps = Infinity }: Limits,
  settings: Settings,
  { segment, chains = 1 }: { segment?: number; chains?: number } = {},
): void {
  const { maxSolveSeconds, maxSegments, maxJobDollars, memoryMb } = settings;
  if (seconds !== undefined && seconds > maxSolveSeconds) {
    throw new InputError(`time: ${seconds} s in all is more than the limit of ${maxSolveSeconds} s for a job`);
  }
  if (segment === undefined) return;
  if (seconds !== undefined && seconds / segment > maxSegments) {
    throw new InputError(`segment: ${segment} s would need more than the limit of ${maxSegments} segments`);
  }
  // Once there is a plan, each segment makes at least one step.
  const segments = chains * Math.min((seconds ?? maxSolveSeconds) / segment, maxSegments, steps);
  const dollars = estimateDollars({ chains, memoryMb, seconds: 0, segments });
  if (dollars <= maxJobDollars) return;
  throw new InputError(
    `segment: at ${segment} s, the hand-overs alone could cost $${dollars.toFixed(2)}, which is more than the limit ` +
      `of $${maxJobDollars} for a job; give a longer segment, fewer chains or a shorter time`,
  );
}

export async function assertDayAffordable({ store, settings }: Relay): Promise<void> {
  if (settings.maxDailyDollars === Infinity) return;
  const { key, limit } = partOfToday(settings);
  if (((await readStored<number>(store, key))?.data ?? 0) < limit) return;
  throw new ConflictError(
    `The stack has spent its limit of $${settings.maxDailyDollars} for today, and takes jobs again at 00:00 UTC`,
  );
}

/** Adds to the day's total, and tells whether its limit is reached. A lost reply counts twice, which errs safely. */
export async function chargeDay(relay: Relay, dollars: number): Promise<boolean> {
  if (relay.settings.maxDailyDollars === Infinity) return false;
  const { key, limit } = partOfToday(relay.settings);
  return (await updateStored<number>(relay, key, (spent = 0) => spent + dollars + BOOKKEEPING_DOLLARS)) >= limit;
}

/** A large stack splits the day's total and its limit into equal parts, which fill at about the same rate. */
function partOfToday({ concurrency, maxDailyDollars }: Settings): { key: string; limit: number } {
  const parts = concurrency === Infinity ? 1 : Math.ceil(concurrency / WRITERS_PER_PART);
  const day = new Date().toISOString().slice(0, 10);
  return { key: keys.spending(day, Math.floor(Math.random() * parts)), limit: maxDailyDollars / parts };
}
