import { z } from "zod";
import { listSome, quote, suggestion } from "../input/faults.ts";
import { InputError } from "../input/input-error.ts";
import { isObject } from "../input/json.ts";

/** A few wrong keys are slips, for which the reader's own errors are the better help. */
const FEW_KEYS = 2;

/** Reads one of our JSON formats. Other solvers' requests have "vehicles" or "jobs" too, and are not called broken. */
export function unlessForeign<Input>(
  json: Record<string, unknown>,
  name: string,
  model: string,
  schema: z.ZodObject,
  read: () => Input,
): Input {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || "formatVersion" in json) throw error;
    const keys = sampleKeys(json, schema);
    const strange = keys.filter(([key, known]) => !suggestion(key, known)).map(([key]) => quote(key));
    if (strange.length <= FEW_KEYS || 2 * strange.length <= keys.length) throw error;
    throw new InputError(
      `${name}: the format is not known; Baton's JSON has no keys ${listSome([...new Set(strange)])}. ` +
        `"baton schema ${model}" lists those that it has`,
    );
  }
}

/** Those at the top and in the first item of each list, each beside the keys that we know there. */
function sampleKeys(json: Record<string, unknown>, { shape }: z.ZodObject): [key: string, known: string[]][] {
  return Object.entries(json).flatMap(([key, value]) => {
    const list = shape[key] instanceof z.ZodDefault ? shape[key].unwrap() : shape[key];
    const item = list instanceof z.ZodArray && list.element instanceof z.ZodObject ? list.element : undefined;
    const inner = item && Array.isArray(value) && isObject(value[0]) ? sampleKeys(value[0], item) : [];
    return [[key, Object.keys(shape)], ...inner];
  });
}
