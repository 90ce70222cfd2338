import type { Limits } from "../../core/engine/search/termination.ts";
import type { ResumeRequest } from "../schemas.ts";
import { hasEnded } from "../status.ts";
import { announce } from "./announce.ts";
import { ConflictError, NotFoundError } from "./errors.ts";
import { type JobRecord, readJob, readJobOrTombstone, spent, updateJob } from "./job.ts";
import { JOB_ID, keys } from "./keys.ts";
import { sendBackstop } from "./messages.ts";
import type { Relay } from "./relay.ts";
import { assertAffordable, assertDayAffordable } from "./spending.ts";
import { relaunch } from "./start.ts";
import { withEnd } from "./transitions.ts";
import { dollarsOf } from "./views.ts";

const CANCEL_GRACE_SECONDS = 4;

export async function findJob(relay: Relay, id: string): Promise<JobRecord> {
  const job = JOB_ID.test(id) ? await readJob(relay, id) : undefined;
  if (!job) throw noSuchJob(id);
  return job;
}

/** Another owner's job is answered for exactly as one that does not exist. */
export async function assertOwner(relay: Relay, id: string, owner: string): Promise<void> {
  const job = JOB_ID.test(id) ? await readJobOrTombstone(relay, id) : undefined;
  if (job?.owner !== owner) throw noSuchJob(id);
}

function noSuchJob(id: string): NotFoundError {
  return new NotFoundError(`There is no job ${JSON.stringify(id.slice(0, 100))}`);
}

/** Asks the chains to store their best plans and stop. */
export function requestCancel(relay: Relay, id: string): Promise<JobRecord> {
  return updateJob(relay, id, (job) =>
    hasEnded(job) || job.status === "cancelling" ? job : { ...job, status: "cancelling" },
  );
}

/**
 * Returns the job ended. A chain that does not stop in time is dead or waiting in the queue, and the job ends without
 * it; its message announces the end when it is next delivered.
 */
export async function cancelJob(relay: Relay, id: string): Promise<JobRecord> {
  const { clock, settings } = relay;
  const { status } = await findJob(relay, id);
  // No chain of a queued job has searched yet, so there is nothing to wait for.
  const deadline = clock.now() + (status === "queued" ? 0 : CANCEL_GRACE_SECONDS);
  let job = await requestCancel(relay, id);
  const { run } = job;
  while (job.status === "cancelling" && clock.now() < deadline) {
    await clock.sleep(Math.min(settings.pollSeconds, 0.25));
    job = await findJob(relay, id);
  }
  return hasEnded(job) ? job : updateJob(relay, id, (stored) => withEnd(stored, run, "cancelled"));
}

/** More time or steps replace the job's limits. Without them, it goes on to the limits that it had. */
export async function resumeJob(relay: Relay, id: string, request: ResumeRequest): Promise<JobRecord> {
  const { time, steps, idempotencyKey } = request;
  const job = await findJob(relay, id);
  if (idempotencyKey !== undefined && job.resumedBy === idempotencyKey) return relaunch(relay, job);
  if (!hasEnded(job)) throw new ConflictError(`Job ${id} is ${job.status}; only one that has ended can be resumed`);
  if (!job.spec) throw new ConflictError(`Job ${id} was refused, so there is nothing to resume: ${job.error}`);
  if (job.stopReason === "optimal") throw new ConflictError(`Job ${id} has an optimal plan, which cannot be improved`);
  const extended = time !== undefined || steps !== undefined;
  const wasCutShort = job.stopReason === "segmentLimit" || job.stopReason === "costLimit";
  if (!extended && job.status === "finished" && !wasCutShort) {
    throw new ConflictError(`Job ${id} has reached its limits; give it more time or steps`);
  }
  const limits: Limits = extended ? {} : job.limits;
  if (time !== undefined) limits.seconds = Math.round((spent(job, "seconds") + time) * 1000) / 1000;
  if (steps !== undefined) limits.steps = spent(job, "steps") + steps;
  assertAffordable(limits, relay.settings);
  const { maxJobDollars } = relay.settings;
  if (dollarsOf(job) >= maxJobDollars) throw new ConflictError(`Job ${id} has spent its limit of $${maxJobDollars}`);
  await assertDayAffordable(relay);
  if (!(await relay.store.etag(keys.input(id, job.spec.input.problem.sha256)))) {
    throw new ConflictError(`Job ${id} cannot be resumed, because its problem has expired or been removed`);
  }
  return relaunch(relay, await beginRun(relay, job, limits, idempotencyKey));
}

/** Stores the next run of a job, which the caller launches. Of several at once, one wins and all return that. */
export async function beginRun(relay: Relay, job: JobRecord, limits: Limits, resumedBy?: string): Promise<JobRecord> {
  const reopened = (stored: JobRecord): JobRecord => ({
    ...stored,
    limits,
    resumedBy,
    run: job.run + 1,
    status: "queued",
    chains: stored.chains.map(({ segments, steps, seconds }) => ({ segments, steps, seconds })),
    stopReason: undefined,
    error: undefined,
    endedAt: undefined,
    announced: undefined,
  });
  await announce(relay, job);
  await sendBackstop(relay, reopened(job));
  const resumed = await updateJob(relay, job.id, (stored) => (stored.run === job.run ? reopened(stored) : stored));
  relay.notify({ type: "jobResumed", job: job.id });
  return resumed;
}
