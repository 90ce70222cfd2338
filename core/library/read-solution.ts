import { z } from "zod";
import type { CheckedSolution } from "../engine/model/definition.ts";
import { Faults } from "../input/faults.ts";
import { InputError } from "../input/input-error.ts";
import { validate } from "../input/json.ts";

/** What we use of the Standard Schema interface (standardschema.dev), which zod, Valibot, ArkType and others have. */
interface StandardSchema<Output> {
  readonly "~standard": {
    readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>;
    readonly types?: { readonly output: Output };
  };
}

interface SchemaResult {
  readonly value?: unknown;
  readonly issues?: readonly SchemaIssue[];
}

interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
}

/** A schema may be a function too, whose result is not the solution. */
export type Reader<Solution> = StandardSchema<Solution> | (((input: unknown) => Solution) & { "~standard"?: never });

/** Whatever goes wrong in a model's `read` is blamed on the problem. */
export function readSolution(read: Reader<CheckedSolution>, json: unknown, model: string): CheckedSolution {
  const name = `The ${model} problem`;
  try {
    const solution = run(read, json, name);
    if (solution instanceof Promise) throw notAwaited(solution);
    if (typeof solution !== "object" || solution === null) throw new Error("`read` gave no solution");
    return solution as CheckedSolution;
  } catch (error) {
    if (error instanceof InputError) throw error;
    const message = error instanceof Error ? error.message : String(error);
    const issues = error instanceof z.core.$ZodError ? error.issues : [{ message }];
    throw Object.assign(errorOf(issues, name), { cause: error });
  }
}

function run(read: Reader<unknown>, json: unknown, name: string): unknown {
  // A zod schema tells enough for messages that name the id and suggest a key.
  if (read instanceof z.ZodType) return validate(read, json, name);
  if (read["~standard"] === undefined) return (read as (input: unknown) => unknown)(json);
  const result = read["~standard"].validate(json);
  if (result instanceof Promise) return result;
  if (result.issues) throw errorOf(result.issues, name);
  return result.value;
}

function notAwaited(promise: Promise<unknown>): Error {
  // Its rejection would otherwise end the process.
  promise.catch(() => {});
  return new Error("`read` must not be asynchronous");
}

function errorOf(issues: readonly SchemaIssue[], name: string): InputError {
  const faults = new Faults(name);
  for (const { path = [], message } of issues) {
    faults.add(z.core.toDotPath(Array.from(path, (step) => (typeof step === "object" ? step.key : step))), message);
  }
  return faults.toError();
}
