import { criticalPath } from "../../engine/precedence/critical-path.ts";
import { Schedule } from "../../engine/precedence/schedule.ts";
import type { Assignment } from "../../engine/variables/assignment.ts";
import { ListVariable } from "../../engine/variables/list-variable.ts";
import { ScalarVariable } from "../../engine/variables/scalar-variable.ts";
import { Variables } from "../../engine/variables/variables.ts";
import { Faults, quote } from "../../input/faults.ts";
import { InputError } from "../../input/input-error.ts";
import { HORIZON_YEARS } from "../problem/clock.ts";
import { nameAt } from "../problem/input.ts";
import type { ShopProblem } from "../problem/problem.ts";
import type { FixedParts } from "../search/model.ts";

/** The earliest times that the machines' orders allow. It throws rather than show a schedule that breaks a rule. */
export function scheduleOf(
  problem: ShopProblem,
  { graph }: FixedParts,
  assignment: Assignment,
): { schedule: Schedule; criticalPath: number[] } {
  const { operations, machines, clock } = problem;
  const lists = new ListVariable(machines.length, operations.length);
  new Variables(lists, new ScalarVariable([])).assign(assignment);
  const schedule = new Schedule(graph, lists);
  lists.stale.addAll();
  schedule.refresh(lists.stale);
  if (schedule.hasCycle || lists.assignedCount !== operations.length) throw new Error("The plan is no whole schedule");
  if (schedule.makespan > clock.horizon) {
    throw new InputError(
      `the best schedule found ends more than ${HORIZON_YEARS} years after the start; durations are in seconds`,
    );
  }

  const faults = new Faults("The best schedule found");
  for (const index of graph.timing.pinned) {
    const [pin, start] = [graph.timing.releases[index], schedule.startOf(index)];
    if (!clock.isBefore(pin, start)) continue;
    const [, blocker] = faults.full ? [] : criticalPath(schedule, lists, index);
    const cause = blocker === undefined ? "its setup" : nameAt(problem, blocker);
    const where = `on machine ${quote(machines[lists.ownerOf[index]].id)}`;
    const outcome = `starts at ${clock.write(start)} ${where}, after ${cause}`;
    faults.add(
      "",
      `${nameAt(problem, index)} is pinned to ${clock.write(pin)}, but ${outcome}; move the pin, or search for longer`,
    );
  }
  faults.throwIfAny();

  const last = graph.sinks.find((index) => schedule.ends[index] === schedule.makespan);
  return { schedule, criticalPath: last === undefined ? [] : criticalPath(schedule, lists, last).reverse() };
}
