import { z } from "zod";
import { Faults } from "../formats/faults.ts";
import { validate } from "../formats/json.ts";
import { InputError } from "../input-error.ts";
import type {
  CheckedDefinition,
  CheckedSolution,
  CollectionKey,
  Inferred,
  ListHooks,
  ModelDefinition,
} from "../model/definition.ts";
import { buildModel } from "../model/model.ts";
import type { OwnModel } from "../problem.ts";
import { checkDefinition, checkedConstraints } from "./definition-checks.ts";
import { describePlan, type ModelPlan } from "./model-plan.ts";

/** Methods as function properties: only there does the compiler refuse a hook that needs more than the solution has. */
type Strict<Hooks> = { [Name in keyof Hooks]: StrictHook<Hooks[Name]> };
type StrictHook<Hook> = Hook extends (...parameters: infer Parameters) => infer Result
  ? (...parameters: Parameters) => Result
  : Strict<Hook>;

type Reader<Solution> = z.ZodType<Solution> | ((input: unknown) => Solution);

export interface ModelOptions<
  Solution,
  Owners extends CollectionKey<Solution>,
  Elements extends CollectionKey<Solution>,
  Description extends object,
> extends Omit<ModelDefinition<Solution, Owners, Elements>, keyof ListHooks<unknown>>,
    Strict<ListHooks<Inferred<Solution>>> {
  /** A schema or a function that turns a problem's JSON into a new solution. */
  read: Reader<Solution>;
  /** Keys to add to the plan, from the solved solution. */
  describe?: (solution: Inferred<Solution>) => Description;
}

/** A model of your own, to be the default export of a model file. */
export function defineModel<
  Solution,
  Owners extends CollectionKey<Solution>,
  Elements extends CollectionKey<Solution>,
  Description extends object = Record<never, never>,
>(
  options: ModelOptions<Solution, Owners, Elements, Description>,
): OwnModel<Omit<ModelPlan, keyof Description> & Description> {
  // The compiler has matched the field names to the solution; from here on they are only strings.
  const given = options as unknown as CheckedDefinition & { read: Reader<CheckedSolution> };
  checkDefinition(given);
  const definition = { ...given, constraints: checkedConstraints(given.constraints) };
  const { name } = definition;
  return {
    name,
    open(input) {
      // The search writes on its solution, and `read` may hand back parts of what it was given.
      const json = copyOf(input);
      const read = (): CheckedSolution => readSolution(definition.read, copyOf(json), name);
      const unused = [read()];
      const fresh = (): CheckedSolution => unused.pop() ?? read();
      return {
        model: name,
        warnings: [],
        createModel: () => buildModel(definition, fresh()),
        describe: (assignment) => describePlan(definition, fresh(), assignment) as ModelPlan & Description,
      };
    },
  };
}

function readSolution(read: Reader<CheckedSolution>, json: unknown, model: string): CheckedSolution {
  const name = `The ${model} problem`;
  try {
    const solution = typeof read === "function" ? read(json) : validate(read, json, name);
    if (typeof solution !== "object" || solution === null) throw new Error("`read` gave no solution");
    return solution;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const faults = new Faults(name);
    if (error instanceof z.core.$ZodError) {
      for (const { path, message } of error.issues) faults.add(z.core.toDotPath(path), message);
    } else faults.add("", error instanceof Error ? error.message : String(error));
    throw Object.assign(faults.toError(), { cause: error });
  }
}

/** Copies arrays and plain objects. On a matrix it is many times faster than `structuredClone`. */
function copyOf(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.some((item) => typeof item === "object") ? value.map(copyOf) : value.slice();
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, copyOf(field)]));
}
