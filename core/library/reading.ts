import { z } from "zod";
import { oneOf } from "../input/fields.ts";

const word = oneOf("a name or a number", [z.string().min(1).max(256), z.int()]);

/** What a file does not say of itself. The command, a job and the library all take these options. */
export const readingSchema = z.object({
  encoding: word.optional().describe("The code page of a text file that is not in Unicode, such as windows-1250"),
  instance: word.optional().describe("Of a benchmark file with several instances: its name, or its place from 1"),
});

export type Reading = z.output<typeof readingSchema>;

const keys = Object.keys(readingSchema.shape) as (keyof Reading)[];

/** For leaving them out of a wider schema. */
export const readingKeys = Object.fromEntries(keys.map((key) => [key, true])) as Record<keyof Reading, true>;

/** Those among other options that are given. Nothing, if none is. */
export function readingIn(options: Reading): Reading | undefined {
  const given = keys.filter((key) => options[key] !== undefined).map((key) => [key, options[key]]);
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}
