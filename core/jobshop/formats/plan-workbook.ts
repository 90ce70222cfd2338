import { type Remarks, remarkKey } from "../../input/tables/format.ts";
import {
  exactTime,
  type OutputSheet,
  printedDuration,
  printedTime,
  type WorkbookCell,
  withoutEmptyColumns,
} from "../../input/tables/write-workbook.ts";
import type { ScheduledOperation, ShopPlan } from "../plan/result.ts";
import { OPERATION_COLUMNS } from "./plan-table.ts";

const TIMES = ["start", "end", "setupStart"];

/** A page for each machine, the jobs against their due dates, and the rows of the CSV plan, which can be read again. */
export function scheduleSheets(plan: ShopPlan, remarks?: Remarks): OutputSheet[] {
  const { operations, jobs } = plan;
  // Beside a clock's times, a duration is in seconds.
  const duration = (value?: number): WorkbookCell =>
    !value ? undefined : typeof plan.start === "string" ? printedDuration(value) : value;
  const time = (value?: number | string): WorkbookCell => (value === undefined ? undefined : printedTime(value));
  const dues = new Map(jobs.map(({ id, due }) => [id, due]));
  const queues = new Map(plan.machines.map(({ id }): [string, ScheduledOperation[]] => [id, []]));
  for (const operation of operations.toSorted((a, b) => a.position - b.position))
    queues.get(operation.machine ?? "")?.push(operation);

  const machines = [...queues]
    .filter(([, queue]) => queue.length > 0)
    .map(([machine, queue]) => ({
      headings: [machine, `${queue.length} ${queue.length === 1 ? "operation" : "operations"}`],
      rows: queue.map(({ job, operation, setup, setupStart, start, end }, at) => [
        ...[at + 1, job, operation, remarks?.get(remarkKey(job, operation))],
        ...[time(setupStart), duration(setup), time(start), time(end), time(dues.get(job))],
      ]),
    }));
  const ends = jobs.map(({ id, completion, due, lateness = 0 }) => [
    id,
    time(completion),
    time(due),
    duration(Math.max(0, lateness)),
  ]);
  const printed: OutputSheet[] = [
    {
      title: "Machines",
      header: ["No.", "Job", "Operation", "Notes", "Set up at", "Setup", "Start", "End", "Job due"],
      blocks: machines,
    },
    { title: "Jobs", header: ["Job", "Done", "Due", "Late by"], blocks: [{ headings: ["Jobs"], rows: ends }] },
  ];
  const rows = operations.map((row) =>
    OPERATION_COLUMNS.map((column) => (TIMES.includes(column) ? exactTime(row[column]) : row[column])),
  );
  return [
    ...(operations.length > 0 ? printed.map(withoutEmptyColumns) : []),
    { title: "Plan", header: [...OPERATION_COLUMNS], blocks: [{ rows }] },
  ];
}
