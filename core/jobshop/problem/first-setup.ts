import { durationOn, type Operation, type ShopProblem } from "./problem.ts";

/** The family that the machine has once its frozen operations are done. */
export function familyLeftOn({ operations, machines }: ShopProblem, machine: number): string | undefined {
  let last: Operation | undefined;
  for (const operation of operations) {
    const { frozen, choices, keepsFamily } = operation;
    if (frozen && !keepsFamily && choices[0]?.machine === machine && frozen.busyUntil >= (last?.frozen?.busyUntil ?? 0))
      last = operation;
  }
  return last ? last.family : machines[machine].initialFamily;
}

/**
 * The least work after which a machine with the family `from` is set up for the operation. Another operation on the way
 * may be quicker than the direct setup, so this is a shortest path over the families, by Dijkstra's algorithm.
 */
export function leastWorkBefore(
  problem: ShopProblem,
  operation: Operation,
  machine: number,
  from: string | undefined,
): number {
  const setup = (before: string | undefined, after: string | undefined): number =>
    problem.setups?.between(machine, before, after) ?? 0;
  const shortest = new Map<string | undefined, number>();
  for (const other of problem.operations) {
    const duration = other === operation || other.frozen ? undefined : durationOn(other, machine);
    if (duration !== undefined) shortest.set(other.family, Math.min(duration, shortest.get(other.family) ?? Infinity));
  }
  let least = Infinity;
  const open = new Map([[from, 0]]);
  while (open.size > 0) {
    const [family, work] = [...open].reduce((a, b) => (b[1] < a[1] ? b : a));
    open.delete(family);
    shortest.delete(family);
    least = Math.min(least, work + setup(family, operation.family));
    for (const [next, duration] of shortest)
      open.set(next, Math.min(open.get(next) ?? Infinity, work + setup(family, next) + duration));
  }
  return least;
}
