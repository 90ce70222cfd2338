import { TIME_TOLERANCE } from "../../engine/precedence/kernel/contract.ts";
import { topologicalOrder } from "../../engine/precedence/topological-order.ts";
import { type Faults, listSome, quote } from "../../input/faults.ts";
import { brief } from "../../input/numbers.ts";
import { HORIZON_YEARS } from "./clock.ts";
import { familyLeftOn, leastWorkBefore } from "./first-setup.ts";
import { nameAt } from "./input.ts";
import { type Choice, type Operation, type Period, releaseOf, type ShopProblem } from "./problem.ts";

/** Drops the machines on which an operation could never run, and refuses what can be seen to have no schedule. */
export function narrowChoices(problem: ShopProblem, faults: Faults): void {
  const { operations, machines, clock } = problem;
  if (clock.horizon === Infinity && operations.every(({ pinnedStart }) => pinnedStart === undefined)) return;
  const busyUntil = machines.map(() => 0);
  for (const { frozen, choices } of operations) {
    if (frozen && choices.length > 0)
      busyUntil[choices[0].machine] = Math.max(busyUntil[choices[0].machine], frozen.busyUntil);
  }
  const readies = operations.map((operation) => releaseOf(problem, operation));
  const blockers = new Map<number, number>();
  const pinnedRuns = machines.map((): (Period & { index: number })[] => []);

  for (const index of topologicalOrder(operations.length, (index) => operations[index].successors)) {
    const operation = operations[index];
    const { pinnedStart, frozen } = operation;
    let end = frozen?.run?.end;
    if (operation.choices.length === 0) continue;
    if (end === undefined) {
      const pin = pinnedStart === undefined ? "" : ` is pinned to ${clock.write(pinnedStart)}, but`;
      const tooEarly = pinnedStart !== undefined && readies[index] - pinnedStart > TIME_TOLERANCE;
      const runs = operation.choices.map((choice) =>
        earliestRun(problem, operation, choice, pinnedStart ?? readies[index], busyUntil[choice.machine]),
      );
      const possible = runs.filter((run) => typeof run !== "string");
      if (tooEarly) {
        const blocker = blockers.get(index);
        const cause = blocker === undefined ? "" : `, as it waits for ${nameAt(problem, blocker)}`;
        faults.add("", `${nameAt(problem, index)}${pin} cannot start before ${clock.write(readies[index])}${cause}`);
      } else if (possible.length === 0)
        faults.add("", `${nameAt(problem, index)}${pin} ${listSome(runs.map(String), ", and ")}`);
      if (possible.length === 0) continue;
      operation.choices = operation.choices.filter((_, at) => typeof runs[at] !== "string");
      end = possible.reduce((earliest, run) => Math.min(earliest, run.end), Infinity);
      if (pin && possible.length === 1) pinnedRuns[operation.choices[0].machine].push({ ...possible[0], index });
    }
    for (const next of operation.successors) {
      const ready = end + (operation.waits?.get(next) ?? 0);
      if (ready <= readies[next]) continue;
      readies[next] = ready;
      blockers.set(next, index);
    }
  }

  for (const [machine, runs] of pinnedRuns.entries()) {
    for (const [at, run] of runs.sort((a, b) => a.start - b.start || a.end - b.end).entries()) {
      if (at === 0 || runs[at - 1].end - run.start <= TIME_TOLERANCE) continue;
      const [first, second] = [runs[at - 1], run].map(
        ({ index, start, end }) => `${nameAt(problem, index)} (${clock.write(start)} to ${clock.write(end)})`,
      );
      faults.add("", `the pins of ${first} and ${second} clash on machine ${quote(machines[machine].id)}`);
    }
  }
  faults.throwIfAny();
}

/** Or else why there is none. */
function earliestRun(
  problem: ShopProblem,
  operation: Operation,
  { machine, duration }: Choice,
  ready: number,
  busyUntil: number,
): Period | string {
  const { machines, clock } = problem;
  const { pauses = false, pinnedStart } = operation;
  const { id, calendar } = machines[machine];
  const longest = calendar.shifts?.longest ?? Infinity;
  if (!pauses && duration > longest) {
    return `takes ${brief(duration)} s on machine ${quote(id)}, whose longest shift is ${brief(longest)} s (set "pauses" to let it run over several)`;
  }
  const run = calendar.earliestRun(Math.max(ready, busyUntil), duration, pauses);
  if (run.end > clock.horizon) return `cannot end on machine ${quote(id)} within ${HORIZON_YEARS} years of the start`;
  if (pinnedStart === undefined) return run;
  if (run.start - pinnedStart > TIME_TOLERANCE)
    return `machine ${quote(id)} cannot take it before ${clock.write(run.start)}`;
  return lateSetup(problem, operation, machine, Math.max(problem.now ?? 0, busyUntil), pinnedStart) ?? run;
}

/** Why the machine, free from `free` on, cannot be set up for the operation by its pin, whatever runs before it. */
function lateSetup(
  problem: ShopProblem,
  operation: Operation,
  machine: number,
  free: number,
  pin: number,
): string | undefined {
  const { machines, clock, setups } = problem;
  const { id, calendar, initialFamily } = machines[machine];
  const { family, frozen } = operation;
  if (!setups || family === undefined || frozen) return undefined;
  const fits = (work: number): boolean => calendar.earliestRun(free, work, true).end - pin <= TIME_TOLERANCE;
  const from = problem.now === undefined ? initialFamily : familyLeftOn(problem, machine);
  const setup = setups.between(machine, from, family);
  if (fits(setup) || fits(leastWorkBefore(problem, operation, machine, from))) return undefined;
  const end = clock.write(calendar.earliestRun(free, setup, true).end);
  const cure = `move the pin, or if the machine is already set up, give it the "initialFamily" ${quote(family)}`;
  return `machine ${quote(id)} first needs a setup of ${brief(setup)} for the family ${quote(family)}, which ends at ${end}; ${from === initialFamily ? cure : "move the pin"}`;
}
