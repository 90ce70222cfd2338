/** Times and durations in cells, whose meaning depends on their header and on the rest of the table. */
import { quote } from "../faults.ts";
import { tidy } from "../numbers.ts";
import { CellError } from "./cell-error.ts";
import type { Column } from "./columns.ts";
import type { MatchedSheet } from "./matched-sheet.ts";
import { isNumber } from "./numbers.ts";
import type { Row } from "./row.ts";
import { narrow } from "./sheet.ts";
import { clockOfNumber, type Edge, rangeOf, readDuration, readTime, secondsIn } from "./times.ts";

/** How a spreadsheet keeps a date from 2009 to 2064. */
export const DAY_NUMBER = /^[45]\d{4}(?:[.,]\d+)?$/;
const EPOCH_SECONDS = /^\d{10}(?:\.\d+)?$/;
const SAMPLED_CELLS = 50;

export type Time = number | string;

export function toDuration(written: string, column: Column, sheet: MatchedSheet): number {
  const text = narrow(written);
  if (text === "0") return 0;
  if (isNumber(text)) {
    const cure = (): string => `write it like 0:30, or ${unitCure(column, sheet, "min", "h")}, whichever it is in`;
    return inUnit(text, column, sheet, cure);
  }
  const isMinutesFirst = column.suffix === "mm ss";
  if (isMinutesFirst && /^\d+:\d\d$/.test(text)) return readDuration(text, Number) / 60;
  if (text.includes(":") && (isMinutesFirst || (secondsIn(column.suffix ?? "") ?? 3600) < 3600)) {
    throw CellError.ambiguous(text, "it may begin with hours or minutes", "write a number in the header's unit");
  }
  return tidy(readDuration(text, (amount) => sheet.readNumber(column, amount)));
}

export function toTime(written: string, column: Column, row: Row, edge: Edge): Time {
  const { sheet } = row;
  const { table } = sheet;
  const narrowed = narrow(written);
  if (EPOCH_SECONDS.test(narrowed) && !column.suffix) return Number(narrowed);
  const text = (!table.takesBareNumbers && clockOfNumber(narrowed, column.suffix)) || narrowed;
  if (isNumber(text)) return inUnit(text, column, sheet, () => timeCure(text, column, sheet));
  const time = readTime(text, edge, () => table.dateOrder());
  const form = time.includes("T") ? "a date" : "a time of day";
  table.firstTime ??= { form, place: row.placeOf(column.header) };
  const first = table.firstTime;
  if (form === first.form) return time;
  throw new CellError(`${quote(text)} is ${form}, but ${first.place} has ${first.form}; write all times in one form`);
}

function inUnit(text: string, column: Column, sheet: MatchedSheet, cure: () => string): number {
  const value = sheet.readNumber(column, text);
  const seconds = secondsIn(column.suffix ?? "");
  if (sheet.table.takesBareNumbers) return value;
  if (seconds) return tidy(value * seconds);
  // Only the first few faults are shown, and a cure looks at the whole column.
  throw CellError.ambiguous(text, "it has no unit", sheet.table.faults.full ? "" : cure());
}

/** Offers only the readings that fit the whole column: 14 is hardly a number of minutes beside 8 and 15. */
function timeCure(text: string, column: Column, sheet: MatchedSheet): string {
  const general = "write it like 08:30 or 2027-03-24 08:30";
  if (DAY_NUMBER.test(text)) return `${general}; a spreadsheet does so once the column is formatted as dates`;
  const cells = sheet.cellsOf(column, SAMPLED_CELLS).flatMap((cell) => cell.split(/[|;]/));
  const numbers = cells.flatMap((cell) => rangeOf(cell) ?? cell.trim()).filter(isNumber);
  const fits = (unit: string): boolean => numbers.every((number) => clockOfNumber(number, unit));
  if (fits("hh")) return `write it like ${clockOfNumber(text, "hh") ?? "14:00"}, or ${unitCure(column, sheet, "hh")}`;
  const isSmall = numbers.every((number) => /^[12]?\d(?:[.,]|$)/.test(number));
  // Beside a clock's times, or with a fraction as in 8.30, no number is one of minutes.
  const units = sheet.table.firstTime || isSmall ? [] : ["min", "s"];
  const cures = [
    fits("hhmm") && `if 830 is 08:30, ${unitCure(column, sheet, "hhmm")}`,
    units.length > 0 && `if it counts from midnight, ${unitCure(column, sheet, ...units)}`,
  ];
  return [general, ...cures].filter(Boolean).join("; ");
}

function unitCure(column: Column, { layout, half }: MatchedSheet, ...units: string[]): string {
  const name = half?.columns.includes(column) ? `${half.name} ${column.name}` : column.name;
  // A matrix has its unit in its corner, as its headers are families.
  const [what, stem] = layout.corner ? ["corner", layout.corner] : ["column", name];
  return `name the ${what} ${units.map((unit) => quote(`${stem} (${unit})`)).join(" or ")}`;
}
