import { hasEnded } from "../status.ts";
import { type JobRecord, updateJob } from "./job.ts";
import { updateOutbox } from "./outbox.ts";
import { storePlans } from "./plans.ts";
import type { Relay } from "./relay.ts";
import { summarize } from "./views.ts";

/** Tells of a run's end, at least once, and always in the same words: an ended run's record no longer changes. */
export async function announce(relay: Relay, job: JobRecord): Promise<void> {
  if (!hasEnded(job) || job.announced) return;
  if (job.origin.kind === "upload") await updateOutbox(relay, job.origin, job.id);
  await sendResult(relay, job);
  if (job.status !== "failed") await storePlans(relay, job);
  await updateJob(relay, job.id, (stored) => (stored.run === job.run ? { ...stored, announced: true } : stored));
  const { id, run, status, stopReason, error } = job;
  relay.notify({ type: "jobEnded", job: id, run, status, stopReason, error });
  // Opening the problem may be what killed a failed job, so this comes last and is tried only once.
  if (status === "failed") await storePlans(relay, job);
}

export function sendResult(relay: Relay, job: JobRecord): Promise<void> {
  return relay.results.send(JSON.stringify(summarize(job)));
}
