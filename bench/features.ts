import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { FEATURES } from "./features/problems.ts";
import { execute } from "./judge.ts";
import { count, positive } from "./options.ts";
import { mean } from "./results.ts";
import { withScratch } from "./scratch.ts";

interface Flags {
  seconds: number;
  seeds: number;
  baton: string;
}

interface Run {
  stepsPerSecond: number;
  unassigned: number;
}

interface Result {
  steps: number;
  seconds: number;
  history: { seconds: number }[];
  unassigned: unknown[];
}

const program: Command = new Command("npm run bench:features --")
  .description("Print the steps a second on 400 made-up visits, plain and with each single feature")
  .argument("[filter]", "beside the plain problem, only the features that match this regular expression", "")
  .option("--seconds <n>", "time for each solve", positive, 2)
  .option("--seeds <n>", "solve with seeds 1 to n and show the means", count, 3)
  .option("--baton <file>", "the build to run", fileURLToPath(new URL("../dist/cli/main.js", import.meta.url)))
  .action((filter: string, flags: Flags) => withScratch((scratch) => compare(filter, flags, scratch)));
program.parse();

function compare(filter: string, flags: Flags, scratch: string): void {
  const matching = Object.keys(FEATURES).filter((name) => new RegExp(filter).test(name));
  if (matching.length === 0) throw new Error(`no feature matches ${filter}`);
  const runs = new Map(["plain", ...matching].map((name) => [name, [] as Run[]]));
  console.log(`${flags.seconds} s, seeds ${flags.seeds}; Node ${process.version}, ${cpus()[0]?.model}\n`);
  // The problems take turns, so that a change in the machine's speed falls on all alike.
  for (let seed = 1; seed <= flags.seeds; seed++) {
    for (const [name, own] of runs) own.push(measure(name, seed, flags, scratch));
  }

  const plain = mean(runs.get("plain") ?? [], ({ stepsPerSecond }) => stepsPerSecond);
  const titles = ["steps/s", "% of plain", "slowest seed", "fastest seed", "unassigned"];
  const line = (label: string, cells: string[]): string =>
    `| ${[label.padEnd(20), ...cells.map((cell) => cell.padStart(12))].join(" | ")} |`;
  const rules = titles.map(() => "---:");
  console.log(`${line("feature", titles)}\n${line("---", rules)}`);
  for (const [name, own] of runs) {
    const speeds = own.map(({ stepsPerSecond }) => stepsPerSecond);
    const speed = mean(speeds, Number);
    const rest = [Math.min(...speeds), Math.max(...speeds), Math.max(...own.map(({ unassigned }) => unassigned))];
    const share = ((100 * speed) / plain).toFixed(1);
    console.log(line(name, [speed.toFixed(0), share, ...rest.map((figure) => figure.toFixed(0))]));
  }
}

function measure(feature: string, seed: number, { baton, seconds }: Flags, scratch: string): Run {
  const [problem, plan] = [join(scratch, "problem.json"), join(scratch, "plan.json")];
  writeFileSync(problem, JSON.stringify(FEATURES[feature]()));
  const flags = ["--time", seconds, "--seed", seed, "--chains", 1, "--output", plan].map(String);
  execute(`baton solve with ${feature}`, [process.execPath, baton, "solve", problem, ...flags], seconds);
  execute(`baton check with ${feature}`, [process.execPath, baton, "check", problem, plan], seconds);
  const result: Result = JSON.parse(readFileSync(plan, "utf8"));
  const searched = result.seconds - result.history[0].seconds;
  if (searched <= 0) throw new Error(`with ${feature}, the first plan took all the time; raise --seconds`);
  return { stepsPerSecond: result.steps / searched, unassigned: result.unassigned.length };
}
