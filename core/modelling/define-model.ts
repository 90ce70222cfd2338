import { z } from "zod";
import { Faults } from "../formats/faults.ts";
import { validate } from "../formats/json.ts";
import { InputError } from "../input-error.ts";
import type { CheckedDefinition, CheckedSolution, CollectionKey, ModelDefinition } from "../model/definition.ts";
import { buildModel } from "../model/model.ts";
import type { OwnModel } from "../problem.ts";
import { describePlan, type ModelPlan } from "./model-plan.ts";

/** Methods as function properties: only there does the compiler refuse a hook that needs more than the solution has. */
type Strict<Hooks> = { [Name in keyof Hooks]: StrictHook<Hooks[Name]> };
type StrictHook<Hook> = Hook extends (...parameters: infer Parameters) => infer Result
  ? (...parameters: Parameters) => Result
  : Strict<Hook>;

type Reader<Solution> = z.ZodType<Solution> | ((input: unknown) => Solution);

export type ModelOptions<
  Solution,
  Owners extends CollectionKey<Solution>,
  Elements extends CollectionKey<Solution>,
  Description extends object,
> = ModelDefinition<Solution, Owners, Elements> &
  NoInfer<Strict<Omit<ModelDefinition<Solution>, "owners" | "elements" | "list" | "shadows" | "scalar">>> & {
    /** A schema or a function that turns a problem's JSON into a new solution. */
    read: Reader<Solution>;
    /** Keys to add to the plan, from the solved solution. */
    describe?: (solution: NoInfer<Solution>) => Description;
  };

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
  const definition = options as unknown as CheckedDefinition & { read: Reader<CheckedSolution> };
  const name = checkedName(definition.name);
  if (definition.list === undefined && !(definition.route?.get && definition.route.set)) {
    throw new InputError(`The model ${name} needs \`list\`, or the route hooks \`get\` and \`set\``);
  }
  return {
    name,
    open(input) {
      // The search writes on its solution, and `read` may hand back parts of what it was given.
      const json = structuredClone(input);
      const fresh = (): CheckedSolution => readSolution(definition.read, structuredClone(json), name);
      fresh();
      return {
        model: name,
        warnings: [],
        createModel: () => buildModel(definition, fresh()),
        describe: (assignment) => describePlan(definition, fresh(), assignment) as ModelPlan & Description,
      };
    },
  };
}

export function checkedName(name: string): string {
  if (typeof name !== "string" || name === "") throw new InputError("A model needs a name");
  if (name === "routing" || name === "jobshop") throw new InputError(`The name "${name}" belongs to a stock model`);
  return name;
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
