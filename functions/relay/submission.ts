import { InputError } from "../../core/input/input-error.ts";
import { parseJson, validate } from "../../core/input/json.ts";
import { MAX_FILE_BYTES } from "../../core/input/limits.ts";
import { countsOf, previewTables } from "../../core/library/preview.ts";
import type { Problem } from "../../core/library/problem.ts";
import { prefixes } from "../deployment.ts";
import { type Preview, type PreviewRequest, type Submission, submissionSchema } from "../schemas.ts";
import { ownerOfKey } from "./callers.ts";
import { ForbiddenError, isUsersFault } from "./errors.ts";
import type { JobRecord, Upload } from "./job.ts";
import { assertKeyUnder } from "./keys.ts";
import type { Relay } from "./relay.ts";
import { inputOf, type JobIdentity, MAX_WARNINGS, startJob } from "./start.ts";

/** The body of a call to the API, or of a message on the request queue. */
export function parseSubmission(text: string): Submission {
  return validate(submissionSchema, parseJson(text, "request"), "request");
}

export async function submit(
  relay: Relay,
  identity: Omit<JobIdentity, "name">,
  submission: Submission,
): Promise<JobRecord> {
  const { key, fromKey, name = key ?? "problem", options = {}, labels } = submission;
  const problem = await problemOf(relay, identity, submission);
  const plan = await fileOf(relay, identity, submission.from, fromKey, '"from" or "fromKey"');
  const uploads = [problem.upload, plan?.upload].filter((upload) => upload !== undefined);
  const from = plan && { name: "from", bytes: plan.bytes };
  return startJob(relay, { ...identity, name, labels, uploads, problem: problem.bytes, from, options });
}

/** Reads a problem as a job would, and stores nothing. What is wrong with the problem is part of the answer. */
export async function preview(relay: Relay, owner: string | undefined, request: PreviewRequest): Promise<Preview> {
  const { key, name = key ?? "problem", options = {} } = request;
  const { bytes } = await problemOf(relay, { owner }, request);
  let problem: Problem | undefined;
  let fault: Error | undefined;
  try {
    ({ problem } = relay.problems.read(inputOf(relay, { name, problem: bytes, options }), { name, bytes }));
  } catch (error) {
    if (!isUsersFault(error)) throw error;
    fault = error as Error;
  }
  const { kind, ...tables } = previewTables(bytes, name, options, fault);
  const warnings = problem?.warnings.slice(0, MAX_WARNINGS) ?? [];
  return { model: problem?.model ?? kind, counts: problem && countsOf(problem), warnings, ...tables };
}

async function problemOf(relay: Relay, caller: Pick<JobIdentity, "owner">, { problem, key }: PreviewRequest) {
  const file = await fileOf(relay, caller, problem, key, '"problem" or "key"');
  if (!file) throw new InputError('request: give the problem as "problem", or its place in the bucket as "key"');
  return file;
}

async function fileOf(
  relay: Relay,
  { owner }: Pick<JobIdentity, "owner">,
  inline: Submission["problem"],
  key: string | undefined,
  fields: string,
): Promise<{ bytes: Uint8Array; upload?: Upload } | undefined> {
  if (inline !== undefined && key !== undefined) throw new InputError(`request: give ${fields}, not both`);
  if (inline !== undefined) return { bytes: Buffer.from(typeof inline === "string" ? inline : JSON.stringify(inline)) };
  if (key === undefined) return undefined;
  assertKeyUnder(prefixes.uploads, key);
  if (ownerOfKey(relay, prefixes.uploads, key) !== owner) {
    throw new ForbiddenError(`${key}: this stack keeps callers apart, so your files lie under uploads/YOUR_USER_ID/`);
  }
  const object = await relay.store.get(key, MAX_FILE_BYTES);
  if (!object) throw new InputError(`${key}: there is no such object in the bucket`);
  return { bytes: object.body, upload: { key, etag: object.etag } };
}
