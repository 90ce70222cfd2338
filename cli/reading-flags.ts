import { basename } from "node:path";
import type { Command } from "commander";
import { quote } from "../core/input/faults.ts";
import { InputError } from "../core/input/input-error.ts";
import { validate } from "../core/input/json.ts";
import { type Reading, readingSchema, tablesAsText } from "../core/library/reading.ts";
import { repeatable } from "./outputs.ts";
import { readInputFile } from "./problem-file.ts";

export interface ReadingFlags {
  encoding?: string;
  instance?: string;
  sheet?: string[];
  table?: string[];
  column?: string[];
  default?: string[];
  vehicles?: string;
  capacity?: string;
  speedKmh?: string;
  depot?: string;
  shift?: string;
}

/** The flags of every command that reads a problem. */
export function addReadingFlags(command: Command): Command {
  return command
    .optionsGroup("Reading a problem:")
    .option("--table <file>", "a further table, such as a fleet, machines or setups; may be repeated", repeatable)
    .option("--vehicles <n>", "for a list of stops: how many vehicles there are")
    .option("--capacity <load>", "what each vehicle holds")
    .option("--speed-kmh <speed>", "the vehicles' average speed")
    .option("--depot <place>", "where the vehicles start and end: a row's id, or LAT,LON")
    .option("--shift <hours>", "when the vehicles work, as in 08:00-17:00")
    .option("--column <header=name>", 'what a header means, as in "Dwell=service (min)"; may be repeated', repeatable)
    .option("--default <name=value>", "the value of a column's empty cells; may be repeated", repeatable)
    .option("--sheet <name>", "of a workbook with several sheets of work: one to plan; may be repeated", repeatable)
    .option("--encoding <name>", "the code page of a file that is not in Unicode, such as windows-1250")
    .option("--instance <name>", "of a benchmark file with several: its name, or its place from 1")
    .optionsGroup("Options:");
}

export async function readReadingFlags(flags: ReadingFlags): Promise<Reading> {
  const { encoding, instance, sheet: sheets, vehicles: count, capacity, speedKmh, depot, shift, table = [] } = flags;
  const fleet = Object.entries({ count, capacity, speedKmh, depot, shift }).filter(([, value]) => value !== undefined);
  const given = (entries: unknown[][]): object | undefined =>
    entries.length > 0 ? Object.fromEntries(entries) : undefined;
  const columns = given(pairsOf("--column", flags.column));
  const defaults = given([...fleet, ...pairsOf("--default", flags.default)]);
  // A file's name may tell what it holds, and its folder's must not.
  const files = await Promise.all(
    table.map(async (path) => ({ name: basename(path), bytes: await readInputFile(path) })),
  );
  if (new Set(files.map(({ name }) => name)).size < files.length)
    throw new InputError("--table: two files have one name");
  const tables = tablesAsText(files, encoding);
  return validate(readingSchema, { encoding, instance, sheets, columns, defaults, tables }, "flags");
}

function pairsOf(flag: string, texts: string[] = []): string[][] {
  return texts.map((text) => {
    const at = text.lastIndexOf("=");
    if (at < 1) throw new InputError(`${flag}: expected two words with "=" between them, found ${quote(text)}`);
    return [text.slice(0, at), text.slice(at + 1)];
  });
}
