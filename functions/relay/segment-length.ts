/** So that a usable plan exists within seconds. */
const FIRST_SEGMENT_SECONDS = 2;
/** How often in a job its chains exchange plans. */
const EXCHANGES = 20;

export interface SegmentSettings {
  /** A segment's length, unless the job has its own. */
  segmentSeconds: number;
  /** Chains exchange plans only between segments, so several have shorter ones, but by default no shorter than this. */
  minExchangeSeconds: number;
}

export const LAMBDA_EXCHANGE_SECONDS = 1;

interface JobShape {
  chains: number;
  /** The job's own time limit and segment length, if it has them. */
  seconds?: number;
  segmentSeconds?: number;
}

/**
 * How long a chain's segment of this number searches, from `now` on the clock that all chains have in common. Several
 * chains stop on the same ticks of that clock, so that each finds the others' shares fresh without waiting for them.
 */
export function segmentLength(segment: number, now: number, job: JobShape, settings: SegmentSettings): number {
  const { chains, seconds = 0, segmentSeconds } = job;
  const longest = segment === 0 ? FIRST_SEGMENT_SECONDS : Infinity;
  if (segmentSeconds !== undefined || chains === 1) return Math.min(segmentSeconds ?? settings.segmentSeconds, longest);
  const period = Math.min(Math.max(seconds / EXCHANGES, settings.minExchangeSeconds), settings.segmentSeconds);
  const untilTick = period - (now % period);
  return Math.min(untilTick < period / 4 ? untilTick + period : untilTick, settings.segmentSeconds, longest);
}
