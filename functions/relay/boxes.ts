/** So that a usable plan exists within seconds. */
const FIRST_SEGMENT_SECONDS = 2;
const MEETINGS = 20;

export interface BoxSettings {
  /** A segment's length, unless the job has its own. */
  segmentSeconds: number;
  /** Several chains meet between segments, so theirs are shorter, but by default no shorter than this. */
  minMeetingSeconds: number;
}

export const LAMBDA_MEETING_SECONDS = 1;

interface Terms {
  chains: number;
  /** The job's own time limit and segment length, if it has them. */
  seconds?: number;
  segmentSeconds?: number;
}

/**
 * How long a chain's segment of this number searches, from `now` on the clock that all chains have in common. Several
 * chains stop on the same ticks of that clock, so that each finds the others' shares fresh without waiting for them.
 */
export function boxSeconds(segment: number, now: number, terms: Terms, settings: BoxSettings): number {
  const { chains, seconds = 0, segmentSeconds } = terms;
  const longest = segment === 0 ? FIRST_SEGMENT_SECONDS : Infinity;
  if (segmentSeconds !== undefined || chains === 1) return Math.min(segmentSeconds ?? settings.segmentSeconds, longest);
  const period = Math.min(Math.max(seconds / MEETINGS, settings.minMeetingSeconds), settings.segmentSeconds);
  const untilTick = period - (now % period);
  return Math.min(untilTick < period / 4 ? untilTick + period : untilTick, settings.segmentSeconds, longest);
}
