import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "csv-stringify/sync";
import { sum } from "../../core/input/numbers.ts";
import type { MachineCalendar } from "../../core/jobshop/problem/calendar.ts";
import type { ShopInput } from "../../core/jobshop/problem/input.ts";
import type { ShopProblem } from "../../core/jobshop/problem/problem.ts";
import { familiesOf } from "../../core/jobshop/problem/setups.ts";
import { type Exchange, featuresOf } from "./exchange.ts";

type PeerRow = [operation: number, machine: number, start: number, end: number];

/** A shop, with times counted from its start. Its plan file is JSON or CSV. */
export function shopExchange({ data }: ShopInput, isJson: boolean): Exchange {
  const { machines, jobs, operations, clock } = data;
  const durations = operations.flatMap(({ choices }) => choices.map(({ duration }) => duration));
  return {
    features: featuresOf({
      shop: true,
      "rare rules":
        data.now !== undefined ||
        operations.some(({ pinnedStart }) => pinnedStart !== undefined) ||
        !durations.every(Number.isInteger) ||
        (durations.includes(0) && machines.some(({ calendar }) => calendar.hasGaps)),
    }),
    write: (folder) => writeFileSync(join(folder, "problem.json"), JSON.stringify(describeShop(data))),
    planText(plan) {
      const rows = (plan as PeerRow[]).map(([at, machine, start, end]) => ({
        job: jobs[operations[at].job].id,
        operation: operations[at].id,
        machine: machines[machine].id,
        start: clock.write(start),
        end: clock.write(end),
      }));
      return isJson ? JSON.stringify({ operations: rows }) : stringify(rows, { header: true });
    },
  };
}

function describeShop({ machines, jobs, operations, setups, objective }: ShopProblem): object {
  const families = [undefined, ...familiesOf(operations)];
  const tables = machines.map(({ initialFamily }, machine) => {
    const row = (from?: string): number[] => families.map((to) => setups?.between(machine, from, to) ?? 0);
    return { firstSetups: row(initialFamily), setups: families.map(row) };
  });
  const longestSetup = tables
    .flatMap((table) => [table.firstSetups, ...table.setups].flat())
    .reduce((a, b) => Math.max(a, b));
  const oneAfterAnother = sum(
    operations,
    ({ choices, waits }) =>
      longestSetup + Math.max(...choices.map(({ duration }) => duration)) + Math.max(0, ...(waits?.values() ?? [])),
  );
  const horizon = jobs.reduce((latest, { release = 0 }) => Math.max(latest, release), 0) + oneAfterAnother;
  return {
    model: "shop",
    objective,
    horizon,
    machines: machines.map(({ calendar }, at) => ({ ...tables[at], periods: openPeriods(calendar, horizon) })),
    jobs: jobs.map(({ weight, release = 0, due = null }) => ({ weight, release, due })),
    operations: operations.map(({ job, choices, successors, waits, family, pauses = false }) => ({
      job,
      choices,
      successors: successors.map((successor) => [successor, waits?.get(successor) ?? 0]),
      family: families.indexOf(family),
      pauses,
    })),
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
