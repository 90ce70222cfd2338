import { findBreaches } from "../../engine/precedence/breaches.ts";
import { criticalPath } from "../../engine/precedence/critical-path.ts";
import { Schedule } from "../../engine/precedence/schedule.ts";
import { timeCountOf } from "../../engine/precedence/timetable.ts";
import type { Assignment } from "../../engine/variables/assignment.ts";
import { ListVariable } from "../../engine/variables/list-variable.ts";
import { ScalarVariable } from "../../engine/variables/scalar-variable.ts";
import { TimeVariable } from "../../engine/variables/time-variable.ts";
import { Variables } from "../../engine/variables/variables.ts";
import { Faults, quote } from "../../input/faults.ts";
import { InputError } from "../../input/input-error.ts";
import { brief } from "../../input/numbers.ts";
import { HORIZON_YEARS } from "../problem/clock.ts";
import { nameAt } from "../problem/input.ts";
import type { ShopProblem } from "../problem/problem.ts";
import type { FixedParts } from "../search/model.ts";

/** The plan's times, or else the earliest that the machines' orders allow. It throws rather than show a schedule that breaks a rule. */
export function scheduleOf(
  problem: ShopProblem,
  { graph }: FixedParts,
  assignment: Assignment,
): { schedule: Schedule; criticalPath: number[] } {
  const { operations, machines, clock } = problem;
  const lists = new ListVariable(machines.length, operations.length);
  const times = new TimeVariable(timeCountOf(graph.timetableRules));
  new Variables(lists, new ScalarVariable([]), times).assign(assignment);
  const schedule = new Schedule(graph, lists, times);
  lists.stale.addAll();
  schedule.refresh(lists.stale);
  if (schedule.hasCycle || lists.assignedCount !== graph.ownedCount) throw new Error("The plan is no whole schedule");
  if (schedule.makespan > clock.horizon) {
    throw new InputError(
      `the best schedule found ends more than ${HORIZON_YEARS} years after the start; durations are in seconds`,
    );
  }

  const faults = new Faults("The best schedule found");
  findBreaches(schedule, lists, (rule, amount, index, other = index) => {
    const [, blocker] = faults.full ? [] : criticalPath(schedule, lists, index);
    const cause =
      blocker !== undefined ? nameAt(problem, blocker) : schedule.setupOf(index) > 0 ? "its setup" : undefined;
    const machine = machines[lists.ownerOf[index]];
    const where = `${machine ? ` on machine ${quote(machine.id)}` : ""}${cause ? `, after ${cause}` : ""}`;
    const [name, start, end] = [nameAt(problem, index), schedule.startOf(index), schedule.ends[index]];
    const fault = {
      "missed pin": () =>
        `${name} is pinned to ${clock.write(graph.timing.releases[index])}, but starts at ${clock.write(start)}${where}; move the pin`,
      "missed deadline": () =>
        `${name} has the deadline ${clock.write(graph.timing.deadlines[index])}, but ends at ${clock.write(end)}${where}; move the deadline`,
      "wait too long": () =>
        `${name} waits ${brief(amount)} longer than it may after ${nameAt(problem, other)}; allow a longer wait`,
      "not on one machine": () => `${name} is not on the machine of ${nameAt(problem, other)}; use the default search`,
    }[rule];
    faults.add("", `${fault()}, or search for longer`);
  });
  faults.throwIfAny();

  const last = graph.sinks.find((index) => schedule.ends[index] === schedule.makespan);
  return { schedule, criticalPath: last === undefined ? [] : criticalPath(schedule, lists, last).reverse() };
}
