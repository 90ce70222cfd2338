import type { Assignment } from "../../engine/variables/assignment.ts";
import { sum, tidy } from "../../input/numbers.ts";
import type { Task } from "../problem/loads.ts";
import { durationOn, type ShopProblem, type Terms } from "../problem/problem.ts";
import { workCalendar } from "../problem/resources.ts";
import type { FixedParts } from "../search/model.ts";
import { listChanges, priceChanges, type ShopChange } from "./changes.ts";
import { type HoldUp, HoldUps } from "./hold-ups.ts";
import { scheduleOf } from "./schedule.ts";
import { measure } from "./terms.ts";
import { describeResources, fraction, type ResourceUsage } from "./usage.ts";

/** In the form of the problem's own times. */
type Time = number | string;

export interface ScheduledOperation {
  job: string;
  operation: string;
  /** Absent if it occupies none. The type leaves that out, so that programs for shops of machines alone still compile. */
  machine: string;
  start: Time;
  end: Time;
  setup: number;
  /** Present where there is a setup. */
  setupStart?: Time;
  /** Its turn on its machine, from 0. */
  position: number;
  frozen?: true;
}

export interface ShopPlan extends Omit<Terms, "earliness"> {
  model: "jobshop";
  /** The objective's weighted sum of the terms. */
  cost: number;
  /** Present where the objective counts it. */
  earliness?: number;
  /** What `changeCosts` adds to the cost, where it is given. */
  costs?: { changes: number };
  lowerBound: number;
  /** The share of the cost that lies above the lower bound. */
  gap: number;
  optimal: boolean;
  start: Time;
  end: Time;
  now?: Time;
  operations: ScheduledOperation[];
  jobs: { id: string; completion: Time; due?: Time; lateness?: number; heldUp?: HoldUp }[];
  machines: { id: string; busy: number; setup: number; available: number; utilisation: number }[];
  /** Present where the problem has any. */
  resources?: ResourceUsage[];
  criticalPath: { job: string; operation: string }[];
  /** Present where there is a starting plan. */
  changes?: ShopChange[];
}

export function describeSchedule(problem: ShopProblem, parts: FixedParts, assignment: Assignment): ShopPlan {
  const { clock, jobs, now, objective } = problem;
  const { schedule, criticalPath } = scheduleOf(problem, parts, assignment);
  const operations = new Array<ScheduledOperation>(problem.operations.length);
  const runs = problem.operations.map(
    (_, index): Task => ({ index, machine: undefined, start: schedule.startOf(index), end: schedule.ends[index] }),
  );
  const setupTasks: Task[] = [];
  const machines = problem.machines.map(({ id, calendar }, machine) => {
    let [busy, setups, free] = [0, 0, now ?? 0];
    for (const [position, index] of assignment.lists[machine].entries()) {
      const operation = problem.operations[index];
      const { frozen } = operation;
      const { start, end } = runs[index];
      runs[index].machine = machine;
      const setup = frozen?.setup ?? schedule.setupOf(index);
      const setupCalendar = workCalendar(problem, machine, operation.setupNeeds);
      const setupStart =
        frozen || setup === 0
          ? frozen?.setupStart
          : (schedule.setupStartOf(index) ?? setupCalendar.latestStart(free, setup, start));
      if (setupStart !== undefined) {
        const setupEnd = Math.min(start, setupCalendar.earliestRun(setupStart, setup, true).end);
        setupTasks.push({ index, machine, isSetup: true, start: setupStart, end: setupEnd });
      }
      operations[index] = {
        job: jobs[operation.job].id,
        operation: operation.id,
        machine: id,
        start: clock.write(start),
        end: clock.write(end),
        setup,
        setupStart: setupStart === undefined ? undefined : clock.write(setupStart),
        position,
        frozen: frozen && true,
      };
      busy += frozen?.run
        ? workCalendar(problem, machine, operation.needs).workBetween(start, end)
        : (durationOn(operation, machine) ?? 0);
      setups += setup;
      free = Math.max(free, end);
    }
    const available = calendar.workBetween(0, schedule.makespan);
    return {
      id,
      busy: tidy(busy),
      setup: tidy(setups),
      available: tidy(available),
      utilisation: fraction(busy, available),
    };
  });
  for (const [index, { job, id, choices, frozen }] of problem.operations.entries()) {
    if (choices.length > 0) continue;
    const [start, end] = [runs[index].start, runs[index].end].map((time) => clock.write(time));
    const row = { job: jobs[job].id, operation: id, start, end, setup: 0, position: 0, frozen: frozen && true };
    operations[index] = row as ScheduledOperation;
  }

  const changeCost = priceChanges(problem, runs);
  const { terms, cost, completions } = measure(
    problem,
    schedule.ends,
    sum(machines, ({ setup }) => setup),
    changeCost,
  );
  const { earliness, ...usual } = terms;
  const pastSetups = sum(problem.operations, ({ frozen }) => frozen?.setup ?? 0);
  const lowerBound = tidy(parts.lowerBound + objective.setupTime * pastSetups);
  const isLate = jobs.map(({ due }, job) => due !== undefined && clock.isBefore(due, completions[job]));
  const holdUps = isLate.includes(true) ? new HoldUps(problem, runs, setupTasks) : undefined;
  return {
    model: "jobshop",
    cost,
    lowerBound,
    gap: fraction(cost - lowerBound, cost),
    optimal: cost <= lowerBound,
    ...usual,
    ...(objective.earliness > 0 && { earliness }),
    ...(problem.changeCosts && { costs: { changes: changeCost } }),
    start: clock.write(0),
    end: clock.write(schedule.makespan),
    now: now === undefined ? undefined : clock.write(now),
    operations,
    jobs: jobs.map(({ id, due }, job) => ({
      id,
      completion: clock.write(completions[job]),
      ...(due !== undefined && { due: clock.write(due), lateness: tidy(tidy(completions[job]) - tidy(due)) }),
      ...(isLate[job] && { heldUp: holdUps?.of(job) }),
    })),
    machines,
    ...(problem.resources && { resources: describeResources(problem, [...runs, ...setupTasks], schedule.makespan) }),
    criticalPath: criticalPath.map((index) => ({ job: operations[index].job, operation: operations[index].operation })),
    ...(problem.earlier && { changes: listChanges(problem, runs) }),
  };
}
