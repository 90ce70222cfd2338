import { Faults, listSome } from "../../input/faults.ts";
import { narrowChoices } from "./feasibility.ts";
import { freezeRuns, freezeSetups, rowsWithPins } from "./freeze.ts";
import { operationName, type ShopInput } from "./input.ts";
import { dropMissedWaits, dropPassedDeadlines, dropSplitGroups } from "./lapses.ts";
import { type ListedOperation, placementsOf, resolveSchedule } from "./listed-schedule.ts";
import { shareChoices } from "./machine-groups.ts";
import type { ShopProblem } from "./problem.ts";
import { startingSequences } from "./starting-sequences.ts";

/**
 * Readies a shop for solving: freezes what began before `now`, refuses what cannot be scheduled, and makes the earlier
 * schedule, if there is one, the start. `name` is the problem's, and `planName` that schedule's.
 */
export function startShopFrom(
  input: ShopInput,
  listed: readonly ListedOperation[],
  name: string,
  planName: string,
): void {
  const { data: problem } = input;
  const warn = (cause: string, names: string[]): void => {
    if (names.length > 0) input.warnings.push(`${planName}: ${cause}: ${listSome(names)}`);
  };
  includePast(problem, listed);
  const { rows: listedRows, unknown, repeated } = resolveSchedule(problem, listed, planName);
  warn(
    "dropped from the starting plan, as not in the problem",
    unknown.map(({ job, operation }) => operationName(job, operation)),
  );
  const faults = new Faults(planName);
  for (const operation of repeated) faults.add("", `the starting plan holds ${operation} twice`);
  const rows = rowsWithPins(problem, listedRows);
  freezeRuns(problem, rows, faults, warn);
  faults.throwIfAny();
  dropPassedDeadlines(problem, warn);
  dropSplitGroups(problem, warn);
  if (listedRows.some(Boolean)) {
    problem.earlier = placementsOf(listedRows);
    problem.dropped = unknown.map(({ job, operation, machine, start }) => ({
      job,
      operation,
      machine: machine ?? undefined,
      start: start.written,
    }));
  } else if (problem.changeCosts)
    input.warnings.push(`${name}: "changeCosts" has no effect, as there is no starting plan`);
  narrowChoices(problem, new Faults(name));
  if (!problem.earlier && !problem.operations.some(({ frozen }) => frozen)) return;
  problem.startingSequences = startingSequences(problem, rows);
  freezeSetups(problem, rows, problem.startingSequences, warn);
  // This finds no fault, as the starting sequences have each group on one machine.
  shareChoices(problem, faults);
  dropMissedWaits(problem, warn);
}

/** No time is negative, so the shop's start moves back to the first thing that has begun. */
function includePast(problem: ShopProblem, listed: readonly ListedOperation[]): void {
  const { clock, jobs, operations } = problem;
  if (problem.now === undefined) return;
  const times = listed
    .flatMap(({ start, setupStart }) => [start, setupStart ?? start])
    .filter((time) => clock.accepts(time));
  const earliestRow = times.reduce((earliest, time) => Math.min(earliest, clock.read(time)), 0);
  // A whole number keeps fractions as they were.
  const by = -Math.floor(
    operations.reduce((earliest, { pinnedStart = 0 }) => Math.min(earliest, pinnedStart), earliestRow),
  );
  if (by === 0) return;
  clock.origin -= by;
  problem.now += by;
  for (const job of jobs) {
    if (job.release !== undefined) job.release += by;
    if (job.due !== undefined) job.due += by;
    if (job.deadline !== undefined) job.deadline += by;
  }
  for (const operation of operations) {
    if (operation.pinnedStart !== undefined) operation.pinnedStart += by;
    if (operation.release !== undefined) operation.release += by;
  }
}
