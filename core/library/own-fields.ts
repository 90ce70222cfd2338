import { Faults, quote } from "../input/faults.ts";
import { describeValue, isObject } from "../input/json.ts";
import { LIMITS } from "../input/limits.ts";
import { CellError } from "../input/tables/cell-error.ts";
import type { Column } from "../input/tables/columns.ts";
import type { Row } from "../input/tables/row.ts";
import { narrow } from "../input/tables/sheet.ts";
import type { FieldType, OwnFields } from "./problem.ts";

type Json = Record<string, unknown>;

/** The values of an extension's own fields, by `ownKey`. */
export type OwnData = Map<string, Json>;

/** An entry of a problem's JSON, and the keys of the things that it stands for. */
interface Entry {
  collection: string;
  item: Json;
  place: string;
  keys: string[];
}

const FLAGS = new Map([
  ...["true", "yes", "y", "x", "1"].map((word) => [word, true] as const),
  ...["false", "no", "n", "0"].map((word) => [word, false] as const),
]);

export function ownKey(...parts: unknown[]): string {
  return JSON.stringify(parts.map(String));
}

/** Takes the fields out of the JSON, so that the stock reader does not refuse them. */
export function takeOwnFields(json: unknown, fields: OwnFields, name: string): OwnData {
  const faults = new Faults(name);
  const data = collect(json, fields, ({ item, place }, field, type) => {
    const value = item[field] ?? undefined;
    delete item[field];
    // As with ids, a postcode or a customer's number may be written without quotation marks.
    if (type === "string" && Number.isInteger(value)) return String(value);
    if (value !== undefined && typeof value !== type)
      faults.add(`${place}.${field}`, `expected a ${type}, found ${describeValue(value)}`);
    return value;
  });
  faults.throwIfAny();
  return data;
}

/** Reads the fields from the columns of their names. `rowsOf` has the rows that each entry of `json` was made from. */
export function readOwnColumns(json: Json, rowsOf: Map<unknown, readonly Row[]>, fields: OwnFields): OwnData {
  const plain = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, "");
  return collect(json, fields, ({ item }, field, type) => {
    // A shipment's ends may stand on rows of their own, and differ.
    if (isObject(item.pickup) && rowsOf.has(item.pickup)) return undefined;
    let found: unknown;
    for (const row of rowsOf.get(item) ?? []) {
      const column = row.sheet.columns.find(({ header }) => plain(header) === plain(field));
      if (column === undefined) continue;
      // This keeps it from being reported as unused.
      column.isMapped = true;
      row.readCell(column, (text) => {
        const value = parse(text, row, column, type);
        found ??= value;
        if (value !== found) throw new CellError(`contradicts ${JSON.stringify(found)} on another row`);
      });
    }
    return found;
  });
}

/** A field that nothing has is most likely misspelt, and the rule that reads it would do nothing. */
export function warningsOfUnusedFields(data: OwnData, fields: OwnFields, name: string): string[] {
  return Object.entries(fields).flatMap(([collection, types = {}]) => {
    const values = [...data].filter(([key]) => JSON.parse(key)[0] === collection);
    return Object.keys(types)
      .filter((field) => values.every(([, own]) => own[field] === undefined))
      .map((field) => `${name}: none of the ${collection} has the model's field ${quote(field)}`);
  });
}

function parse(written: string, row: Row, column: Column, type: FieldType): unknown {
  if (type === "string") return written;
  const text = narrow(written);
  if (type === "number") return row.sheet.readNumber(column, text);
  if (!FLAGS.has(text.toLowerCase())) throw new CellError(`expected yes or no, found ${quote(text)}`);
  return FLAGS.get(text.toLowerCase());
}

function collect(
  json: unknown,
  fields: OwnFields,
  read: (entry: Entry, field: string, type: FieldType) => unknown,
): OwnData {
  const data: OwnData = new Map();
  for (const entry of isObject(json) ? entriesOf(json) : []) {
    for (const [field, type] of Object.entries(fields[entry.collection] ?? {})) {
      const value = read(entry, field, type);
      if (value !== undefined) for (const key of entry.keys) data.set(key, { ...data.get(key), [field]: value });
    }
  }
  return data;
}

/** The JSON is not checked yet, so whatever has the wrong shape is left for the stock reader to report. */
function* entriesOf(json: Json): Generator<Entry> {
  function* itemsOf(holder: Json, list: string, outer = ""): Generator<[Json, string, number]> {
    const items = holder[list];
    for (const [at, item] of Array.isArray(items) ? items.entries() : [])
      if (isObject(item)) yield [item, `${outer}${list}[${at}]`, at];
  }
  const entry = (collection: string, item: Json, place: string, ...ids: unknown[][]): Entry => {
    return { collection, item, place, keys: ids.map((parts) => ownKey(collection, ...parts)) };
  };
  for (const [item, place] of itemsOf(json, "visits")) yield entry("visits", item, place, ["visit", item.id]);
  for (const [item, place] of itemsOf(json, "shipments")) {
    yield entry("visits", item, place, ["pickup", item.id], ["delivery", item.id]);
    for (const role of ["pickup", "delivery"]) {
      const end = item[role];
      if (isObject(end)) yield entry("visits", end, `${place}.${role}`, [role, item.id]);
    }
  }
  for (const [item, place] of itemsOf(json, "vehicles")) {
    const length = Math.min(Number(item.count) || 0, LIMITS.vehicles);
    const copies = Array.from({ length }, (_, copy) => [`${item.id}-${copy + 1}`]);
    yield entry("vehicles", item, place, ...(length > 0 ? copies : [[item.id]]));
  }
  for (const [item, place] of itemsOf(json, "machines")) yield entry("machines", item, place, [item.id]);
  for (const [job, jobPlace] of itemsOf(json, "jobs")) {
    yield entry("jobs", job, jobPlace, [job.id]);
    for (const [item, place, at] of itemsOf(job, "operations", `${jobPlace}.`))
      yield entry("operations", item, place, [job.id, item.id ?? at]);
  }
}
