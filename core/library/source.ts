import { InputError } from "../input/input-error.ts";
import { describeValue, isJson, isObject, parseJson } from "../input/json.ts";
import { type Contents, openFile } from "../input/tables/files.ts";
import { startShopFrom } from "../jobshop/problem/replanning.ts";
import { startFrom } from "../routing/plan/replanning.ts";
import { cutOffFarPlaces } from "../routing/problem/far-places.ts";
import type { RoutingInput } from "../routing/problem/input.ts";
import type { Rounding } from "../routing/problem/rounding.ts";
import { isNoTable, isVroom, readStockJson, readStockText, type StockInput, type StockModel } from "./detect.ts";
import { sparingEverydayHeaders } from "./everyday-headers.ts";
import { pickInstance, refuseSeveral } from "./instances.ts";
import { takeOwnFields, warningsOfUnusedFields } from "./own-fields.ts";
import type { OwnFields } from "./problem.ts";
import { type NamedFile, readRoutingPlan, readShopPlan } from "./read-plan.ts";
import { readProblemTable, TABLE_HEADERS } from "./read-table.ts";
import type { Reading } from "./reading.ts";

const VROOM_FLAGS = new Map([
  ["g", "geometry needs an OSRM server (--osrm)"],
  ["c", "steps are a plan to start from; baton check judges a plan as it is"],
  ["l", "the time limit is options.time"],
  ["t", "options.chains sets how many searches run"],
  ["x", "options.time sets how long the search is"],
]);

/** A file's contents or, for JSON, its value with the keys that are no part of the problem set aside. */
export interface Source {
  contents?: Contents;
  json?: unknown;
  model?: string;
  options?: unknown;
  reading: Reading;
  /** Those of the extension that it is read for. */
  fields?: OwnFields;
}

export function readSource(bytes: Uint8Array, name: string, reading: Reading = {}): Source {
  const contents = openFile(bytes, name, reading.encoding);
  const { text } = contents;
  if (text === undefined || !isJson(text)) return { contents, reading };
  const value = parseJson(text, name);
  if (!isObject(value)) return { json: value, reading };
  const { model, options, ...json } = value;
  if (model !== undefined && typeof model !== "string") {
    const doubt = isObject(model) ? "the format is not known; " : "";
    throw new InputError(`${name}: ${doubt}model: expected the name of a model, found ${describeValue(model)}`);
  }
  return { json, model, options, reading };
}

/** `servers` are the names under which routing servers can be asked. */
export function readStock(
  source: Source,
  name: string,
  rounding?: Rounding,
  wanted?: StockModel,
  servers: readonly string[] = [],
): StockInput {
  const { contents, json, reading, fields } = source;
  const own = fields && takeOwnFields(json, fields, name);
  const table =
    contents &&
    !isNoTable(contents.text ?? "") &&
    sparingEverydayHeaders(contents, name, reading, (each) =>
      readProblemTable(contents, name, each, rounding, servers, fields),
    );
  const input: StockInput =
    table ||
    (contents ? readInstance(contents, name, reading, rounding) : readStockJson(json, name, wanted, rounding, servers));
  if (own) {
    input.own ??= own;
    input.warnings.push(...warningsOfUnusedFields(input.own, fields, name));
  }
  if (input.model === "routing") settleRoads(input);
  const idle = [
    ...(table ? [] : (["sheets", "columns", "defaults", "tables"] as const)),
    ...(table || !contents ? (["instance"] as const) : []),
  ];
  for (const key of idle.filter((each) => reading[each] !== undefined)) {
    input.warnings.push(
      `${name}: the option "${key}" is not used, as this is no ${key === "instance" ? "benchmark file" : "table"}`,
    );
  }
  if (wanted && input.model !== wanted) {
    throw new InputError(`${name}: this is a ${input.model} problem, but the model is for ${wanted}`);
  }
  if (rounding && !(input.model === "routing" && input.rounding)) {
    input.warnings.push(`${name}: the rounding is not used, as no distances are straight lines between coordinates`);
  }
  // VROOM's server takes its flags from here.
  if (isObject(json) && isVroom(json) && isObject(source.options)) {
    const entries = Object.entries(source.options);
    source.options = Object.fromEntries(entries.filter(([key]) => !VROOM_FLAGS.has(key)));
    for (const [key] of entries.filter(([each, value]) => VROOM_FLAGS.has(each) && value)) {
      if (key === "g" && input.model === "routing" && input.roads) continue;
      input.warnings.push(`${name}: options.${key} is not used, as ${VROOM_FLAGS.get(key)}`);
    }
  }
  return input;
}

function settleRoads(input: RoutingInput): void {
  const { roads } = input;
  if (!roads) return;
  input.warnings.push(...roads.warnings);
  if (roads.isUsed) roads.whenLoaded(() => cutOffFarPlaces(input, roads));
  else input.roads = undefined;
}

function readInstance(
  { text, sheets }: Contents,
  name: string,
  { instance }: Reading,
  rounding?: Rounding,
): StockInput {
  if (text === undefined)
    throw new InputError(`${name}: ${sheets.length > 0 ? TABLE_HEADERS : "the workbook is empty"}`);
  if (instance !== undefined) return readStockText(pickInstance(text, name, String(instance)), name, rounding);
  try {
    return readStockText(text, name, rounding);
  } catch (error) {
    if (error instanceof InputError) refuseSeveral(text, name);
    throw error;
  }
}

export function applyStartingPlan(input: StockInput, name: string, from?: NamedFile): void {
  if (input.model === "routing") {
    const listed = from ? readRoutingPlan(from, input) : input.startingPlan;
    const start = (): void => startFrom(input, listed, from?.name ?? name);
    if (input.roads) input.roads.whenLoaded(start);
    else start();
    return;
  }
  const plan = from ? readShopPlan(from) : input.startingPlan;
  startShopFrom(input, plan ?? [], name, from?.name ?? name);
}
