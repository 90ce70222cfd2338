import { type Remarks, remarkKey } from "../../input/tables/format.ts";
import {
  exactTime,
  type OutputSheet,
  printedDuration,
  printedTime,
  type WorkbookCell,
  withoutEmptyColumns,
} from "../../input/tables/write-workbook.ts";
import { parseMoment } from "../../input/times.ts";
import { describeHoldUp } from "../plan/hold-ups.ts";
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
  const queues = new Map<string | undefined, ScheduledOperation[]>(
    [...plan.machines.map(({ id }) => id), undefined].map((id) => [id, []]),
  );
  for (const operation of operations.toSorted((a, b) => a.position - b.position))
    queues.get(operation.machine)?.push(operation);
  const startOf = ({ start }: ScheduledOperation): number => parseMoment(start)?.seconds ?? 0;
  queues.get(undefined)?.sort((a, b) => startOf(a) - startOf(b));

  const machines = [...queues]
    .filter(([, queue]) => queue.length > 0)
    .map(([machine = "No machine", queue]) => ({
      headings: [machine, `${queue.length} ${queue.length === 1 ? "operation" : "operations"}`],
      rows: queue.map(({ job, operation, setup, setupStart, start, end }, at) => [
        ...[at + 1, job, operation, remarks?.get(remarkKey(job, operation))],
        ...[time(setupStart), duration(setup), time(start), time(end), time(dues.get(job))],
      ]),
    }));
  const ends = jobs.map(({ id, completion, due, lateness = 0, heldUp }) => [
    id,
    time(completion),
    time(due),
    duration(Math.max(0, lateness)),
    heldUp && describeHoldUp(heldUp),
    duration(heldUp?.duration),
  ]);
  const changes = (plan.changes ?? []).map(({ job, operation, change, before, after }) => [
    ...[job, operation, change],
    ...[before, after].flatMap((side) => [side?.machine, time(side?.start)]),
  ]);
  const printed: OutputSheet[] = [
    {
      title: "Machines",
      header: ["No.", "Job", "Operation", "Notes", "Set up at", "Setup", "Start", "End", "Job due"],
      blocks: machines,
    },
    {
      title: "Jobs",
      header: ["Job", "Done", "Due", "Late by", "Held up by", "Held up for"],
      blocks: [{ headings: ["Jobs"], rows: ends }],
    },
  ];
  if (changes.length > 0) {
    const header = ["Job", "Operation", "Change", "Machine before", "Start before", "Machine", "Start"];
    printed.push({ title: "Changes", header, blocks: [{ headings: ["Changes"], rows: changes }] });
  }
  const rows = operations.map((row) =>
    OPERATION_COLUMNS.map((column) => (TIMES.includes(column) ? exactTime(row[column]) : row[column])),
  );
  return [
    ...(operations.length > 0 ? printed.map(withoutEmptyColumns) : []),
    { title: "Plan", header: [...OPERATION_COLUMNS], blocks: [{ rows }] },
  ];
}
