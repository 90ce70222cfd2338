import { tidy } from "../../input/numbers.ts";
import type { Placement, ShopProblem } from "../problem/problem.ts";

/** How one operation differs from the starting plan. One that has `moved` is on another machine. */
export interface ShopChange {
  job: string;
  operation: string;
  change: "added" | "dropped" | "moved" | "retimed";
  before?: Slot;
  after?: Slot;
}

interface Slot {
  machine?: string;
  start: number | string;
}

/** What `changeCosts` charges for a schedule that has each operation so. */
export function priceChanges(problem: ShopProblem, placements: readonly (Placement | undefined)[]): number {
  const { operations, earlier = [], changeCosts, clock } = problem;
  if (!changeCosts) return 0;
  let cost = 0;
  for (const [index, before] of earlier.entries()) {
    const after = placements[index];
    if (!before || !after || operations[index].frozen) continue;
    if (before.machine !== undefined && before.machine !== after.machine) cost += changeCosts.machine;
    if (clock.differ(before.start, after.start)) cost += changeCosts.time * Math.abs(after.start - before.start);
  }
  return tidy(cost);
}

/** In the order of the problem's operations, and then those that it no longer has. */
export function listChanges(problem: ShopProblem, placements: readonly Placement[]): ShopChange[] {
  const { jobs, operations, machines, earlier = [], dropped = [], clock } = problem;
  const machineOf = ({ machine, lostMachine }: Placement): string | undefined =>
    machine === undefined ? lostMachine : machines[machine].id;
  const write = (placement?: Placement): Slot | undefined =>
    placement && { machine: machineOf(placement), start: clock.write(placement.start) };
  const changes = operations.flatMap(({ id, job }, index): ShopChange[] => {
    const [before, after] = [earlier[index], placements[index]];
    const listed = (change: ShopChange["change"]): ShopChange[] => [
      { job: jobs[job].id, operation: id, change, before: write(before), after: write(after) },
    ];
    if (!before) return listed("added");
    if (machineOf(before) !== machineOf(after)) return listed("moved");
    return clock.differ(before.start, after.start) ? listed("retimed") : [];
  });
  return changes.concat(
    dropped.map(({ job, operation, ...before }) => ({ job, operation, change: "dropped", before })),
  );
}
