import { listSome, quote } from "../../input/faults.ts";
import { CellError } from "../../input/tables/cell-error.ts";
import type { Layout } from "../../input/tables/columns.ts";
import type { Notes } from "../../input/tables/origins.ts";
import { agreed, groupRows, itemsOf, type Row } from "../../input/tables/row.ts";
import type { Table } from "../../input/tables/table.ts";
import { isoClock } from "../../input/tables/times.ts";
import { TERMS } from "../problem/problem.ts";
import { WEEKDAYS } from "../problem/schema.ts";

const timed = ["duration", "setup", "waitAfter", "release", "due", "pinnedStart", "downtime", "scheduleStart", "now"];

export const shopLayout: Layout = {
  columns: [
    ...["job", "step", "operation", "machine", "family", "after", "afterJob", "pauses", "pinnedMachine", "weight"],
    ...["shifts", "initialFamily", "objective", "timeZone", ...timed],
  ],
  aliases: {
    jobid: "job",
    jobno: "job",
    jobnumber: "job",
    order: "job",
    orderid: "job",
    orderno: "job",
    ordernumber: "job",
    workorder: "job",
    sequence: "step",
    operationid: "operation",
    machineid: "machine",
    machines: "machine",
    resource: "machine",
    workcenter: "machine",
    workcentre: "machine",
    processingtime: "duration",
    setuptime: "setup",
    duedate: "due",
    deadline: "due",
    releasedate: "release",
  },
  timed,
  columnOfKey: { start: "scheduleStart", machines: "machine" },
};

const text = (row: Row, name: string) => row.text(name);
const time = (row: Row, name: string) => row.time(name);
const duration = (row: Row, name: string) => row.duration(name);
const list = (row: Row, name: string) => row.list(name);

/** A row is an operation on a machine. What holds for a job, a machine or the shop may stand on any of its rows. */
export function shopToJson(table: Table, origins: Notes): Record<string, unknown> {
  table.require("job", "machine", "duration");
  table.settleUnits(table.isFilled("shifts") || table.isFilled("timeZone"));
  const steps = ["step", "operation"].filter((name) => table.isFilled(name));
  const rows = table.rows.filter((row) => row.require("job", "machine", "duration", ...steps.slice(0, 1)));
  const jobs = groupRows(rows, (row) => [row.text("job") ?? ""]);
  const machines = groupRows(rows, (row) => row.list("machine") ?? []);
  table.warnOfLookalikes("jobs", jobs.keys());
  table.warnOfLookalikes("machines", machines.keys());
  const lists = [...machines.keys()].filter((id) => /,|\sor\s/.test(id)).map(quote);
  if (lists.length > 0)
    table.warn(`each of these is read as one machine; write a choice as saw|laser: ${listSome(lists)}`);
  table.warnOfLookalikes(
    "families",
    rows.flatMap((row) => row.verbatim("family").trim() || []),
  );

  const calendars = [...machines].flatMap(([id, own]) => {
    const shifts = agreed(own, "shifts", (row, name) => row.read(name, (cell) => itemsOf(cell).map(readShift)));
    return shifts ? origins.note(own, { id, shifts }) : [];
  });
  const withShifts = new Set(calendars.map(({ id }) => id));
  return {
    objective: agreed(rows, "objective", (row, name) => row.read(name, readObjective)),
    start: agreed(rows, "scheduleStart", time),
    now: agreed(rows, "now", time),
    timeZone: agreed(rows, "timeZone", text),
    calendars,
    machines: [...machines].map(([id, own]) =>
      origins.note(own, {
        id,
        calendar: withShifts.has(id) ? id : undefined,
        downtime: own.flatMap((row) => readDowntime(row).map((period) => origins.note([row], period))),
        initialFamily: agreed(own, "initialFamily", text),
      }),
    ),
    setups: [...machines].flatMap(([id, own]) => readSetups(id, own, origins)),
    jobs: [...jobs].map(([id, own]) =>
      origins.note(own, {
        id,
        release: agreed(own, "release", time),
        due: agreed(own, "due", (row, name) => row.time(name, "end")),
        weight: agreed(own, "weight", (row, name) => row.number(name)),
        operations: readOperations(own, steps, jobs, origins),
      }),
    ),
  };
}

