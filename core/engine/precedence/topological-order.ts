/** The members of a graph are numbered from 0. */
export type SuccessorsOf = (member: number) => Iterable<number>;

/** Each member after all of its predecessors, by Kahn's algorithm. Those on or behind a cycle are missing. */
export function topologicalOrder(count: number, successorsOf: SuccessorsOf): number[] {
  const waiting = new Uint32Array(count);
  for (let member = 0; member < count; member++) for (const next of successorsOf(member)) waiting[next]++;
  const order = [...waiting.keys()].filter((member) => waiting[member] === 0);
  for (const member of order) for (const next of successorsOf(member)) if (--waiting[next] === 0) order.push(next);
  return order;
}

/** The members of one cycle in order, or none. */
export function findCycle(count: number, successorsOf: SuccessorsOf): number[] {
  const order = topologicalOrder(count, successorsOf);
  if (order.length === count) return [];
  const ordered = new Set(order);
  // Every member that could not be ordered waits for another such, so walking back must come round.
  const blocker = new Map<number, number>();
  for (let member = 0; member < count; member++) {
    if (!ordered.has(member)) for (const next of successorsOf(member)) blocker.set(next, member);
  }
  const walked = new Set<number>();
  for (let [at]: Iterable<number | undefined> = blocker.keys(); at !== undefined; at = blocker.get(at)) {
    if (walked.has(at)) return [...walked].slice([...walked].indexOf(at)).reverse();
    walked.add(at);
  }
  return [];
}
