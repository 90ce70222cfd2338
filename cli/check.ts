import { type Command, Option } from "commander";
import type { Verdict } from "../core/input/verdict.ts";
import { checkOwnPlan } from "../core/library/check-own-rules.ts";
import { checkPlanOnRoads } from "../core/library/check-plan.ts";
import type { NamedFile } from "../core/library/read-plan.ts";
import { type Rounding, roundings } from "../core/routing/problem/rounding.ts";
import { loadModels } from "./model-file.ts";
import { type OsrmFlag, osrmOption } from "./osrm-flag.ts";
import { readInputFile } from "./problem-file.ts";
import { addReadingFlags, type ReadingFlags, readReadingFlags } from "./reading-flags.ts";
import { fetchedRoads, storedRoads } from "./road-sources.ts";

const RULE_BROKEN = 1;

interface CheckFlags extends ReadingFlags, OsrmFlag {
  state?: string;
  rounding?: Rounding;
  from?: string;
  model?: string;
  json?: boolean;
}

export function addCheckCommand(program: Command): void {
  const command = program
    .command("check")
    .description("work a plan out again from the problem alone, and list each rule that it breaks")
    .argument("<problem>", "a problem file")
    .argument("<plan>", "a plan for it, in any format that Baton writes but HTML and GeoJSON")
    .addOption(new Option("--rounding <rule>", "as it was for the solve").choices(roundings))
    .option("--from <plan>", "the plan that the solve started from, to compare frozen stops with")
    .option("--model <file>", "your own model, whose constraints are applied too")
    .addOption(osrmOption())
    .addOption(new Option("--state <folder>", "take the roads from the job that solve kept here").conflicts("osrm"))
    .option("--json", "print the verdict as JSON");
  addReadingFlags(command).action(check);
}

async function check(problemPath: string, planPath: string, flags: CheckFlags): Promise<void> {
  const { rounding, from, json, encoding } = flags;
  const open = async (name: string): Promise<NamedFile> => ({ name, bytes: await readInputFile(name), encoding });
  const [problem, plan] = [await open(problemPath), await open(planPath)];
  const earlier = from === undefined ? undefined : await open(from);
  const reading = await readReadingFlags(flags);
  const roads = flags.state === undefined ? fetchedRoads(flags) : await storedRoads(flags.state, problem, reading);
  const [model] = await loadModels(flags.model === undefined ? [] : [flags.model]);
  const verdict =
    model && "open" in model
      ? checkOwnPlan(problem, plan, model)
      : await checkPlanOnRoads(problem, plan, { ...reading, ...roads, rounding, from: earlier, model });
  console.log(json ? verdictAsJson(verdict) : verdictAsText(verdict));
  if (verdict.brokenRules.length > 0) process.exitCode = RULE_BROKEN;
}

export function verdictAsJson({ objective, value, ...rest }: Verdict): string {
  return JSON.stringify({ feasible: rest.brokenRules.length === 0, [objective]: value, ...rest }, undefined, 2);
}

function verdictAsText({ objective, value, brokenRules, unassigned, notes }: Verdict): string {
  const { length } = brokenRules;
  const outcome = length === 0 ? "feasible" : `not feasible, ${length} broken ${length === 1 ? "rule" : "rules"}`;
  return [
    ...brokenRules.map((rule) => `broken: ${rule}`),
    ...notes.map((note) => `note: ${note}`),
    `${outcome}: ${objective} ${value}${unassigned > 0 ? `, ${unassigned} unassigned` : ""}`,
  ].join("\n");
}
