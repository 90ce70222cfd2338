import type { ScoredAssignment } from "../../core/engine/search/snapshot.ts";
import type { Limits } from "../../core/engine/search/termination.ts";
import type { SolverConfig } from "../../core/engine/solver/config.ts";
import type { Edits } from "../../core/library/edits.ts";
import type { Reading } from "../../core/library/reading.ts";
import type { Rounding } from "../../core/routing/problem/rounding.ts";
import type { Labels, Origin, StopReason } from "../schemas.ts";
import type { Status } from "../status.ts";
import { NotFoundError } from "./errors.ts";
import { keys } from "./keys.ts";
import type { Relay } from "./relay.ts";
import { DamagedError, readStored, type UpdateOptions, updateStored } from "./stored.ts";
import type { Improvement, SegmentEnd } from "./timeline.ts";

/** One object holds all that changes, so that status, score and plan always agree. */
export interface JobRecord {
  id: string;
  name: string;
  origin: Origin;
  startedBy?: string;
  /** Only where callers are kept apart. */
  owner?: string;
  labels?: Labels;
  /** The objects under `uploads/` that the request named. They are deleted with the job. */
  uploads?: Upload[];
  /** The job whose plan this one started from, and what that plan cost. */
  replanOf?: { id: string; cost: number };
  createdAt: string;
  endedAt?: string;
  /** Absent when the job was refused. */
  spec?: JobSpec;
  limits: Limits;
  /** Counts from 1 and rises with each resume. A message of an earlier run is dropped. */
  run: number;
  /** The idempotency key of the resume that began this run. */
  resumedBy?: string;
  status: Status;
  stopReason?: StopReason;
  error?: string;
  /** The end of this run has reached the outbox and the results queue. */
  announced?: boolean;
  /** For a job on roads, the share of its strips that is stored. No chain searches before it is 1. */
  roadsProgress?: number;
  warnings: string[];
  chains: ChainRecord[];
  history: Improvement[];
  segmentEnds: SegmentEnd[];
  best?: ScoredAssignment;
}

/** One version of an object that a user wrote. */
export interface Upload {
  key: string;
  etag: string;
}

/** Takes a deleted job's place, so that no late message or repeated event can bring the job back. */
export interface Tombstone extends Pick<JobRecord, "id" | "createdAt" | "owner"> {
  deleted: true;
  /** The file in the inbox that started the job, until the last clean-up of its answer. */
  upload?: Upload;
}

export class DeletedError extends NotFoundError {
  constructor(readonly tombstone: Tombstone) {
    super(`Job ${tombstone.id} has been deleted`);
  }
}

export interface JobSpec {
  input: JobInput;
  /** Tells a repeated request from another one with the same id. */
  fingerprint: string;
  /** What the problem turned out to be. */
  model: string;
  seed: number;
  config?: SolverConfig;
  segmentSeconds?: number;
  memoryMb: number;
}

/** All that decides which problem is read. The files are stored under their digests. */
export interface JobInput {
  problem: InputFile;
  from?: InputFile;
  rounding?: Rounding;
  model?: string;
  reading?: Reading;
  /** Release 0.1.0 stored none. */
  readerVersion?: number;
  edits?: Edits;
  /** The names of the routing servers that there were at the start, which decide what goes by road. */
  servers?: readonly string[];
}

export interface InputFile {
  name: string;
  sha256: string;
}

export interface Counters {
  segments: number;
  steps: number;
  seconds: number;
}

/** A spare chain stops early because the others leave it nothing to do. */
export type ChainStopReason = StopReason | "spare";

export interface ChainRecord extends Counters {
  /** Set once the chain has stopped in this run. */
  stopReason?: ChainStopReason;
  /** Why the chain failed or, while it lives, what its last failed attempt threw. */
  error?: string;
}

export async function readJobOrTombstone({ store }: Relay, id: string): Promise<JobRecord | Tombstone | undefined> {
  return (await readStored<JobRecord | Tombstone>(store, keys.job(id)))?.data;
}

/** Like `updateJob`, it throws `DeletedError` for a deleted job. */
export async function readJob(relay: Relay, id: string): Promise<JobRecord | undefined> {
  const stored = await readJobOrTombstone(relay, id);
  return stored && undeleted(stored);
}

export function undeleted(stored: JobRecord | Tombstone): JobRecord {
  if ("deleted" in stored) throw new DeletedError(stored);
  return stored;
}

export function updateJob(
  relay: Relay,
  id: string,
  change: (job: JobRecord) => JobRecord,
  options?: UpdateOptions<JobRecord>,
): Promise<JobRecord> {
  const changeExisting = (job: JobRecord | undefined): JobRecord => {
    if (!job) throw new DamagedError(keys.job(id), "has been deleted");
    return change(undeleted(job));
  };
  return updateStored(relay, keys.job(id), changeExisting, options);
}

export function specOf(job: JobRecord): JobSpec {
  if (!job.spec) throw new Error(`Job ${job.id} was refused, so it has no problem`);
  return job.spec;
}

/** The chain that has come furthest decides how much of a limit is spent. */
export function spent({ chains }: JobRecord, counter: keyof Counters): number {
  return Math.max(0, ...chains.map((chain) => chain[counter]));
}
