import { type ListVariable, NONE } from "../variables/list-variable.ts";
import { TIME_TOLERANCE } from "./kernel/contract.ts";
import type { Schedule } from "./schedule.ts";

/** The chain of elements that holds one element up, each waiting for the next: that element first. */
export function criticalPath(schedule: Schedule, lists: ListVariable, last: number): number[] {
  const { ends, graph } = schedule;
  const { first, targets, waits } = graph.predecessors;
  const path = new Set<number>();
  const lastHolderOf = holders(schedule);
  for (let element = last; element !== NONE && !path.has(element); ) {
    path.add(element);
    let cause = NONE;
    let ready = graph.timing.releases[element];
    for (let arc = first[element]; arc < first[element + 1]; arc++) {
      if (ends[targets[arc]] + waits[arc] < ready) continue;
      cause = targets[arc];
      ready = ends[cause] + waits[arc];
    }
    const previous = schedule.neighbourOf(element, -1);
    if (previous < graph.count) {
      const free = schedule.endWith(lists.ownerOf[element], element, ends[previous], schedule.setupOf(element), 0, 0);
      if (free > ready || (free === ready && cause === NONE)) [cause, ready] = [previous, free];
    }
    const holder = lastHolderOf(element);
    element = holder !== NONE && ends[holder] > ready + TIME_TOLERANCE ? holder : cause;
  }
  return [...path];
}

/** Finds the last element that gave back a resource of which the given one then took some. */
function holders(schedule: Schedule): (element: number) => number {
  const { ends } = schedule;
  const { elements = [], resources = [] } = schedule.timetable?.rules ?? {};
  const users = resources.map((): number[] => []);
  for (const [element, { needs = [] }] of elements.entries())
    for (const { resource } of needs) users[resource].push(element);
  for (const each of users) each.sort((a, b) => ends[a] - ends[b]);
  // The path runs back in time, so a user that ends too late for one element does so for all that come after it.
  return (element) => {
    let holder = NONE;
    for (const { resource } of elements[element]?.needs ?? []) {
      const left = users[resource];
      while (
        left.length > 0 &&
        (left.at(-1) === element || ends[left[left.length - 1]] > schedule.startOf(element) + TIME_TOLERANCE)
      )
        left.pop();
      const latest = left.at(-1);
      if (latest !== undefined && (holder === NONE || ends[latest] > ends[holder])) holder = latest;
    }
    return holder;
  };
}
