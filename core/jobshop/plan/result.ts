import type { Assignment } from "../../engine/variables/assignment.ts";
import { sum, tidy } from "../../input/numbers.ts";
import { durationOn, type Placement, type ShopProblem, type Terms } from "../problem/problem.ts";
import { workCalendar } from "../problem/resources.ts";
import type { FixedParts } from "../search/model.ts";
import { listChanges, priceChanges, type ShopChange } from "./changes.ts";
import { scheduleOf } from "./schedule.ts";
import { measure } from "./terms.ts";

/** In the form of the problem's own times. */
type Time = number | string;

export interface ScheduledOperation {
  job: string;
  operation: string;
  /** Absent if it occupies none. */
  machine?: string;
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
  jobs: { id: string; completion: Time; due?: Time; lateness?: number }[];
  machines: { id: string; busy: number; setup: number; available: number; utilisation: number }[];
  criticalPath: { job: string; operation: string }[];
  /** Present where there is a starting plan. */
  changes?: ShopChange[];
}

export function describeSchedule(problem: ShopProblem, parts: FixedParts, assignment: Assignment): ShopPlan {
  const { clock, jobs, now, objective } = problem;
  const { schedule, criticalPath } = scheduleOf(problem, parts, assignment);
  const operations = new Array<ScheduledOperation>(problem.operations.length);
  const placements = problem.operations.map((_, index): Placement => ({ start: schedule.startOf(index) }));
  const machines = problem.machines.map(({ id, calendar }, machine) => {
    let [busy, setups, free] = [0, 0, now ?? 0];
    for (const [position, index] of assignment.lists[machine].entries()) {
      const operation = problem.operations[index];
      const { frozen } = operation;
      const [start, end] = [schedule.startOf(index), schedule.ends[index]];
      placements[index].machine = machine;
      const setup = frozen?.setup ?? schedule.setupOf(index);
      const setupStart =
        frozen || setup === 0
          ? frozen?.setupStart
          : (schedule.setupStartOf(index) ??
            workCalendar(problem, machine, operation.setupNeeds).latestStart(free, setup, start));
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
      busy += frozen?.run ? calendar.workBetween(start, end) : (durationOn(operation, machine) ?? 0);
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
    const [start, end] = [schedule.startOf(index), schedule.ends[index]].map((time) => clock.write(time));
    operations[index] = { job: jobs[job].id, operation: id, start, end, setup: 0, position: 0, frozen: frozen && true };
  }

  const changeCost = priceChanges(problem, placements);
  const { terms, cost, completions } = measure(
    problem,
    schedule.ends,
    sum(machines, ({ setup }) => setup),
    changeCost,
  );
  const { earliness, ...usual } = terms;
  const pastSetups = sum(problem.operations, ({ frozen }) => frozen?.setup ?? 0);
  const lowerBound = tidy(parts.lowerBound + objective.setupTime * pastSetups);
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
    })),
    machines,
    criticalPath: criticalPath.map((index) => ({ job: operations[index].job, operation: operations[index].operation })),
    changes: listChanges(problem, placements),
  };
}

function fraction(part: number, whole: number): number {
  return whole > 0 ? Number((part / whole).toFixed(6)) : 0;
}
