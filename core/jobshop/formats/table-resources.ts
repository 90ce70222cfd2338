import { quote } from "../../input/faults.ts";
import { LIMITS } from "../../input/limits.ts";
import { CellError } from "../../input/tables/cell-error.ts";
import type { Notes } from "../../input/tables/origins.ts";
import { agreed, itemsOf, type Row } from "../../input/tables/row.ts";
import { narrow } from "../../input/tables/sheet.ts";
import { readDowntime, readShifts } from "./table-machines.ts";

type Amounts = [name: string, amount: number][];

/** `fitter: 2|crane` is two of the one and one of the other. */
export function readAmounts(row: Row, name: string): Amounts | undefined {
  return row.read(name, (cell, column, { sheet }) =>
    itemsOf(cell).map((item) => {
      const [, what = item, amount] = /^(.*[^\s:=])\s*[:=]\s*([-\d.,]+)$/.exec(item) ?? [];
      return [what, amount === undefined ? 1 : sheet.readNumber(column, narrow(amount))];
    }),
  );
}

/** What an operation's rows list under `list`, and one of whatever each of the `singles` names. */
export function readNeeds(rows: Row[], list: string, ...singles: string[]): Record<string, number> | undefined {
  const one = (row: Row, name: string): string | undefined =>
    row.read(name, (cell) => {
      if (itemsOf(cell).length === 1) return cell;
      throw new CellError(
        `${quote(cell)} names several; if any will do, name a team and give it a capacity, and if all are needed, list them under "${list}"`,
      );
    });
  const amounts: Amounts = [...(agreed(rows, list, readAmounts) ?? [])];
  for (const id of singles.map((name) => agreed(rows, name, one))) if (id !== undefined) amounts.push([id, 1]);
  const needs = new Map<string, number>();
  for (const [id, units] of amounts) if (!/^(?:none|-)$/i.test(id)) needs.set(id, (needs.get(id) ?? 0) + units);
  return needs.size > 0 ? Object.fromEntries(needs) : undefined;
}

/** From its rows on a sheet of machines. Where several give both a capacity and shifts, each is a crew. */
export function readResource(id: string, own: Row[], origins: Notes): { resource: object; calendars: object[] } {
  const calendars: object[] = [];
  const crewOf = (rows: Row[], calendar: string): object => {
    const shifts = readShifts(rows, []);
    if (shifts) calendars.push(origins.note(rows, { id: calendar, shifts }));
    return {
      capacity: agreed(rows, "capacity", (row, name) => row.number(name)) ?? 1,
      calendar: shifts && calendar,
      downtime: rows.flatMap((row) => readDowntime(row).map((period) => origins.note([row], period))),
    };
  };
  const timed = own.filter((row) => row.has("shifts") || row.has("shiftStart"));
  // No machine's id has a bar, so no calendar of a machine is called so.
  if (timed.length < 2 || !timed.every((row) => row.has("capacity")))
    return { resource: origins.note(own, { id, ...crewOf(own, `${id}|`) }), calendars };
  const others = own.filter((row) => !timed.includes(row));
  for (const row of others.filter((each) => each.has("capacity")))
    row.fault("capacity", `has no shifts, though the other capacities of ${quote(id)} have`);
  const capacity = timed.map((row, at) => origins.note([row], crewOf([row], `${id}|${at}`)));
  return { resource: origins.note(own, { id, ...crewOf(others, ""), capacity }), calendars };
}

/** A machine that takes three operations at a time is three machines: `oven`, `oven (2)` and `oven (3)`. */
export function readPlaces(id: string, own: Row[]): string[] {
  const most = LIMITS["machines for one operation"];
  const count = agreed(own, "capacity", (row, name) =>
    row.read(name, (cell, column, { sheet }) => {
      const value = sheet.readNumber(column, narrow(cell));
      if (Number.isInteger(value) && value >= 1 && value <= most) return value;
      throw CellError.expected(`how many operations the machine takes at a time, from 1 to ${most}`, cell);
    }),
  );
  return Array.from({ length: count ?? 1 }, (_, at) => (at === 0 ? id : `${id} (${at + 1})`));
}
