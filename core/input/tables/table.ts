import { Faults, listSome, quote } from "../faults.ts";
import { type Column, type Layout, type Mapping, matchColumns } from "./columns.ts";
import { acceptLoads } from "./loads.ts";
import { type FoundSheet, MatchedSheet } from "./matched-sheet.ts";
import type { Row } from "./row.ts";
import type { Sheet } from "./sheet.ts";
import { type DateOrder, holdsClockTime, orderShownBy, secondsIn } from "./times.ts";

/** Tells a header by the columns that it has. A mere guess at a column counts, unless it must be `certain`. */
export type HeaderTest = (has: (column: string, certain?: "certain") => boolean) => boolean;

export function findSheet(sheet: Sheet, layout: Layout, test: HeaderTest, mapping?: Mapping): FoundSheet | undefined {
  const grid = sheet.find((cells) => {
    const columns = matchColumns(cells, layout, mapping);
    const paired = columns.flatMap(({ name = "" }) => layout.pairs?.[name] ?? []);
    return test(
      (wanted, certain) =>
        paired.includes(wanted) || columns.some(({ name, guess }) => (name ?? (certain || guess?.name)) === wanted),
    );
  });
  return grid && { label: sheet.label, title: sheet.title, grid, layout, mapping };
}

/** The sheets that make one problem or plan. They share their units, their form of times and their faults. */
export class Table {
  readonly faults: Faults;
  readonly warnings: string[] = [];
  readonly sheets: MatchedSheet[];
  /** Of all sheets but those of defaults. */
  readonly rows: Row[];
  /** The load dimension, if the headers name exactly one. */
  readonly soleDimension?: string;
  /** Whether a number with no unit will do for a time or a duration. */
  takesBareNumbers = true;
  /** The first date or time of day that was read, which the others must be like. */
  firstTime?: { form: string; place: string };

  private readonly faulted = new Set<string>();
  private dateOrders?: Set<DateOrder>;

  /** Of the first sheet with such a header. */
  static find(sheets: readonly Sheet[], name: string, layout: Layout, test: HeaderTest): Table | undefined {
    for (const sheet of sheets) {
      const found = findSheet(sheet, layout, test);
      if (!found) continue;
      const table = new Table(name, [found]);
      table.faults.throwIfAny();
      return table;
    }
    return undefined;
  }

  constructor(
    readonly name: string,
    found: readonly FoundSheet[],
    /** Given where a stored job must be read as it once was. */
    readonly readerVersion?: number,
  ) {
    this.faults = new Faults(name);
    this.sheets = found.map((sheet) => new MatchedSheet(this, sheet));
    const loads = found.find(({ layout }) => layout.loads)?.layout.loads ?? [];
    if (loads.length > 0) acceptLoads(this.sheets, loads);
    for (const sheet of this.sheets) sheet.open();
    this.rows = this.sheets.flatMap(({ rows }) => (rows[0]?.position === 0 ? [] : rows));
    const columns = this.sheets.flatMap((sheet) => loads.flatMap((load) => sheet.columnsNamed(load)));
    const dimensions = new Set(columns.flatMap(({ suffix }) => suffix ?? []));
    if (dimensions.size === 1) [this.soleDimension] = dimensions;
  }

  /** Without those of defaults. */
  sheetsOf(...layouts: Layout[]): MatchedSheet[] {
    return this.sheets.filter(({ layout, rows }) => layouts.includes(layout) && rows[0]?.position !== 0);
  }

  rowsOf(...layouts: Layout[]): Row[] {
    return this.sheetsOf(...layouts).flatMap(({ rows }) => rows);
  }

  /** The row of values that the user gives for the empty cells of this layout. */
  defaultsOf(layout: Layout): Row | undefined {
    return this.sheets.find((sheet) => sheet.layout === layout && sheet.rows[0]?.position === 0)?.rows[0];
  }

  hasDefault(name: string): boolean {
    return this.sheets.some((sheet) => sheet.rows[0]?.position === 0 && sheet.has(name));
  }

  /** A cell may be read several times, and is reported once. */
  fault(place: string, cause: string): void {
    if (!this.faulted.has(place)) this.faults.add(place, cause);
    this.faulted.add(place);
  }

  has(name: string): boolean {
    return this.sheets.some((sheet) => sheet.has(name));
  }

  isFilled(name: string): boolean {
    return this.sheets.some((sheet) => sheet.has(name) && sheet.rows.some((row) => row.has(name)));
  }

  warn(doubt: string): void {
    this.warnings.push(`${this.name}: ${doubt}`);
  }

  /** An accent may be part of its letter or follow it. Where a table has both ways, they are made one. */
  unifyAccents(): void {
    const rows = this.sheets.flatMap(({ cells }) => cells);
    const headers = this.sheets.flatMap(({ columns }) => columns);
    const some = (test: (text: string) => boolean): boolean =>
      rows.some(({ cells }) => cells.some(test)) || headers.some(({ header }) => test(header));
    const differsFrom = (form: string) => (text: string) =>
      /[\u0080-\uffff]/.test(text) && text !== text.normalize(form);
    if (!some(differsFrom("NFC")) || !some(differsFrom("NFD"))) return;
    for (const { cells } of rows) for (const [at, text] of cells.entries()) cells[at] = text.normalize();
    for (const column of headers) column.header = column.header.normalize();
  }

  /** Names that nothing declares, such as those of machines, would take a slip of the keyboard for one more. */
  warnOfLookalikes(kind: string, names: Iterable<string>): void {
    const spellings = new Map<string, string>();
    const pairs = [...new Set(names)].flatMap((name) => {
      const plain = name
        .normalize("NFKC")
        .toLowerCase()
        .replace(/\s|\p{Cf}|[.,]$/gu, "")
        .replace(/^0+(?=\d)/, "");
      const first = spellings.get(plain) ?? name;
      spellings.set(plain, first);
      return first === name ? [] : `${quote(first)} and ${quote(name)}`;
    });
    if (pairs.length > 0) this.warn(`these look alike, but are different ${kind}: ${listSome(pairs, "; ")}`);
  }

  /** Bare numbers will do where all times and durations are numbers in one unit, and nothing else is in seconds. */
  settleUnits(needsSeconds: boolean): void {
    const filled = this.timedColumns().filter(({ cells }) => cells.length > 0);
    const units = new Set(filled.map(({ column: { suffix = "" } }) => secondsIn(suffix) ?? suffix));
    this.takesBareNumbers = !needsSeconds && units.size <= 1 && !filled.some(({ cells }) => cells.some(holdsClockTime));
  }

  timedColumns(): { sheet: MatchedSheet; column: Column; cells: string[] }[] {
    return this.sheets.flatMap((sheet) =>
      (sheet.layout.timed ?? [])
        .flatMap((name) => sheet.columnsNamed(name))
        .map((column) => ({ sheet, column, cells: sheet.cellsOf(column) })),
    );
  }

  /** The order of day and month, if some of the table's dates prove it and none denies it. */
  dateOrder(): DateOrder | undefined {
    this.dateOrders ??= new Set(
      this.timedColumns().flatMap(({ cells }) => cells.flatMap((text) => orderShownBy(text) ?? [])),
    );
    return this.dateOrders.size === 1 ? [...this.dateOrders][0] : undefined;
  }
}
