import { FaultsError, listSome, quote, suggestion } from "../input/faults.ts";
import { InputError } from "../input/input-error.ts";
import { type Layout, matchColumns, meaningOfTarget, namesOf } from "../input/tables/columns.ts";
import { csvSheet } from "../input/tables/csv.ts";
import type { Contents } from "../input/tables/files.ts";
import type { Remarks, TableFormat } from "../input/tables/format.ts";
import { Mapper } from "../input/tables/mapper.ts";
import type { FoundSheet, MatchedSheet } from "../input/tables/matched-sheet.ts";
import { type Notes, Origins } from "../input/tables/origins.ts";
import type { Row } from "../input/tables/row.ts";
import { isProse, type Sheet } from "../input/tables/sheet.ts";
import { findSheet, Table } from "../input/tables/table.ts";
import { shopFormat } from "../jobshop/formats/table.ts";
import { REQUIRED } from "../jobshop/formats/table-layouts.ts";
import { readShopJson } from "../jobshop/problem/from-json.ts";
import { routingFormat } from "../routing/formats/table.ts";
import { AXES } from "../routing/formats/table-layouts.ts";
import { readRoutingJson } from "../routing/problem/from-json.ts";
import type { Rounding } from "../routing/problem/rounding.ts";
import type { StockInput } from "./detect.ts";
import { readOwnColumns } from "./own-fields.ts";
import type { OwnFields } from "./problem.ts";
import type { Reading, VersionedReading } from "./reading.ts";

export const TABLE_HEADERS =
  'a table needs a header with job, machine and duration for a shop, or with lat and lon (or x and y) for routing, as Baton looks no address up; name your own headers with --column "HEADER=lat", or "HEADER=latLon" for both in one cell';

/** How one column of a file is read. */
export interface ColumnReading {
  /** Empty for a problem that is one CSV file. */
  sheet: string;
  header: string;
  /** As a mapping would name it. Absent if the column is not used. */
  meaning?: string;
}

/** Turns tables into our JSON, and has that judged as any other. Nothing, if the file has no such table. */
export function readProblemTable(
  contents: Contents,
  name: string,
  reading: Reading,
  rounding?: Rounding,
  servers: readonly string[] = [],
  fields?: OwnFields,
): StockInput | undefined {
  const converted = convert(contents, name, reading, servers, fields);
  if (!converted) return undefined;
  const { format, json, warnings, remarks, own } = converted;
  try {
    const input = format === shopFormat ? readShopJson(json, name) : readRoutingJson(json, name, rounding, servers);
    return {
      ...input,
      warnings: [...warnings, ...input.warnings],
      ...(remarks.size > 0 && { remarks }),
      ...(own && { own }),
    };
  } catch (error) {
    if (!(error instanceof FaultsError)) throw error;
    // The rows take more memory than the problem does, so they are not kept, but read again to place a fault.
    const { table } = openTable(contents, name, reading) as { table: Table };
    const origins = new Origins(table, format.layout);
    const noted = format.toJson(table, origins, new Map(), servers);
    error.faults.relocate((fault) => origins.locate(noted, fault));
    throw error.faults.toError();
  }
}

/** It needs only the headers to be found, so it can show a file whose cells have faults. */
export function readColumns(contents: Contents, name: string, reading: Reading): ColumnReading[] {
  const opened = openTable(contents, name, reading);
  if (!opened) throw new InputError(`${name}: ${TABLE_HEADERS}`);
  const { sheets } = opened.table;
  return opened.table.sheetsOf(...opened.format.layouts).flatMap((sheet) => {
    const { title, columns, otherHalf } = sheet;
    if (otherHalf && sheets.indexOf(otherHalf) < sheets.indexOf(sheet)) return [];
    return columns
      .filter(({ header }) => header)
      .map(({ header, index }) => ({
        sheet: title,
        header,
        meaning: meaningAt(index, sheet) ?? (otherHalf && meaningAt(index, otherHalf)),
      }));
  });
}

