import { listSome, quote } from "../../input/faults.ts";
import { checkLimit } from "../../input/limits.ts";
import type { Remarks, TableFormat } from "../../input/tables/format.ts";
import type { Notes } from "../../input/tables/origins.ts";
import { agreed, groupRows, type Row } from "../../input/tables/row.ts";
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
  STAND_INS,
  setupsLayout,
  shopLayout,
} from "./table-layouts.ts";
import { readDowntime, readOwnSetups, readSetupSheets, readShifts } from "./table-machines.ts";
import { OperationReader } from "./table-operations.ts";
import { readAmounts, readPlaces, readResource } from "./table-resources.ts";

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
const number = (row: Row, name: string) => row.number(name);

/** A row is an operation on a machine. What holds for a job, a machine or the shop may stand on any of its rows. */
class ShopReader {
  private readonly rows: Row[];
  private readonly jobs: Map<string, Row[]>;
  private readonly places = new Map<string, string[]>();
  private readonly operations: OperationReader;

  constructor(
    private readonly table: Table,
    private readonly origins: Notes,
    remarks: Remarks,
  ) {
    for (const sheet of table.sheetsOf(shopLayout)) {
      const has = (name: string): boolean => sheet.has(name) || table.hasDefault(name);
      sheet.require(...REQUIRED.filter((name) => !STAND_INS[name]?.some(has)));
    }
    table.faults.throwIfAny();
    table.settleUnits(["shifts", "shiftStart", "timeZone"].some((name) => table.isFilled(name)));
    const defaults = table.defaultsOf(shopLayout);
    const all = table.rowsOf(shopLayout);
    for (const row of all) row.defaults = defaults;
    const steps = ["step", "operation"].filter((name) => table.isFilled(name));
    const lengthOf = (row: Row): string =>
      row.has("durationPerPiece") || (!row.has("duration") && row.sheet.has("durationPerPiece"))
        ? "durationPerPiece"
        : "duration";
    this.rows = all.filter((row) => row.require("job", lengthOf(row), ...steps.slice(0, 1)));
    this.jobs = groupRows(this.rows, (row) => [row.text("job") ?? ""]);
    this.operations = new OperationReader({ table, origins, remarks, steps, jobs: this.jobs, placesOf: this.placesOf });
  }

  read(): Record<string, unknown> {
    const { table, origins, rows, operations, places } = this;
    const [jobRows, machineRows] = [jobsLayout, machinesLayout].map((layout) => table.rowsOf(layout));
    const aboutJobs = groupRows(jobRows, (row) => (row.require("job") ? [row.text("job") ?? ""] : []));
    const machines = groupRows([...rows, ...machineRows], (row) => row.list("machine") ?? []);
    const isInUse = (own: Row[]): boolean => own[0].sheet.layout === shopLayout;
    let machineCount = 0;
    for (const [id, own] of machines) {
      if (isInUse(own)) places.set(id, readPlaces(id, own));
      machineCount += this.placesOf(id).length;
      checkLimit(table.name, machineCount, "machines");
    }
    this.warnOfNames(aboutJobs, machines, machineRows);
    const shop = readSettings(table, [...rows, ...jobRows, ...machineRows]);
    const jobs = [...this.jobs].map(([id, own]) => this.job(id, own, aboutJobs.get(id) ?? []));
    operations.warn();

    const resources = [...operations.needed].map((id) => {
      const own = machines.get(id) ?? [];
      const listed = own.filter((row) => row.sheet.layout === machinesLayout);
      if (listed.length === own.length) machines.delete(id);
      else listed[0]?.fault("machine", `${quote(id)} is both a machine and a resource that is needed; rename one`);
      return readResource(id, listed, origins);
    });
    const forAll = machineRows.filter((row) => !row.has("machine"));
    const calendars = [...machines].flatMap(([id, own]) => {
      const shifts = readShifts(own, forAll);
      return shifts ? origins.note(own, { id, shifts }) : [];
    });
    const withShifts = new Set(calendars.map(({ id }) => id));
    warnOfTimes(table, withShifts.size > 0 || resources.some((each) => each.calendars.length > 0));
    const downtimeOf = (own: Row[]): object[] =>
      [...own, ...forAll]
        .filter((row, at) => at === 0 || row.hasOwn("downtime"))
        .flatMap((row) => readDowntime(row).map((period) => origins.note([row], period)));
    const setups = [
      ...[...machines].flatMap(([id, own]) => readOwnSetups(id, own, operations.families, origins)),
      ...readSetupSheets(table, origins),
    ];
    for (const setup of setups) setup.machines &&= setup.machines.flatMap(this.placesOf);
    this.warnOfFamilies(setups);
    return {
      ...shop,
      calendars: [...calendars, ...resources.flatMap((each) => each.calendars)],
      machines: [...machines].flatMap(([id, own]) => {
        const calendar = withShifts.has(id) ? id : undefined;
        const machine = { calendar, downtime: downtimeOf(own), initialFamily: agreed(own, "initialFamily", text) };
        return this.placesOf(id).map((place) => origins.note(own, { id: place, ...machine }));
      }),
      resources: resources.map(({ resource }) => resource),
      setups,
      jobs,
    };
  }

