import type { Snapshot } from "../../core/engine/search/snapshot.ts";
import type { ChainStopReason, JobRecord } from "./job.ts";
import { keys } from "./keys.ts";
import type { SegmentMessage } from "./messages.ts";
import type { Relay } from "./relay.ts";
import { readStored, type Stored } from "./stored.ts";
import type { Improvement } from "./timeline.ts";

export interface Position {
  run: number;
  segment: number;
}

/** A chain after the segment at this position. */
export interface Checkpoint extends Position {
  /** The message whose handler committed this. Only a handler of that message may send the next. */
  messageId: string;
  /** Segments and solve seconds in all runs. */
  segments: number;
  seconds: number;
  stopReason?: ChainStopReason;
  /** Why the plan that the chain stopped with is of no use. */
  error?: string;
  improvements: Improvement[];
  snapshot: Snapshot;
}

/** All that a segment takes from the one before. */
export type Baton = Pick<Checkpoint, "segments" | "seconds"> & { snapshot?: Snapshot };

/** Positive when `a` is further on. */
export function comparePositions(a: Position, b: Position): number {
  return a.run - b.run || a.segment - b.segment;
}

export function readCheckpoint(
  { store }: Relay,
  { job, chain }: Pick<SegmentMessage, "job" | "chain">,
): Promise<Stored<Checkpoint> | undefined> {
  return readStored<Checkpoint>(store, keys.checkpoint(job, chain));
}

/** For a chain that is new, or whose checkpoint has expired: that one goes on from the job's best plan. */
export function batonWithoutCheckpoint({ chains, best }: JobRecord, chain: number): Baton {
  const { segments, seconds, steps } = chains[chain];
  if (segments === 0) return { segments, seconds: 0 };
  if (!best) return { segments, seconds };
  const durable = { current: best.assignment, best, steps, improvedAtStep: steps, improvedAtSecond: seconds };
  // No engine has version 0, so each rebuilds its search from the durable part.
  return { segments, seconds, snapshot: { durable, search: { engineVersion: 0, state: null } } };
}
