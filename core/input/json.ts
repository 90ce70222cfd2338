import { z } from "zod";
import { Faults, quote, suggestion } from "./faults.ts";
import { JsonSyntax } from "./json-syntax.ts";
import { remembering } from "./remembering.ts";

/** `JSON.parse` with errors that say where. An id past 2^53 arrives as a string, so that it keeps its digits. */
export function parseJson(text: string, name: string): unknown {
  let [exact, copied] = ["", 0];
  for (const [start, end] of new JsonSyntax(text, name).check().longIds) {
    exact += `${text.slice(copied, start)}"${text.slice(start, end)}"`;
    copied = end;
  }
  return JSON.parse(exact + text.slice(copied));
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** For checking a limit before the cost of validating a list. */
export function lengthOf(value: unknown): number {
  return Array.isArray(value) ? value.length : 0;
}

const compile = remembering((schema: z.ZodType) => z.compile(schema, { strict: true }));

/** The same schema, several times faster on a large file. It is compiled at its first use, to keep start-up short. */
export function compiled<Schema extends z.ZodType>(schema: Schema): Schema {
  return compile(schema) as Schema;
}

/** The value as the schema gives it back, or one `InputError` that lists what is wrong and where. */
export function validate<Schema extends z.ZodType>(schema: Schema, value: unknown, name: string): z.output<Schema> {
  const result = schema.safeParse(value, { error: explain });
  if (result.success) return result.data;
  const faults = new Faults(name);
  const report = (issue: z.core.$ZodIssue, outer: PropertyKey[]): void => {
    const path = [...outer, ...issue.path];
    // When only one of a union's forms has the value's type, its complaints are the ones that help.
    const near = issue.code === "invalid_union" ? issue.errors.filter((form) => !form.some(isWrongKind)) : [];
    if (near.length === 1) for (const inner of near[0]) report(inner, path);
    else faults.add(describePath(value, path), issue.message);
  };
  for (const issue of result.error.issues) report(issue, []);
  throw faults.toError();
}

function isWrongKind(issue: z.core.$ZodIssue): boolean {
  return issue.path.length === 0 && (issue.code === "invalid_type" || issue.code === "invalid_value");
}

/** `visits[3].service (id "bakery")`: the path, and the innermost id on the way. */
function describePath(root: unknown, path: PropertyKey[]): string {
  let [node, id] = [root, ""];
  for (const key of path) {
    node = (node as Record<PropertyKey, unknown> | undefined)?.[key];
    if (isObject(node) && node.id !== "" && ["string", "number"].includes(typeof node.id))
      id = ` (id ${quote(String(node.id))})`;
  }
  return z.core.toDotPath(path) + id;
}

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === "unrecognized_keys") {
    const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
    const hint = (key: string): string => suggestion(key, known) || (known.length ? `; use ${known.join(", ")}` : "");
    const more = issue.keys.length > 3 ? [`and ${issue.keys.length - 3} more`] : [];
    return [...issue.keys.slice(0, 3).map((key) => `unknown key ${quote(key)}${hint(key)}`), ...more].join(" / ");
  }
  if (issue.input === undefined) return "is required";
  const found = `found ${describeValue(issue.input)}`;
  switch (issue.code) {
    case "invalid_type":
      return `expected ${TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`}, ${found}`;
    case "invalid_value":
      return `expected ${issue.values.map((option) => JSON.stringify(option)).join(" or ")}, ${found}`;
    case "too_small":
      if (issue.origin === "number")
        return `must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}, ${found}`;
      return issue.minimum === 1 ? "must not be empty" : undefined;
    case "too_big":
      if (issue.origin === "number")
        return `must be ${issue.inclusive ? "at most" : "below"} ${issue.maximum}, ${found}`;
      return undefined;
    default:
      return undefined;
  }
}

const TYPE_NAMES: Record<string, string> = {
  int: "a whole number",
  array: "a list",
  tuple: "a list",
  object: "an object",
  record: "an object",
  boolean: "true or false",
};

export function describeValue(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (isObject(value)) return "an object";
  return typeof value === "string" ? quote(value) : String(value);
}

/** Whether a text means to be JSON, even if it begins with a comment that JSON does not allow. */
export function isJson(text: string): boolean {
  return /^\s*(?:[{[]|\/[/*])/.test(text);
}
