import type { MachineCalendar } from "./calendar.ts";
import type { ShopClock } from "./clock.ts";
import type { Setups } from "./setups.ts";

/** A shop as every reader delivers it: ids resolved to indices, precedence acyclic, and times counted from its start. */
export interface ShopProblem {
  machines: Machine[];
  jobs: Job[];
  operations: Operation[];
  resources?: Resource[];
  /** The weight of each term. */
  objective: Terms;
  clock: ShopClock;
  setups?: Setups;
  /** What began earlier is frozen, and nothing else begins earlier. */
  now?: number;
  /** An earlier schedule: all of each machine's operations in order, frozen ones first. It closes no cycle. */
  startingSequences?: number[][];
  /** For each operation, where that schedule had it. */
  earlier?: (Placement | undefined)[];
  /** What that schedule had and the problem has not, as it was written. */
  dropped?: { job: string; operation: string; machine?: string; start: number | string }[];
  /** The price of each operation that leaves its earlier machine, and of each time unit by which a start moves. */
  changeCosts?: { machine: number; time: number };
}

export const TERMS = ["makespan", "tardiness", "lateJobs", "flowTime", "setupTime", "earliness"] as const;

export type Terms = Record<(typeof TERMS)[number], number>;

export const MAKESPAN_ONLY: Terms = { makespan: 1, tardiness: 0, lateJobs: 0, flowTime: 0, setupTime: 0, earliness: 0 };

export interface Machine {
  id: string;
  calendar: MachineCalendar;
  /** What it is set up for at the start. */
  initialFamily?: string;
}

export interface Resource {
  id: string;
  /** Its capacity at any moment is the sum of those that work then. */
  crews: { capacity: number; calendar: MachineCalendar }[];
}

/** So many units of a resource; never 0. */
export interface Need {
  resource: number;
  units: number;
}

export interface Placement {
  machine?: number;
  /** The id of its machine, where the problem no longer has that. */
  lostMachine?: string;
  start: number;
  setupStart?: number;
}

export interface Job {
  id: string;
  weight: number;
  release?: number;
  due?: number;
  /** None of its operations ends later. */
  deadline?: number;
}

export interface Operation {
  /** Unique within its job. */
  id: string;
  job: number;
  /** The machines that can do it, each once. With none, it occupies no machine. */
  choices: Choice[];
  /** Only of one that occupies no machine. */
  duration?: number;
  needs?: Need[];
  /** Its own setup, which adds to that between families. */
  setup?: number;
  setupNeeds?: Need[];
  release?: number;
  /** The operations that start only once this one has ended. */
  successors: number[];
  /** The least wait before a successor, where there is one. */
  waits?: Map<number, number>;
  /** The longest wait before a successor, where there is one. */
  maxWaits?: Map<number, number>;
  /** For a successor that may overlap it: a transfer batch's share of the quantity, below 1. */
  overlaps?: Map<number, number>;
  /** Operations with the same number run on one machine. They all have the same machines among their choices. */
  sameMachine?: number;
  family?: string;
  /** It has no family, and leaves its machine set up as it was. */
  keepsFamily?: boolean;
  /** It may pause over a gap in its machine's calendar. */
  pauses?: boolean;
  pinnedStart?: number;
  /** It, or its setup, began before `now`. It then has one choice at most. */
  frozen?: Frozen;
}

export interface Choice {
  machine: number;
  duration: number;
}

/** A way to run an operation: a choice, or no machine. */
export type Option = Pick<Choice, "duration"> & Partial<Choice>;

export interface Period {
  start: number;
  end: number;
}

export interface Frozen {
  setup: number;
  setupStart?: number;
  /** Absent while only the setup has begun. */
  run?: Period;
  /** When the setup or the run, whichever began last, is over. */
  busyUntil: number;
}

export function optionsOf({ choices, duration }: Operation): Option[] {
  return duration === undefined ? choices : [{ duration }];
}

/** Nothing, if the operation cannot run there. One that occupies no machine runs on `undefined`. */
export function durationOn(
  { choices, duration }: Pick<Operation, "choices" | "duration">,
  machine: number | undefined,
): number | undefined {
  return machine === undefined ? duration : choices.find((choice) => choice.machine === machine)?.duration;
}

/** Leaving aside its predecessors, its pin and its machine, the operation starts no earlier. */
export function releaseOf({ jobs, now = 0 }: ShopProblem, { job, release = 0, frozen }: Operation): number {
  return Math.max(now, release, jobs[job].release ?? 0, frozen?.busyUntil ?? 0);
}
