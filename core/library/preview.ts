/** How a file's tables are read, for someone to correct. It needs only headers, so it can show a file that has errors. */
import { type Fault, FaultsError, quote } from "../input/faults.ts";
import { InputError } from "../input/input-error.ts";
import { isJson } from "../input/json.ts";
import { type Layout, namesOf } from "../input/tables/columns.ts";
import { openFile } from "../input/tables/files.ts";
import type { MatchedSheet } from "../input/tables/matched-sheet.ts";
import type { Grid, Sheet } from "../input/tables/sheet.ts";
import { shopFormat } from "../jobshop/formats/table.ts";
import { shopLayout } from "../jobshop/formats/table-layouts.ts";
import { routingFormat } from "../routing/formats/table.ts";
import { routingLayout, stopsLayout, vehiclesLayout } from "../routing/formats/table-layouts.ts";
import { visitType } from "../routing/problem/input.ts";
import { isNoTable, type StockInput } from "./detect.ts";
import type { PlacedError, SheetPreview } from "./preview-schema.ts";
import type { Problem } from "./problem.ts";
import { matchSheets, meaningAt, sheetsOf } from "./read-table.ts";
import type { Reading } from "./reading.ts";
import { StockProblem } from "./stock-problem.ts";

/** These keep a reply small, whatever the file. */
const MOST = { sheets: 30, columns: 150, firstRows: 6, characters: 100, ids: 200 };
const ENDS = ["pickup", "delivery"];
const OF_AN_END = ["lat", "lon", "latLon", "earliest", "latest", "window", "service"];

interface TablesPreview {
  kind?: "routing" | "jobshop";
  sheets: SheetPreview[];
  /** Given for a list of stops with no vehicles: the first ids, of which one may be the depot's. */
  fleet?: { depots: string[] };
  errors: PlacedError[];
}

/** `error` is what reading the file threw, if anything. */
export function previewTables(bytes: Uint8Array, name: string, reading: Reading, error?: Error): TablesPreview {
  const contents = unlessBad(() => openFile(bytes, name, reading.encoding));
  const text = contents?.text ?? "";
  const all = contents && !isJson(text) && !isNoTable(text) ? sheetsOf(contents, reading).slice(0, MOST.sheets) : [];
  // A bad mapping or default must not hide the columns that it is to be corrected in.
  const match = (settings: Reading) => unlessBad(() => matchSheets(all, name, settings));
  const { table, format } = match(reading) ?? match({ columns: reading.columns }) ?? match({}) ?? {};
  const found = (table || error ? all : []).flatMap((sheet) => {
    const matched = table?.sheets.find(({ title, rows }) => title === sheet.title && rows[0]?.position !== 0);
    const grid = matched?.found.grid ?? likelyGrid(sheet);
    return grid && unlessBad(() => grid.rows()) ? [{ sheet, grid, matched }] : [];
  });
  const errors = faultsOf(error).map((fault) => placed(fault, found));
  const fallback = format ? format.layouts.filter(({ corner }) => !corner) : [stopsLayout, shopLayout];
  const sheets = found.map(({ sheet, grid, matched }): SheetPreview => {
    const faulty = new Set(errors.flatMap((each) => (each.sheet === sheet.title ? [each.row] : [])));
    const rows = matched?.cells ?? grid.rows();
    const columns = columnsOf(grid, matched).slice(0, MOST.columns);
    const cellsOf = (cells: string[]): string[] => columns.map((_, at) => (cells[at] ?? "").slice(0, MOST.characters));
    return {
      name: sheet.title,
      listsWork: !!matched && !!format?.work.includes(matched.layout) && grid.delimiter === undefined,
      meanings: matched?.layout.corner ? [] : meaningsOf(matched ? [matched.layout] : fallback),
      columns,
      headerRow: grid.header.number,
      rowCount: rows.length,
      rows: rows
        .filter(({ number }, at) => at < MOST.firstRows || faulty.has(number))
        .map(({ number, cells }) => ({ number, cells: cellsOf(cells) })),
    };
  });
  const lacksFleet = format === routingFormat && table?.sheetsOf(routingLayout, vehiclesLayout).length === 0;
  const ids = lacksFleet ? table.rows.slice(0, MOST.ids).map((row) => row.verbatim("id").trim()) : [];
  return {
    kind: format && (format === shopFormat ? "jobshop" : "routing"),
    sheets,
    fleet: lacksFleet ? { depots: ids.filter((id) => id && id.length <= MOST.characters) } : undefined,
    errors,
  };
}

