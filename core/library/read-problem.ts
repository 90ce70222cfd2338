import { quote } from "../input/faults.ts";
import { InputError } from "../input/input-error.ts";
import { parseJson } from "../input/json.ts";
import { decodeText } from "../input/text.ts";
import type { Rounding } from "../routing/problem/rounding.ts";
import type { StockModel } from "./detect.ts";
import type { Edits } from "./edits.ts";
import { applyEdits } from "./pins.ts";
import type { OwnModel, Problem, UserModel } from "./problem.ts";
import type { NamedFile } from "./read-plan.ts";
import type { VersionedReading } from "./reading.ts";
import { applyStartingPlan, readSource, readStock, type Source } from "./source.ts";
import { StockProblem } from "./stock-problem.ts";

export interface ReadOptions extends VersionedReading {
  /** The file's name, for messages. */
  name: string;
  rounding?: Rounding;
  /** An earlier plan to start from. It replaces one in the problem. */
  from?: NamedFile;
  /** What a re-plan changes in the problem. */
  edits?: Edits;
  /** Overrides a JSON problem's own `model`. */
  model?: string;
  models?: readonly UserModel[];
  /** The names of the routing servers that there are. A problem that uses one needs its roads loaded. */
  servers?: readonly string[];
}

/** Reads a problem in any format, which it finds from the content. */
export function readProblem(bytes: Uint8Array, options: ReadOptions): Problem {
  const { name, from } = options;
  const source = readSource(bytes, name, options);
  const model = findModel(options.model ?? source.model, options);
  if (typeof model === "object" && !("extends" in model)) return openOwn(model, source, options);

  const extension = typeof model === "object" ? model : undefined;
  source.fields = extension?.fields;
  const input = readStock(
    source,
    name,
    options.rounding,
    typeof model === "object" ? model.extends : model,
    options.servers,
  );
  if (options.edits) applyEdits(input, options.edits);
  applyStartingPlan(input, name, from && { ...from, encoding: options.encoding });
  return new StockProblem(input, source.options, extension);
}

function findModel(wanted: string | undefined, { name, models = [] }: ReadOptions): UserModel | StockModel | undefined {
  const own = models.find((model) => model.name === wanted);
  if (own) return own;
  if (wanted === undefined || wanted === "routing" || wanted === "jobshop") return wanted;
  const known = ["routing", "jobshop", ...models.map((model) => model.name)].map(quote).join(", ");
  throw new InputError(`${name}: there is no model ${quote(wanted)}; the models are ${known}`);
}

function openOwn(
  model: OwnModel,
  { contents, json, options }: Source,
  { name, from, rounding, edits }: ReadOptions,
): Problem {
  if (edits) throw new InputError(`${name}: the model ${quote(model.name)} takes no pins`);
  if (contents) throw new InputError(`${name}: the model ${quote(model.name)} reads JSON, and this is not JSON`);
  const plan = from && parseJson(decodeText(from.bytes, from.name), from.name);
  const problem = model.open(json, { from: plan, fromName: from?.name });
  return {
    ...problem,
    warnings: [...problem.warnings, ...(rounding ? [`${name}: the rounding is not used by this model`] : [])],
    options,
  };
}
