import type { Command } from "commander";
import { validate } from "../core/input/json.ts";
import { type Reading, readingSchema } from "../core/library/reading.ts";

export interface ReadingFlags {
  encoding?: string;
  instance?: string;
}

/** The flags of every command that reads a problem. */
export function addReadingFlags(command: Command): Command {
  return command
    .option("--encoding <name>", "the code page of a file that is not in Unicode, such as windows-1250")
    .option("--instance <name>", "of a benchmark file with several: its name, or its place from 1");
}

export async function readReadingFlags({ encoding, instance }: ReadingFlags): Promise<Reading> {
  return validate(readingSchema, { encoding, instance }, "flags");
}
