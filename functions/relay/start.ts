import { isDeepStrictEqual } from "node:util";
import { Solver } from "../../core/engine/solver/solver.ts";
import { validate } from "../../core/input/json.ts";
import type { Edits } from "../../core/library/edits.ts";
import type { NamedFile } from "../../core/library/read-plan.ts";
import { READER_VERSION, readingIn, readingKeys } from "../../core/library/reading.ts";
import { roadsOf } from "../../core/library/roads.ts";
import { settleOptions } from "../../core/library/search-options.ts";
import { sha256 } from "../digest.ts";
import { type JobOptions, jobOptionsSchema } from "../schemas.ts";
import { announce } from "./announce.ts";
import { cleanUp } from "./deletion.ts";
import { ConflictError, messageOf } from "./errors.ts";
import { DeletedError, type InputFile, type JobInput, type JobRecord, readJob, undeleted } from "./job.ts";
import { indexKeys, keys } from "./keys.ts";
import { launch, sendBackstop } from "./messages.ts";
import type { Relay } from "./relay.ts";
import { assertAffordable, assertDayAffordable } from "./spending.ts";
import { updateStored } from "./stored.ts";

export const MAX_WARNINGS = 100;

/** These decide how a problem is read, so it cannot name them itself. */
export const problemOptionsSchema = jobOptionsSchema.omit({ rounding: true, model: true, ...readingKeys });

/** The id is derived from what started the job, so that a repeated event starts nothing new. */
export type JobIdentity = Pick<
  JobRecord,
  "id" | "name" | "origin" | "startedBy" | "owner" | "labels" | "uploads" | "replanOf"
>;

export interface JobRequest extends JobIdentity {
  problem: Uint8Array;
  from?: NamedFile;
  options: JobOptions;
  edits?: Edits;
  /** That of the job whose problem this one takes over. */
  readerVersion?: number;
  warnings?: string[];
}

/** Every way in ends here. Throws what is wrong with the request before anything is stored. */
export async function startJob(relay: Relay, request: JobRequest): Promise<JobRecord> {
  const wanted = await prepareJob(relay, request);
  try {
    const job = (await readJob(relay, request.id)) ?? (await storeJob(relay, wanted, request));
    const isSame = job.spec?.fingerprint === wanted.spec?.fingerprint && isDeepStrictEqual(job.labels, wanted.labels);
    if (isSame && (job.run > 1 || sameLimits(job, wanted))) return await relaunch(relay, job);
    throw new ConflictError(`The idempotency key has been used for another request, which is job ${job.id}`);
  } catch (error) {
    if (!(error instanceof DeletedError)) throw error;
    await cleanUp(relay, error.tombstone);
    throw new ConflictError(`The idempotency key belongs to job ${request.id}, which has been deleted; use another`);
  }
}

/** Completes a start that may have died after storing the job. */
export async function relaunch(relay: Relay, job: JobRecord): Promise<JobRecord> {
  if (job.status === "queued") await launch(relay, job);
  else if (!job.spec) await announce(relay, job);
  return job;
}

/** Answers a sender who is not waiting for a reply, with a job that has failed. */
export async function refuseJob(relay: Relay, identity: JobIdentity, error: unknown): Promise<JobRecord> {
  const job = blankJob(identity);
  const refusal = { status: "failed", stopReason: "error", error: messageOf(error), endedAt: job.createdAt } as const;
  return relaunch(relay, await create(relay, { ...job, ...refusal }));
}

