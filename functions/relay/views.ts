import { type Job, type JobSummary, RESULT_FORMAT_VERSION } from "../schemas.ts";
import { estimateDollars } from "./dollars.ts";
import { type Counters, type JobRecord, spent } from "./job.ts";
import type { SegmentEnd } from "./timeline.ts";

export function summarize(job: JobRecord): JobSummary {
  const { id, name, origin, status, stopReason, error, run, startedBy, labels, createdAt, endedAt } = job;
  return {
    formatVersion: RESULT_FORMAT_VERSION,
    id,
    name,
    model: job.spec?.model,
    origin,
    // Left out when absent, or they would blank a model's own keys of these names in a JSON plan.
    ...(startedBy && { startedBy }),
    ...(labels && { labels }),
    ...(job.replanOf && { replanOf: job.replanOf }),
    status,
    stopReason,
    error,
    score: job.best?.score,
    progress: progressOf(job),
    ...(job.roadsProgress !== undefined && { roadsProgress: rounded(job.roadsProgress, 3) }),
    seconds: rounded(spent(job, "seconds"), 3),
    steps: total(job, "steps"),
    segments: total(job, "segments"),
    chains: job.chains.length,
    run,
    estimatedDollars: rounded(dollarsOf(job), 7),
    createdAt,
    endedAt,
  };
}

export function describeJob(job: JobRecord): Job {
  const { warnings, history, segmentEnds } = job;
  const tidied = <Point extends SegmentEnd>(point: Point): Point => ({ ...point, seconds: rounded(point.seconds, 3) });
  const { pins } = job.spec?.input.edits ?? {};
  return {
    ...summarize(job),
    ...(pins && { pins }),
    warnings,
    history: history.map(tidied),
    segmentEnds: segmentEnds.map(tidied),
  };
}

function progressOf(job: JobRecord): number | undefined {
  if (job.status === "finished") return 1;
  const { seconds, steps } = job.limits;
  if (!seconds && !steps) return undefined;
  const share = Math.max(seconds ? spent(job, "seconds") / seconds : 0, steps ? spent(job, "steps") / steps : 0);
  return rounded(Math.min(share, 1), 3);
}

/** Attempts that died left no record, and are not counted. */
export function dollarsOf(job: JobRecord): number {
  const [seconds, segments] = [total(job, "seconds"), total(job, "segments")];
  return estimateDollars({ chains: job.chains.length, memoryMb: job.spec?.memoryMb ?? 0, seconds, segments });
}

function total({ chains }: JobRecord, counter: keyof Counters): number {
  return chains.reduce((sum, chain) => sum + chain[counter], 0);
}

function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}
