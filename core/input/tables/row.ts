import { quote } from "../faults.ts";
import { tidy } from "../numbers.ts";
import { type Moment, parseMoment } from "../times.ts";
import { CellError } from "./cell-error.ts";
import type { Column } from "./columns.ts";
import { isNumber, readSmallNumber } from "./numbers.ts";
import type { Table } from "./table.ts";
import { type Edge, readDuration, readTime, secondsIn } from "./times.ts";

const SPREADSHEET_ERROR = /^#(?:N\/A|REF!|VALUE!|DIV\/0!|NAME\?|NUM!|NULL!|SPILL!|#{2,})$/;
/** How a spreadsheet keeps a date from 2009 to 2064. */
const DAY_NUMBER = /^[45]\d{4}(?:[.,]\d+)?$/;
const EPOCH_SECONDS = /^\d{10}(?:\.\d+)?$/;

export type Time = number | string;

/** Reads cells by their column's name. An empty cell gives `undefined`, and so does a bad one, which is a fault. */
export class Row {
  constructor(
    private readonly table: Table,
    readonly position: number,
    private readonly cells: string[],
  ) {}

  place(name?: string): string {
    if (name === undefined) return `row ${this.position}`;
    const columns = this.table.columnsNamed(name);
    return this.placeOf((columns.find((column) => this.cell(column)) ?? columns[0])?.header ?? name);
  }

  fault(name: string, cause: string): void {
    this.table.fault(this.place(name), cause);
  }

  has(name: string): boolean {
    for (const column of this.table.columnsNamed(name)) if (this.cell(column)) return true;
    return false;
  }

  repeats(other: Row, name: string): boolean {
    return this.table.columnsNamed(name).every(({ index }) => this.cells[index] === other.cells[index]);
  }

  /** Whether all these cells are filled. */
  require(...names: string[]): boolean {
    const empty = names.filter((name) => !this.has(name));
    for (const name of empty) this.fault(name, this.table.has(name) ? "is empty" : "is required; add this column");
    return empty.length === 0;
  }

  /** With the spaces that its quotation marks hold, since an id from a JSON problem may have them. */
  verbatim(name: string): string {
    return this.cells[this.table.columnsNamed(name)[0]?.index] ?? "";
  }

  text(name: string): string | undefined {
    return this.read(name, (text) => text);
  }

  list(name: string, separator = /[|;]/): string[] | undefined {
    return this.read(name, (text) => itemsOf(text, separator));
  }

  number(name: string): number | undefined {
    return this.read(name, (text, column) => this.table.readNumber(column, text));
  }

  smallNumber(name: string): number | undefined {
    return this.read(name, readSmallNumber);
  }

  flag(name: string): boolean | undefined {
    return this.read(name, (text) => {
      if (/^(?:yes|y|true|1|x)$/i.test(text)) return true;
      if (/^(?:no|n|false|0)$/i.test(text)) return false;
      throw CellError.expected("yes or no", text);
    });
  }

  /** One number, or one for each dimension that has a column. Where there is only one, a header may leave it out. */
  load(name: string): number | Record<string, number> | undefined {
    const amounts = this.table.columnsNamed(name).flatMap((column) => {
      const amount = this.readCell(column, (text) => this.table.readNumber(column, text));
      return amount === undefined ? [] : [[column.suffix ?? this.table.soleDimension, amount] as const];
    });
    if (amounts.length === 0) return undefined;
    return amounts[0][0] === undefined ? amounts[0][1] : Object.fromEntries(amounts);
  }

  duration(name: string): number | undefined {
    return this.read(name, (text, column) => {
      if (isNumber(text))
        return text === "0" ? 0 : this.inUnit(text, column, `write it like 0:30, or ${unitCure(column)}`);
      const isMinutesFirst = column.suffix === "mm ss";
      if (isMinutesFirst && /^\d+:\d\d$/.test(text)) return readDuration(text, Number) / 60;
      if (text.includes(":") && (isMinutesFirst || (secondsIn(column.suffix ?? "") ?? 3600) < 3600)) {
        throw CellError.ambiguous(text, "it may begin with hours or minutes", "write a number in the header's unit");
      }
      return tidy(readDuration(text, (amount) => this.table.readNumber(column, amount)));
    });
  }

