import { listSome, quote } from "../../input/faults.ts";
import { tidy } from "../../input/numbers.ts";
import { CellError } from "../../input/tables/cell-error.ts";
import { type Remarks, remarkKey, type TableFormat } from "../../input/tables/format.ts";
import type { Notes } from "../../input/tables/origins.ts";
import { agreed, groupRows, itemsOf, type Row } from "../../input/tables/row.ts";
import type { Table } from "../../input/tables/table.ts";
import { DAY_NUMBER } from "../../input/tables/timed-cells.ts";
import { secondsIn } from "../../input/tables/times.ts";
import { DAY } from "../../input/time-zone.ts";
import { TERMS } from "../problem/problem.ts";
import {
  classifyShopSheet,
  jobsLayout,
  machinesLayout,
  matrixLayout,
  POINTS_IN_TIME,
  REQUIRED,
  setupsLayout,
  shopLayout,
} from "./table-layouts.ts";
import { readDowntime, readOwnSetups, readSetupSheets, readShifts } from "./table-machines.ts";
import { StepOrder } from "./table-steps.ts";

export { shopLayout };

export const shopFormat: TableFormat = {
  layout: shopLayout,
  layouts: [shopLayout, jobsLayout, machinesLayout, setupsLayout, matrixLayout],
  work: [shopLayout],
  defaults: [shopLayout],
  classify: classifyShopSheet,
  isPlan: (has) => has("start") && has("end") && has("machine"),
  toJson: (table, origins, remarks) => new ShopReader(table, origins, remarks).read(),
};

const text = (row: Row, name: string) => row.text(name);
const time = (row: Row, name: string) => row.time(name);
const duration = (row: Row, name: string) => row.duration(name);
const list = (row: Row, name: string) => row.list(name);

/** A row is an operation on a machine. What holds for a job, a machine or the shop may stand on any of its rows. */
class ShopReader {
  private readonly steps: string[];
  private readonly order: StepOrder;
  private readonly rows: Row[];
  private readonly jobs: Map<string, Row[]>;
  private readonly families = new Map<Row, string>();

  constructor(
    private readonly table: Table,
    private readonly origins: Notes,
    private readonly remarks: Remarks,
  ) {
    for (const sheet of table.sheetsOf(shopLayout)) sheet.require(...REQUIRED);
    table.faults.throwIfAny();
    table.settleUnits(["shifts", "shiftStart", "timeZone"].some((name) => table.isFilled(name)));
    const defaults = table.defaultsOf(shopLayout);
    const all = table.rowsOf(shopLayout);
    for (const row of all) row.defaults = defaults;
    this.steps = ["step", "operation"].filter((name) => table.isFilled(name));
    this.order = new StepOrder(this.steps[0]);
    this.rows = all.filter((row) => row.require(...REQUIRED, ...this.steps.slice(0, 1)));
    this.jobs = groupRows(this.rows, (row) => [row.text("job") ?? ""]);
  }

  read(): Record<string, unknown> {
    const { table, origins, rows } = this;
    const [jobRows, machineRows] = [jobsLayout, machinesLayout].map((layout) => table.rowsOf(layout));
    const aboutJobs = groupRows(jobRows, (row) => (row.require("job") ? [row.text("job") ?? ""] : []));
    const machines = groupRows([...rows, ...machineRows], (row) => row.list("machine") ?? []);
    this.warnOfNames(aboutJobs, machines, machineRows);
    const everyRow = [...rows, ...jobRows, ...machineRows];
    const shop = {
      objective: agreed(everyRow, "objective", (row, name) => row.read(name, readObjective)),
      start: agreed(everyRow, "scheduleStart", time),
      now: agreed(everyRow, "now", time),
      timeZone: agreed(everyRow, "timeZone", text),
    };
    const jobs = [...this.jobs].map(([id, own]) => this.job(id, own, aboutJobs.get(id) ?? []));
    this.order.warn(table);

    const forAll = machineRows.filter((row) => !row.has("machine"));
    const calendars = [...machines].flatMap(([id, own]) => {
      const shifts = readShifts(own, forAll);
      return shifts ? origins.note(own, { id, shifts }) : [];
    });
    const withShifts = new Set(calendars.map(({ id }) => id));
    warnOfTimes(table, withShifts.size > 0);
    const downtimeOf = (own: Row[]): object[] =>
      [...own, ...forAll]
        .filter((row, at) => at === 0 || row.hasOwn("downtime"))
        .flatMap((row) => readDowntime(row).map((period) => origins.note([row], period)));
    const setups = [
      ...[...machines].flatMap(([id, own]) => readOwnSetups(id, own, this.families, origins)),
      ...readSetupSheets(table, origins),
    ];
    this.warnOfFamilies(setups);
    return {
      ...shop,
      calendars,
      machines: [...machines].map(([id, own]) =>
        origins.note(own, {
          id,
          calendar: withShifts.has(id) ? id : undefined,
          downtime: downtimeOf(own),
          initialFamily: agreed(own, "initialFamily", text),
        }),
      ),
      setups,
      jobs,
    };
  }

  /** `about` are its rows on a sheet of jobs. */
  private job(id: string, own: Row[], about: Row[]): object {
    const rows = about.length > 0 ? [...own, ...about] : own;
    return this.origins.note(rows, {
      id,
      release: agreed(rows, "release", time),
      due: agreed(rows, "due", (row, name) => row.time(name, "end")),
      weight: agreed(rows, "weight", (row, name) => row.number(name)),
      operations: this.operations(id, own, about),
    });
  }

