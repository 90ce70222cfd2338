import { validate } from "../input/json.ts";
import type { Rounding } from "../routing/problem/rounding.ts";
import type { Problem, StockExtension } from "./problem.ts";
import { readProblem as readBytes } from "./read-problem.ts";
import { readingSchema } from "./reading.ts";
import type { StockPlan } from "./stock-problem.ts";

/** A file's bytes or text, or a JSON value. */
type Content = Uint8Array | string | object;

export interface ReadOptions {
  /** What messages call the problem. */
  name?: string;
  /** For distances in a benchmark file. */
  rounding?: Rounding;
  /** An earlier plan to start from. */
  from?: Content;
  model?: StockExtension;
  /** The code page of a text file that is not in Unicode, such as `windows-1250`. */
  encoding?: string;
  /** Of a benchmark file with several instances: its name, or its place from 1. */
  instance?: string | number;
}

/** Reads a routing or shop problem in any format that Baton knows. A model of your own has `open` for this. */
export function readProblem(content: Content, options: ReadOptions = {}): Problem<StockPlan> {
  const { name = "problem", rounding, from, model } = options;
  const reading = validate(readingSchema, options, "options");
  const plan = from === undefined ? undefined : { name: "from", bytes: bytesOf(from) };
  const models = model && [model];
  return readBytes(bytesOf(content), {
    ...reading,
    name,
    rounding,
    from: plan,
    model: model?.name,
    models,
  }) as Problem<StockPlan>;
}

function bytesOf(content: Content): Uint8Array {
  if (content instanceof Uint8Array) return content;
  return new TextEncoder().encode(typeof content === "string" ? content : JSON.stringify(content));
}
