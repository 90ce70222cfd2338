import { quote } from "../faults.ts";
import { type Moment, parseMoment } from "../times.ts";
import { CellError, NO_SAVED_VALUE } from "./cell-error.ts";
import { type Column, NOTE } from "./columns.ts";
import type { MatchedSheet } from "./matched-sheet.ts";
import { readSmallNumber } from "./numbers.ts";
import { partOfPair } from "./pairs.ts";
import { narrow } from "./sheet.ts";
import { type Time, toDuration, toTime } from "./timed-cells.ts";
import type { Edge } from "./times.ts";

const SPREADSHEET_ERROR = /^#(?:N\/A|REF!|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!|SPILL!|#{2,})$/;

type Parser<Value> = (text: string, column: Column, row: Row) => Value;

/** Reads cells by their column's name. An empty cell gives `undefined`, and so does a bad one, which is a fault. */
export class Row {
  /** Is read in place of this row's empty cells. */
  defaults?: Row;

  constructor(
    readonly sheet: MatchedSheet,
    readonly position: number,
    private readonly cells: string[],
  ) {}

  place(name?: string): string {
    if (name === undefined) return this.sheet.placeOf(this.position);
    const row = this.holderOf(name);
    const columns = row.sheet.columnsNamed(name);
    return row.placeOf((columns.find((column) => row.cell(column)) ?? columns[0])?.header ?? name);
  }

  fault(name: string, cause: string): void {
    this.sheet.table.fault(this.place(name), cause);
  }

  has(name: string): boolean {
    return this.holderOf(name).hasOwn(name);
  }

  hasOwn(name: string): boolean {
    for (const column of this.sheet.columnsNamed(name)) if (this.cell(column)) return true;
    return false;
  }

  repeats(other: Row, name: string): boolean {
    const isSame = ({ index }: Column): boolean => this.cells[index] === other.cells[index];
    return this.sheet === other.sheet && this.sheet.columnsNamed(name).every(isSame);
  }

  /** Whether all these cells are filled. */
  require(...names: string[]): boolean {
    const empty = names.filter((name) => !this.has(name));
    for (const name of empty) this.fault(name, this.sheet.has(name) ? "is empty" : "is required; add this column");
    return empty.length === 0;
  }

  /** With the spaces that its quotation marks hold, since an id from a JSON problem may have them. */
  verbatim(name: string): string {
    const { cells, sheet } = this.holderOf(name);
    return cells[sheet.columnsNamed(name)[0]?.index] ?? "";
  }

  /** What the row has to say to a driver or a foreman. */
  notes(): string {
    const notes = this.sheet.columnsNamed(NOTE).map((column) => this.cell(column).replace(/\s+/g, " "));
    return notes.filter(Boolean).join(", ");
  }

  text(name: string): string | undefined {
    return this.read(name, (text) => text);
  }

  list(name: string, separator = /[|;]/): string[] | undefined {
    return this.read(name, (text) => itemsOf(text, separator));
  }

  number(name: string): number | undefined {
    return this.read(name, (text, column, row) => row.sheet.readNumber(column, narrow(text)));
  }

  smallNumber(name: string): number | undefined {
    return this.read(name, (text) => readSmallNumber(narrow(text)));
  }

  flag(name: string): boolean | undefined {
    return this.read(name, (text) => {
      if (/^(?:yes|y|true|1|x)$/i.test(narrow(text))) return true;
      if (/^(?:no|n|false|0)$/i.test(narrow(text))) return false;
      throw CellError.expected("yes or no", text);
    });
  }

  /** One number, or one for each dimension that has a column. Where there is only one, a header may leave it out. */
  load(name: string): number | Record<string, number> | undefined {
    const row = this.holderOf(name);
    const amounts = row.sheet.columnsNamed(name).flatMap((column) => {
      const amount = row.readCell(column, (text) => row.sheet.readNumber(column, narrow(text)));
      return amount === undefined ? [] : [[column.suffix ?? row.sheet.table.soleDimension, amount] as const];
    });
    if (amounts.length === 0) return undefined;
    return amounts[0][0] === undefined ? amounts[0][1] : Object.fromEntries(amounts);
  }

  duration(name: string): number | undefined {
    return this.read(name, (text, column, row) => toDuration(text, column, row.sheet));
  }

  time(name: string, edge: Edge = "start"): Time | undefined {
    return this.read(name, (text, column, row) => toTime(text, column, row, edge));
  }

  moment(name: string): Moment | undefined {
    const time = this.time(name);
    return time === undefined ? undefined : parseMoment(time);
  }

  times(name: string, edge: Edge): Time[] | undefined {
    return this.read(name, (text, column, row) => itemsOf(text).map((item) => toTime(item, column, row, edge)));
  }

  /** `parse` may throw a `CellError`. It is given the row that has the cell, which may be the defaults. */
  read<Value>(name: string, parse: Parser<Value>): Value | undefined {
    const row = this.holderOf(name);
    const column = row.sheet.columnsNamed(name).at(0);
    return column && row.readCell(column, parse);
  }

  readCell<Value>(column: Column, parse: Parser<Value>): Value | undefined {
    const text = this.cell(column);
    if (!text) return undefined;
    try {
      if (text === NO_SAVED_VALUE) throw new CellError("its formula has no saved value; open the workbook and save it");
      if (SPREADSHEET_ERROR.test(text)) throw new CellError(`the spreadsheet left the error ${text} here`);
      if (text.includes("\n")) throw new CellError("holds a line break; remove it, or close the quotation mark");
      return parse(column.part === undefined ? text : partOfPair(text, column.part), column, this);
    } catch (error) {
      if (!(error instanceof CellError)) throw error;
      this.sheet.table.fault(this.placeOf(column.header), error.message);
      return undefined;
    }
  }

  cell({ index }: Column): string {
    return this.cells[index]?.trim() ?? "";
  }

  placeOf(header: string): string {
    return this.sheet.placeOf(this.position, header);
  }

  private holderOf(name: string): Row {
    return this.defaults?.hasOwn(name) && !this.hasOwn(name) ? this.defaults : this;
  }
}

export function itemsOf(text: string, separator = /[|;]/): string[] {
  if (!separator.test(text)) return [text];
  const items = text.split(separator).map((item) => item.trim());
  if (items.includes("")) throw new CellError(`the list ${quote(text)} has an empty entry`);
  return items;
}

/** A value that holds for several rows, as a job's due date does. Any of them may give it, and they must agree. */
export function agreed<Value>(
  rows: readonly Row[],
  name: string,
  read: (row: Row, name: string) => Value | undefined,
): Value | undefined {
  let first: { row: Row; value: Value } | undefined;
  for (const row of rows) {
    if (!row.hasOwn(name) || (first && row.repeats(first.row, name))) continue;
    const value = read(row, name);
    if (value === undefined) continue;
    first ??= { row, value };
    if (value !== first.value && JSON.stringify(value) !== JSON.stringify(first.value)) {
      const [here, there] = [row, first.row].map((each) => quote(each.verbatim(name)));
      row.fault(name, `${here} contradicts ${there} in ${first.row.place()}`);
    }
  }
  return first ? first.value : rows[0]?.defaults?.hasOwn(name) ? read(rows[0].defaults, name) : undefined;
}

/** In the order in which the keys first appear. */
export function groupRows(rows: readonly Row[], keysOf: (row: Row) => string[]): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) for (const key of keysOf(row)) groups.get(key)?.push(row) ?? groups.set(key, [row]);
  return groups;
}
