import FlatQueue from "flatqueue";
import type { PrecedenceGraph } from "./graph.ts";
import { completionCost, completionOf, type ScheduleObjective } from "./objective.ts";
import type { Schedule } from "./schedule.ts";

/** Sets of owners are compared pair by pair, so only this many are. */
const MOST_OWNER_SETS = 300;

/** A cost that no schedule goes below. Setups count as 0. */
export function lowerBound(schedule: Schedule, objective: ScheduleObjective): number {
  const { graph } = schedule;
  const { count, predecessors, timing } = graph;
  const heads = new Float64Array(count);
  const ends = new Float64Array(count);
  for (const element of graph.order) {
    const ready = predecessors.latest(element, ends, timing.releases[element]);
    heads[element] = ready;
    ends[element] = graph.candidates[element].reduce((earliest, owner, choice) => {
      const duration = graph.durations[element][choice];
      return Math.min(earliest, schedule.endWith(owner, element, 0, 0, ready, duration));
    }, Infinity);
  }
  const groupCosts = objective.groups.reduce((sum, group) => sum + completionCost(group, completionOf(group, ends)), 0);
  if (objective.makespanWeight === 0) return groupCosts;
  const rests = graph.shortestTails().map((tail, element) => tail - graph.shortestDurations[element]);
  const longestPath = ends.reduce((latest, end) => Math.max(latest, end), 0);
  return groupCosts + objective.makespanWeight * Math.max(longestPath, capacityBound(schedule, heads, rests));
}

/** The elements that only a certain set of owners may hold must all pass through that set. */
function capacityBound(schedule: Schedule, heads: Float64Array, rests: Float64Array): number {
  const { graph } = schedule;
  const sets = new Map<string, { owners: readonly number[]; elements: number[] }>();
  graph.candidates.forEach((owners, element) => {
    const key = owners.toSorted((a, b) => a - b).join();
    const set = sets.get(key) ?? { owners, elements: [] };
    sets.set(key, set);
    set.elements.push(element);
  });
  const isWhole = graph.durations.every((durations) => durations.every(Number.isInteger));
  const shared = (ownerCount: number, elements: number[], calendarOwner?: number): number => {
    const least = (times: Float64Array): number => elements.reduce((low, each) => Math.min(low, times[each]), Infinity);
    const share = elements.reduce((sum, each) => sum + graph.shortestDurations[each], 0) / ownerCount;
    const work = isWhole ? Math.ceil(share) : share;
    const end =
      calendarOwner === undefined ? least(heads) + work : schedule.endOfWork(calendarOwner, least(heads), work);
    return end + least(rests);
  };
  let bound = graph.count === 0 ? 0 : shared(graph.ownerCount, [...graph.order]);
  const all = [...sets.values()];
  for (const { owners, elements } of all) {
    if (owners.length === 1) {
      bound = Math.max(bound, shared(1, elements, owners[0]), preemptiveBound(graph, elements, heads, rests));
    } else if (all.length <= MOST_OWNER_SETS) {
      const confined = all.filter((other) => other.owners.every((owner) => owners.includes(owner)));
      const within = confined.flatMap((other) => other.elements);
      bound = Math.max(bound, shared(owners.length, within));
    }
  }
  return bound;
}

/** Jackson's preemptive schedule of one owner: always work on what has the longest rest. */
function preemptiveBound(graph: PrecedenceGraph, elements: number[], heads: Float64Array, rests: Float64Array): number {
  const arrivals = elements.toSorted((a, b) => heads[a] - heads[b]);
  const left = arrivals.map((element) => graph.shortestDurations[element]);
  const queue = new FlatQueue<number>();
  let bound = 0;
  for (let next = 0, time = 0; next < arrivals.length || queue.length > 0; ) {
    const running = queue.peek();
    const arrival = next < arrivals.length ? heads[arrivals[next]] : Infinity;
    if (running !== undefined && time + left[running] <= arrival) {
      time += left[running];
      bound = Math.max(bound, time + rests[arrivals[running]]);
      queue.pop();
    } else {
      if (running !== undefined) left[running] -= arrival - time;
      time = arrival;
      queue.push(next, -rests[arrivals[next++]]);
    }
  }
  return bound;
}
