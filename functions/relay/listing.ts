import type { Status } from "../status.ts";
import { type JobRecord, readJobOrTombstone } from "./job.ts";
import { indexEntry, keys } from "./keys.ts";
import type { Relay } from "./relay.ts";
import { unlessDamaged } from "./stored.ts";

/** A filter has to read each job, so one page looks at no more than this many. */
const MAX_SCANNED = 500;
const READS_AT_ONCE = 25;

export interface JobQuery {
  limit: number;
  cursor?: string;
  owner?: string;
  /** A job has any of these. */
  statuses?: readonly Status[];
  /** A job has all of these. Without a value, any will do. */
  labels?: readonly [name: string, value: string | undefined][];
}

/** Newest first. A page may be short, or empty, although it has a cursor. */
export async function listJobs(relay: Relay, query: JobQuery): Promise<{ jobs: JobRecord[]; cursor?: string }> {
  const { limit, cursor, owner } = query;
  const index = keys.index(owner);
  const scanned = query.statuses || query.labels ? MAX_SCANNED : limit;
  const listed = await relay.store.list(index, { limit: scanned + 1, after: cursor && index + cursor });
  const entries = listed.map((key) => key.slice(index.length));

  const jobs: JobRecord[] = [];
  let passed = 0;
  while (jobs.length < limit && passed < Math.min(entries.length, scanned)) {
    const batch = entries.slice(passed, Math.min(passed + READS_AT_ONCE, scanned));
    for (const job of await Promise.all(batch.map((entry) => jobAt(relay, entry)))) {
      if (jobs.length === limit) break;
      passed++;
      if (job && matches(job, query)) jobs.push(job);
    }
  }
  return { jobs, cursor: passed < entries.length ? entries[passed - 1] : undefined };
}

async function jobAt(relay: Relay, entry: string): Promise<JobRecord | undefined> {
  // One damaged record must not hide the other jobs. Asking for it by id reports the damage.
  const job = await unlessDamaged(readJobOrTombstone(relay, entry.slice(entry.indexOf("-") + 1)));
  // A start that died or lost a race leaves an entry that is not its job's.
  return job && !("deleted" in job) && indexEntry(job) === entry ? job : undefined;
}

function matches({ status, labels: own = {} }: JobRecord, { statuses, labels = [] }: JobQuery): boolean {
  const has = ([name, value = own[name]]: [string, string | undefined]): boolean =>
    Object.hasOwn(own, name) && own[name] === value;
  return (statuses?.includes(status) ?? true) && labels.every(has);
}
