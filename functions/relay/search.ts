import { setImmediate } from "node:timers/promises";
import type { Model } from "../../core/engine/model/model.ts";
import { Solver } from "../../core/engine/solver/solver.ts";
import type { Problem } from "../../core/library/problem.ts";
import type { StopReason } from "../schemas.ts";
import type { Baton, Checkpoint } from "./checkpoint.ts";
import { estimateDollars } from "./dollars.ts";
import { isUsersFault, messageOf } from "./errors.ts";
import { bestEffort, Heartbeat } from "./heartbeat.ts";
import { type JobRecord, specOf, updateJob } from "./job.ts";
import type { SegmentMessage } from "./messages.ts";
import type { Relay } from "./relay.ts";
import { rescoreBest } from "./rescore.ts";
import { segmentLength } from "./segment-length.ts";
import { publishShare, readShares } from "./shares.ts";
import { chargeDay } from "./spending.ts";
import { type Improvement, withImprovements } from "./timeline.ts";
import { type Report, withWarning } from "./transitions.ts";
import { dollarsOf } from "./views.ts";

const SLICE_SECONDS = 0.1;

export interface Segment {
  job: JobRecord;
  message: SegmentMessage;
  baton: Baton;
  /** The job's solve seconds so far. */
  elapsed(): number;
  /** By `relay.clock`: the search must end then, however long the segment was meant to be. */
  deadline: number;
}

export type Outcome = Omit<Checkpoint, "run" | "segment" | "messageId">;

/** One segment's search, in slices between which it can be cancelled. It commits nothing. */
export async function search(relay: Relay, segment: Segment, problem: Problem, model: Model): Promise<Outcome> {
  const { job, message, baton, elapsed } = segment;
  const { seed, config } = specOf(job);
  const chain = job.chains.length > 1 ? { index: message.chain, count: job.chains.length } : undefined;
  await rescoreBest(relay, job, model, baton.snapshot);
  const solver = new Solver(model, { seed, limits: job.limits, config, chain }, baton.snapshot);
  if (chain && baton.snapshot) solver.meet((await bestEffort(relay, job.id, readShares(relay, job.id, chain))) ?? []);

  let improvements: Improvement[] = [];
  const note = (): void => {
    const [seconds, score] = [elapsed(), solver.bestScore && { ...solver.bestScore }];
    if (score) improvements = withImprovements(improvements, [{ seconds, score, segment: baton.segments }]);
    relay.notify({ type: "progress", job: job.id, chain: message.chain, seconds, steps: solver.steps, score });
  };
  const report = (): Report => {
    return { segments: baton.segments, steps: solver.steps, seconds: elapsed(), best: solver.best, improvements };
  };

  const heartbeat = new Heartbeat(relay, job, message);
  const end = searchEnd(relay, segment);
  while (!heartbeat.stopped) {
    solver.run(elapsed, Math.min(end, elapsed() + SLICE_SECONDS));
    note();
    // After the last slice too: local ports never yield, so short segments would keep Ctrl-C from being heard.
    await setImmediate();
    if (solver.stopReason || elapsed() >= end) break;
    await heartbeat.beat(report, solver.bestScore !== undefined);
  }

  solver.verifyBest();
  for (const warning of solver.warnings)
    await bestEffort(
      relay,
      job.id,
      updateJob(relay, job.id, (stored) => withWarning(stored, warning)),
    );
  const cap = await chargeSegment(relay, segment);
  const stopReason = solver.stopReason ?? (heartbeat.stopped ? "cancelled" : cap);
  if (stopReason && !solver.bestScore) {
    solver.finishConstruction();
    note();
  }
  if (chain) await bestEffort(relay, job.id, publishShare(relay, job.id, chain.index, solver.share()));
  const outcome = { segments: baton.segments + 1, snapshot: solver.snapshot(), seconds: elapsed(), improvements };
  if (!stopReason) return { ...outcome, stopReason: solver.isSpare ? "spare" : undefined };
  const error = stopReason !== "cancelled" ? faultOf(problem, model, outcome) : undefined;
  return { ...outcome, stopReason: error === undefined ? stopReason : "error", error };
}

/** A chain fails when its last plan cannot be handed out, as with a missed pin. Another chain may have done better. */
function faultOf(problem: Problem, model: Model, { snapshot }: Outcome): string | undefined {
  const { best } = snapshot.durable;
  try {
    if (best) problem.assertUsable(best.assignment, model);
    return undefined;
  } catch (error) {
    if (isUsersFault(error)) return messageOf(error);
    throw error;
  }
}

/** In solve seconds. The segment's length counts from the end of set-up, so that even a cold process makes headway. */
function searchEnd({ clock, settings }: Relay, { job, baton, elapsed, deadline }: Segment): number {
  const shape = { chains: job.chains.length, seconds: job.limits.seconds, segmentSeconds: specOf(job).segmentSeconds };
  const length = segmentLength(baton.segments, clock.now(), shape, settings);
  const now = elapsed();
  return Math.min(now + length, now + deadline - clock.now(), settings.maxSolveSeconds);
}

/**
 * Books the segment's cost, and tells which of the stack's limits has been reached, if any. The solver is not told of
 * these, because a time limit would change how a step-limited search cools.
 */
async function chargeSegment(relay: Relay, { job, message, baton, elapsed }: Segment): Promise<StopReason | undefined> {
  const { maxSolveSeconds, maxSegments, maxJobDollars, memoryMb } = relay.settings;
  const seconds = elapsed();
  const dollars = estimateDollars({
    chains: job.chains.length,
    memoryMb,
    seconds: seconds - baton.seconds,
    segments: 1,
  });
  const isDaySpent = await bestEffort(relay, job.id, chargeDay(relay, dollars));
  if (seconds >= maxSolveSeconds) return "timeLimit";
  if (isDaySpent || dollarsOf(job) + dollars >= maxJobDollars) return "costLimit";
  return message.segment + 1 >= maxSegments ? "segmentLimit" : undefined;
}
