import FlatQueue from "flatqueue";
import { largestOf } from "../kernel/kernel.ts";
import type { PrecedenceGraph } from "./graph.ts";
import { completionCost, completionOf, type ScheduleObjective } from "./objective.ts";
import type { Schedule } from "./schedule.ts";
import type { TimetableRules } from "./timetable-rules.ts";

/** Sets of owners are compared pair by pair, so only this many are. */
const MOST_OWNER_SETS = 300;

/** A cost that no schedule goes below. Setups count as 0, and so do earliness and changes. */
export function lowerBound(schedule: Schedule, objective: ScheduleObjective): number {
  const { graph } = schedule;
  const { count, successors, timing, shortestDurations: durations } = graph;
  const rules = schedule.timetable?.rules;
  const shareOf = (element: number, next: number): number => rules?.elements[element].overlaps?.get(next) ?? 1;
  const heads = timing.releases.slice();
  const ends = new Float64Array(count);
  for (const element of graph.order) {
    const ready = heads[element];
    const owners = graph.candidates[element];
    const end = owners.reduce(
      (earliest, owner, choice) =>
        Math.min(earliest, schedule.endWith(owner, element, 0, 0, ready, graph.durations[element][choice])),
      owners.length > 0 ? Infinity : ready + durations[element],
    );
    ends[element] = Math.max(ends[element], end);
    for (let arc = successors.first[element]; arc < successors.first[element + 1]; arc++) {
      const [next, wait] = [successors.targets[arc], successors.waits[arc]];
      const share = shareOf(element, next);
      heads[next] = Math.max(heads[next], wait + (share === 1 ? ends[element] : ready + share * durations[element]));
      ends[next] = Math.max(ends[next], ends[element] + wait + share * durations[next]);
    }
  }
  const groupCosts = objective.groups.reduce((sum, group) => sum + completionCost(group, completionOf(group, ends)), 0);
  if (objective.makespanWeight === 0) return groupCosts;
  const rests = new Float64Array(count);
  for (const element of graph.order.toReversed()) {
    for (let arc = successors.first[element]; arc < successors.first[element + 1]; arc++) {
      const next = successors.targets[arc];
      rests[element] = Math.max(
        rests[element],
        successors.waits[arc] + shareOf(element, next) * durations[next] + rests[next],
      );
    }
  }
  const bounds = [
    largestOf(ends),
    capacityBound(schedule, heads, rests),
    rules ? energyBound(graph, rules, heads, rests) : 0,
  ];
  return groupCosts + objective.makespanWeight * Math.max(...bounds);
}

/** All that needs a resource must pass through its capacity. */
function energyBound(graph: PrecedenceGraph, rules: TimetableRules, heads: Float64Array, rests: Float64Array): number {
  const loads = rules.resources.map(() => ({ energy: 0, head: Infinity, rest: Infinity }));
  rules.elements.forEach(({ needs = [] }, element) => {
    for (const { resource, units } of needs) {
      const load = loads[resource];
      load.energy += units * graph.shortestDurations[element];
      load.head = Math.min(load.head, heads[element]);
      load.rest = Math.min(load.rest, rests[element]);
    }
  });
  const times = [graph.shortestDurations, ...graph.durations, heads, rests, graph.successors.waits];
  // Where nothing but whole numbers bears on times, some best schedule has no others.
  const isWhole = times.every((each) => each.every(Number.isInteger)) && isTimedByArcsAlone(graph, rules);
  return loads.reduce((bound, { energy, head, rest }, resource) => {
    const length = energy / rules.resources[resource].capacity;
    return energy > 0 ? Math.max(bound, head + (isWhole ? Math.ceil(length * (1 - 1e-9)) : length) + rest) : bound;
  }, 0);
}

function isTimedByArcsAlone({ timing }: PrecedenceGraph, { resources, elements }: TimetableRules): boolean {
  if (timing.hasSetups || timing.calendars.some(Boolean) || resources.some(({ levels }) => levels)) return false;
  return elements.every(({ maxWaits, overlaps }) => !maxWaits && !overlaps);
}

/** The elements that only a certain set of owners may hold must all pass through that set. */
function capacityBound(schedule: Schedule, heads: Float64Array, rests: Float64Array): number {
  const { graph } = schedule;
  const sets = new Map<string, { owners: readonly number[]; elements: number[] }>();
  graph.candidates.forEach((owners, element) => {
    if (owners.length === 0) return;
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
  const all = [...sets.values()];
  let bound =
    all.length === 0
      ? 0
      : shared(
          graph.ownerCount,
          all.flatMap(({ elements }) => elements),
        );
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
