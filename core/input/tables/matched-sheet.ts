import { listSome, quote, suggestion } from "../faults.ts";
import { accept, type Column, clash, guessesAmong, type Layout, type Mapping, matchColumns, NOTE } from "./columns.ts";
import { hintFor, likelyTargets } from "./hints.ts";
import { numberReader } from "./numbers.ts";
import { findTotals, joinSecondHeader } from "./odd-rows.ts";
import { Row } from "./row.ts";
import { type Grid, type GridRow, type Sheet, textsOf } from "./sheet.ts";
import type { Table } from "./table.ts";

const NO_COLUMNS: readonly Column[] = [];
const SAMPLED_CELLS = 200;

/** A sheet, with what it was found to hold. */
export interface FoundSheet extends Pick<Sheet, "label" | "title"> {
  grid: Grid;
  layout: Layout;
  mapping?: Mapping;
  /** Given where the headers are data, as in a matrix. */
  columns?: Column[];
  /** Where each row holds two things, the sheet is read once for each. These headers are only this one's. */
  half?: { name: string; headers: string[] };
  otherHalf?: FoundSheet;
  /** Its headers alone would not have told what it holds. */
  isImplied?: boolean;
}

/** A sheet whose headers have been matched to a layout. It knows what one cell alone cannot tell of its column. */
export class MatchedSheet {
  readonly label: string;
  readonly title: string;
  readonly layout: Layout;
  readonly columns: Column[];
  /** Without what a second row of headers adds. */
  readonly writtenHeaders: string[];
  /** Which half of each row this is, and the columns that only it has. */
  readonly half?: { name: string; columns: Column[] };
  rows: Row[] = [];
  cells: GridRow[];

  private readonly byName = new Map<string | undefined, Column[]>();
  private byPosition?: Map<number, Row>;
  private readonly numberReaders: ((text: string) => number)[];

  constructor(
    readonly table: Table,
    readonly found: FoundSheet,
  ) {
    const { grid, layout, mapping } = found;
    const rows = grid.rows();
    const joined = !found.columns && rows.length > 0 && joinSecondHeader(grid.header.cells, rows[0].cells, layout);
    [this.label, this.layout, this.cells] = [found.label, layout, joined ? rows.slice(1) : rows];
    [this.title, this.writtenHeaders] = [found.title, grid.header.cells];
    const headers = joined || grid.header.cells;
    // A mapping may name a header as it is written, without the unit under it.
    const written = new Map(headers.map((header, at) => [header, grid.header.cells[at]?.trim() ?? ""]));
    this.columns =
      found.columns ??
      matchColumns(headers, layout, (header) => mapping?.(header) ?? mapping?.(written.get(header) ?? header));
    const isOwn = ({ index }: Column): boolean => !!found.half?.headers.includes(this.writtenHeaders[index]?.trim());
    this.half = found.half && { name: found.half.name, columns: this.columns.filter(isOwn) };
    this.numberReaders = this.columns.map((column) => numberReader(() => this.cellsOf(column), grid));
    for (const column of guessesAmong(this.columns)) {
      if (!this.bearsOut(column, column.guess.name)) Object.assign(column, { guess: undefined });
      else if (!layout.loads?.includes(column.guess.name)) accept(column, this.columns, layout, column.guess.suffix);
      // A customer's name beside an order's number is still of use to the driver.
      if (!column.name && column.guess?.name === "id") column.name = NOTE;
    }
  }

  /** Call it once the loads have been told from the other columns. */
  open(): void {
    for (const column of this.columns.filter(({ name }) => name)) {
      const twin = this.found.columns
        ? undefined
        : this.columns.slice(0, column.index).find((other) => clash(column, other, this.layout));
      if (twin)
        this.faultHeader(`the columns ${quote(twin.header)} and ${quote(column.header)} mean the same; keep one`);
      this.byName.set(column.name, [...this.columnsNamed(column.name), column]);
      for (const [part, name] of (this.layout.pairs?.[column.name ?? ""] ?? []).entries())
        this.byName.set(name, [{ ...column, name, part }]);
    }
    const keys = this.layout.keys?.flatMap((name) => this.columnsNamed(name).map(({ index }) => index));
    const totals = new Set(keys && findTotals(this.cells, keys));
    if (totals.size > 0) {
      this.cells = this.cells.filter((row) => !totals.has(row));
      this.warn(`left out as totals: ${listSome([...totals].map(({ number }) => `row ${number}`))}`);
    }
    this.rows = this.cells.map(({ number, cells }) => new Row(this, number, cells));
    this.checkWidths();
  }