  private readonly placesOf = (machine: string): string[] => this.places.get(machine) ?? [machine];

  /** `about` are its rows on a sheet of jobs. */
  private job(id: string, own: Row[], about: Row[]): object {
    const rows = about.length > 0 ? [...own, ...about] : own;
    const [due, deadline] = ["due", "hardDeadline"].map((column) =>
      agreed(rows, column, (row, name) => row.time(name, "end")),
    );
    return this.origins.note(rows, {
      id,
      release: agreed(rows, "release", time),
      due,
      deadline,
      weight: agreed(rows, "weight", number),
      operations: this.operations.read(id, own, about),
    });
  }

  /** A family that a sheet of setups has forgotten would need none. */
  private warnOfFamilies(setups: { to?: string }[]): void {
    const named = new Set(setups.map(({ to }) => to));
    if (named.has(undefined) || this.table.sheetsOf(setupsLayout, matrixLayout).length === 0) return;
    const missing = [...new Set(this.operations.families.values())].filter((family) => !named.has(family));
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

/** What holds for the whole shop. */
function readSettings(table: Table, rows: Row[]): object {
  const [machine, perHour] = ["changeCostMachine", "changeCostPerHour"].map((name) => agreed(rows, name, number));
  // JSON takes its numbers for seconds here, while a table of bare numbers keeps its own unit.
  const filled =
    table.takesBareNumbers && perHour ? table.timedColumns().find(({ cells }) => cells.length > 0) : undefined;
  const unit = secondsIn(filled?.column.suffix ?? "") ?? 1;
  return {
    objective: agreed(rows, "objective", readObjective),
    start: agreed(rows, "scheduleStart", time),
    now: agreed(rows, "now", time),
    timeZone: agreed(rows, "timeZone", text),
    changeCosts: (machine ?? perHour) === undefined ? undefined : { machine, perHour: perHour && perHour * unit },
  };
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
    if (hasShifts && ["duration", "durationPerPiece", "setup"].includes(name) && isInDays) {
      sheet.warn(
        `a day in the column ${quote(header)} is 24 hours of work, or three shifts of 8 hours; for working days, write their hours`,
      );
    }
  }
}

/** `Late jobs` is `lateJobs`, and `tardiness: 10|earliness` weighs two terms. */
function readObjective(row: Row, name: string): string | object | undefined {
  const termOf = (text: string): string =>
    TERMS.find((term) => term.toLowerCase() === text.toLowerCase().replace(/[\s_-]/g, "")) ?? text;
  const terms = readAmounts(row, name)?.map(([text, weight]) => [termOf(text), weight] as const);
  return terms?.length === 1 && terms[0][1] === 1 ? terms[0][0] : terms && Object.fromEntries(terms);
}
