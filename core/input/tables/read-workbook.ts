import { type CellObject, read, SSF, type WorkBook, type WorkSheet } from "@e965/xlsx";
import { unzipSync, zipSync } from "fflate";
import { quote } from "../faults.ts";
import { InputError } from "../input-error.ts";
import { checkLimit } from "../limits.ts";
import { DAY } from "../time-zone.ts";
import { writeWallTime } from "../times.ts";
import { NO_SAVED_VALUE } from "./cell-error.ts";
import type { GridRow } from "./sheet.ts";

/** The day numbers of 1 January 1970, as most workbooks count and as old ones from a Mac do. */
export const EPOCH_DAY = { usual: 25_569, from1904: 24_107 };
/** No duration is this many days long, and no date of a plan is this early. */
const FIRST_DATE = 10_000;
/** The parts that cells' values depend on. Pictures, charts and the like are never unpacked. */
const NEEDED_PART = /^(?:\[Content_Types\]\.xml|(?:xl\/)?_rels\/[^/]*|xl\/(?!calcChain)(?:worksheets\/)?[^/]+\.xml)$/i;

export interface WorkbookSheet {
  title: string;
  isHidden: boolean;
  /** Each cell as the text that a CSV file would best have there. */
  rows: GridRow[];
  numbers: Set<string>;
}

export function readWorkbook(bytes: Uint8Array, name: string): WorkbookSheet[] {
  let book: WorkBook;
  try {
    const options = { dense: true, cellNF: true, cellText: false, cellHTML: false, sheetStubs: true, WTF: true };
    book = read(zipSync(unpack(bytes, name), { level: 0, mtime: "2000-01-01" }), options);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${name}: this workbook is damaged or cut short; open it in a spreadsheet and save it again`);
  }
  const epochDay = book.Workbook?.WBProps?.date1904 ? EPOCH_DAY.from1904 : EPOCH_DAY.usual;
  // A program that writes formulas without working them out leaves a 0, and asks for this.
  const isStale = /^(?:1|true)$/.test(
    String((book.Workbook as { CalcPr?: Record<string, string> })?.CalcPr?.fullCalcOnLoad),
  );
  const counter = { cells: 0 };
  return book.SheetNames.map((title, at) => {
    const numbers = new Set<string>();
    const textOf = (cell: CellObject): string => {
      if (cell.f && (cell.t === "z" || cell.v === undefined || (isStale && cell.v === 0))) return NO_SAVED_VALUE;
      if (cell.t === "e") return ERRORS[Number(cell.v)] ?? "#VALUE!";
      if (cell.t === "b") return cell.v ? "yes" : "no";
      if (cell.t !== "n") return cell.t === "z" ? "" : String(cell.v ?? "").replace(/\r\n?/g, "\n");
      if (!Number.isFinite(cell.v)) return "#NUM!";
      const text = numberAsText(Number(cell.v), String(cell.z ?? ""), epochDay);
      if (text.includes(".")) numbers.add(text);
      return text;
    };
    const rows = rowsOf(book.Sheets[title] ?? {}, textOf, counter, `${name}: sheet ${quote(title)}`);
    return { title, isHidden: Boolean(book.Workbook?.Sheets?.[at]?.Hidden), rows, numbers };
  });
}

const ERRORS: Record<number, string> = {
  0: "#NULL!",
  7: "#DIV/0!",
  23: "#REF!",
  29: "#NAME?",
  36: "#NUM!",
  42: "#N/A",
};

/** A part never grows past the size that the archive states for it, so the sum of those bounds the memory. */
function unpack(bytes: Uint8Array, name: string): Record<string, Uint8Array> {
  let total = 0;
  const parts = unzipSync(bytes, {
    filter({ name: path, size, originalSize }) {
      if (!NEEDED_PART.test(path)) return false;
      // Packing never adds much, and a false size must not buy unbounded work.
      if (size > 1.01 * originalSize + 100) throw new RangeError(path);
      total += originalSize;
      checkLimit(name, Math.ceil(total / 2 ** 20), "MB of an unpacked workbook");
      return true;
    },
  });
  if (!Object.keys(parts).some((path) => /^xl\/workbook\d*\.xml$/i.test(path))) {
    throw new InputError(`${name}: this is a zip archive, but no .xlsx workbook; unpack it, or save it as .xlsx`);
  }
  for (const [path, part] of Object.entries(parts)) {
    const isCut = /worksheets\//i.test(path) && !/worksheet>\s*$/.test(new TextDecoder().decode(part.subarray(-64)));
    if (isCut) throw new RangeError(path);
  }
  return parts;
}

function rowsOf(
  sheet: WorkSheet,
  textOf: (cell: CellObject) => string,
  counter: { cells: number },
  place: string,
): GridRow[] {
  const count = (cells: number): void => {
    counter.cells += cells;
    checkLimit(place, counter.cells, "cells in a workbook");
  };
  const rows: GridRow[] = [];
  let width = 0;
  // `forEach` passes over the gaps, of which a sheet may have billions.
  (sheet["!data"] ?? []).forEach((row: CellObject[], at: number) => {
    const cells: string[] = [];
    row.forEach((cell, column) => {
      const text = textOf(cell);
      if (text.trim()) cells[column] = text;
    });
    if (cells.length === 0) return;
    width = Math.max(width, cells.length);
    checkLimit(place, width, "columns in a sheet");
    checkLimit(place, rows.push({ number: at + 1, cells }), "rows in a table");
  });
  count(rows.length * width);
  for (const row of rows) row.cells = Array.from({ length: width }, (_, column) => row.cells[column] ?? "");

  // A cell that is merged down holds for each of its rows, as an order's number does for its operations.
  const indexOf = new Map(rows.map(({ number }, index) => [number - 1, index]));
  for (const { s: first, e: last } of sheet["!merges"] ?? []) {
    const top = indexOf.get(first.r) ?? rows.length;
    for (let at = top + 1; first.c < width && at < rows.length && rows[at].number <= last.r + 1; at++) {
      rows[at].cells[first.c] = rows[top].cells[first.c];
      count(1);
    }
  }
  return rows;
}

/** Dates, times and durations are numbers of days, which only their format tells from other numbers. */
function numberAsText(value: number, format: string, epochDay: number): string {
  const plain = String(Number(value.toPrecision(15)));
  // An id such as 007 is often the number 7 in such a format.
  if (/^00+$/.test(format) && /^\d+$/.test(plain)) return plain.padStart(format.length, "0");
  if (!(value >= 0) || !SSF.is_date(format)) return plain;
  const codes = format.replace(/"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]/gi, "");
  // A day number holds a time to about a microsecond, and sums of them drift further.
  const seconds = Math.round(1000 * DAY * value) / 1000;
  const isDate = value >= FIRST_DATE;
  if (!isDate && !/h/i.test(codes)) return /s/i.test(codes) ? `PT${seconds}S` : plain;
  const text = isDate
    ? writeWallTime(seconds - epochDay * DAY, "a date and time with no offset")
    : writeWallTime(seconds, "a time of day");
  const short = text?.replace("T", " ").replace(/(:\d\d):00$/, "$1") ?? plain;
  // A date with no time of day stands for the whole day.
  return /h/i.test(codes) ? short : short.replace(/ 00:00$/, "");
}
