import { type Job, type JobSummary, RESULT_FORMAT_VERSION } from "../schemas.ts";
import { type Counters, type JobRecord, spent } from "./job.ts";
import type { SegmentEnd } from "./timeline.ts";

/** List prices in us-east-1, for arm64. */
const DOLLARS = { gigabyteSecond: 0.0000133334, invocation: 0.2e-6, write: 5e-6, read: 0.4e-6, queueRequest: 0.4e-6 };

export function summarize(job: JobRecord): JobSummary {
  const { id, name, origin, status, stopReason, error, run, createdAt, endedAt } = job;
  return {
    formatVersion: RESULT_FORMAT_VERSION,
    id,
    name,
    model: job.spec?.model,
    origin,
    status,
    stopReason,
    error,
    score: job.best?.score,
    progress: progressOf(job),
    seconds: rounded(spent(job, "seconds"), 3),
    steps: total(job, "steps"),
    segments: total(job, "segments"),
    chains: job.chains.length,
    run,
    estimatedDollars: rounded(estimateDollars(job), 7),
    createdAt,
    endedAt,
  };
}

export function describeJob(job: JobRecord): Job {
  const { warnings, history, segmentEnds } = job;
  const tidied = <Point extends SegmentEnd>(point: Point): Point => ({ ...point, seconds: rounded(point.seconds, 3) });
  return { ...summarize(job), warnings, history: history.map(tidied), segmentEnds: segmentEnds.map(tidied) };
}

function progressOf(job: JobRecord): number | undefined {
  if (job.status === "finished") return 1;
  const { seconds, steps } = job.limits;
  if (!seconds && !steps) return undefined;
  const share = Math.max(seconds ? spent(job, "seconds") / seconds : 0, steps ? spent(job, "steps") / steps : 0);
  return rounded(Math.min(share, 1), 3);
}

/** Solve time and the requests of each hand-over. Attempts that died left no record, and are not counted. */
function estimateDollars(job: JobRecord): number {
  const others = job.chains.length - 1;
  const meeting = others > 0 ? DOLLARS.write + others * DOLLARS.read : 0;
  const handOver = DOLLARS.invocation + 2 * DOLLARS.write + 3 * DOLLARS.read + 4 * DOLLARS.queueRequest + meeting;
  const gigabytes = (job.spec?.memoryMb ?? 0) / 1024;
  return total(job, "seconds") * gigabytes * DOLLARS.gigabyteSecond + total(job, "segments") * handOver;
}

function total({ chains }: JobRecord, counter: keyof Counters): number {
  return chains.reduce((sum, chain) => sum + chain[counter], 0);
}

function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}
