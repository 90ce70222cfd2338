import { Faults, listSome, quote, suggestion } from "../faults.ts";
import { type Column, type Layout, matchColumns } from "./columns.ts";
import { type Csv, readCsv } from "./csv.ts";
import { numberReader } from "./numbers.ts";
import { Row } from "./row.ts";
import { type DateOrder, holdsClockTime, orderShownBy, secondsIn } from "./times.ts";

const NO_COLUMNS: readonly Column[] = [];

/** A CSV file whose headers have been matched to a layout. It knows what one cell alone cannot tell. */
export class Table {
  readonly faults: Faults;
  readonly warnings: string[] = [];
  readonly rows: Row[];
  /** The load dimension, if the headers name exactly one. */
  readonly soleDimension?: string;
  /** Whether a number with no unit will do for a time or a duration. */
  takesBareNumbers = true;
  /** The first date or time of day that was read, which the others must be like. */
  firstTime?: { form: string; place: string };

  private readonly columns: Column[];
  private readonly byName = new Map<string | undefined, Column[]>();
  private readonly numberReaders: ((text: string) => number)[];
  private readonly faulted = new Set<string>();
  private dateOrders?: Set<DateOrder>;

  /** Nothing, if no row near the top names columns that `isHeader` accepts. */
  static find(
    text: string,
    name: string,
    layout: Layout,
    isHeader: (has: (column: string) => boolean) => boolean,
  ): Table | undefined {
    const csv = readCsv(text, name, (cells) => {
      const columns = matchColumns(cells, layout);
      return isHeader((wanted) => columns.some((column) => column.name === wanted));
    });
    return csv && new Table(csv, name, layout);
  }

  private constructor(
    private readonly csv: Csv,
    readonly name: string,
    readonly layout: Layout,
  ) {
    this.faults = new Faults(name);
    this.rows = csv.rows.map(({ number, cells }) => new Row(this, number, cells));
    this.columns = matchColumns(csv.header.cells, layout);
    this.numberReaders = this.columns.map((column) => numberReader(() => this.cellsOf(column), csv.delimiter));
    for (const column of this.columns.filter(({ name }) => name)) {
      const namesakes = this.columnsNamed(column.name);
      const isLoad = layout.loads?.includes(column.name as string);
      const twin = namesakes.find(({ suffix }) => !isLoad || suffix === column.suffix || !suffix || !column.suffix);
      if (twin)
        this.faultHeader(`the columns ${quote(twin.header)} and ${quote(column.header)} mean the same; keep one`);
      this.byName.set(column.name, [...namesakes, column]);
    }
    const dimensions = new Set(
      layout.loads?.flatMap((load) => this.columnsNamed(load).flatMap(({ suffix }) => suffix ?? [])),
    );
    if (dimensions.size === 1) [this.soleDimension] = dimensions;
    this.checkWidths();
    this.faults.throwIfAny();
  }

  /** A cell may be read several times, and is reported once. */
  fault(place: string, cause: string): void {
    if (!this.faulted.has(place)) this.faults.add(place, cause);
    this.faulted.add(place);
  }

  /** At most one, but for loads. */
  columnsNamed(name: string | undefined): readonly Column[] {
    return this.byName.get(name) ?? NO_COLUMNS;
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  isFilled(name: string): boolean {
    return this.rows.some((row) => row.has(name));
  }

  /** In any case, and whether or not the layout knows them. */
  hasHeaders(...headers: string[]): boolean {
    return headers.every((wanted) => this.columns.some(({ header }) => header.toLowerCase() === wanted));
  }

  require(...names: string[]): void {
    const unknown = this.columns.filter(({ name, header }) => header && !name).map(({ header }) => header);
    const cure = unknown.length > 0 ? `; add it, or rename ${listSome(unknown.map(quote), " or ")}` : "";
    for (const name of names.filter((each) => !this.has(each))) {
      const near = unknown.find((header) => suggestion(header, [name]));
      this.faultHeader(`there is no column ${quote(name)}${near ? `; is it ${quote(near)}?` : cure}`);
    }
    this.faults.throwIfAny();
  }

  warn(doubt: string): void {
    this.warnings.push(`${this.name}: ${doubt}`);
  }

  warnOfUnknownColumns(): void {
    for (const column of this.columns.filter(({ name }) => !name)) {
      const { header, index } = column;
      if (header) this.warn(`the column ${quote(header)} is not used${suggestion(header, this.layout.columns)}`);
      else if (this.cellsOf(column).length > 0) this.warn(`column ${index + 1} has no header, and is not used`);
    }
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
    const filled = this.timedColumns().filter((column) => this.cellsOf(column).length > 0);
    const units = new Set(filled.map(({ suffix = "" }) => secondsIn(suffix) ?? suffix));
    this.takesBareNumbers =
      !needsSeconds && units.size <= 1 && filled.every((column) => !this.cellsOf(column).some(holdsClockTime));
  }

  timedColumns(): Column[] {
    return (this.layout.timed ?? []).flatMap((name) => this.columnsNamed(name));
  }

  readNumber({ index }: Column, text: string): number {
    return this.numberReaders[index](text);
  }

  /** The order of day and month, if some of the table's dates prove it and none denies it. */
  dateOrder(): DateOrder | undefined {
    this.dateOrders ??= new Set(
      this.timedColumns().flatMap((column) => this.cellsOf(column).flatMap((text) => orderShownBy(text) ?? [])),
    );
    return this.dateOrders.size === 1 ? [...this.dateOrders][0] : undefined;
  }

  /** Each text once. */
  private cellsOf({ index }: Column): string[] {
    const texts = new Set<string>();
    for (const { cells } of this.csv.rows) texts.add(cells[index]?.trim() ?? "");
    return [...texts].filter(Boolean);
  }

  /** A stray delimiter shifts the cells after it. Only one that ends every row is harmless. */
  private checkWidths(): void {
    const { rows, header, delimiter } = this.csv;
    const width = header.cells.length;
    const areAllLonger = rows.every(({ cells }) => cells.length > width);
    for (const { number, cells } of rows) {
      if (cells.length <= width || (areAllLonger && !cells.slice(width).some(Boolean))) continue;
      const cure = `put a cell that holds ${quote(delimiter)} in quotation marks`;
      this.faults.add(`row ${number}`, `it has ${cells.length} cells, but the header has ${width}; ${cure}`);
    }
  }

  private faultHeader(cause: string): void {
    this.faults.add(`row ${this.csv.header.number}`, cause);
  }
}
