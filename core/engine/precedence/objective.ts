import { TIME_TOLERANCE } from "./kernel/contract.ts";

/** Elements that finish together, such as a job, and what their completion costs. */
export interface CompletionGroup {
  id: string;
  /** The group is complete when the last of these ends. */
  elements: readonly number[];
  /** Flow time counts from here. */
  release: number;
  /** `Infinity` when there is none. */
  due: number;
  /** The cost of each time unit past `due`, of being late at all, and of each time unit of flow. */
  tardinessWeight: number;
  lateWeight: number;
  flowWeight: number;
  /** @internal The cost of each time unit before `due`. Only a model with a timetable counts it. */
  earlyWeight?: number;
  /** Of schedules that cost the same, the one with the least tardiness by these weights is handed out. */
  weight: number;
}

/** What a schedule costs. By default, its makespan. */
export interface ScheduleObjective {
  makespanWeight: number;
  /** The cost of each time unit of setup. */
  setupWeight: number;
  groups: readonly CompletionGroup[];
  /** Those that cost nothing, but whose due dates break ties. */
  unpricedGroups: readonly CompletionGroup[];
  /** @internal */
  changes?: ChangeCosts;
}

/** The price of an element that leaves its earlier owner, and of each time unit by which it leaves its earlier start. */
export interface ChangeCosts {
  owner: number;
  time: number;
  earlier: readonly ({ owner?: number; start: number } | undefined)[];
}

export function completionOf({ elements, release }: CompletionGroup, ends: Float64Array): number {
  let completion = elements.length === 0 ? release : 0;
  for (let index = 0; index < elements.length; index++) {
    if (ends[elements[index]] > completion) completion = ends[elements[index]];
  }
  return completion;
}

/** It never falls as the completion grows, so that the earliest start of everything is best. */
export function completionCost(group: CompletionGroup, completion: number): number {
  const flowCost = group.flowWeight * (completion - group.release);
  if (completion <= group.due + TIME_TOLERANCE) return flowCost;
  return flowCost + group.lateWeight + group.tardinessWeight * (completion - group.due);
}

/** @internal */
export function earlinessCost({ due, earlyWeight = 0 }: CompletionGroup, completion: number): number {
  return earlyWeight > 0 && due - completion > TIME_TOLERANCE ? earlyWeight * (due - completion) : 0;
}

/**
 * What a small change of order costs. It moves things by about the mean duration. Little of that reaches the makespan,
 * while it delays several jobs at once.
 */
export function costScaleOf({ makespanWeight, setupWeight, groups }: ScheduleObjective, meanDuration: number): number {
  const delays = groups.reduce((sum, { tardinessWeight, flowWeight, earlyWeight = 0, lateWeight }) => {
    return sum + 2.5 * meanDuration * (Math.max(tardinessWeight, earlyWeight) + flowWeight) + lateWeight / 2;
  }, 0);
  return 0.15 * meanDuration * (makespanWeight + setupWeight) + delays / Math.max(groups.length, 1);
}
