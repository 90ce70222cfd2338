import { extname } from "node:path";
import { type Command, Option } from "commander";
import { parse as parseToml, TomlError } from "smol-toml";
import type { z } from "zod";
import { solverConfigSchema } from "../core/engine/solver/config.ts";
import { InputError } from "../core/input/input-error.ts";
import { parseJson, validate } from "../core/input/json.ts";
import { decodeText } from "../core/input/text.ts";
import type { NamedFile } from "../core/library/read-plan.ts";
import { type Rounding, roundings } from "../core/routing/problem/rounding.ts";
import { type JobOptions, jobOptionsSchema, numberIn } from "../functions/schemas.ts";
import { readInputFile } from "./problem-file.ts";
import { addReadingFlags, type ReadingFlags, readReadingFlags } from "./reading-flags.ts";

export interface JobFlags extends ReadingFlags {
  time?: number;
  steps?: number;
  seed?: number;
  segment?: number;
  chains?: number;
  rounding?: Rounding;
  config?: string;
  from?: string;
}

export function numberFlag(flags: string, description: string, schema: z.ZodType): Option {
  const option = new Option(flags, description);
  return option.argParser((text) => validate(schema, numberIn(text), option.long as string));
}

/** The flags that `solve` and `submit` share. */
export function addJobFlags(command: Command): Command {
  const { time, steps, seed, segment, chains } = jobOptionsSchema.shape;
  command
    .argument("<problem>", "a problem file, in any format that Baton reads")
    .addOption(numberFlag("--time <seconds>", "solve time, set-up included (10 when no limit is given)", time))
    .addOption(numberFlag("--steps <n>", "search steps; with a seed, one chain gives the same plan every time", steps))
    .addOption(numberFlag("--seed <n>", "the random seed", seed))
    .addOption(numberFlag("--segment <seconds>", "time between checkpoints", segment))
    .addOption(numberFlag("--chains <n>", "searches that run side by side, a core each (default: 1)", chains))
    .addOption(new Option("--rounding <rule>", "for distances in a benchmark file").choices(roundings))
    .option("--config <file>", "the solver's config, as TOML or JSON")
    .option("--from <plan>", "a plan to start from");
  return addReadingFlags(command);
}

export async function readJobFlags(flags: JobFlags): Promise<{ options: JobOptions; from?: NamedFile }> {
  const { time, steps, seed, segment, chains, rounding } = flags;
  const config = flags.config === undefined ? undefined : readConfig(await readInputFile(flags.config), flags.config);
  const from = flags.from === undefined ? undefined : { name: flags.from, bytes: await readInputFile(flags.from) };
  return {
    options: { time, steps, seed, segment, chains, rounding, config, ...(await readReadingFlags(flags)) },
    from,
  };
}

export function readConfig(bytes: Uint8Array, path: string): JobOptions["config"] {
  const text = decodeText(bytes, path);
  const isJson = extname(path).toLowerCase() === ".json" || text.trimStart().startsWith("{");
  return validate(solverConfigSchema, isJson ? parseJson(text, path) : readToml(text, path), path);
}

function readToml(text: string, path: string): unknown {
  try {
    return parseToml(text);
  } catch (error) {
    throw error instanceof TomlError
      ? new InputError(`${path}: line ${error.line}: ${error.message.trimEnd()}`)
      : error;
  }
}