  get otherHalf(): MatchedSheet | undefined {
    return this.half && this.table.sheets.find((other) => other !== this && other.found.grid === this.found.grid);
  }

  rowAt(position: number): Row | undefined {
    this.byPosition ??= new Map(this.rows.map((row) => [row.position, row]));
    return this.byPosition.get(position);
  }

  /** At most one, but for loads and notes. */
  columnsNamed(name: string | undefined): readonly Column[] {
    return this.byName.get(name) ?? NO_COLUMNS;
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  /** Row 0 holds the defaults, which stand in no file. */
  placeOf(row: number, header?: string): string {
    if (row === 0) return header === undefined ? "the defaults" : `the default ${quote(header)}`;
    return [this.label, `row ${row}`, header !== undefined && `column ${quote(header)}`].filter(Boolean).join(", ");
  }

  require(...names: string[]): void {
    const unknown = this.columns.filter(({ name, header, isMapped }) => header && !name && !isMapped);
    for (const name of names.filter((each) => !this.has(each) && !this.table.hasDefault(each))) {
      const near = unknown.find(({ header }) => suggestion(header, [name]));
      const isTimed = this.layout.timed?.includes(name);
      const fitting = unknown.filter(
        (column) => !isTimed || likelyTargets(column, this).some((target) => target.startsWith(name)),
      );
      const headers = listSome(
        fitting.map(({ header }) => quote(header)),
        " or ",
      );
      const flag = `--column ${quote(`${fitting.length === 1 ? fitting[0].header : "HEADER"}=${name}`)}`;
      const cure = fitting.length > 0 ? `add it, or rename ${headers}` : "add it";
      this.faultHeader(
        `there is no column ${quote(name)}; ${near ? `is it ${quote(near.header)}?` : `${cure}, or name it with ${flag}`}`,
      );
    }
  }

  warn(doubt: string): void {
    this.table.warn(this.label ? `${this.label}: ${doubt}` : doubt);
  }

  warnOfUnknownColumns(): void {
    for (const column of this.columns.filter(({ name, isMapped }) => !name && !isMapped)) {
      const { header, index } = column;
      if (this.otherHalf?.columns[index].name) continue;
      if (header) this.warn(`the column ${quote(header)} is not used${hintFor(column, this)}`);
      else if (this.cellsOf(column, 1).length > 0) this.warn(`column ${index + 1} has no header, and is not used`);
    }
  }

  readNumber({ index }: Column, text: string): number {
    return this.numberReaders[index](text);
  }

  /** Each text once. */
  cellsOf({ index }: Column, most?: number): string[] {
    return textsOf(this.cells, index, most);
  }

  private bearsOut(column: Column, name: string): boolean {
    const { evidence, timed, loads } = this.layout;
    const pattern = evidence?.[name] ?? (timed?.includes(name) || loads?.includes(name) ? /\d/ : undefined);
    const cells = pattern ? this.cellsOf(column, SAMPLED_CELLS) : [];
    return cells.length === 0 || cells.some((cell) => pattern?.test(cell));
  }

  /** A stray delimiter shifts the cells after it. Only one that ends every row is harmless. */
  private checkWidths(): void {
    const { delimiter } = this.found.grid;
    if (delimiter === undefined) return;
    const width = this.columns.length;
    const areAllLonger = this.cells.every(({ cells }) => cells.length > width);
    for (const { number, cells } of this.cells) {
      if (cells.length <= width || (areAllLonger && !cells.slice(width).some(Boolean))) continue;
      const cure = `put a cell that holds ${quote(delimiter)} in quotation marks`;
      this.table.fault(this.placeOf(number), `it has ${cells.length} cells, but the header has ${width}; ${cure}`);
    }
  }

  private faultHeader(cause: string): void {
    this.table.faults.add(this.placeOf(this.found.grid.header.number), cause);
  }
}
