import { InputError } from "../../../core/input/input-error.ts";
import { checkPlan } from "../../../core/library/check-plan.ts";
import { applyStartingPlan, readSource, readStock } from "../../../core/library/source.ts";

export const bytesOf = (content) =>
  content instanceof Uint8Array
    ? content
    : Buffer.from(typeof content === "string" ? content : JSON.stringify(content));

export const file = (name, content) => ({ name, bytes: bytesOf(content) });

/** What the readers make of some text, bytes or JSON, without building a model. */
export function read(content, { rounding, from, ...reading } = {}) {
  const input = readStock(readSource(bytesOf(content), "problem", reading), "problem", rounding);
  applyStartingPlan(input, "problem", from && file("earlier", from));
  return input;
}

/** What a file means, apart from how its times were spelt, in a form that can be compared. */
export function meaningOf(content, options) {
  const plain = (key, value) => (key === "written" ? undefined : value instanceof Map ? [...value] : value);
  return JSON.parse(JSON.stringify(read(content, options), plain));
}

export const check = (problem, plan, options) => checkPlan(file("problem", problem), file("plan", plan), options);

/** The message of the `InputError` that an action must throw. */
export function messageOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error("the input was accepted");
}

export const refusal = (content, options) => messageOf(() => read(content, options));

export const at = (x, y = 0) => ({ x, y });
export const van = (rest = {}) => ({ id: "van", start: at(0), end: at(0), ...rest });
export const visit = (id, x, rest = {}) => ({ id, place: at(x), ...rest });
export const window = (start, end) => [{ start, end }];
export const planOf = (routes, unassigned = []) => ({
  routes: Object.entries(routes).map(([vehicle, stops]) => ({ vehicle, stops })),
  unassigned,
});