export function meaningAt(index: number, { columns, half, layout }: MatchedSheet): string | undefined {
  const { name, suffix } = columns[index];
  if (!name) return undefined;
  const isOfHalf = half?.columns.includes(columns[index]) && !layout.loads?.includes(name);
  return `${isOfHalf ? `${half?.name} ` : ""}${name}${suffix ? ` (${suffix})` : ""}`;
}

function convert(contents: Contents, name: string, reading: Reading, servers: readonly string[], fields?: OwnFields) {
  const opened = openTable(contents, name, reading);
  if (!opened) return undefined;
  const { table, format } = opened;
  table.faults.throwIfAny();
  table.unifyAccents();
  const remarks: Remarks = new Map();
  const rowsOf = new Map<unknown, readonly Row[]>();
  const note: Notes["note"] = (rows, part) => {
    if (fields) rowsOf.set(part, rows);
    return part;
  };
  const json = format.toJson(table, { note }, remarks, servers);
  const own = fields && readOwnColumns(json, rowsOf, fields);
  table.faults.throwIfAny();
  // Their hints depend on the units, which are settled by now.
  const doubts = table.warnings.splice(0);
  for (const sheet of table.sheets) sheet.warnOfUnknownColumns();
  return { format, json, remarks, own, warnings: [...new Set([...table.warnings, ...doubts])] };
}

export function sheetsOf(contents: Contents, { tables = {} }: Reading): Sheet[] {
  const beside = Object.entries(tables).map(([title, text]) => csvSheet(text, title, title));
  return [...contents.sheets.filter(({ title }) => !isProse(title)), ...beside];
}

function mapperOf(name: string, { columns }: Reading): Mapper {
  return new Mapper(name, [...routingFormat.layouts, ...shopFormat.layouts], columns);
}

/** Every sheet whose headers are known, with no word on whether they make one problem. */
export function matchSheets(sheets: Sheet[], name: string, reading: Reading): ReturnType<typeof openTable> {
  const mapper = mapperOf(name, reading);
  const format = findFormat(sheets, mapper);
  if (!format) return undefined;
  const found = sheets.flatMap((sheet) => format.classify(sheet, mapper.of(sheet)) ?? []);
  return { table: tableOf(found, format, name, reading), format };
}

function tableOf(found: FoundSheet[], format: TableFormat, name: string, reading: VersionedReading): Table {
  const halves = found.flatMap((sheet) => (sheet.otherHalf ? [sheet.otherHalf, sheet] : sheet));
  return new Table(name, [...halves, ...defaultSheets(format, name, reading.defaults)], reading.readerVersion);
}

function openTable(
  contents: Contents,
  name: string,
  reading: Reading,
): { table: Table; format: TableFormat } | undefined {
  const sheets = sheetsOf(contents, reading);
  const mapper = mapperOf(name, reading);
  const format = findFormat(sheets, mapper);
  if (!format) return undefined;

  const found = new Map(sheets.map((sheet) => [sheet, format.classify(sheet, mapper.of(sheet))]));
  const unused = sheets.filter((sheet) => !found.get(sheet));
  const stray = unused.find((sheet) => !contents.sheets.includes(sheet));
  if (stray) {
    const kinds = format === shopFormat ? "operations, jobs, machines, shifts or setups" : "stops, vehicles or depots";
    throw new InputError(
      `${stray.title}: its headers are not those of ${kinds}; name them with --column "HEADER=NAME"`,
    );
  }
  const known = [...found.values()].filter((sheet) => sheet !== undefined);
  const aside = reading.sheets ? [] : doubtfulWork(known, format);
  const chosen = chooseWork(
    known.filter((sheet) => !aside.includes(sheet)),
    format,
    name,
    reading.sheets,
  );
  const table = tableOf(chosen, format, name, reading);
  for (const sheet of table.sheetsOf(...format.work)) {
    const has = (wanted: string): boolean => sheet.columns.some(({ header }) => header.toLowerCase() === wanted);
    if (format.isPlan(has) && !sheet.has("duration")) throw new InputError(`${name}: this is a plan, not a problem`);
  }
  mapper.checkUse(table);
  for (const { label } of unused) table.warn(`${label} is not used, as its headers are not known`);
  for (const { label } of aside)
    table.warn(`${label} is not used; to plan it too, name each sheet of work with --sheet`);
  for (const title of contents.hidden) table.warn(`sheet ${quote(title)} is not used, as it is hidden`);
  return { table, format };
}

