import { topologicalOrder } from "../../engine/precedence/topological-order.ts";
import { compareRows, durationIn, type Row } from "./listed-schedule.ts";
import { machineGroups } from "./machine-groups.ts";
import { durationOn, releaseOf, type ShopProblem } from "./problem.ts";

/** Enough to come after a time in an order, even among the largest times. */
const justAfter = (time: number): number => time + Math.max(1e-9, 1e-15 * time);

/**
 * Each machine's earlier order, as far as precedence allows. An operation that is new, or has lost its machine, comes
 * as early as its job lets it, on the machine that has least to do. Each group stays on one machine.
 */
export function startingSequences(problem: ShopProblem, rows: readonly (Row | undefined)[]): number[][] {
  const { operations, machines, now = 0 } = problem;
  const kept = operations.map((operation, index) => {
    const row = rows[index];
    const isAllowed = row && durationIn(operation, row) !== undefined;
    return isAllowed ? { ...row, ...operation.frozen?.run } : undefined;
  });
  const groupMachines = new Map<number | undefined, number | undefined>();
  for (const group of machineGroups(problem)) {
    const begins = (index: number): number => kept[index]?.setupStart ?? kept[index]?.start ?? Infinity;
    const first = group.reduce((a, b) => (begins(b) < begins(a) ? b : a));
    const machine = kept[first]?.machine;
    groupMachines.set(operations[first].sameMachine, machine);
    for (const index of group) if (kept[index]?.machine !== machine) kept[index] = undefined;
  }
  // What has begun is in its place already, whatever it should have waited for.
  const arcs = operations.map(({ successors }) => ({
    successors: successors.filter((next) => !operations[next].frozen),
  }));
  const byPrecedence = topologicalOrder(operations.length, (index) => operations[index].successors);
  const earlier = machines.map((): { index: number; row: Row }[] => []);
  for (const index of byPrecedence) {
    const row = kept[index];
    if (row?.machine !== undefined) earlier[row.machine].push({ index, row });
  }

  const loads = machines.map(() => 0);
  const takenUntil = machines.map(() => now);
  const withMachines = arcs.map(({ successors }) => ({ successors: [...successors] }));
  for (const [machine, queue] of earlier.entries()) {
    for (const [at, { index, row }] of queue.sort((a, b) => compareRows(a.row, b.row)).entries()) {
      if (at > 0) withMachines[queue[at - 1].index].successors.push(index);
      if (row.start >= now) loads[machine] += durationOn(operations[index], machine) ?? 0;
      if ((row.setupStart ?? now) < now) takenUntil[machine] = Math.max(takenUntil[machine], justAfter(row.start));
    }
  }
  const whole = topologicalOrder(operations.length, (index) => withMachines[index].successors);
  const begun = [
    ...earlier.flatMap((queue) => queue.map(({ index }) => index)),
    ...byPrecedence.filter((index) => operations[index].choices.length === 0),
  ].filter((index) => operations[index].frozen);
  const rest = (whole.length === operations.length ? whole : byPrecedence).filter((index) => !operations[index].frozen);
  const order = [...begun, ...rest];

  // No operation's time is before that of one it waits for, and the sort is stable: so no cycle can form.
  const times = operations.map(
    (operation, index) => kept[index]?.start ?? operation.pinnedStart ?? releaseOf(problem, operation),
  );
  const machineOf = kept.map((row) => row?.machine);
  for (const index of order) {
    let end = times[index];
    const { choices, sameMachine } = operations[index];
    if (!kept[index] && choices.length === 0) end += operations[index].duration ?? 0;
    else if (!kept[index]) {
      const { machine, duration } =
        choices.find(({ machine }) => machine === groupMachines.get(sameMachine)) ??
        choices.reduce((a, b) => (loads[b.machine] + b.duration < loads[a.machine] + a.duration ? b : a));
      if (sameMachine !== undefined) groupMachines.set(sameMachine, machine);
      machineOf[index] = machine;
      loads[machine] += duration;
      times[index] = Math.max(times[index], takenUntil[machine]);
      end = times[index] + duration;
    }
    for (const next of arcs[index].successors) {
      const row = kept[index];
      times[next] = Math.max(times[next], row && !kept[next] && row.end < Infinity ? Math.max(end, row.end) : end);
    }
  }
  const sequences = machines.map((): number[] => []);
  for (const index of order.sort((a, b) => times[a] - times[b])) {
    const machine = machineOf[index];
    if (machine !== undefined) sequences[machine].push(index);
  }
  return sequences;
}
