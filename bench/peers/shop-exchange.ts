import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "csv-stringify/sync";
import { sum } from "../../core/input/numbers.ts";
import { SCHEDULE_COLUMNS } from "../../core/jobshop/formats/plan-table.ts";
import { MachineCalendar } from "../../core/jobshop/problem/calendar.ts";
import type { ShopInput } from "../../core/jobshop/problem/input.ts";
import { type Machine, optionsOf, type ShopProblem } from "../../core/jobshop/problem/problem.ts";
import { followsCalendar, fullCapacity } from "../../core/jobshop/problem/resources.ts";
import { familiesOf } from "../../core/jobshop/problem/setups.ts";
import { type Exchange, featuresOf } from "./exchange.ts";

type PeerRow = [operation: number, machine: number, start: number, end: number];

const UNMODELLED = ["pinnedStart", "release", "setup", "setupNeeds", "overlaps", "sameMachine", "keepsFamily"] as const;

/** A shop, with times counted from its start. Its plan file is JSON or CSV. */
export function shopExchange({ data }: ShopInput, isJson: boolean): Exchange {
  const { machines, jobs, operations, resources = [], objective, clock } = data;
  const hasGaps = machines.some(({ calendar }) => calendar.hasGaps);
  const durations = operations.flatMap((operation) => optionsOf(operation).map(({ duration }) => duration));
  return {
    features: featuresOf({
      shop: true,
      "rare rules":
        data.now !== undefined ||
        data.changeCosts !== undefined ||
        objective.earliness > 0 ||
        jobs.some(({ deadline }) => deadline !== undefined) ||
        resources.some((resource) => followsCalendar(resource) || !Number.isInteger(fullCapacity(resource))) ||
        operations.some(
          (operation) =>
            UNMODELLED.some((key) => operation[key] !== undefined) ||
            (operation.maxWaits && hasGaps) ||
            operation.needs?.some(({ units }) => !Number.isInteger(units)),
        ) ||
        !durations.every(Number.isInteger) ||
        (durations.includes(0) && hasGaps),
    }),
    write: (folder) => writeFileSync(join(folder, "problem.json"), JSON.stringify(describeShop(data))),
    planText(plan) {
      const rows = (plan as PeerRow[]).map(([at, machine, start, end]) => ({
        job: jobs[operations[at].job].id,
        operation: operations[at].id,
        machine: machines.at(machine)?.id,
        start: clock.write(start),
        end: clock.write(end),
      }));
      return isJson
        ? JSON.stringify({ operations: rows })
        : stringify(rows, { header: true, columns: [...SCHEDULE_COLUMNS] });
    },
  };
}

/** What occupies no machine is on one more, which takes any number of operations at a time. */
function describeShop(problem: ShopProblem): object {
  const { jobs, operations, resources = [], setups, objective } = problem;
  const nowhere = problem.machines.length;
  const machines: Machine[] = [...problem.machines, { id: "", calendar: MachineCalendar.always }];
  const families = [undefined, ...familiesOf(operations)];
  const tables = machines.map(({ initialFamily }, machine) => {
    const row = (from?: string): number[] =>
      families.map((to) => (machine === nowhere ? 0 : (setups?.between(machine, from, to) ?? 0)));
    return { firstSetups: row(initialFamily), setups: families.map(row) };
  });
  const longestSetup = tables
    .flatMap((table) => [table.firstSetups, ...table.setups].flat())
    .reduce((a, b) => Math.max(a, b));
  const oneAfterAnother = sum(
    operations,
    (operation) =>
      longestSetup +
      Math.max(...optionsOf(operation).map(({ duration }) => duration)) +
      Math.max(0, ...(operation.waits?.values() ?? [])),
  );
  const horizon = jobs.reduce((latest, { release = 0 }) => Math.max(latest, release), 0) + oneAfterAnother;
  return {
    model: "shop",
    objective,
    horizon,
    nowhere,
    capacities: resources.map(fullCapacity),
    machines: machines.map(({ calendar }, at) => ({ ...tables[at], periods: openPeriods(calendar, horizon) })),
    jobs: jobs.map(({ weight, release = 0, due = null }) => ({ weight, release, due })),
    operations: operations.map(
      ({ job, choices, duration, needs = [], successors, waits, maxWaits = [], family, pauses = false }) => ({
        job,
        choices: choices.length > 0 ? choices : [{ machine: nowhere, duration }],
        needs,
        maxWaits: [...maxWaits],
        successors: successors.map((successor) => [successor, waits?.get(successor) ?? 0]),
        family: families.indexOf(family),
        pauses,
      }),
    ),
  };
}

/** Enough periods for twice the work, as an operation that may not pause can waste the end of one. */
function openPeriods(calendar: MachineCalendar, work: number): [start: number, end: number][] {
  const periods: [number, number][] = [];
  let left = 2 * work;
  for (const { start, end } of calendar.periods(0)) {
    periods.push([start, end]);
    left -= end - start;
    if (left <= 0) break;
  }
  return periods;
}
