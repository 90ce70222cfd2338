import { z } from "zod";
import { describeValue } from "./json.ts";

/** Sums of such numbers stay finite, and whole ones stay exact. */
export const LARGEST_NUMBER = 1e15;

/** A union whose error says in words what was wanted. */
export function oneOf<const Forms extends readonly z.ZodType[]>(wanted: string, forms: Forms): z.ZodUnion<Forms> {
  return z.union(forms, {
    error: ({ input }) => (input === undefined ? undefined : `expected ${wanted}, found ${describeValue(input)}`),
  });
}

export const id = oneOf("an id", [z.string().min(1), z.int()]).transform(String);
export const signed = z.number().min(-LARGEST_NUMBER).max(LARGEST_NUMBER);
export const quantity = z.number().min(0).max(LARGEST_NUMBER);
export const count = z.int().min(0);
export const longitude = z.number().min(-180).max(180);
export const latitude = z.number().min(-90).max(90);

const NEWER = "this release reads only version 1; a newer file needs a newer Baton";

/** The keys that every JSON problem of ours may begin with. `model` and `options` are taken off before. */
export const preamble = {
  $schema: z.string().optional(),
  formatVersion: z
    .literal(1, { error: ({ input }) => (typeof input === "number" && input > 1 ? NEWER : undefined) })
    .optional(),
  name: z.string().optional(),
};
