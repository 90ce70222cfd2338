import { DateTime } from "luxon";
import { CellError } from "../../input/tables/cell-error.ts";
import type { Column } from "../../input/tables/columns.ts";
import type { Notes } from "../../input/tables/origins.ts";
import { agreed, groupRows, itemsOf, type Row } from "../../input/tables/row.ts";
import { narrow } from "../../input/tables/sheet.ts";
import type { Table } from "../../input/tables/table.ts";
import { type Time, toDuration, toTime } from "../../input/tables/timed-cells.ts";
import { isoClock } from "../../input/tables/times.ts";
import { WEEKDAYS } from "../problem/schema.ts";
import { matrixLayout, setupsLayout } from "./table-layouts.ts";

const YEAR = /\b20\d\d\b/;

interface SetupRule {
  machines?: string[];
  to?: string;
}

/** From a cell that lists them, and from rows of one shift each. `forAll` are such rows that name no machine. */
export function readShifts(own: Row[], forAll: Row[]): object[] | undefined {
  const listed = (rows: Row[]): object[] =>
    agreed(rows, "shifts", (row, name) =>
      row.read(name, (cell, column, holder) => itemsOf(cell).map((item) => readShift(item, column, holder))),
    ) ?? [];
  const shiftsOf = (rows: Row[]): object[] => [
    ...listed(rows.filter((row) => row.hasOwn("shifts"))),
    ...rows.flatMap(readShiftRow),
  ];
  return [shiftsOf(own), shiftsOf(forAll), listed(own)].find(({ length }) => length > 0);
}

function readShiftRow(row: Row): object[] {
  if (!["days", "shiftStart", "shiftEnd"].some((name) => row.has(name)) || !row.require("shiftStart", "shiftEnd"))
    return [];
  const [start, end] = ["shiftStart", "shiftEnd"].map((name) =>
    row.read(name, (text) => {
      const clock = isoClock(narrow(text));
      if (!/^\d\d:\d\d/.test(clock)) throw CellError.expected("a time of day such as 08:00", text);
      return clock;
    }),
  );
  const shift = row.read("days", (text, column, holder) =>
    YEAR.test(text)
      ? shiftOn(toTime(text, column, holder, "start"), start, end)
      : { days: readDays(text, () => CellError.expected("days such as mon-fri", text)), start, end },
  );
  return [shift ?? { start, end }];
}

/** `mon-fri 08:00-16:00`, `sat sun 9:00-13:00`, the hours alone for every day, or `2027-05-08 08:00-12:00` for once. */
function readShift(text: string, column: Column, row: Row): object {
  const [, date = "", from, to] = /^(.*\S)[\sT](\d\d?:\d\d)\s*[–-]\s*(\d\d?:\d\d)$/.exec(narrow(text)) ?? [];
  if (YEAR.test(date)) return shiftOn(toTime(date.trim(), column, row, "start"), isoClock(from), isoClock(to));
  if (YEAR.test(text) && /\bto\b/i.test(text)) return readPeriod(text, column, row);
  const [, days = "", start, end] = /^([a-z][a-z\s,–-]*)?(\d[^–-]*)[–-](.+)$/i.exec(narrow(text)) ?? [];
  const fault = (): CellError => CellError.expected("shifts such as mon-fri 08:00-16:00", text);
  if (!start) throw fault();
  return { days: days ? readDays(days, fault) : undefined, start: isoClock(start.trim()), end: isoClock(end.trim()) };
}

/** A shift that ends no later than it starts ends on the next day. */
function shiftOn(midnight: Time, start = "", end = ""): object {
  const day = DateTime.fromISO(String(midnight), { zone: "utc" });
  return {
    start: `${day.toISODate()}T${start}`,
    end: `${day.plus({ days: end <= start ? 1 : 0 }).toISODate()}T${end}`,
  };
}

function readDays(text: string, fault: () => CellError): string[] {
  const dayOf = (name: string): number => WEEKDAYS.findIndex((day) => name.toLowerCase().startsWith(day));
  return (text.match(/[a-z]+(?:\s*[–-]\s*[a-z]+)?/gi) ?? [text]).flatMap((range) => {
    const [first, last = first] = range.split(/[–-]/).map((name) => dayOf(name.trim()));
    if (first < 0 || last < 0) throw fault();
    return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, at) => WEEKDAYS[(first + at) % 7]);
  });
}

export function readDowntime(row: Row): object[] {
  return (
    row.read("downtime", (cell, column, holder) => itemsOf(cell).map((item) => readPeriod(item, column, holder))) ?? []
  );
}

/** `2027-03-29 08:00 to 2027-03-29 12:00`, or a date for that whole day. */
function readPeriod(text: string, column: Column, row: Row): object {
  const [from, to = from, ...more] = itemsOf(text, /\bto\b/i);
  const [start, end] = [toTime(from, column, row, "start"), toTime(to, column, row, "end")];
  if (more.length === 0 && start !== end) return { start, end };
  throw CellError.expected("a date, or a period such as 2027-03-29 08:00 to 2027-03-29 12:00", text);
}

/** An operation's setup is the time to change its machine over to its family, from any other. */
export function readOwnSetups(machine: string, rows: Row[], familyOf: Map<Row, string>, origins: Notes): SetupRule[] {
  const families = groupRows(rows, (row) =>
    row.has("setup") && familyOf.has(row) ? [familyOf.get(row) as string] : [],
  );
  return [...families].map(([to, own]) =>
    origins.note(own, { machines: [machine], to, duration: agreed(own, "setup", (row, name) => row.duration(name)) }),
  );
}

/** From sheets of their own: a list of changes, or a matrix. An empty machine or family is any. */
export function readSetupSheets(table: Table, origins: Notes): SetupRule[] {
  const family = (row: Row, name: string): string | undefined =>
    row.read(name, (text) => (/^(?:\*|any)$/i.test(text) ? undefined : text));
  const listed = table.rowsOf(setupsLayout).flatMap((row) => {
    const rule = { machines: row.list("machine"), from: family(row, "from"), to: family(row, "to") };
    return row.require("setup") ? origins.note([row], { ...rule, duration: row.duration("setup") }) : [];
  });
  const cells = table.rowsOf(matrixLayout).flatMap((row) => {
    const [machines, from] = [row.list("machine"), family(row, "from")];
    return (row.require("from") ? row.sheet.columnsNamed("setup") : []).flatMap((column) => {
      const duration = row.readCell(column, (text) => {
        // People strike the diagonal out.
        if (/^[-–x]$/i.test(text) && from === column.header) return undefined;
        const value = toDuration(text, column, row.sheet);
        if (value < 0) throw new CellError(`must be at least 0, found ${value}`);
        return value;
      });
      return duration === undefined ? [] : origins.note([row], { machines, from, to: column.header, duration });
    });
  });
  return [...listed, ...cells];
}
