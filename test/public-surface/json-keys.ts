import { z } from "zod";

/** A line for each object in a schema, with its keys (`?` where one may be absent), and one for each choice of words. */
export function keysOf(name: string, schema) {
  const root = z.toJSONSchema(schema, { io: "input", unrepresentable: "any" });
  const lines = new Map();
  const note = (path, entries) => lines.set(path, new Set([...(lines.get(path) ?? []), ...entries]));
  const visit = (node, path) => {
    const words = node.enum ?? (node.const === undefined ? [] : [node.const]);
    if (words.length > 0) note(path, words.map(quote));
    if (node.$ref) note(path, [`<${node.$ref.replace("#/$defs/", "")}>`]);
    for (const form of node.anyOf ?? node.oneOf ?? []) {
      const kind = (form.properties?.type ?? form.properties?.kind)?.const;
      visit(form, kind ? `${path}(${kind})` : path);
    }
    for (const [key, child] of Object.entries(node.properties ?? {})) {
      note(path, [node.required?.includes(key) ? key : `${key}?`]);
      if (!path.endsWith(`(${child.const})`)) visit(child, `${path}.${key}`);
    }
    for (const item of [node.items ?? [], node.prefixItems ?? []].flat()) visit(item, `${path}[]`);
    if (node.additionalProperties) visit(node.additionalProperties, `${path}.*`);
  };
  visit(root, name);
  for (const [defined, node] of Object.entries(root.$defs ?? {})) visit(node, `<${defined}>`);
  return [...lines].map(([path, entries]) => `${path}: ${[...entries].sort().join(", ")}`).sort();
}

/** The same for a value that has no schema. */
export function keysIn(name: string, value) {
  const keys = new Map();
  const visit = (node, path) => {
    if (Array.isArray(node)) for (const item of node) visit(item, `${path}[]`);
    else if (typeof node === "object" && node !== null) {
      keys.set(path, new Set([...(keys.get(path) ?? []), ...Object.keys(node)]));
      for (const [key, child] of Object.entries(node)) visit(child, `${path}.${key}`);
    }
  };
  visit(value, name);
  return [...keys].map(([path, names]) => `${path}: ${[...names].sort().join(", ")}`).sort();
}

const quote = (word) => JSON.stringify(word);
