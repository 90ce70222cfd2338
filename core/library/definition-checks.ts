/** The mistakes that the compiler would catch, for model files are loaded without it. */

import type { ConstraintDefinition } from "../engine/model/constraint.ts";
import { type CheckedDefinition, type Shadows, scalarsOf } from "../engine/model/definition.ts";
import { guarded } from "../engine/variables/hook-error.ts";
import type { RouteHooks, TimingHooks } from "../engine/variables/hooks.ts";
import { quote, suggestion } from "../input/faults.ts";
import { InputError } from "../input/input-error.ts";
import { isObject } from "../input/json.ts";
import type { UserModel } from "./problem.ts";

const KEYS: Record<Exclude<keyof CheckedDefinition, "allowsOwnerless" | "timetable"> | "read" | "describe", true> = {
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

const SHADOW_KEYS: Record<keyof Shadows<unknown, unknown, unknown>, true> = {
  inverse: true,
  index: true,
  previous: true,
  next: true,
  start: true,
  end: true,
  cascading: true,
  aggregates: true,
};
const ROUTE_KEYS: Record<keyof RouteHooks<unknown>, true> = {
  get: true,
  set: true,
  depot: true,
  place: true,
  metricClass: true,
  vehicleClass: true,
  distance: true,
  feasible: true,
  points: true,
  straightLines: true,
};
const TIMING_KEYS: Record<Exclude<keyof TimingHooks<unknown>, "deadline" | "ownSetup">, true> = {
  wait: true,
  release: true,
  pinnedStart: true,
  family: true,
  setup: true,
  setupRelease: true,
  calendar: true,
  pauses: true,
};
const KEYS_WITHOUT_LISTS = ["name", "read", "scalar", "constraints", "describe"];

export function checkDefinition(definition: CheckedDefinition): void {
  const { name, shadows = {}, route = {}, precedenceTiming = {} } = definition;
  checkName(name);
  checkKeys(name, definition, KEYS);
  checkKeys(name, shadows, SHADOW_KEYS, "shadows.");
  // An object of hooks may hold helpers too, so only what looks like a slip is refused.
  checkKeys(name, route, ROUTE_KEYS, "route.", true);
  checkKeys(name, precedenceTiming, TIMING_KEYS, "precedenceTiming.", true);
  const { read } = definition as { read?: object };
  if (typeof read !== "function" && !(typeof read === "object" && read !== null && "~standard" in read)) {
    throw new InputError(`The model ${name} needs \`read\`: a schema, or a function of the problem's JSON`);
  }
  checkScalars(definition);
  checkLists(definition);
}

export function checkKeys(model: string, given: object, keys: object, path = "", slipsOnly = false): void {
  for (const key of Object.keys(given).filter((each) => !Object.hasOwn(keys, each))) {
    const hint = suggestion(key, Object.keys(keys));
    if (hint !== "" || !slipsOnly) throw new InputError(`The model ${model}: unknown key ${quote(path + key)}${hint}`);
  }
}

function checkScalars(definition: CheckedDefinition): void {
  const { name } = definition;
  const seen = new Set<string>();
  for (const scalar of scalarsOf(definition)) {
    checkKeys(name, scalar, { entities: true, field: true, range: true }, "scalar.");
    if (typeof scalar.entities !== "string" || typeof scalar.field !== "string" || typeof scalar.range !== "function")
      throw new InputError(`The model ${name}: a scalar variable needs \`entities\`, \`field\` and \`range\``);
    const variable = `${scalar.entities}.${scalar.field}`;
    if (seen.has(variable))
      throw new InputError(`The model ${name}: the scalar variable ${variable} is declared twice`);
    seen.add(variable);
  }
}

function checkLists(definition: CheckedDefinition): void {
  const { name, owners, elements, list, route } = definition;
  if (owners === undefined || elements === undefined) {
    const [needy] =
      Object.entries(definition).find(([key, value]) => value !== undefined && !KEYS_WITHOUT_LISTS.includes(key)) ?? [];
    if (needy !== undefined)
      throw new InputError(`The model ${name} has \`${needy}\`, so it needs both \`owners\` and \`elements\``);
    if (scalarsOf(definition).length === 0)
      throw new InputError(`The model ${name} needs \`owners\`, \`elements\` and \`list\`, or \`scalar\``);
  } else if (list === undefined && !(route?.get && route.set)) {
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
