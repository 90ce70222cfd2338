/** The two ways in whose sender is not waiting: whatever is wrong with the input becomes a failed job. */

import { InputError } from "../../core/input/input-error.ts";
import { isObject, parseJson, validate } from "../../core/input/json.ts";
import { MAX_FILE_BYTES } from "../../core/input/limits.ts";
import { prefixes } from "../deployment.ts";
import type { Delivery } from "../ports.ts";
import { idempotencyKeySchema, jobOptionsSchema, type Labels, labelsSchema, numberIn } from "../schemas.ts";
import { ownerOf, ownerOfKey } from "./callers.ts";
import { unlessDeleted } from "./deletion.ts";
import { isUsersFault, messageOf } from "./errors.ts";
import { readJob, readJobOrTombstone, type Upload } from "./job.ts";
import { assertKeyUnder, jobIdOf, jobIdOfKey, keys } from "./keys.ts";
import { noteUpload } from "./outbox.ts";
import type { Relay } from "./relay.ts";
import { type JobIdentity, type JobRequest, refuseJob, relaunch, startJob } from "./start.ts";
import { readStored, updateStored, writeStored } from "./stored.ts";
import { parseSubmission, submit } from "./submission.ts";

const OPTION_PREFIX = "baton-";
const LABEL_PREFIX = "baton-label-";
const JSON_OPTIONS = ["config", "sheets", "columns", "defaults", "tables"];
const RETRIES = 3;

export interface UploadEvent extends Upload {
  /** Differs between two uploads of the same bytes, but not between two copies of one event. */
  version: string;
  /** Of two uploads to one key, the later has the greater. */
  order: string;
  userId?: string;
}

interface StartError {
  attempt: number;
  error: string;
}

export async function takeUpload(relay: Relay, event: UploadEvent, attempt: number): Promise<void> {
  const { key, etag, version, order, userId } = event;
  // The S3 console makes a folder as an empty object.
  if (key.endsWith("/")) return;
  const identity: JobIdentity = {
    id: jobIdOf("upload", key, etag, version),
    name: key,
    origin: { kind: "upload", key, etag },
    startedBy: userId,
    owner: ownerOfKey(relay, prefixes.inbox, key),
  };
  await startOrRefuse(relay, identity, attempt, async () => {
    assertKeyUnder(prefixes.inbox, key);
    await noteUpload(relay, key, { job: identity.id, order });
    await countAttempt(relay, identity, attempt);
    const object = await relay.store.get(key, MAX_FILE_BYTES);
    if (!object) throw new InputError(`${key}: the object was deleted before it could be read`);
    if (object.etag !== etag) throw new InputError(`${key}: the object was replaced before it could be read`);
    identity.labels = labelsIn(object.metadata, key);
    await startJob(relay, { ...identity, problem: object.body, ...optionsIn(object.metadata, key) });
  });
}

export async function takeRequest(relay: Relay, delivery: Delivery, attempt: number, userId?: string): Promise<void> {
  const { id: messageId, body } = delivery;
  const { idempotencyKey, labels } = marksIn(body);
  // A refusal takes the message's id, which leaves the key free for the corrected request.
  const identity: JobIdentity = {
    id: jobIdOf("message", messageId),
    name: "request",
    origin: { kind: "message", messageId, idempotencyKey },
    startedBy: userId,
    labels,
  };
  await startOrRefuse(relay, identity, attempt, async () => {
    identity.owner = ownerOf(relay, { userId });
    const id = idempotencyKey === undefined ? identity.id : jobIdOfKey(idempotencyKey, identity.owner);
    // A start that died after storing its job has read the problem, and must not be refused as well.
    if (attempt > 1 && !(await readJobOrTombstone(relay, id))) await countAttempt(relay, identity, attempt);
    await submit(relay, { ...identity, id }, parseSubmission(body));
  });
}

/** `start` may add to `identity` what it learns, so that a refusal has it too. */
function startOrRefuse(
  relay: Relay,
  identity: JobIdentity,
  attempt: number,
  start: () => Promise<void>,
): Promise<void> {
  return unlessDeleted(relay, async () => {
    const job = await readJob(relay, identity.id);
    if (job) return void (await relaunch(relay, job));
    try {
      await start();
    } catch (error) {
      if (isUsersFault(error)) return void (await refuseJob(relay, identity, error));
      const startError: StartError = { attempt, error: messageOf(error) };
      // The store may be what failed, and then the first error is the one to report.
      await writeStored(relay.store, keys.startError(identity.id), startError).catch(() => {});
      throw error;
    }
  });
}

/**
 * An input that kills its reader or cannot be read would never be answered, so it is refused once its retries have
 * failed too. They are counted in the store, as the queue also counts deliveries that were throttled or met an outage.
 */
async function countAttempt(relay: Relay, { id, name }: JobIdentity, attempt: number): Promise<void> {
  if (attempt === 1) return;
  const begun = await updateStored<number[]>(relay, keys.attempts(id), (earlier = []) =>
    earlier.includes(attempt) ? earlier : [...earlier, attempt],
  );
  if (begun.length <= RETRIES) return;
  // An attempt that died has left no error, and an earlier one's would mislead.
  const last = (await readStored<StartError>(relay.store, keys.startError(id)))?.data;
  const cause =
    last?.attempt === begun[RETRIES - 1]
      ? `the last of which failed with: ${last.error}`
      : `most likely because reading it needs more time or memory (${relay.settings.memoryMb} MB) than the intake ` +
        "function has";
  throw new InputError(`${name}: the job could not be started in ${RETRIES + 1} attempts, ${cause}`);
}

/** Read leniently, because the sender of a bad request recognises the refusal by these. */
function marksIn(body: string): { idempotencyKey?: string; labels?: Labels } {
  let request: unknown;
  try {
    request = JSON.parse(body);
  } catch {
    return {};
  }
  if (!isObject(request)) return {};
  return {
    idempotencyKey: idempotencyKeySchema.safeParse(request.idempotencyKey).data,
    labels: labelsSchema.safeParse(request.labels).data,
  };
}

/** Upload tools add metadata of their own, so ours has a prefix. */
function entriesUnder(prefix: string, metadata: Record<string, string>): [name: string, text: string][] {
  return Object.entries(metadata)
    .filter(([name]) => name.startsWith(prefix))
    .map(([name, text]) => [name.slice(prefix.length), text]);
}

function labelsIn(metadata: Record<string, string>, key: string): Labels | undefined {
  const labels = entriesUnder(LABEL_PREFIX, metadata);
  return labels.length > 0 ? validate(labelsSchema, Object.fromEntries(labels), `${key}: labels`) : undefined;
}

function optionsIn(metadata: Record<string, string>, key: string): Pick<JobRequest, "options" | "warnings"> {
  const place = `${key}: metadata`;
  const options = entriesUnder(OPTION_PREFIX, metadata)
    .filter(([name]) => !(OPTION_PREFIX + name).startsWith(LABEL_PREFIX))
    .map(([name, text]) => {
      if (JSON_OPTIONS.includes(name)) return [name, parseJson(text, `${place}: ${name}`)];
      return [name, name === "model" ? text : numberIn(text)];
    });
  const warnings = Object.keys(jobOptionsSchema.shape)
    .filter((name) => name in metadata)
    .map((name) => `The metadata "${name}" is not used; as an option it is named "${OPTION_PREFIX}${name}"`);
  return { options: validate(jobOptionsSchema, Object.fromEntries(options), place), warnings };
}
