import { CsvError, parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { InputError } from "../../input-error.ts";
import { checkLimit } from "../limits.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const HEADER_SEARCH = { rows: 50, characters: 16_384 };

/** What a spreadsheet would run as a formula, after any apostrophes of ours or the user's. */
const FORMULA = /^'*[=+\-@\t\r]/;

export type Cell = string | number | undefined;

export interface CsvRow {
  /** As a spreadsheet counts it, which differs from the line after a cell with a line break. */
  number: number;
  cells: string[];
}

export interface Csv {
  delimiter: string;
  header: CsvRow;
  /** Without the empty ones. */
  rows: CsvRow[];
}

/** CSV in which users' text stays text. */
export function writeCsv(header: string[], rows: Cell[][]): string {
  const escaped = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);
  const text = stringify([header, ...rows], { cast: { string: escaped }, quoted_match: /^\s|\s$/ });
  // Excel reads UTF-8 only after a byte-order mark, while plain ASCII is safest without one.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}

/** The rows under the first that `isHeader` accepts, or nothing if there is no such row. */
export function readCsv(text: string, name: string, isHeader: (cells: string[]) => boolean): Csv | undefined {
  const found = findHeader(text.slice(0, HEADER_SEARCH.characters), isHeader);
  if (!found) return undefined;
  const rows: CsvRow[] = [];
  const brokenRow = forEachRow(text, found.delimiter, undefined, ({ number, cells }) => {
    if (number <= found.header.number || cells.every((cell) => !cell.trim())) return;
    checkLimit(name, rows.push({ number, cells: cells.map(unescaped) }), "rows in a table");
  });
  if (brokenRow === undefined) return { ...found, rows };
  throw new InputError(`${name}: row ${brokenRow}: a cell begins with a quotation mark, but does not end with one`);
}

function findHeader(head: string, isHeader: (cells: string[]) => boolean): Omit<Csv, "rows"> | undefined {
  let found: Omit<Csv, "rows"> | undefined;
  for (const delimiter of DELIMITERS.filter((each) => head.includes(each))) {
    forEachRow(head, delimiter, HEADER_SEARCH.rows, (header) => {
      // A benchmark file's comment may well say "# job, machine, duration".
      if (found || header.cells.length < 2 || /^#./.test(header.cells[0])) return;
      if (isHeader(header.cells)) found = { delimiter, header };
    });
  }
  return found;
}

/** Gives the number of the row at which the quoting breaks down, if it does. */
function forEachRow(
  text: string,
  delimiter: string,
  most: number | undefined,
  use: (row: CsvRow) => void,
): number | undefined {
  let number = 0;
  try {
    const on_record = (cells: string[]): undefined => void use({ number: ++number, cells });
    parse(text, { delimiter, to: most, trim: true, relax_column_count: true, relax_quotes: true, on_record });
    return undefined;
  } catch (error) {
    if (error instanceof CsvError) return number + 1;
    throw error;
  }
}

function unescaped(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}
