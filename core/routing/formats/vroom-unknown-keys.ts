import { z } from "zod";
import { listSome, quote, suggestion } from "../../input/faults.ts";
import { isObject } from "../../input/json.ts";

/** VROOM passes over keys that it does not know, and real requests carry many. This deletes them, and says which. */
export function dropUnknownKeys(schema: z.ZodType, json: unknown): string[] {
  // Each is told once, however many jobs have it.
  const unknown = new Map<string, string>();
  const visit = (type: z.core.$ZodType, value: unknown, path: string): void => {
    if (type instanceof z.ZodOptional || type instanceof z.ZodDefault) visit(type.unwrap(), value, path);
    else if (type instanceof z.ZodArray && type.element instanceof z.ZodObject && Array.isArray(value)) {
      for (const item of value) visit(type.element, item, `${path}[]`);
    } else if (type instanceof z.ZodRecord && isObject(value)) {
      for (const item of Object.values(value)) visit(type.valueType, item, `${path}.*`);
    } else if (type instanceof z.ZodObject && isObject(value)) {
      for (const key of Object.keys(value)) {
        const inner = path ? `${path}.${key}` : key;
        if (Object.hasOwn(type.shape, key)) visit(type.shape[key], value[key], inner);
        else if (delete value[key] && !unknown.has(inner)) unknown.set(inner, suggestion(key, Object.keys(type.shape)));
      }
    }
  };
  visit(schema, json, "");
  const slips = [...unknown]
    .filter(([, hint]) => hint)
    .map(([path, hint]) => `${quote(path)} is not used, as VROOM has no such key${hint}`);
  const others = [...unknown].filter(([, hint]) => !hint).map(([path]) => quote(path));
  return [
    ...slips,
    ...(others.length > 0 ? [`these are not used, as VROOM has no such keys: ${listSome(others)}`] : []),
  ];
}
