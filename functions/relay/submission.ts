import { InputError } from "../../core/input/input-error.ts";
import { parseJson, validate } from "../../core/input/json.ts";
import { MAX_FILE_BYTES } from "../../core/input/limits.ts";
import { prefixes } from "../deployment.ts";
import { type Origin, type Submission, submissionSchema } from "../schemas.ts";
import type { JobRecord } from "./job.ts";
import { assertKeyUnder } from "./keys.ts";
import type { Relay } from "./relay.ts";
import { startJob } from "./start.ts";

/** The body of a call to the API, or of a message on the request queue. */
export function parseSubmission(text: string): Submission {
  return validate(submissionSchema, parseJson(text, "request"), "request");
}

export async function submit(relay: Relay, id: string, origin: Origin, submission: Submission): Promise<JobRecord> {
  const { key, fromKey, name = key ?? "problem", options = {} } = submission;
  const problem = await bytesOf(relay, submission.problem, key, '"problem" or "key"');
  if (!problem) throw new InputError('request: give the problem as "problem", or its place in the bucket as "key"');
  const plan = await bytesOf(relay, submission.from, fromKey, '"from" or "fromKey"');
  return startJob(relay, { id, name, origin, problem, from: plan && { name: "from", bytes: plan }, options });
}

async function bytesOf(
  { store }: Relay,
  inline: Submission["problem"],
  key: string | undefined,
  fields: string,
): Promise<Uint8Array | undefined> {
  if (inline !== undefined && key !== undefined) throw new InputError(`request: give ${fields}, not both`);
  if (inline !== undefined) return Buffer.from(typeof inline === "string" ? inline : JSON.stringify(inline));
  if (key === undefined) return undefined;
  assertKeyUnder(prefixes.uploads, key);
  const object = await store.get(key, MAX_FILE_BYTES);
  if (!object) throw new InputError(`${key}: there is no such object in the bucket`);
  return object.body;
}
