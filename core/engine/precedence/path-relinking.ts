import { NONE } from "../variables/list-variable.ts";
import type { Random } from "../variables/random.ts";
import type { Schedule } from "./schedule.ts";

type Lists = readonly (readonly number[])[];

/** What an element with another owner adds to a distance, in positions. */
const OWNER_DISTANCE = 4;

/** How far all elements stand from their positions in the other schedule. */
export function distanceBetween(first: Lists, second: Lists, count: number): number {
  const { owners, positions } = locate(first, count);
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
 * owners. Both schedules keep the fixed arcs, so the blend does, and it keeps every order that they agree on. Each of
 * `jobs` takes all its times and owners from one of the two instead.
 */
export function scheduleBetween(
  schedule: Schedule,
  first: Lists,
  second: Lists,
  random: Random,
  jobs: Lists = [],
): number[][] {
  const { count } = schedule.graph;
  const share = 0.3 + 0.4 * random.fraction();
  const [firstStarts, secondStarts] = [schedule.startsWith(first), schedule.startsWith(second)];
  const [firstOwners, secondOwners] = [locate(first, count).owners, locate(second, count).owners];
  const shares = new Float64Array(count).fill(share);
  for (const job of jobs) {
    const whole = Number(random.chance(share));
    for (const element of job) shares[element] = whole;
  }
  const blend = shares.map((own, element) => own * firstStarts[element] + (1 - own) * secondStarts[element]);
  const lists = schedule.graph.frozenLists.map((list) => [...list]);
  const frozen = new Set(lists.flat());
  // The sort is stable, so elements that start together stay in the order of the fixed arcs.
  for (const element of [...schedule.graph.order].sort((a, b) => blend[a] - blend[b])) {
    if (!frozen.has(element))
      lists[random.chance(shares[element]) ? firstOwners[element] : secondOwners[element]]?.push(element);
  }
  return lists;
}

function locate(lists: Lists, count: number): { owners: Int32Array; positions: Int32Array } {
  const owners = new Int32Array(count).fill(NONE);
  const positions = new Int32Array(count);
  lists.forEach((list, owner) => {
    for (let position = 0; position < list.length; position++) {
      owners[list[position]] = owner;
      positions[list[position]] = position;
    }
  });
  return { owners, positions };
}
