import { type PlanFormat, planFormats } from "../../core/library/write-plan.ts";
import { prefixes } from "../deployment.ts";
import { hasEnded } from "../status.ts";
import { isUsersFault, messageOf } from "./errors.ts";
import { type JobRecord, updateJob } from "./job.ts";
import { isKeyUnder, keys } from "./keys.ts";
import { planFiles, renderPlan } from "./plans.ts";
import type { Relay } from "./relay.ts";
import { describeJob, summarize } from "./views.ts";

/** Tells of a run's end, at least once, and always in the same words: an ended run's record no longer changes. */
export async function announce(relay: Relay, job: JobRecord): Promise<void> {
  if (!hasEnded(job) || job.announced) return;
  if (job.origin.kind === "upload") await answerUpload(relay, job, job.origin);
  await relay.results.send(JSON.stringify(summarize(job)));
  await updateJob(relay, job.id, (stored) =>
    stored.run === job.run && !stored.announced ? { ...stored, announced: true } : stored,
  );
  const { id, run, status, stopReason, error } = job;
  relay.notify({ type: "jobEnded", job: id, run, status, stopReason, error });
}

async function answerUpload(relay: Relay, job: JobRecord, { key, etag }: { key: string; etag: string }): Promise<void> {
  if (!isKeyUnder(prefixes.inbox, key)) return;
  // Once another file has been uploaded to the key, the outbox belongs to that file's job.
  if (((await relay.store.etag(key)) ?? etag) !== etag) return;
  const put = (format: PlanFormat, body: string): Promise<boolean> => {
    const { name, contentType } = planFiles[format];
    return relay.store.put(keys.outbox(key, name), body, { contentType });
  };

  let result = JSON.stringify(describeJob(job), null, 2);
  // A failed job's problem is not opened again, since that may be what killed it.
  for (const format of job.best && job.status !== "failed" ? planFormats : []) {
    try {
      const plan = await renderPlan(relay, job, format);
      if (format === "json") result = plan;
      else await put(format, plan);
    } catch (error) {
      if (!isUsersFault(error)) throw error;
      // Any other format is simply one that does not fit this problem.
      if (format === "json") result = JSON.stringify({ ...describeJob(job), error: messageOf(error) }, null, 2);
    }
  }
  // Last, so that whoever sees it finds the plans beside it.
  await put("json", result);
}
