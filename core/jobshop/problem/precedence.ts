import type { Operation } from "./problem.ts";

type Linked = Pick<Operation, "successors">;

/** Each operation after all of its predecessors. Those on or behind a cycle are missing. */
export function topologicalOrder(operations: readonly Linked[]): number[] {
  const waitingFor = new Uint32Array(operations.length);
  for (const { successors } of operations) for (const next of successors) waitingFor[next]++;
  const order = [...operations.keys()].filter((index) => waitingFor[index] === 0);
  for (const index of order) {
    for (const next of operations[index].successors) if (--waitingFor[next] === 0) order.push(next);
  }
  return order;
}

/** The members of one precedence cycle in order, or none. */
export function findCycle(operations: readonly Linked[]): number[] {
  const order = topologicalOrder(operations);
  if (order.length === operations.length) return [];
  const ordered = new Set(order);
  // Every operation that could not be ordered waits for another such, so walking back must come round.
  const blocker = new Map<number, number>();
  for (const [index, { successors }] of operations.entries()) {
    if (!ordered.has(index)) for (const next of successors) blocker.set(next, index);
  }
  const walked = new Set<number>();
  for (let [at]: Iterable<number | undefined> = blocker.keys(); at !== undefined; at = blocker.get(at)) {
    if (walked.has(at)) return [...walked].slice([...walked].indexOf(at)).reverse();
    walked.add(at);
  }
  return [];
}
