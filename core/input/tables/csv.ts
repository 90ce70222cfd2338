import { CsvError, type Info, type Options, parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { InputError } from "../input-error.ts";
import { checkLimit } from "../limits.ts";
import { type GridRow, HEADER_SEARCH_ROWS, type Sheet } from "./sheet.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const HEADER_SEARCH_CHARACTERS = 16_384;

/** What a spreadsheet would run as a formula, after any apostrophes of ours or the user's. */
const FORMULA = /^'*[=+\-@\t\r]/;

export type Cell = string | number | undefined;

interface FoundHeader {
  delimiter: string;
  header: GridRow;
  lastLine: number;
}

/** CSV in which users' text stays text. */
export function writeCsv(header: string[], rows: Cell[][]): string {
  const escaped = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);
  const text = stringify([header, ...rows], { cast: { string: escaped }, quoted_match: /^\s|\s$/ });
  // Excel reads UTF-8 only after a byte-order mark, while plain ASCII is safest without one.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}

/** `title` is given for a file beside the problem's own. */
export function csvSheet(text: string, name: string, title = ""): Sheet {
  return {
    label: title,
    title,
    find(isHeader) {
      const found = findHeader(text.slice(0, HEADER_SEARCH_CHARACTERS), isHeader);
      if (!found) return undefined;
      let rows: GridRow[] | undefined;
      return { ...found, rows: () => (rows ??= readRows(text, name, found)) };
    },
  };
}

function readRows(text: string, name: string, { delimiter, header, lastLine }: FoundHeader): GridRow[] {
  const rows: GridRow[] = [];
  let number = header.number;
  const isSound = forEachRowAfter(lastLine, text, delimiter, (cells) => {
    number++;
    if (!cells.some((cell) => cell.trim())) return;
    // Many cells repeat the one above, and sharing its text halves the memory of a large table.
    const above = rows.at(-1)?.cells;
    const kept = cells.map(unescaped).map((cell, at) => (cell === above?.[at] ? above[at] : cell));
    checkLimit(name, rows.push({ number, cells: kept }), "rows in a table");
  });
  if (isSound) return rows;
  throw new InputError(`${name}: row ${number + 1}: a cell begins with a quotation mark, but does not end with one`);
}

function findHeader(head: string, isHeader: (cells: string[]) => boolean): FoundHeader | undefined {
  let found: FoundHeader | undefined;
  for (const delimiter of DELIMITERS.filter((each) => head.includes(each))) {
    forEachRow(head, { delimiter, to: HEADER_SEARCH_ROWS }, (cells, { records, lines }) => {
      // A benchmark file's comment may well say "# job, machine, duration".
      if (found || cells.length < 2 || /^#./.test(cells[0]) || !isHeader(cells)) return;
      found = { delimiter, header: { number: records, cells }, lastLine: lines };
    });
    if (found) break;
  }
  return found;
}

/** With no quotation marks a row is a line, and splitting it is several times faster than the parser. */
function forEachRowAfter(line: number, text: string, delimiter: string, use: (cells: string[]) => void): boolean {
  // The parser is slow on each row that is not as long as its first, so that must not be a title.
  if (text.includes('"')) return forEachRow(text, { delimiter, from_line: line + 1 }, use);
  for (let start = 0, number = 1; start < text.length; number++) {
    const end = text.indexOf("\n", start) + 1 || text.length;
    if (number > line)
      use(
        text
          .slice(start, end)
          .split(delimiter)
          .map((cell) => cell.trim()),
      );
    start = end;
  }
  return true;
}

/** Whether the quoting is sound to the end. */
function forEachRow(text: string, options: Options, use: (cells: string[], progress: Info) => void): boolean {
  try {
    const on_record = (cells: string[], progress: Info): undefined => void use(cells, progress);
    parse(text, { ...options, trim: true, relax_column_count: true, relax_quotes: true, on_record });
    return true;
  } catch (error) {
    if (error instanceof CsvError) return false;
    throw error;
  }
}

function unescaped(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}
