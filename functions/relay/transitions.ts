/** How chains change their job's record. Each function is idempotent, and returns its argument to change nothing. */

import type { ScoredAssignment } from "../../core/engine/search/snapshot.ts";
import { compareScores } from "../../core/engine/variables/score.ts";
import type { StopReason } from "../schemas.ts";
import { hasEnded } from "../status.ts";
import type { ChainRecord, ChainStopReason, Counters, JobRecord } from "./job.ts";
import { type Improvement, type SegmentEnd, withImprovements, withSegmentEnd } from "./timeline.ts";

const SPARE_CHAINS = "Some chains were stopped early, because the problem is too small to give each a part of its own";

export interface ChainInRun {
  run: number;
  chain: number;
}

export interface Report extends Counters {
  best?: ScoredAssignment;
  improvements: Improvement[];
  /** These three come only at a hand-over. */
  segmentEnd?: SegmentEnd;
  stopReason?: ChainStopReason;
  error?: string;
}

export function isLive(job: JobRecord, { run, chain }: ChainInRun): boolean {
  return job.run === run && !hasEnded(job) && chain < job.chains.length && !job.chains[chain].stopReason;
}

/** Reports repeat and come late, so counters only rise and the plan only improves. */
export function withReport(job: JobRecord, from: ChainInRun, report: Report): JobRecord {
  if (!isLive(job, from)) return job;
  const before = job.chains[from.chain];
  const gain = report.best ? (job.best ? compareScores(report.best.score, job.best.score) : 1) : -1;
  // Of equal plans the later one counts, so that the result does not depend on when reports were made.
  const best = gain > 0 || (gain === 0 && report.steps >= before.steps) ? report.best : job.best;
  const status = job.status === "queued" ? "running" : job.status;
  const history = withImprovements(job.history, report.improvements);
  const segmentEnds = withSegmentEnd(job.segmentEnds, report.segmentEnd);
  return withChain({ ...job, status, best, history, segmentEnds }, from.chain, {
    segments: Math.max(before.segments, report.segments),
    steps: Math.max(before.steps, report.steps),
    seconds: Math.max(before.seconds, report.seconds),
    stopReason: report.stopReason,
    error: report.error,
  });
}

export function withRoadsProgress(job: JobRecord, progress: number): JobRecord {
  if (job.status !== "queued" && progress <= (job.roadsProgress ?? 0)) return job;
  const roadsProgress = Math.max(progress, job.roadsProgress ?? 0);
  return { ...job, status: job.status === "queued" ? "running" : job.status, roadsProgress };
}

/** Remembers why an attempt failed, in case every retry fails too. */
export function withAttemptError(job: JobRecord, from: ChainInRun, error: string): JobRecord {
  return isLive(job, from) ? withChain(job, from.chain, { ...job.chains[from.chain], error }) : job;
}

export function withFailedChain(job: JobRecord, from: ChainInRun, error: string): JobRecord {
  if (!isLive(job, from)) return job;
  return withChain(job, from.chain, { ...job.chains[from.chain], stopReason: "error", error });
}

/** Ends the run without waiting for its chains. */
export function withEnd(job: JobRecord, run: number, stopReason: StopReason, error?: string): JobRecord {
  if (job.run !== run || hasEnded(job)) return job;
  const status = stopReason === "error" ? "failed" : stopReason === "cancelled" ? "cancelled" : "finished";
  return { ...job, status, stopReason, error, endedAt: new Date().toISOString() };
}

export function withWarning(job: JobRecord, warning: string): JobRecord {
  return job.warnings.includes(warning) ? job : { ...job, warnings: [...job.warnings, warning] };
}

function withChain(before: JobRecord, index: number, chain: ChainRecord): JobRecord {
  let job = { ...before, chains: before.chains.with(index, chain) };
  const working = job.chains.filter(({ stopReason }) => stopReason !== "spare");
  const reasons = working.map(({ stopReason }) => stopReason);
  if (reasons.every((reason) => reason === "error")) {
    return withEnd(job, job.run, "error", chain.error ?? working[0].error);
  }
  if (chain.stopReason === "spare") job = withWarning(job, SPARE_CHAINS);
  if (chain.stopReason === "error") job = withWarning(job, `Chain ${index} failed: ${chain.error}`);
  if (chain.stopReason === "optimal" || chain.stopReason === "targetScore") {
    return withEnd(job, job.run, chain.stopReason);
  }
  if (reasons.includes(undefined)) return job;
  // A chain that was cut short means that the job can go on to its limits.
  const cutShort = (["cancelled", "costLimit"] as const).find((reason) => reasons.includes(reason));
  const reason = cutShort ?? reasons.find((other) => other !== "error");
  return withEnd(job, job.run, reason as StopReason);
}