/** Rows with the same step are one operation, on any of their machines. */
function readOperations(job: Row[], steps: string[], jobs: Map<string, Row[]>, origins: Notes): object[] {
  const keyOf = (row: Row): string => (steps.length > 0 ? (row.text(steps[0]) ?? "") : String(row.position));
  const operations = inOrder(job, [...groupRows(job, (row) => [keyOf(row)])], steps[0]);
  const names = operations.map(
    ([key, rows], at) => agreed(rows, "operation", text) ?? (steps.length > 0 ? key : String(at)),
  );
  // A job may be drilled at step 10 and again at step 30.
  const repeated = new Set(names.toSorted().filter((name, at, sorted) => name === sorted[at - 1]));
  const ids = names.map((name, at) => (repeated.has(name) ? `${name} ${operations[at][0]}` : name));
  const idOfStep = new Map(operations.map(([key], at) => [steps.length > 0 ? key : ids[at], ids[at]]));
  return operations.map(([, rows], at) => {
    const named = agreed(rows, "after", list)?.filter((step) => step.toLowerCase() !== "none");
    const own = named?.map((step) => idOfStep.get(step) ?? step);
    const others = agreed(rows, "afterJob", (row, name) =>
      row.read(name, (cell) => itemsOf(cell).map((entry) => readOtherJob(entry, jobs))),
    );
    return origins.note(rows, {
      id: ids[at],
      machines: rows.flatMap((row) => {
        const duration = row.duration("duration");
        return row.list("machine")?.map((machine) => origins.note([row], { machine, duration })) ?? [];
      }),
      after: others ? [...(own ?? (at > 0 ? [ids[at - 1]] : [])), ...others] : own,
      waitAfter: agreed(rows, "waitAfter", duration),
      family: agreed(rows, "family", text),
      pauses: agreed(rows, "pauses", (row, name) => row.flag(name)),
      pinnedMachine: agreed(rows, "pinnedMachine", text),
      pinnedStart: agreed(rows, "pinnedStart", time),
    });
  });
}

/** Steps such as 10, 20 or OP10, OP20 go by their numbers, so that the rows may be sorted in any way. */
function inOrder(job: Row[], operations: [step: string, rows: Row[]][], column: string): [string, Row[]][] {
  const parts = new Map(operations.map(([step]) => [step, /^(\D*)(\d+(?:[.,]\d+)?)$/.exec(step)]));
  const prefixes = new Set([...parts.values()].map((match) => match?.[1].toLowerCase()));
  if (prefixes.size > 1 || prefixes.has(undefined)) {
    // A name that comes again after another step may be a second drilling as well as a second drill.
    const stray = operations.flatMap(([, rows]) => rows).find((row, at) => row !== job[at]);
    stray?.fault(column, "repeats an earlier step; number the steps, or put an operation's rows together");
    return operations;
  }
  const numberOf = (step: string): number => Number(parts.get(step)?.[2].replace(",", "."));
  return operations.sort(([a], [b]) => numberOf(a) - numberOf(b));
}

/** `shaft` is that whole job, and `shaft/cut` one of its operations. */
function readOtherJob(entry: string, jobs: Map<string, Row[]>): object {
  const slash = entry.lastIndexOf("/");
  if (jobs.has(entry)) return { job: entry };
  const [job, operation] = [entry.slice(0, Math.max(0, slash)).trim(), entry.slice(slash + 1).trim()];
  if (jobs.has(job)) return { job, operation };
  throw new CellError(`there is no job ${quote(job || entry)}`);
}

/** A row's setup is the time to change its machine over to its family, from any other. */
function readSetups(machine: string, rows: Row[], origins: Notes): object[] {
  const families = groupRows(rows, (row) => (row.has("setup") ? [row.verbatim("family").trim()] : []));
  for (const row of families.get("") ?? []) {
    if (row.duration("setup"))
      row.fault("setup", "needs a family; add a setup that every operation has to its duration");
  }
  families.delete("");
  return [...families].map(([to, own]) =>
    origins.note(own, { machines: [machine], to, duration: agreed(own, "setup", duration) }),
  );
}

/** `mon-fri 08:00-16:00`, `sat sun 9:00-13:00`, or the hours alone for every day. */
function readShift(text: string): object {
  const [, days = "", start, end] = /^([a-z][a-z\s,–-]*)?(\d[^–-]*)[–-](.+)$/i.exec(text) ?? [];
  const fault = (): CellError => CellError.expected("shifts such as mon-fri 08:00-16:00", text);
  if (!start) throw fault();
  const dayOf = (name: string): number => WEEKDAYS.findIndex((day) => name.toLowerCase().startsWith(day));
  const named = (days.match(/[a-z]+(?:\s*[–-]\s*[a-z]+)?/gi) ?? []).flatMap((range) => {
    const [first, last = first] = range.split(/[–-]/).map((name) => dayOf(name.trim()));
    if (first < 0 || last < 0) throw fault();
    return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, at) => WEEKDAYS[(first + at) % 7]);
  });
  return { days: days ? named : undefined, start: isoClock(start.trim()), end: isoClock(end.trim()) };
}

/** `2027-03-29 08:00 to 2027-03-29 12:00`, or a date for that whole day. */
function readDowntime(row: Row): object[] {
  const periods = row.read("downtime", (cell, column) =>
    itemsOf(cell).map((period) => {
      const [from, to = from, ...more] = itemsOf(period, /\bto\b/i);
      const [start, end] = [row.toTime(from, column, "start"), row.toTime(to, column, "end")];
      if (more.length === 0 && start !== end) return { start, end };
      throw CellError.expected("a date, or a period such as 2027-03-29 08:00 to 2027-03-29 12:00", period);
    }),
  );
  return periods ?? [];
}

/** `Late jobs` is `lateJobs`. */
function readObjective(text: string): string {
  return TERMS.find((term) => term.toLowerCase() === text.toLowerCase().replace(/[\s_-]/g, "")) ?? text;
}
