import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { InputError } from "../input-error.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const HEADER_SEARCH_LINES = 50;

/** What a spreadsheet would run as a formula, after any apostrophes of ours or the user's. */
const FORMULA = /^'*[=+\-@\t\r]/;

export type Cell = string | number | undefined;

export interface TableRow {
  /** `line 4`, for messages. */
  place: string;
  /** The cell in a column, whose name is in lower case; empty if there is none. */
  text(column: string): string;
  /** Absent if the cell holds no number. */
  number(column: string): number | undefined;
}

/** CSV in which users' text stays text. */
export function writeTable(header: string[], rows: Cell[][]): string {
  const escaped = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);
  const text = stringify([header, ...rows], { cast: { string: escaped }, quoted_match: /^\s|\s$/ });
  // Excel reads UTF-8 only after a byte-order mark, while plain ASCII is safest without one.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}

/** The rows under the first line that names all of `columns`, or nothing if there is no such line. */
export function readTable(text: string, name: string, columns: string[]): TableRow[] | undefined {
  const header = findHeader(text, columns);
  if (!header) return undefined;
  const { delimiter, names } = header;
  const twice = columns.find((column) => names.indexOf(column) !== names.lastIndexOf(column));
  if (twice) throw new InputError(`${name}: line ${header.line}: there are two columns named ${twice}`);

  const rows: TableRow[] = [];
  const addRow = (cells: string[], line: number): void => {
    const place = `line ${line}`;
    if (cells.slice(names.length).some(Boolean)) {
      throw new InputError(`${name}: ${place}: this row has ${cells.length} cells, but the header has ${names.length}`);
    }
    const cell = (column: string): string => {
      const written = cells[names.indexOf(column)] ?? "";
      return written.startsWith("'") && FORMULA.test(written) ? written.slice(1) : written;
    };
    const number = (column: string): number | undefined =>
      toNumber(cell(column), delimiter, `${name}: ${place}, column ${column}`);
    if (cells.some(Boolean)) rows.push({ place, text: cell, number });
  };
  try {
    parse(text, {
      delimiter,
      from_line: header.line + 1,
      trim: true,
      relax_column_count: true,
      relax_quotes: true,
      on_record: (cells, { lines }) => void addRow(cells, lines),
    });
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${name}: ${(error as Error).message}`);
  }
  return rows;
}

function findHeader(text: string, columns: string[]): { line: number; delimiter: string; names: string[] } | undefined {
  for (const [at, line] of text.split("\n", HEADER_SEARCH_LINES).entries()) {
    for (const delimiter of DELIMITERS) {
      const names = line.split(delimiter, 1000).map((cell) => cell.replaceAll('"', "").trim().toLowerCase());
      if (columns.every((column) => names.includes(column))) return { line: at + 1, delimiter, names };
    }
  }
  return undefined;
}

/** Where cells are parted by semicolons, a comma is the decimal mark. */
function toNumber(text: string, delimiter: string, place: string): number | undefined {
  if (delimiter === ";" && /^[1-9]\d{0,2}\.\d{3}$/.test(text)) {
    throw new InputError(`${place}: the point in ${text} is ambiguous; drop it, or write a decimal comma`);
  }
  const plain = delimiter === ";" ? text.replace(",", ".") : text;
  return /^[+-]?\d+(?:\.\d+)?(?:e[+-]?\d{1,2})?$/i.test(plain) ? Number(plain) : undefined;
}
