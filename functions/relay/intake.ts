/** The two ways in whose sender is not waiting: whatever is wrong with the input becomes a failed job. */

import { InputError } from "../../core/input/input-error.ts";
import { isObject, parseJson, validate } from "../../core/input/json.ts";
import { MAX_FILE_BYTES } from "../../core/input/limits.ts";
import { prefixes } from "../deployment.ts";
import type { Delivery } from "../ports.ts";
import { idempotencyKeySchema, jobOptionsSchema, numberIn, type Origin } from "../schemas.ts";
import { isUsersFault } from "./errors.ts";
import { readJob } from "./job.ts";
import { assertKeyUnder, jobIdOf, keys } from "./keys.ts";
import type { Relay } from "./relay.ts";
import { type JobIdentity, type JobRequest, refuseJob, relaunch, startJob } from "./start.ts";
import { updateStored } from "./stored.ts";
import { parseSubmission, submit } from "./submission.ts";

const METADATA_PREFIX = "baton-";
/** A message has five deliveries. The last is kept for the answer. */
const RETRIES = 3;

export interface UploadEvent {
  key: string;
  etag: string;
  /** Differs between two uploads of the same bytes, but not between two copies of one event. */
  version: string;
}

export async function takeUpload(relay: Relay, { key, etag, version }: UploadEvent, attempt: number): Promise<void> {
  // The S3 console makes a folder as an empty object.
  if (key.endsWith("/")) return;
  const origin = { kind: "upload", key, etag } as const;
  const identity = { id: jobIdOf("upload", key, etag, version), name: key, origin };
  const job = await readJob(relay, identity.id);
  if (job) return void (await relaunch(relay, job));
  try {
    assertKeyUnder(prefixes.inbox, key);
    await countAttempt(relay, identity, attempt);
    const object = await relay.store.get(key, MAX_FILE_BYTES);
    if (!object) throw new InputError(`${key}: the object was deleted before it could be read`);
    if (object.etag !== etag) throw new InputError(`${key}: the object was replaced before it could be read`);
    await startJob(relay, { ...identity, problem: object.body, ...readMetadata(object.metadata, key) });
  } catch (error) {
    await refuse(relay, identity, error);
  }
}

export async function takeRequest(relay: Relay, { id: messageId, body }: Delivery, attempt: number): Promise<void> {
  const idempotencyKey = idempotencyKeyIn(body);
  const origin: Origin = { kind: "message", messageId, idempotencyKey };
  // A refusal takes the message's id, which leaves the key free for the corrected request.
  const identity = { id: jobIdOf("message", messageId), name: "request", origin };
  const refused = idempotencyKey === undefined ? undefined : await readJob(relay, identity.id);
  if (refused) return void (await relaunch(relay, refused));
  try {
    const id = idempotencyKey === undefined ? identity.id : jobIdOf("key", idempotencyKey);
    // A start that died after storing its job has read the problem, and must not be refused as well.
    if (attempt > 1 && !(await readJob(relay, id))) await countAttempt(relay, identity, attempt);
    await submit(relay, id, origin, parseSubmission(body));
  } catch (error) {
    await refuse(relay, identity, error);
  }
}

/**
 * An input that kills its reader would never be answered, so it is refused unread once its retries have died too.
 * They are counted in the store, as the queue also counts deliveries that were throttled or met an outage.
 */
async function countAttempt(relay: Relay, { id, name }: JobIdentity, attempt: number): Promise<void> {
  if (attempt === 1) return;
  const begun = await updateStored<number[]>(relay, keys.attempts(id), (earlier = []) =>
    earlier.includes(attempt) ? earlier : [...earlier, attempt],
  );
  if (begun.length <= RETRIES) return;
  throw new InputError(
    `${name}: the job could not be started in ${RETRIES + 1} attempts, most likely because reading it needs more ` +
      `time or memory (${relay.settings.memoryMb} MB) than the intake function has`,
  );
}

async function refuse(relay: Relay, identity: JobIdentity, error: unknown): Promise<void> {
  if (!isUsersFault(error)) throw error;
  await refuseJob(relay, identity, error);
}

/** Read leniently, because the sender of a bad request recognises the refusal by it. */
function idempotencyKeyIn(body: string): string | undefined {
  try {
    const request: unknown = JSON.parse(body);
    return isObject(request) ? idempotencyKeySchema.safeParse(request.idempotencyKey).data : undefined;
  } catch {
    return undefined;
  }
}

/** Upload tools add metadata of their own, so the names of options have a prefix. */
function readMetadata(metadata: Record<string, string>, key: string): Pick<JobRequest, "options" | "warnings"> {
  const place = `${key}: metadata`;
  const options = Object.entries(metadata)
    .filter(([name]) => name.startsWith(METADATA_PREFIX))
    .map(([name, text]) => [name.slice(METADATA_PREFIX.length), text])
    .map(([name, text]) => {
      if (name === "config") return [name, parseJson(text, `${place}: config`)];
      return [name, name === "model" ? text : numberIn(text)];
    });
  const warnings = Object.keys(jobOptionsSchema.shape)
    .filter((name) => name in metadata)
    .map((name) => `The metadata "${name}" is not used; as an option it is named "${METADATA_PREFIX}${name}"`);
  return { options: validate(jobOptionsSchema, Object.fromEntries(options), place), warnings };
}
