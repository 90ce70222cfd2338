import { TIME_TOLERANCE } from "../../engine/precedence/kernel/contract.ts";
import { quote } from "../../input/faults.ts";
import { brief } from "../../input/numbers.ts";
import { durationOn, type Operation, type ShopProblem } from "./problem.ts";
import { workCalendar } from "./resources.ts";
import { setupBefore } from "./setups.ts";

/** Why the machine, free from `free` on, cannot be set up for the operation by its pin, whatever runs before it. */
export function lateSetup(
  problem: ShopProblem,
  operation: Operation,
  machine: number,
  free: number,
  pin: number,
): string | undefined {
  const { machines, clock, setups } = problem;
  const { id, calendar, initialFamily } = machines[machine];
  const { family, frozen, setupNeeds } = operation;
  if (!setups || family === undefined || frozen) return undefined;
  const from = problem.now === undefined ? initialFamily : familyLeftOn(problem, machine);
  const setup = setupBefore(problem, operation, machine, from);
  const { end } = workCalendar(problem, machine, setupNeeds).earliestRun(free, setup, true);
  if (end - pin <= TIME_TOLERANCE) return undefined;
  const detour = leastDetour(problem, operation, machine, from);
  if (detour < Infinity && calendar.earliestRun(free, detour, true).end - pin <= TIME_TOLERANCE) return undefined;
  const cure = `move the pin, or if the machine is already set up, give it the "initialFamily" ${quote(family)}`;
  return `machine ${quote(id)} first needs a setup of ${brief(setup)} for the family ${quote(family)}, which ends at ${clock.write(end)}; ${from === initialFamily ? cure : "move the pin"}`;
}

/** The family that the machine has once its frozen operations are done. */
function familyLeftOn({ operations, machines }: ShopProblem, machine: number): string | undefined {
  let last: Operation | undefined;
  for (const operation of operations) {
    const { frozen, choices, keepsFamily } = operation;
    if (frozen && !keepsFamily && choices[0]?.machine === machine && frozen.busyUntil >= (last?.frozen?.busyUntil ?? 0))
      last = operation;
  }
  return last ? last.family : machines[machine].initialFamily;
}

/**
 * The least work after which a machine with the family `from` is set up for the operation by way of others, which
 * may be quicker than the direct setup. It is a shortest path over the families, by Dijkstra's algorithm.
 */
function leastDetour(problem: ShopProblem, operation: Operation, machine: number, from: string | undefined): number {
  const setup = (before: string | undefined, after: string | undefined): number =>
    problem.setups?.between(machine, before, after) ?? 0;
  const shortest = new Map<string | undefined, number>();
  for (const other of problem.operations) {
    const duration = other === operation || other.frozen || other.keepsFamily ? undefined : durationOn(other, machine);
    if (duration !== undefined)
      shortest.set(other.family, Math.min(duration + (other.setup ?? 0), shortest.get(other.family) ?? Infinity));
  }
  let least = Infinity;
  const open = new Map([...shortest].map(([next, duration]) => [next, setup(from, next) + duration]));
  while (open.size > 0) {
    const [family, work] = [...open].reduce((a, b) => (b[1] < a[1] ? b : a));
    open.delete(family);
    shortest.delete(family);
    least = Math.min(least, work + setup(family, operation.family));
    for (const [next, duration] of shortest)
      open.set(next, Math.min(open.get(next) ?? Infinity, work + setup(family, next) + duration));
  }
  return least + (operation.setup ?? 0);
}
