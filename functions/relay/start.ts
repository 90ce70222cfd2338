import type { Limits } from "../../core/engine/search/termination.ts";
import { Solver } from "../../core/engine/solver/solver.ts";
import { InputError } from "../../core/input/input-error.ts";
import { validate } from "../../core/input/json.ts";
import type { NamedFile } from "../../core/library/read-plan.ts";
import { settleOptions } from "../../core/library/search-options.ts";
import { sha256 } from "../digest.ts";
import { type JobOptions, jobOptionsSchema, type Origin } from "../schemas.ts";
import { announce } from "./announce.ts";
import { ConflictError, messageOf } from "./errors.ts";
import { type FrozenFile, type FrozenInput, type JobRecord, readJob } from "./job.ts";
import { keys } from "./keys.ts";
import { launch, sendBackstop } from "./messages.ts";
import type { Relay, Settings } from "./relay.ts";
import { updateStored } from "./stored.ts";

const MAX_WARNINGS = 100;

/** The rounding and the model decide how a problem is read, so it cannot name them itself. */
export const problemOptionsSchema = jobOptionsSchema.omit({ rounding: true, model: true });

export interface JobIdentity {
  /** Derived from what started the job, so that a repeated event starts nothing new. */
  id: string;
  name: string;
  origin: Origin;
}

export interface JobRequest extends JobIdentity {
  problem: Uint8Array;
  from?: NamedFile;
  options: JobOptions;
  warnings?: string[];
}

/** Every way in ends here. Throws what is wrong with the request before anything is stored. */
export async function startJob(relay: Relay, request: JobRequest): Promise<JobRecord> {
  const wanted = await prepareJob(relay, request);
  const job = (await readJob(relay, request.id)) ?? (await storeJob(relay, wanted, request));
  if (job.spec?.fingerprint !== wanted.spec?.fingerprint || (job.run === 1 && !sameLimits(job, wanted))) {
    throw new ConflictError(`The idempotency key has been used for another request, which is job ${job.id}`);
  }
  return relaunch(relay, job);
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
  const { rounding, model } = request.options;
  const input: FrozenInput = { problem: freeze(problem), from: request.from && freeze(request.from), rounding, model };
  const open = relay.problems.read(input, problem, request.from);
  const own = validate(problemOptionsSchema, open.problem.options ?? {}, `${request.name}: options`);
  const given = Object.entries(request.options).filter(([, value]) => value !== undefined);
  const options: JobOptions = { ...own, ...Object.fromEntries(given) };

  const { config } = options;
  const { seed, limits } = settleOptions(options, relay.settings.maxSolveSeconds);
  const chains = options.chains ?? 1;
  assertAffordable(limits, options.segment, relay.settings);
  // Only a solver can tell whether the config asks for something that the model lacks.
  if (config) await open.withModel(async (built) => new Solver(built, { seed, limits, config }));

  const fingerprint = sha256(
    JSON.stringify([input.problem.sha256, input.from?.sha256, rounding, model, seed, chains, config]),
  );
  const { memoryMb } = relay.settings;
  return {
    ...blankJob(request),
    spec: { input, fingerprint, model: open.problem.model, seed, config, segmentSeconds: options.segment, memoryMb },
    limits,
    warnings: [...(request.warnings ?? []), ...open.problem.warnings].slice(0, MAX_WARNINGS),
    chains: Array.from({ length: chains }, () => ({ segments: 0, steps: 0, seconds: 0 })),
  };
}

/** Freezes the input, so that no later upload can change the job. Returns the job that won, if there was a race. */
export async function storeJob(relay: Relay, job: JobRecord, { problem, from }: JobRequest): Promise<JobRecord> {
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

export function assertAffordable({ seconds = 0 }: Limits, segment: number | undefined, settings: Settings): void {
  if (seconds > settings.maxSolveSeconds) {
    throw new InputError(`time: ${seconds} s in all is more than the limit of ${settings.maxSolveSeconds} s for a job`);
  }
  if (segment && seconds / segment > settings.maxSegments) {
    throw new InputError(`segment: ${segment} s would need more than the limit of ${settings.maxSegments} segments`);
  }
}

function freeze({ name, bytes }: NamedFile): FrozenFile {
  return { name, sha256: sha256(bytes) };
}

function blankJob({ id, name, origin }: JobIdentity): JobRecord {
  const createdAt = new Date().toISOString();
  const course = { chains: [], history: [], segmentEnds: [] };
  return { id, name, origin, createdAt, limits: {}, run: 1, status: "queued", warnings: [], ...course };
}

async function create(relay: Relay, job: JobRecord): Promise<JobRecord> {
  // The entry goes first: a listing skips an entry without a job, but would never find a job without an entry.
  await relay.store.put(keys.indexEntry(job.id, job.createdAt), "");
  const known = { data: undefined, etag: null };
  return updateStored<JobRecord>(relay, keys.job(job.id), (stored) => stored ?? job, { known });
}
