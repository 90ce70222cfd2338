import { MAX_CHAINS } from "../schemas.ts";

/** List prices in us-east-1, for arm64. */
const DOLLARS = { gigabyteSecond: 0.0000133334, invocation: 0.2e-6, write: 5e-6, read: 0.4e-6, queueRequest: 0.4e-6 };

/** What it costs to add a segment to the day's total. */
export const BOOKKEEPING_DOLLARS = DOLLARS.read + DOLLARS.write;

export interface Usage {
  chains: number;
  memoryMb: number;
  /** Both are summed over the chains. */
  seconds: number;
  segments: number;
}

/** Solve time and the requests of each hand-over. */
export function estimateDollars({ chains, memoryMb, seconds, segments }: Usage): number {
  const exchange = chains > 1 ? DOLLARS.write + (chains - 1) * DOLLARS.read : 0;
  const handOver = DOLLARS.invocation + 2 * DOLLARS.write + 3 * DOLLARS.read + 4 * DOLLARS.queueRequest + exchange;
  return seconds * (memoryMb / 1024) * DOLLARS.gigabyteSecond + segments * handOver;
}

/** Limits that ordinary use stays under, however busy. They stop jobs that spend far more on requests than on search. */
export function defaultCostLimits(stack: { concurrency: number; maxSolveSeconds: number; memoryMb: number }): {
  maxJobDollars: number;
  maxDailyDollars: number;
} {
  const { concurrency, maxSolveSeconds, memoryMb } = stack;
  const searching = (seconds: number): number => estimateDollars({ chains: 1, memoryMb, seconds, segments: 0 });
  return {
    maxJobDollars: Math.max(10, Math.ceil(2 * searching(Math.min(concurrency, MAX_CHAINS) * maxSolveSeconds))),
    maxDailyDollars: Math.ceil(3 * searching(concurrency * 86_400)),
  };
}
