import { InputError } from "../input/input-error.ts";
import { isObject } from "../input/json.ts";
import { isAllNumbers, type Line, linesOf } from "../input/lines.ts";
import type { Remarks } from "../input/tables/format.ts";
import { looksLikeShop, readEitherShop, readFjsplib } from "../jobshop/formats/fjsplib.ts";
import { isPsplib, looksLikePatterson, readPatterson, readPsplib } from "../jobshop/formats/projects.ts";
import { readTaillard } from "../jobshop/formats/shop-text.ts";
import { readShopJson } from "../jobshop/problem/from-json.ts";
import type { ShopInput } from "../jobshop/problem/input.ts";
import { shopSchema } from "../jobshop/problem/schema.ts";
import { isCordeau, readCordeau } from "../routing/formats/cordeau.ts";
import { isSol } from "../routing/formats/sol.ts";
import { LI_LIM_COLUMNS, readSolomon, SOLOMON_COLUMNS } from "../routing/formats/solomon.ts";
import { readVroom } from "../routing/formats/vroom-input.ts";
import { readVrplib } from "../routing/formats/vrplib.ts";
import { readRoutingJson } from "../routing/problem/from-json.ts";
import type { RoutingInput } from "../routing/problem/input.ts";
import type { Rounding } from "../routing/problem/rounding.ts";
import { routingSchema } from "../routing/problem/schema.ts";
import { unlessForeign } from "./foreign-json.ts";
import type { OwnData } from "./own-fields.ts";
import { TABLE_HEADERS } from "./read-table.ts";

export type StockInput = (RoutingInput | ShopInput) & { remarks?: Remarks; own?: OwnData };
export type StockModel = StockInput["model"];

const SNIFFED = { rows: 12, words: 10_000 };
const FORMATS =
  "Baton's JSON, CSV and .xlsx tables, VROOM's JSON, VRPLIB, Solomon, Li & Lim, Cordeau's layout, OR-Library, FJSPLIB, Taillard's layout, PSPLIB and Patterson's layout";

/** Tells our two JSON formats and VROOM's apart by their keys. `json` is without `model` and `options`. */
export function readStockJson(
  json: unknown,
  name: string,
  model?: StockModel,
  rounding?: Rounding,
  servers?: readonly string[],
): StockInput {
  if (!isObject(json)) throw new InputError(`${name}: the format is not known; a problem is a JSON object, not a list`);
  dropNulls(json);
  if (isVroom(json)) return readVroom(json, name, servers);
  const has = (...keys: string[]): boolean => keys.some((key) => key in json);
  if (has("routes", "status")) throw new InputError(`${name}: this is a plan, not a problem`);
  if (has("vehicles", "visits", "shipments", "places")) {
    return unlessForeign(json, name, "routing", routingSchema, () => readRoutingJson(json, name, rounding, servers));
  }
  if (has("machines", "jobs") || model === "jobshop") {
    return unlessForeign(json, name, "jobshop", shopSchema, () => readShopJson(json, name));
  }
  if (model === "routing") return readRoutingJson(json, name, rounding, servers);
  const expected = 'expected "vehicles" and "visits", or "machines" and "jobs", or a "model" of your own';
  throw new InputError(`${name}: the format is not known; ${expected}`);
}

/** Many serialisers write `null` for a field that is not set. In a list, as in a matrix, it means something else. */
function dropNulls(value: unknown): void {
  if (Array.isArray(value) && isObject(value[0])) value.forEach(dropNulls);
  if (!isObject(value)) return;
  for (const key in value) {
    if (value[key] === null) delete value[key];
    else dropNulls(value[key]);
  }
}

export function isVroom(json: Record<string, unknown>): boolean {
  if (["formatVersion", "visits", "places", "profiles", "machines"].some((key) => key in json)) return false;
  const [job, shipment] = [json.jobs, json.shipments].map((list) => (Array.isArray(list) ? list[0] : undefined));
  const isTask = (task: unknown): boolean => isObject(task) && ("location" in task || "location_index" in task);
  return (
    "matrices" in json ||
    "matrix" in json ||
    ("jobs" in json && "vehicles" in json) ||
    isTask(job) ||
    isTask(shipment?.pickup)
  );
}

const VRPLIB = /^[ \t]*(?:DIMENSION[ \t:]+\d|\w+_SECTION\b(?![,;|]))/im;

/** Whether a text is a benchmark file, whatever its comments or its headings may have of a table's headers. */
export function isNoTable(text: string): boolean {
  return (
    VRPLIB.test(text) ||
    isPsplib(text.slice(0, 2000)) ||
    /^[ \t]*\d+[ \t]+\d+[ \t]*\n(?:.*\n){0,5}[ \t]*CUST NO/m.test(text.slice(0, 1000))
  );
}

/** Tells the benchmark formats by their keywords or, failing those, by the shape of their first rows. */
export function readStockText(text: string, name: string, rounding?: Rounding): StockInput {
  if (VRPLIB.test(text)) return readVrplib(text, name, rounding);
  if (isPsplib(text)) return readPsplib(text, name);
  if (/^[ \t]*Times[ \t:]*$/im.test(text)) return readTaillard(text, name);
  if (/^[ \t]*(?:CUSTOMER[ \t]*$|CUST NO)/im.test(text)) return readSolomon(text, name, rounding);
  if (isSol(text)) throw new InputError(`${name}: this is a plan, not a problem`);

  const rows = firstRows(linesOf(text, name));
  if (isCordeau(rows)) return readCordeau(text, name, rounding);
  const [header, row = []] = rows;
  if (!header || header.length < 2 || header.length > 3) throw unknownFormat(text, name);
  if (/\.rcp$/i.test(name)) return readPatterson(text, name);
  // A job's row in OR-Library has an even length, and in FJSPLIB it begins with a count that is not 0.
  if (
    row[0] === "0" &&
    [SOLOMON_COLUMNS, LI_LIM_COLUMNS].includes(row.length) &&
    (header.length === 3 || row[3] === "0")
  ) {
    return readSolomon(text, name, rounding);
  }
  try {
    return header.length === 3 ? readFjsplib(text, name) : readEitherShop(text, name);
  } catch (error) {
    if (error instanceof InputError && looksLikePatterson(rows)) return readPatterson(text, name);
    // Many formats begin with two or three numbers, and a fault in terms of jobs would only mislead their users.
    throw error instanceof InputError && !looksLikeShop(rows) ? unknownFormat(text, name) : error;
  }
}

function unknownFormat(text: string, name: string): InputError {
  if (!text.trim()) return new InputError(`${name}: the file is empty`);
  const advice = /^[^\d<].*[,;\t|]/.test(text.trimStart()) ? TABLE_HEADERS : `Baton reads ${FORMATS}`;
  return new InputError(`${name}: the format is not known; ${advice}`);
}

function firstRows(lines: Iterable<Line>): string[][] {
  const rows: string[][] = [];
  for (const line of lines)
    if (isAllNumbers(line) && rows.push(line.text.split(/\s+/, SNIFFED.words)) === SNIFFED.rows) break;
  return rows;
}
