import { join } from "node:path";
import { InputError } from "../core/input/input-error.ts";
import { readCheckpoint } from "../functions/relay/checkpoint.ts";
import { beginRun } from "../functions/relay/control.ts";
import { type JobRecord, readJob, specOf, updateJob } from "../functions/relay/job.ts";
import { keys } from "../functions/relay/keys.ts";
import type { Relay } from "../functions/relay/relay.ts";
import { type JobRequest, sameLimits, storeJob } from "../functions/relay/start.ts";
import { DamagedError } from "../functions/relay/stored.ts";
import { storedInputOf } from "../functions/relay/stored-input.ts";

/** Stores the job that `solve` was asked for, or takes up the one in its folder. `seconds` are those already spent. */
export async function takeUpJob(
  relay: Relay,
  wanted: JobRecord,
  request: JobRequest,
  folder = "",
): Promise<{ job: JobRecord; seconds: number }> {
  try {
    const stored = await readJob(relay, wanted.id);
    if (!stored) return { job: await storeJob(relay, wanted, request), seconds: 0 };
    if (specOf(stored).fingerprint !== specOf(wanted).fingerprint) {
      throw new InputError(
        `${folder}: holds a job with another problem, seed, rounding, config, model, starting plan, roads or number ` +
          "of chains. Only --time, --steps and --segment may change; use another folder for a new job",
      );
    }
    const checkpoints = stored.chains.map((_, chain) => readCheckpoint(relay, { job: stored.id, chain }));
    const seconds = (await Promise.all(checkpoints)).map(
      (checkpoint, chain) => (checkpoint?.data ?? stored.chains[chain]).seconds,
    );
    return { job: await continued(relay, stored, wanted), seconds: Math.max(...seconds) };
  } catch (error) {
    if (!(error instanceof DamagedError)) throw error;
    const cure = error.key === keys.job(wanted.id) ? "Use another folder" : "Delete it to go on from the best plan";
    throw new InputError(`${join(folder, error.key)} ${error.reason}. ${cure}`);
  }
}

async function continued(relay: Relay, stored: JobRecord, wanted: JobRecord): Promise<JobRecord> {
  const isDone = stored.status === "finished" && (sameLimits(stored, wanted) || stored.stopReason === "optimal");
  if (isDone) return stored;
  const { reading, readerVersion } = storedInputOf(stored);
  const spec = { ...specOf(wanted), input: { ...specOf(wanted).input, reading, readerVersion } };
  const job = await updateJob(relay, stored.id, (record) => ({ ...record, spec }));
  const wasKilled = job.status === "queued" || job.status === "running";
  return wasKilled && sameLimits(job, wanted) ? job : beginRun(relay, job, wanted.limits);
}
