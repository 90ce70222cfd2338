import { tidy } from "../formats/numbers.ts";
import type { Assignment } from "../model/assignment.ts";
import type { ListedOperation } from "./listed-schedule.ts";
import { scheduleOf } from "./model.ts";
import { durationOn, type ShopProblem } from "./problem.ts";

export interface ShopPlan {
  model: "jobshop";
  makespan: number;
  lowerBound: number;
  /** How far above the lower bound the makespan is, as a fraction of the bound. */
  gap: number;
  optimal: boolean;
  operations: ListedOperation[];
  jobs: { id: string; completion: number }[];
  machines: { id: string; busy: number; utilisation: number }[];
  criticalPath: { job: string; operation: string }[];
}

export function describeSchedule(problem: ShopProblem, assignment: Assignment): ShopPlan {
  const schedule = scheduleOf(problem, assignment);
  const [makespan, lowerBound] = [tidy(schedule.makespan), tidy(schedule.lowerBound)];
  const completions = problem.jobs.map(() => 0);
  const busy = problem.machines.map(() => 0);
  const machineOf = new Int32Array(problem.operations.length);
  for (const [machine, list] of assignment.lists.entries()) for (const index of list) machineOf[index] = machine;
  const operations = problem.operations.map(({ id, job }, index) => {
    const machine = machineOf[index];
    const duration = durationOn(problem.operations[index], machine) ?? 0;
    const [start, end] = [tidy(schedule.starts[index]), tidy(schedule.starts[index] + duration)];
    completions[job] = Math.max(completions[job], end);
    busy[machine] += duration;
    return { job: problem.jobs[job].id, operation: id, machine: problem.machines[machine].id, start, end };
  });
  return {
    model: "jobshop",
    makespan,
    lowerBound,
    gap: fraction(makespan - lowerBound, lowerBound),
    optimal: makespan <= lowerBound,
    operations,
    jobs: problem.jobs.map(({ id }, job) => ({ id, completion: completions[job] })),
    machines: problem.machines.map(({ id }, at) => ({
      id,
      busy: tidy(busy[at]),
      utilisation: fraction(busy[at], makespan),
    })),
    criticalPath: schedule.criticalPath.map((index) => ({
      job: operations[index].job,
      operation: operations[index].operation,
    })),
  };
}

function fraction(part: number, whole: number): number {
  return whole > 0 ? Number((part / whole).toFixed(6)) : 0;
}
