import { setTimeout } from "node:timers/promises";
import type { Score } from "../../core/engine/variables/score.ts";
import type { UserModel } from "../../core/library/problem.ts";
import type { RoadServers } from "../../core/routing/problem/roads.ts";
import type { ObjectStore, Queue } from "../ports.ts";
import type { EndedStatus } from "../status.ts";
import { Problems } from "./problems.ts";
import type { SegmentSettings } from "./segment-length.ts";

export interface Settings extends SegmentSettings {
  maxSolveSeconds: number;
  /** The most segments in one run of one chain. On Lambda nothing else would stop a runaway. */
  maxSegments: number;
  /** Segments that can run at once, which is also the most chains that a job gets. */
  concurrency: number;
  /** The most that a job's estimated cost may reach, over all its runs. */
  maxJobDollars: number;
  /** The same for all jobs together, in one day by UTC. */
  maxDailyDollars: number;
  /** Whether a job's plan files are stored when it ends. */
  storesPlans: boolean;
  /** Whether each job belongs to its caller alone. */
  separatesCallers: boolean;
  /** How often a segment looks for a cancel. */
  pollSeconds: number;
  /** How often a segment stores its progress and best plan before it ends. */
  reportSeconds: number;
  /** The size of Lambda that the cost estimate prices. */
  memoryMb: number;
}

export type RelayEvent = { job: string } & (
  | { type: "jobStarted" | "jobResumed" | "jobDeleted" }
  | { type: "jobEnded"; run: number; status: EndedStatus; stopReason?: string; error?: string }
  | { type: "progress"; chain: number; seconds: number; steps: number; score?: Score }
  | { type: "roadsProgress"; progress: number }
  | { type: "segmentCommitted"; chain: number; segment: number; seconds: number; steps: number; score?: Score }
  | { type: "messageDropped"; chain: number; segment: number }
  | { type: "chainFailed"; chain: number; error: string }
  | { type: "callFailed"; error: string }
);

export interface Clock {
  /** Seconds that never run backwards, and agree between threads. */
  now(): number;
  sleep(seconds: number): Promise<void>;
}

/** All that the life cycle of a job needs from its surroundings. */
export interface Relay {
  store: ObjectStore;
  segments: Queue;
  results: Queue;
  roadServers: RoadServers;
  settings: Settings;
  clock: Clock;
  problems: Problems;
  notify(event: RelayEvent): void;
}

export const systemClock: Clock = {
  now: () => (performance.timeOrigin + performance.now()) / 1000,
  sleep: (seconds) => setTimeout(seconds * 1000),
};

export function createRelay(parts: Omit<Relay, "problems">, models: readonly UserModel[]): Relay {
  return { ...parts, problems: new Problems(parts.store, models) };
}
