/** The mistakes that the compiler would catch, for model files are loaded without it. */

import type { ConstraintDefinition } from "../engine/model/constraint.ts";
import type { CheckedDefinition } from "../engine/model/definition.ts";
import { guarded } from "../engine/variables/hook-error.ts";
import { quote, suggestion } from "../input/faults.ts";
import { InputError } from "../input/input-error.ts";
import { isObject } from "../input/json.ts";
import type { UserModel } from "./problem.ts";

const KEYS: Record<keyof CheckedDefinition | "read" | "describe", true> = {
  name: true,
  read: true,
  owners: true,
  elements: true,
  list: true,
  allowsUnassigned: true,
  shadows: true,
  scalar: true,
  constraints: true,
  describe: true,
  elementOwnerFn: true,
  frozenCountFn: true,
  constructionElementOrderKey: true,
  precedenceDurationFn: true,
  precedenceSuccessorsFn: true,
  precedenceTiming: true,
  route: true,
  crossListDistanceMeter: true,
  intraListDistanceMeter: true,
};

export function checkDefinition(definition: CheckedDefinition): void {
  const { name, list, route } = definition;
  checkName(name);
  const stray = Object.keys(definition).find((key) => !Object.hasOwn(KEYS, key));
  if (stray !== undefined) {
    throw new InputError(`The model ${name}: unknown key ${quote(stray)}${suggestion(stray, Object.keys(KEYS))}`);
  }
  const { read } = definition as { read?: object };
  if (typeof read !== "function" && !(typeof read === "object" && read !== null && "~standard" in read)) {
    throw new InputError(`The model ${name} needs \`read\`: a schema, or a function of the problem's JSON`);
  }
  if (list === undefined && !(route?.get && route.set)) {
    throw new InputError(`The model ${name} needs \`list\`, or the route hooks \`get\` and \`set\``);
  }
}

export function checkName(name: string): void {
  if (typeof name !== "string" || name === "") throw new InputError("A model needs a name");
  if (name === "routing" || name === "jobshop") throw new InputError(`The name "${name}" belongs to a stock model`);
}

export function checkedConstraints<Solution>(
  constraintsOf: (solution: Solution) => readonly ConstraintDefinition[],
): typeof constraintsOf {
  return guarded("constraints", (solution) => {
    const constraints = constraintsOf(solution);
    if (!Array.isArray(constraints)) throw new Error("it must give a list of constraints");
    const stray = constraints.findIndex((constraint) => typeof constraint?.attach !== "function");
    if (stray < 0) return constraints;
    throw new Error(`entry ${stray} is no constraint; a stream ends with penalize or reward, and then named`);
  });
}

export function checkedModel(model: unknown, earlier: readonly UserModel[], place: string): UserModel {
  if (!isObject(model) || typeof model.name !== "string" || !("open" in model || "extends" in model)) {
    throw new InputError(`${place}: the default export must be a model, from defineModel or extendModel`);
  }
  if (earlier.some(({ name }) => name === model.name)) {
    throw new InputError(`${place}: another model is named "${model.name}" too`);
  }
  return model as unknown as UserModel;
}
