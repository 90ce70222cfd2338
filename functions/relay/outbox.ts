/** `outbox/KEY/` holds the answer to the newest upload to `inbox/KEY`, in whatever order events and jobs come and end. */

import { prefixes } from "../deployment.ts";
import { hasEnded } from "../status.ts";
import { messageOf } from "./errors.ts";
import { type JobRecord, readJobOrTombstone, type Upload } from "./job.ts";
import { isKeyUnder, keys } from "./keys.ts";
import { asUnavailable, formatsFor, planFiles, readPlan, storePlans } from "./plans.ts";
import type { Relay } from "./relay.ts";
import { readStored, updateStored } from "./stored.ts";
import { describeJob } from "./views.ts";

interface NewestUpload {
  job: string;
  /** Of two uploads to one key, the later has the greater. */
  order: string;
}

/** Call it before the upload's job is stored. */
export async function noteUpload(relay: Relay, key: string, upload: NewestUpload): Promise<void> {
  await updateStored<NewestUpload>(relay, keys.newestUpload(key), (newest) =>
    newest && newest.order >= upload.order ? newest : upload,
  );
}

/** The id of the job that the key's outbox belongs to, as far as `job`, which `upload` started, can tell. */
export async function newestJobId({ store }: Relay, { key, etag }: Upload, job: string): Promise<string | undefined> {
  const newest = await readStored<NewestUpload>(store, keys.newestUpload(key));
  if (newest) return newest.data.job;
  // Release 0.1.0 noted no uploads, so only the object itself can tell that there is a later one.
  return ((await store.etag(key)) ?? etag) === etag ? job : undefined;
}

/**
 * Brings the outbox up to date after `job`, which `upload` started, has ended or been deleted. Several files cannot be
 * written atomically, so a slow writer may overwrite a later answer. Each writer therefore looks again afterwards,
 * and repeats until what it wrote is still the right answer.
 */
export async function updateOutbox(relay: Relay, upload: Upload, job: string, isDeleted = false): Promise<void> {
  if (!isKeyUnder(prefixes.inbox, upload.key)) return;
  for (let written: string | undefined; ; ) {
    const id = await newestJobId(relay, upload, job);
    if (id === undefined) return;
    const newest = await readJobOrTombstone(relay, id);
    const ended = newest && !("deleted" in newest) && hasEnded(newest) ? newest : undefined;
    // While the newest job runs, the earlier answer stays, unless it may be a deleted job's.
    if (!ended && !isDeleted && !(newest && "deleted" in newest)) return;
    const answer = ended ? `${ended.id} ${ended.run}` : "none";
    if (answer === written) return;
    await writeAnswer(relay, upload.key, ended);
    written = answer;
  }
}

async function writeAnswer(relay: Relay, key: string, job: JobRecord | undefined): Promise<void> {
  const { store } = relay;
  // A failed job's problem is not opened again, since that may be what killed it.
  const hasPlan = job?.best !== undefined && job.status !== "failed";
  if (hasPlan) await storePlans(relay, job);
  for (const format of formatsFor(key)) {
    const { name, contentType } = planFiles[format];
    const target = keys.outbox(key, name);
    const plan = hasPlan ? await readPlan(relay, job, format).catch(asUnavailable) : undefined;
    if (plan instanceof Uint8Array) await store.put(target, plan, { contentType });
    else if (job && format === "json") {
      const result = { ...describeJob(job), ...(plan && { error: messageOf(plan) }) };
      await store.put(target, JSON.stringify(result, null, 2), { contentType });
    } else if ((await store.list(target, { limit: 1 }))[0] === target) await store.delete(target);
  }
}
