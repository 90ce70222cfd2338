import { InputError } from "../input/input-error.ts";
import { describeValue, isJson, isObject, parseJson } from "../input/json.ts";
import { decodeText } from "../input/text.ts";
import { startShopFrom } from "../jobshop/problem/replanning.ts";
import { startFrom } from "../routing/plan/replanning.ts";
import type { Rounding } from "../routing/problem/rounding.ts";
import { isVroom, readStockJson, readStockText, type StockInput, type StockModel } from "./detect.ts";
import { pickInstance, refuseSeveral } from "./instances.ts";
import { type NamedFile, readRoutingPlan, readShopPlan } from "./read-plan.ts";
import type { Reading } from "./reading.ts";

/** A file's text or, for JSON, its value with the keys that are no part of the problem set aside. */
export interface Source {
  text?: string;
  json?: unknown;
  model?: string;
  options?: unknown;
  reading: Reading;
}

export function readSource(bytes: Uint8Array, name: string, reading: Reading = {}): Source {
  const text = decodeText(bytes, name, reading.encoding);
  if (!isJson(text)) return { text, reading };
  const value = parseJson(text, name);
  if (!isObject(value)) return { json: value, reading };
  const { model, options, ...json } = value;
  if (model !== undefined && typeof model !== "string") {
    throw new InputError(`${name}: model: expected the name of a model, found ${describeValue(model)}`);
  }
  return { json, model, options, reading };
}

export function readStock(source: Source, name: string, rounding?: Rounding, wanted?: StockModel): StockInput {
  const { text, json, reading } = source;
  const input =
    text === undefined ? readStockJson(json, name, wanted, rounding) : readInstance(text, name, reading, rounding);
  if (text === undefined && reading.instance !== undefined) {
    input.warnings.push(`${name}: the instance is not used, as this is no benchmark file`);
  }
  if (wanted && input.model !== wanted) {
    throw new InputError(`${name}: this is a ${input.model} problem, but the model is for ${wanted}`);
  }
  if (rounding && !(input.model === "routing" && input.rounding)) {
    input.warnings.push(`${name}: the rounding is not used, as no distances are straight lines between coordinates`);
  }
  // VROOM's server takes its `-g` flag from here.
  if (isObject(json) && isVroom(json) && isObject(source.options) && "g" in source.options) {
    const { g, ...ours } = source.options;
    source.options = ours;
    if (g) input.warnings.push(`${name}: options.g is not used, as Baton knows no road geometry`);
  }
  return input;
}

function readInstance(text: string, name: string, { instance }: Reading, rounding?: Rounding): StockInput {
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
    startFrom(input, from ? readRoutingPlan(from, input) : input.startingPlan, from?.name ?? name);
    return;
  }
  const plan = from ? readShopPlan(from) : input.startingPlan;
  startShopFrom(input, plan ?? [], name, from?.name ?? name);
}