/** What a stock model's problem holds, such as its visits. */
export function countsOf(problem: Problem): Record<string, number> | undefined {
  if (!(problem instanceof StockProblem)) return undefined;
  const input: StockInput = problem.input;
  if (input.model === "jobshop") {
    const { jobs, operations, machines } = input.data;
    return { jobs: jobs.length, operations: operations.length, machines: machines.length };
  }
  const count = (type: string): number => input.data.visits.filter((visit) => visitType(visit) === type).length;
  const fleet = !input.unlimitedFleet && { vehicles: input.data.vehicles.length };
  return { visits: count("visit"), shipments: count("pickup"), ...fleet };
}

function unlessBad<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Of a sheet whose headers are not known, the table under the first row with the most words. */
function likelyGrid(sheet: Sheet): Grid | undefined {
  const wordsIn = (cells: string[]): number => cells.filter((cell) => /^\s*\p{L}/u.test(cell)).length;
  let most = 2;
  sheet.find((cells) => {
    most = Math.max(most, wordsIn(cells));
    return false;
  });
  return sheet.find((cells) => wordsIn(cells) === most);
}

function columnsOf(grid: Grid, matched?: MatchedSheet): SheetPreview["columns"] {
  if (!matched) return grid.header.cells.map((header) => ({ header: header.trim() }));
  const { columns, otherHalf } = matched;
  return columns.map(({ header, index }) => ({
    header,
    meaning: meaningAt(index, matched) ?? (otherHalf && meaningAt(index, otherHalf)),
  }));
}

function meaningsOf(layouts: readonly Layout[]): SheetPreview["meanings"] {
  const meanings = layouts.flatMap((layout) => {
    const ends = layout === stopsLayout ? ENDS.flatMap((end) => OF_AN_END.map((name) => `${end} ${name}`)) : [];
    return [...namesOf(layout), ...Object.keys(layout.pairs ?? {}), ...ends].map((name) => {
      const isTimed = layout.timed?.includes(name.replace(/.* /, ""));
      return {
        name,
        takes: isTimed ? ("unit" as const) : layout.loads?.includes(name) ? ("dimension" as const) : undefined,
      };
    });
  });
  return [...new Map(meanings.map((meaning) => [meaning.name, meaning])).values()];
}

function faultsOf(error?: Error): Fault[] {
  if (error instanceof FaultsError) return error.faults.listed;
  return error ? [{ place: "", cause: error.message }] : [];
}

/** Takes apart what `MatchedSheet.placeOf` has put together. */
function placed({ place, cause }: Fault, found: { sheet: Sheet; matched?: MatchedSheet }[]): PlacedError {
  const message = place ? `${place}: ${cause}` : cause;
  const key = /^the default (".*")$/.exec(place)?.[1];
  if (key) return { message, default: JSON.parse(key) };
  for (const { sheet, matched } of found) {
    const start = sheet.label ? `${sheet.label}, row ` : "row ";
    const row = place.startsWith(start) ? Number.parseInt(place.slice(start.length), 10) : Number.NaN;
    if (Number.isNaN(row)) continue;
    const column = matched?.columns.find(({ header }) => place.endsWith(`, column ${quote(header)}`))?.header;
    return { message, sheet: sheet.title, row, column };
  }
  return { message };
}
