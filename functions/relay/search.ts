import { setImmediate } from "node:timers/promises";
import type { Model } from "../../core/engine/model/model.ts";
import { Solver } from "../../core/engine/solver/solver.ts";
import type { Problem } from "../../core/library/problem.ts";
import type { StopReason } from "../schemas.ts";
import { boxSeconds } from "./boxes.ts";
import type { Baton, Checkpoint } from "./checkpoint.ts";
import { isUsersFault, messageOf } from "./errors.ts";
import { type JobRecord, specOf } from "./job.ts";
import type { SegmentMessage } from "./messages.ts";
import type { Relay, Settings } from "./relay.ts";
import { publishShare, readShares } from "./shares.ts";
import { type Improvement, withImprovements } from "./timeline.ts";
import type { Report } from "./transitions.ts";
import { Watch } from "./watch.ts";

const SLICE_SECONDS = 0.1;

export interface Segment {
  job: JobRecord;
  message: SegmentMessage;
  baton: Baton;
  /** The job's solve seconds so far. */
  elapsed(): number;
  /** By `relay.clock`: the search must end then, whatever its box. */
  deadline: number;
}

export type Outcome = Omit<Checkpoint, "run" | "segment" | "messageId">;

/** One segment's search, in slices between which it can be cancelled. It commits nothing. */
export async function search(relay: Relay, segment: Segment, problem: Problem, model: Model): Promise<Outcome> {
  const { job, message, baton, elapsed } = segment;
  const { seed, config } = specOf(job);
  const chain = job.chains.length > 1 ? { index: message.chain, count: job.chains.length } : undefined;
  const solver = new Solver(model, { seed, limits: job.limits, config, chain }, baton.snapshot);
  if (chain && baton.snapshot) solver.meet(await readShares(relay, job.id, chain));

  let improvements: Improvement[] = [];
  const note = (): void => {
    const [seconds, score] = [elapsed(), solver.bestScore && { ...solver.bestScore }];
    if (score) improvements = withImprovements(improvements, [{ seconds, score, segment: baton.segments }]);
    relay.notify({ type: "progress", job: job.id, chain: message.chain, seconds, steps: solver.steps, score });
  };
  const report = (): Report => {
    return { segments: baton.segments, steps: solver.steps, seconds: elapsed(), best: solver.best, improvements };
  };

  const watch = new Watch(relay, job, message);
  const end = searchEnd(relay, segment);
  while (!watch.stopped) {
    solver.run(elapsed, Math.min(end, elapsed() + SLICE_SECONDS));
    note();
    // After the last slice too: local ports never yield, so short segments would keep Ctrl-C from being heard.
    await setImmediate();
    if (solver.stopReason || elapsed() >= end) break;
    await watch.look(report, solver.bestScore !== undefined);
  }

  const stopReason = solver.stopReason ?? (watch.stopped ? "cancelled" : capReached(relay.settings, segment));
  if (stopReason && !solver.bestScore) {
    solver.finishConstruction();
    note();
  }
  if (chain) await publishShare(relay, job.id, chain.index, solver.share());
  const outcome = { segments: baton.segments + 1, snapshot: solver.snapshot(), seconds: elapsed(), improvements };
  const error = stopReason && stopReason !== "cancelled" ? faultOf(problem, model, outcome) : undefined;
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

/** In solve seconds. The box begins after set-up, so that even a cold process makes headway. */
function searchEnd({ clock, settings }: Relay, { job, baton, elapsed, deadline }: Segment): number {
  const terms = { chains: job.chains.length, seconds: job.limits.seconds, segmentSeconds: specOf(job).segmentSeconds };
  const box = boxSeconds(baton.segments, clock.now(), terms, settings);
  const now = elapsed();
  return Math.min(now + box, now + deadline - clock.now(), settings.maxSolveSeconds);
}

/** The solver is not told of these, because a time limit would change how a step-limited search cools. */
function capReached(settings: Settings, { message, elapsed }: Segment): StopReason | undefined {
  if (elapsed() >= settings.maxSolveSeconds) return "timeLimit";
  return message.segment + 1 >= settings.maxSegments ? "segmentLimit" : undefined;
}
