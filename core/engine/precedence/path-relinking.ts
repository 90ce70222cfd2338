import type { Random } from "../variables/random.ts";
import type { PrecedenceGraph } from "./graph.ts";

type Lists = readonly (readonly number[])[];

/** What an element with another owner adds to a distance, in positions. */
const OWNER_DISTANCE = 4;

/** How far all elements stand from their positions in the other schedule. */
export function distanceBetween(first: Lists, second: Lists): number {
  const { owners, positions } = locate(first);
  let distance = 0;
  second.forEach((list, owner) => {
    for (let position = 0; position < list.length; position++) {
      const element = list[position];
      distance += owners[element] === owner ? Math.abs(positions[element] - position) : OWNER_DISTANCE;
    }
  });
  return distance;
}

/**
 * A schedule about half way between two. Each element starts at a blend of its two start times, with one of its two
 * owners. Both schedules keep the fixed arcs, so the blend does, and it keeps every order that they agree on.
 */
export function scheduleBetween(graph: PrecedenceGraph, first: Lists, second: Lists, random: Random): number[][] {
  const share = 0.3 + 0.4 * random.fraction();
  const [firstStarts, secondStarts] = [startsOf(graph, first), startsOf(graph, second)];
  const [firstOwners, secondOwners] = [locate(first).owners, locate(second).owners];
  const blend = firstStarts.map((start, element) => share * start + (1 - share) * secondStarts[element]);
  // The sort is stable, so elements that start together stay in the order of the fixed arcs.
  const order = [...graph.order].sort((a, b) => blend[a] - blend[b]);
  const lists = first.map((): number[] => []);
  for (const element of order) {
    lists[random.chance(share) ? firstOwners[element] : secondOwners[element]].push(element);
  }
  return lists;
}

function locate(lists: Lists): { owners: Int32Array; positions: Int32Array } {
  const count = lists.reduce((sum, list) => sum + list.length, 0);
  const owners = new Int32Array(count);
  const positions = new Int32Array(count);
  lists.forEach((list, owner) => {
    for (let position = 0; position < list.length; position++) {
      owners[list[position]] = owner;
      positions[list[position]] = position;
    }
  });
  return { owners, positions };
}

/** The earliest starts in whole lists without a cycle, setups aside. */
function startsOf(graph: PrecedenceGraph, lists: Lists): Float64Array {
  const { count, predecessors, successors, timing } = graph;
  const { owners, positions } = locate(lists);
  const starts = new Float64Array(count);
  const ends = new Float64Array(count + 1);
  const waiting = positions.map((position, element) => predecessors.degree(element) + Math.min(position, 1));
  const ready = [...waiting.keys()].filter((element) => waiting[element] === 0);
  for (const element of ready) {
    const list = lists[owners[element]];
    const free = positions[element] > 0 ? ends[list[positions[element] - 1]] : 0;
    starts[element] = predecessors.latest(element, ends, Math.max(free, timing.releases[element]));
    ends[element] = starts[element] + graph.durationWith(element, owners[element]);
    for (let arc = successors.first[element]; arc < successors.first[element + 1]; arc++) {
      if (--waiting[successors.targets[arc]] === 0) ready.push(successors.targets[arc]);
    }
    if (positions[element] + 1 < list.length && --waiting[list[positions[element] + 1]] === 0)
      ready.push(list[positions[element] + 1]);
  }
  return starts;
}
