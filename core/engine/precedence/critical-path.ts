import { type ListVariable, NONE } from "../variables/list-variable.ts";
import type { Schedule } from "./schedule.ts";

/** The chain of elements that holds one element up, each waiting for the next: that element first. */
export function criticalPath(schedule: Schedule, lists: ListVariable, last: number): number[] {
  const { ends, graph } = schedule;
  const { first, targets, waits } = graph.predecessors;
  const path: number[] = [];
  for (let element = last; element !== NONE; ) {
    path.push(element);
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
      if (free > ready || (free === ready && cause === NONE)) cause = previous;
    }
    element = cause;
  }
  return path;
}
