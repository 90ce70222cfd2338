import type { ScoredAssignment } from "../../core/engine/search/snapshot.ts";
import type { Limits } from "../../core/engine/search/termination.ts";
import type { SolverConfig } from "../../core/engine/solver/config.ts";
import type { Rounding } from "../../core/routing/problem/rounding.ts";
import type { Origin, StopReason } from "../schemas.ts";
import type { Status } from "../status.ts";
import { keys } from "./keys.ts";
import type { Relay } from "./relay.ts";
import { DamagedError, readStored, type UpdateOptions, updateStored } from "./stored.ts";
import type { Improvement, SegmentEnd } from "./timeline.ts";

/** One object holds all that changes, so that status, score and plan always agree. */
export interface JobRecord {
  id: string;
  name: string;
  origin: Origin;
  createdAt: string;
  endedAt?: string;
  /** Absent when the job was refused. */
  spec?: JobSpec;
  limits: Limits;
  /** Counts from 1 and rises with each resume. It fences off the messages of earlier runs. */
  run: number;
  /** The idempotency key of the resume that began this run. */
  resumedBy?: string;
  status: Status;
  stopReason?: StopReason;
  error?: string;
  /** The end of this run has reached the outbox and the results queue. */
  announced?: boolean;
  warnings: string[];
  chains: ChainRecord[];
  history: Improvement[];
  segmentEnds: SegmentEnd[];
  best?: ScoredAssignment;
}

export interface JobSpec {
  input: FrozenInput;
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
export interface FrozenInput {
  problem: FrozenFile;
  from?: FrozenFile;
  rounding?: Rounding;
  model?: string;
}

export interface FrozenFile {
  name: string;
  sha256: string;
}

export interface Counters {
  segments: number;
  steps: number;
  seconds: number;
}

export interface ChainRecord extends Counters {
  /** Set once the chain has stopped in this run. */
  stopReason?: StopReason;
  /** Why the chain failed or, while it lives, what its last failed attempt threw. */
  error?: string;
}

export async function readJob({ store }: Relay, id: string): Promise<JobRecord | undefined> {
  return (await readStored<JobRecord>(store, keys.job(id)))?.data;
}

export function updateJob(
  relay: Relay,
  id: string,
  change: (job: JobRecord) => JobRecord,
  options?: UpdateOptions<JobRecord>,
): Promise<JobRecord> {
  const changeExisting = (job: JobRecord | undefined): JobRecord => {
    if (!job) throw new DamagedError(keys.job(id), "has been deleted");
    return change(job);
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