/** Some of the columns are enough here, so that a missing one is named. Visits may have an order and a duration too. */
function findFormat(sheets: Sheet[], mapper: Mapper): TableFormat | undefined {
  const find = (
    format: TableFormat,
    least: number,
    columns: string[],
    certain?: "certain",
  ): TableFormat | undefined => {
    const test = (sheet: Sheet) =>
      findSheet(
        sheet,
        format.layout,
        (has) => columns.filter((name) => has(name, certain)).length >= least,
        format.impliedMapping?.(sheet, mapper.of(sheet)) ?? mapper.of(sheet),
      );
    return sheets.some(test) ? format : undefined;
  };
  return (
    find(shopFormat, 3, REQUIRED, "certain") ??
    find(routingFormat, 2, AXES) ??
    find(shopFormat, 2, REQUIRED) ??
    find(routingFormat, 2, ["type", "id", ...AXES])
  );
}

/** Beside a plain sheet of work, another with coordinates somewhere in it may be a list of all customers. */
function doubtfulWork(found: FoundSheet[], format: TableFormat): FoundSheet[] {
  const work = found.filter(({ layout, grid }) => format.work.includes(layout) && grid.delimiter === undefined);
  return work.every(({ isImplied }) => isImplied) ? [] : work.filter(({ isImplied }) => isImplied);
}

/** A workbook's sheets of work are often its days, so they are planned together only on request. */
function chooseWork(found: FoundSheet[], format: TableFormat, name: string, wanted?: string[]): FoundSheet[] {
  const work = found.filter(({ layout, grid }) => format.work.includes(layout) && grid.delimiter === undefined);
  const titles = work.map(({ title }) => title);
  const isWanted = (title: string): boolean =>
    !wanted || wanted.some((each) => each.toLowerCase() === title.toLowerCase());
  const missing = wanted?.find((each) => !found.some(({ title }) => title.toLowerCase() === each.toLowerCase()));
  if (missing !== undefined) {
    const choice = titles.length > 0 ? `choose from ${listSome(titles.map(quote))}` : "this is no workbook";
    throw new InputError(`${name}: there is no sheet ${quote(missing)} with a table; ${choice}`);
  }
  if (!wanted && work.length > 1) {
    const cure = `choose one, as in --sheet ${quote(titles[0])}, or repeat that flag to plan several together`;
    throw new InputError(`${name}: the sheets ${listSome(titles.map(quote), " and ")} each list work; ${cure}`);
  }
  const chosen = found.filter((sheet) => !work.includes(sheet) || isWanted(sheet.title));
  if (chosen.some(({ layout }) => format.work.includes(layout))) return chosen;
  throw new InputError(`${name}: no sheet lists the work; ${TABLE_HEADERS}`);
}

/** Each is a sheet of one row, so that a default is read just as a cell is. */
function defaultSheets(format: TableFormat, name: string, defaults: Reading["defaults"] = {}): FoundSheet[] {
  const homeOf = (key: string): Layout => {
    const home =
      format.defaults.find((layout) => matchColumns([key], layout)[0].name) ??
      format.defaults.find((layout) => meaningOfTarget(key, layout));
    if (home) return home;
    throw new InputError(
      `${name}: defaults: there is no column ${quote(key)}${suggestion(key, format.defaults.flatMap(namesOf))}`,
    );
  };
  return format.defaults.flatMap((layout) => {
    const given = Object.entries(defaults).filter(([key]) => homeOf(key) === layout);
    const [keys, values] = [given.map(([key]) => key), given.map(([, value]) => String(value))];
    const numbers = new Set(values.filter((value) => /^\d+\.\d+$/.test(value)));
    const grid = { header: { number: 0, cells: keys }, rows: () => [{ number: 0, cells: values }], numbers };
    return given.length > 0 ? { label: "", title: "", grid, layout, mapping: (key: string) => key } : [];
  });
}