  /** Rows with the same step are one operation, on any of their machines. */
  private operations(jobId: string, job: Row[], about: Row[]): object[] {
    const { steps, jobs, origins } = this;
    const jobFamily = agreed(about, "family", text);
    const keyOf = (row: Row): string => (steps.length > 0 ? (row.text(steps[0]) ?? "") : String(row.position));
    const operations = this.order.of(jobId, job, [...groupRows(job, (row) => [keyOf(row)])]);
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
      const family = agreed(rows, "family", text) ?? jobFamily;
      if (family !== undefined) for (const row of rows) this.families.set(row, family);
      const remark = [rows[0], ...about]
        .map((row) => row.notes())
        .filter(Boolean)
        .join(", ");
      if (remark) this.remarks.set(remarkKey(jobId, ids[at]), remark);
      return origins.note(rows, {
        id: ids[at],
        machines: rows.flatMap((row) => {
          const duration = family === undefined ? withSetup(row) : row.duration("duration");
          return row.list("machine")?.map((machine) => origins.note([row], { machine, duration })) ?? [];
        }),
        after: others ? [...(own ?? (at > 0 ? [ids[at - 1]] : [])), ...others] : own,
        waitAfter: agreed(rows, "waitAfter", duration),
        family,
        pauses: agreed(rows, "pauses", (row, name) => row.flag(name)),
        pinnedMachine: agreed(rows, "pinnedMachine", text),
        pinnedStart: agreed(rows, "pinnedStart", time),
      });
    });
  }

  /** A family that a sheet of setups has forgotten would need none. */
  private warnOfFamilies(setups: { to?: string }[]): void {
    const named = new Set(setups.map(({ to }) => to));
    if (named.has(undefined) || this.table.sheetsOf(setupsLayout, matrixLayout).length === 0) return;
    const missing = [...new Set(this.families.values())].filter((family) => !named.has(family));
    if (missing.length > 0) this.table.warn(`no setup leads to these families: ${listSome(missing.map(quote))}`);
  }

  private warnOfNames(aboutJobs: Map<string, Row[]>, machines: Map<string, Row[]>, machineRows: Row[]): void {
    const { table, jobs } = this;
    const warn = (doubt: string, ids: string[]): void => {
      if (ids.length > 0) table.warn(`${doubt}: ${listSome(ids.map(quote))}`);
    };
    table.warnOfLookalikes("jobs", jobs.keys());
    table.warnOfLookalikes("machines", machines.keys());
    const ids = [...machines.keys()];
    warn(
      "each of these is read as one machine; write a choice as saw|laser",
      ids.filter((id) => /,|\sor\s/.test(id)),
    );
    table.warnOfLookalikes(
      "families",
      this.rows.flatMap((row) => row.verbatim("family").trim() || []),
    );
    warn(
      "these jobs have no operations, and are left out",
      [...aboutJobs.keys()].filter((id) => !jobs.has(id)),
    );
    const listed = new Set(machineRows.flatMap((row) => row.list("machine") ?? []));
    if (listed.size > 0)
      warn(
        "the list of machines lacks these, which operations name",
        ids.filter((id) => !listed.has(id)),
      );
  }
}

/** With no family to change over to, a setup is spent every time, and so is part of the operation. */
function withSetup(row: Row): number | undefined {
  const [run, setup] = [row.duration("duration"), row.duration("setup")];
  if (setup && setup < 0) row.fault("setup", `must be at least 0, found ${setup}`);
  return setup && run !== undefined && run >= 0 ? tidy(run + setup) : run;
}

function warnOfTimes(table: Table, hasShifts: boolean): void {
  for (const { sheet, column, cells } of table.timedColumns()) {
    const { name = "", header, suffix = "" } = column;
    const isDayNumbers = cells.length > 0 && cells.every((cell) => DAY_NUMBER.test(cell));
    if (table.takesBareNumbers && POINTS_IN_TIME.includes(name) && !suffix && isDayNumbers) {
      sheet.warn(
        `the column ${quote(header)} is read as plain times, but ${cells[0]} looks like a spreadsheet's number for a date; if it is, format the column as dates`,
      );
    }
    const isInDays = cells.some(
      (cell) => (secondsIn(suffix) === DAY && /[1-9][\d.,]*$/.test(cell)) || /\d\s*d(?:ays?|T|$)/i.test(cell),
    );
    if (hasShifts && (name === "duration" || name === "setup") && isInDays) {
      sheet.warn(
        `a day in the column ${quote(header)} is 24 hours of work, or three shifts of 8 hours; for working days, write their hours`,
      );
    }
  }
}

/** `shaft` is that whole job, and `shaft/cut` one of its operations. */
function readOtherJob(entry: string, jobs: Map<string, Row[]>): object {
  const slash = entry.lastIndexOf("/");
  if (jobs.has(entry)) return { job: entry };
  const [job, operation] = [entry.slice(0, Math.max(0, slash)).trim(), entry.slice(slash + 1).trim()];
  if (jobs.has(job)) return { job, operation };
  throw new CellError(`there is no job ${quote(job || entry)}`);
}

/** `Late jobs` is `lateJobs`. */
function readObjective(text: string): string {
  return TERMS.find((term) => term.toLowerCase() === text.toLowerCase().replace(/[\s_-]/g, "")) ?? text;
}
