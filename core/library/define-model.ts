import type { CheckedSolution, CollectionKey, Inferred, ModelDefinition } from "../engine/model/definition.ts";
import { buildModel, type Model } from "../engine/model/model.ts";
import type { Assignment } from "../engine/variables/assignment.ts";
import type { ListHooks } from "../engine/variables/hooks.ts";
import { findBlindConstraints, type ReadingDefinition } from "./blind-constraints.ts";
import { checkDefinition, checkedConstraints } from "./definition-checks.ts";
import { startFromPlan } from "./earlier-plan.ts";
import { describePlan, type ModelPlan } from "./model-plan.ts";
import type { OwnModel } from "./problem.ts";
import { type Reader, readSolution } from "./read-solution.ts";

/** Methods as function properties: only there does the compiler refuse a hook that needs more than the solution has. */
type Strict<Hooks> = { [Name in keyof Hooks]: StrictHook<Hooks[Name]> };
type StrictHook<Hook> = Hook extends (...parameters: infer Parameters) => infer Result
  ? (...parameters: Parameters) => Result
  : Strict<Hook>;

export interface ModelOptions<
  Solution,
  Owners extends CollectionKey<Solution>,
  Elements extends CollectionKey<Solution>,
  Description extends object,
> extends Omit<ModelDefinition<Solution, Owners, Elements>, keyof ListHooks<unknown>>,
    Strict<ListHooks<Inferred<Solution>>> {
  /** A Standard Schema, such as zod's, or a function that turns a problem's JSON into a new solution. */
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
  const given = options as unknown as ReadingDefinition;
  checkDefinition(given);
  const definition = { ...given, constraints: checkedConstraints(given.constraints) };
  const { name } = definition;
  return {
    name,
    open(input, { from, fromName = "from" } = {}) {
      // The search writes on its solution, and `read` may hand back parts of what it was given.
      const [json, plan] = [copyOf(input), copyOf(from)];
      const read = (): { solution: CheckedSolution; warnings: string[] } => {
        const solution = readSolution(definition.read, copyOf(json), name);
        return { solution, warnings: plan === undefined ? [] : startFromPlan(definition, solution, plan, fromName) };
      };
      const unused = [read()];
      const solutions = new WeakMap<Model, CheckedSolution>();
      const createModel = (): Model => {
        const { solution } = unused.pop() ?? read();
        const model: Model = {
          ...buildModel(definition, solution),
          inspect: () => findBlindConstraints(definition, model, json),
        };
        solutions.set(model, solution);
        return model;
      };
      const describe = (assignment: Assignment, spareModel = createModel): ModelPlan & Description => {
        const model = spareModel();
        const solution = solutions.get(model) as CheckedSolution;
        return describePlan(definition, model, solution, assignment) as ModelPlan & Description;
      };
      return {
        model: name,
        warnings: unused[0].warnings,
        createModel,
        describe,
        assertUsable(assignment, model) {
          if (options.describe) describe(assignment, () => model);
        },
      };
    },
  };
}

/** Copies arrays and plain objects. On a matrix it is many times faster than `structuredClone`. */
function copyOf(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.some((item) => typeof item === "object") ? value.map(copyOf) : value.slice();
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, copyOf(field)]));
}
