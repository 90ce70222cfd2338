/**
 * A deleted job's record becomes a tombstone, and then all else of it is removed. A function that was at work on the
 * job may still write after that. It cleans up when it meets the tombstone, and a late message does if it dies first.
 */

import { sendResult } from "./announce.ts";
import { findJob } from "./control.ts";
import { DeletedError, type JobRecord, type Tombstone, updateJob } from "./job.ts";
import { indexKeys, keys } from "./keys.ts";
import { type SegmentMessage, sendSegment } from "./messages.ts";
import { newestJobId, updateOutbox } from "./outbox.ts";
import type { Relay } from "./relay.ts";
import { updateStored, writeStored } from "./stored.ts";
import { withEnd } from "./transitions.ts";

/** Lambda's longest timeout, and SQS's longest delay. */
const LAST_CLEAN_UP_SECONDS = 900;

/** A job that has not ended is cancelled first, so that whoever waits for its result gets one. It can be repeated. */
export function deleteJob(relay: Relay, id: string): Promise<void> {
  return unlessDeleted(relay, async () => {
    // The loop ends when it finds the tombstone. It comes round again if a resume gets in between.
    for (;;) {
      const { run } = await findJob(relay, id);
      const job = await updateJob(relay, id, (stored) => withEnd(stored, run, "cancelled"));
      if (job.run === run) await replaceWithTombstone(relay, job);
    }
  });
}

/** Runs `work`. If that finds its job deleted, removes what is left of the job, its own writes included. */
export async function unlessDeleted(relay: Relay, work: () => Promise<void>, message?: SegmentMessage): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof DeletedError)) throw error;
    await cleanUp(relay, error.tombstone);
    const { upload, ...bare } = error.tombstone;
    // A file's name may tell whose it was.
    if (upload && message?.cleanUp) await writeStored(relay.store, keys.job(bare.id), bare);
  }
}

export async function cleanUp(relay: Relay, tombstone: Tombstone): Promise<void> {
  const { store } = relay;
  const { id, upload } = tombstone;
  const stored = await Promise.all(keys.folders(id).map((folder) => store.list(folder, { limit: Infinity })));
  for (const key of [...stored.flat(), ...indexKeys(tombstone)]) if (key !== keys.job(id)) await store.delete(key);
  if (upload) await updateOutbox(relay, upload, id, true);
}

async function replaceWithTombstone(relay: Relay, job: JobRecord): Promise<void> {
  const { id, run, createdAt, owner, origin } = job;
  const upload = origin.kind === "upload" ? { key: origin.key, etag: origin.etag } : undefined;
  if (!job.announced) await sendResult(relay, job);

  // Only now and never in a later clean-up, by when the user may have uploaded the same file again.
  const isNewest = upload && (await newestJobId(relay, upload, id)) === id;
  for (const { key, etag } of isNewest ? [upload] : (job.uploads ?? [])) {
    if ((await relay.store.etag(key)) === etag) await relay.store.delete(key);
  }

  await sendSegment(relay, { job: id, run, chain: 0, segment: 0, cleanUp: true }, LAST_CLEAN_UP_SECONDS);
  const tombstone: Tombstone = { deleted: true, id, createdAt, owner, upload };
  const standing = await updateStored<JobRecord | Tombstone>(relay, keys.job(id), (stored = tombstone) =>
    "deleted" in stored || stored.run !== run ? stored : tombstone,
  );
  if (standing === tombstone) relay.notify({ type: "jobDeleted", job: id });
}
