import { validate } from "../input/json.ts";
import { serverUrls } from "../input/server-urls.ts";
import type { Rounding } from "../routing/problem/rounding.ts";
import type { Problem, StockExtension } from "./problem.ts";
import { readProblem as readBytes } from "./read-problem.ts";
import { readingSchema, tablesAsText } from "./reading.ts";
import { idleServersWarning } from "./roads.ts";
import type { StockPlan, StockProblem } from "./stock-problem.ts";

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
  /** Of a workbook with several sheets of work: those to plan. */
  sheets?: string[];
  /** For a table's header, the column that it is, such as `service (min)`, or `""` for none. */
  columns?: Record<string, string>;
  /** For a column, the value of its empty cells. Those of vehicles make a fleet for a list that has none. */
  defaults?: Record<string, string | number>;
  /** Further CSV files or workbooks, such as a fleet, by name. */
  tables?: Record<string, Uint8Array | string>;
  /** The URL of an OSRM server, or one for each profile. `solve` then fetches travel by road from there. */
  osrm?: string | Record<string, string>;
}

/** Reads a routing or shop problem in any format that Baton knows. A model of your own has `open` for this. */
export function readProblem(content: Content, options: ReadOptions = {}): Problem<StockPlan> {
  const { name = "problem", rounding, from, model } = options;
  const files = Object.entries(options.tables ?? {}).map(([name, content]) => ({ name, bytes: bytesOf(content) }));
  const reading = validate(readingSchema, { ...options, tables: tablesAsText(files, options.encoding) }, "options");
  const plan = from === undefined ? undefined : { name: "from", bytes: bytesOf(from) };
  const models = model && [model];
  const osrm = serverUrls(options.osrm ?? {}, "options: osrm");
  const servers = Object.keys(osrm);
  const problem = readBytes(bytesOf(content), {
    ...reading,
    name,
    rounding,
    from: plan,
    model: model?.name,
    models,
    servers,
  }) as StockProblem;
  problem.input.warnings.push(...idleServersWarning(problem, servers, name));
  return Object.assign(problem, { osrm });
}

function bytesOf(content: Content): Uint8Array {
  if (content instanceof Uint8Array) return content;
  return new TextEncoder().encode(typeof content === "string" ? content : JSON.stringify(content));
}
