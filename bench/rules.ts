import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import type { RoutingPlan } from "../core/routing/plan/result.ts";
import { execute } from "./judge.ts";
import { count, positive } from "./options.ts";
import { mean } from "./results.ts";
import { type Day, withReplacements, withRules } from "./rules/problems.ts";
import { withScratch } from "./scratch.ts";

interface Flags {
  seconds: number;
  replanSeconds: number;
  fee: number;
  seeds: number;
  baton: string;
}

interface Result extends RoutingPlan {
  steps: number;
  seconds: number;
  history: { seconds: number }[];
}

const program: Command = new Command("npm run bench:rules --")
  .description("Print what traffic, a driving break and relations cost in speed, and how little a re-plan changes")
  .argument("<day>", "a routing problem with visits and matrices, and with times in seconds from midnight")
  .option("--seconds <n>", "time for each fresh solve", positive, 10)
  .option("--replan-seconds <n>", "time for each re-plan", positive, 2)
  .option("--fee <cost>", "the price of moving a visit to another vehicle", positive, 1)
  .option("--seeds <n>", "solve with seeds 1 to n, and show the means too", count, 3)
  .option("--baton <file>", "the build to run", fileURLToPath(new URL("../dist/cli/main.js", import.meta.url)))
  .action((path: string, flags: Flags) =>
    withScratch((scratch) => compare(JSON.parse(readFileSync(path, "utf8")), flags, scratch)),
  );
program.parse();

function compare(day: Day, flags: Flags, scratch: string): void {
  console.log(`${flags.seconds} s, re-plans ${flags.replanSeconds} s; Node ${process.version}, ${cpus()[0]?.model}\n`);
  const rows = Array.from({ length: flags.seeds }, (_, at) => measure(day, at + 1, flags, scratch));
  const titles = Object.keys(rows[0]);
  const line = (cells: string[]): void => console.log(`| ${cells.join(" | ")} |`);
  line(["seed", ...titles]);
  line(["---", ...titles.map(() => "---:")]);
  for (const [at, row] of rows.entries()) line([String(at + 1), ...titles.map((title) => row[title].toFixed(1))]);
  line(["mean", ...titles.map((title) => mean(rows, (row) => row[title]).toFixed(1))]);
}

function measure(day: Day, seed: number, flags: Flags, scratch: string): Record<string, number> {
  const solve = (json: object, seconds = flags.seconds): Result => {
    const [problem, plan] = [join(scratch, "problem.json"), join(scratch, "plan.json")];
    writeFileSync(problem, JSON.stringify(json));
    const options = ["--time", seconds, "--seed", seed, "--chains", 1, "--output", plan].map(String);
    execute("baton solve", [process.execPath, flags.baton, "solve", problem, ...options], seconds);
    execute("baton check", [process.execPath, flags.baton, "check", problem, plan], seconds);
    return JSON.parse(readFileSync(plan, "utf8"));
  };
  const speedOf = ({ steps, seconds, history }: Result): number => steps / (seconds - history[0].seconds);
  const changed = withReplacements(day, seed);
  const [plain, ruled, fresh] = [solve(day), solve(withRules(day)), solve(changed)];
  const replanned = solve(
    { ...changed, startingPlan: plain, changeCosts: { vehicle: flags.fee } },
    flags.replanSeconds,
  );
  const counted = (kind: string): number => replanned.changes?.filter(({ change }) => change === kind).length ?? 0;
  return {
    "steps/s": speedOf(plain),
    "with the rules": speedOf(ruled),
    "% of plain": (100 * speedOf(ruled)) / speedOf(plain),
    "% moved by a re-plan": (100 * counted("moved")) / (changed.visits.length - counted("added")),
    "% dearer than fresh, without fees": 100 * ((replanned.cost - (replanned.costs.changes ?? 0)) / fresh.cost - 1),
    unassigned: ruled.unassigned.length + replanned.unassigned.length,
  };
}
