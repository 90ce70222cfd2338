import { existsSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { InvalidArgumentError } from "commander";
import type { Instance } from "./judge.ts";

type Suites = Record<string, { seconds: number; instances: Instance[] }>;

export function positive(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Expected a number above 0.");
}

export function count(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a whole number above 0.");
}

/** The instances of a suite that the flags choose, and the index file that lists them. */
export function instancesOf(
  name: string,
  flags: { instances?: string; filter?: string },
): { folder: string; index: string; suites: Suites; instances: Instance[] } {
  const folder = flags.instances;
  if (!folder) throw new Error("name the folder that holds suites.json, with --instances or BATON_INSTANCES");
  const index = join(folder, "suites.json");
  if (!existsSync(index)) throw new Error(`there is no ${index}; name the folder of instances with --instances`);
  const suites: Suites = JSON.parse(readFileSync(index, "utf8"));
  if (!Object.hasOwn(suites, name))
    throw new Error(`there is no suite ${name}; choose from ${Object.keys(suites).join(", ")}`);
  const instances = suites[name].instances.filter(({ file }) => new RegExp(flags.filter ?? "").test(parse(file).name));
  if (instances.length === 0) throw new Error(`no instance of ${name} matches ${flags.filter}`);
  return { folder, index, suites, instances };
}