  time(name: string, edge: Edge = "start"): Time | undefined {
    return this.read(name, (text, column) => this.toTime(text, column, edge));
  }

  moment(name: string): Moment | undefined {
    const time = this.time(name);
    return time === undefined ? undefined : parseMoment(time);
  }

  times(name: string, edge: Edge): Time[] | undefined {
    return this.read(name, (text, column) => itemsOf(text).map((item) => this.toTime(item, column, edge)));
  }

  toTime(text: string, column: Column, edge: Edge): Time {
    if (EPOCH_SECONDS.test(text) && !column.suffix) return Number(text);
    if (isNumber(text)) {
      // Beside a clock's times, 8.30 is no number of minutes.
      const asMinutes = this.table.firstTime ? "" : `, or ${unitCure(column)}`;
      const other = DAY_NUMBER.test(text) ? "; a spreadsheet does so once the column is formatted as dates" : asMinutes;
      return this.inUnit(text, column, `write it like 08:30 or 2027-03-24 08:30${other}`);
    }
    const time = readTime(text, edge, () => this.table.dateOrder());
    const form = time.includes("T") ? "a date" : "a time of day";
    this.table.firstTime ??= { form, place: this.placeOf(column.header) };
    const first = this.table.firstTime;
    if (form === first.form) return time;
    throw new CellError(`${quote(text)} is ${form}, but ${first.place} has ${first.form}; write all times in one form`);
  }

  /** `parse` may throw a `CellError`. */
  read<Value>(name: string, parse: (text: string, column: Column) => Value): Value | undefined {
    const column = this.table.columnsNamed(name).at(0);
    return column && this.readCell(column, parse);
  }

  private readCell<Value>(column: Column, parse: (text: string, column: Column) => Value): Value | undefined {
    const text = this.cell(column);
    if (!text) return undefined;
    try {
      if (SPREADSHEET_ERROR.test(text)) throw new CellError(`the spreadsheet left the error ${text} here`);
      if (text.includes("\n")) throw new CellError("holds a line break; remove it, or close the quotation mark");
      return parse(text, column);
    } catch (error) {
      if (!(error instanceof CellError)) throw error;
      this.table.fault(this.placeOf(column.header), error.message);
      return undefined;
    }
  }

  private inUnit(text: string, column: Column, cure: string): number {
    const value = this.table.readNumber(column, text);
    const seconds = secondsIn(column.suffix ?? "");
    if (this.table.takesBareNumbers) return value;
    if (seconds) return tidy(value * seconds);
    throw CellError.ambiguous(text, "it has no unit", cure);
  }

  private cell({ index }: Column): string {
    return this.cells[index]?.trim() ?? "";
  }

  private placeOf(header: string): string {
    return `row ${this.position}, column ${quote(header)}`;
  }
}

function unitCure({ name }: Column): string {
  return `name the column ${quote(`${name} (min)`)}`;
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
    if (!row.has(name) || (first && row.repeats(first.row, name))) continue;
    const value = read(row, name);
    if (value === undefined) continue;
    first ??= { row, value };
    if (value !== first.value && JSON.stringify(value) !== JSON.stringify(first.value)) {
      const [here, there] = [row, first.row].map((each) => quote(each.verbatim(name)));
      row.fault(name, `${here} contradicts ${there} in row ${first.row.position}`);
    }
  }
  return first?.value;
}

/** In the order in which the keys first appear. */
export function groupRows(rows: readonly Row[], keysOf: (row: Row) => string[]): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) for (const key of keysOf(row)) groups.get(key)?.push(row) ?? groups.set(key, [row]);
  return groups;
}