/** Reads the problem and settles its options: the request's, then the problem's own, then the config's. */
export async function prepareJob(relay: Relay, request: JobRequest): Promise<JobRecord> {
  const problem = { name: request.name, bytes: request.problem };
  const input = inputOf(relay, request);
  const { rounding, model } = input;
  const open = relay.problems.read(input, problem, request.from);
  const own = validate(problemOptionsSchema, open.problem.options ?? {}, `${request.name}: options`);
  const given = Object.entries(request.options).filter(([, value]) => value !== undefined);
  const options: JobOptions = { ...own, ...Object.fromEntries(given) };

  const { config } = options;
  const { seed, limits } = settleOptions(options, relay.settings.maxSolveSeconds);
  const chains = options.chains ?? 1;
  assertAffordable(limits, relay.settings, options);
  const roads = roadsOf(open.problem);
  const mustFetch = roads?.isLoaded === false;
  // Only a solver can tell whether the config asks for something that the model lacks. On roads, the first one does.
  if (config && !mustFetch) await open.withModel(async (built) => new Solver(built, { seed, limits, config }));

  const fingerprint = sha256(
    JSON.stringify([input.problem.sha256, input.from?.sha256, rounding, model, seed, chains, config]) +
      (JSON.stringify(input.reading) ?? "") +
      (JSON.stringify(input.edits) ?? "") +
      (mustFetch ? JSON.stringify(roads.servers) : ""),
  );
  const { memoryMb, concurrency } = relay.settings;
  // Further chains would only take turns: each would be paid for in full, and all would hold other jobs up.
  const fewerChains =
    chains > concurrency
      ? [`The job has ${concurrency} chains instead of ${chains}, as the stack runs no more at once`]
      : [];
  return {
    ...blankJob(request),
    spec: { input, fingerprint, model: open.problem.model, seed, config, segmentSeconds: options.segment, memoryMb },
    limits,
    roadsProgress: mustFetch ? 0 : undefined,
    warnings: [...fewerChains, ...(request.warnings ?? []), ...open.problem.warnings].slice(0, MAX_WARNINGS),
    chains: Array.from({ length: Math.min(chains, concurrency) }, () => ({ segments: 0, steps: 0, seconds: 0 })),
  };
}

export function inputOf(
  relay: Relay,
  request: Pick<JobRequest, "name" | "problem" | "from" | "options" | "edits" | "readerVersion">,
): JobInput {
  const { name, problem, from, options, edits, readerVersion = READER_VERSION } = request;
  return {
    problem: inputFile({ name, bytes: problem }),
    from: from && inputFile(from),
    rounding: options.rounding,
    model: options.model,
    reading: readingIn(options),
    readerVersion,
    edits,
    servers: relay.roadServers.names.length > 0 ? relay.roadServers.names : undefined,
  };
}

/** Copies the input, so that no later upload can change the job. Returns the job that won, if there was a race. */
export async function storeJob(relay: Relay, job: JobRecord, { problem, from }: JobRequest): Promise<JobRecord> {
  await assertDayAffordable(relay);
  for (const bytes of from ? [problem, from.bytes] : [problem]) {
    await relay.store.put(keys.input(job.id, sha256(bytes)), bytes);
  }
  await sendBackstop(relay, job);
  const stored = await create(relay, job);
  if (stored.createdAt === job.createdAt) relay.notify({ type: "jobStarted", job: job.id });
  return stored;
}

export function sameLimits(a: JobRecord, b: JobRecord): boolean {
  return a.limits.seconds === b.limits.seconds && a.limits.steps === b.limits.steps;
}

function inputFile({ name, bytes }: NamedFile): InputFile {
  return { name, sha256: sha256(bytes) };
}

function blankJob({ id, name, origin, startedBy, owner, labels, uploads, replanOf }: JobIdentity): JobRecord {
  const createdAt = new Date().toISOString();
  const identity = { id, name, origin, startedBy, owner, labels, uploads, replanOf, createdAt };
  return { ...identity, limits: {}, run: 1, status: "queued", warnings: [], chains: [], history: [], segmentEnds: [] };
}

async function create(relay: Relay, job: JobRecord): Promise<JobRecord> {
  // The entry goes first: a listing skips an entry without a job, but would never find a job without an entry.
  for (const key of indexKeys(job)) await relay.store.put(key, "");
  const known = { data: undefined, etag: null };
  return updateStored<JobRecord>(relay, keys.job(job.id), (stored) => undeleted(stored ?? job), { known });
}
