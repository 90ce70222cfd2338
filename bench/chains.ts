import { readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { Command, Option } from "commander";
import { readProblem } from "../core/library/read-problem.ts";
import type { Rounding } from "../core/routing/problem/rounding.ts";
import { simulate } from "./chain-simulation.ts";
import { count, instancesOf, positive } from "./options.ts";

interface Flags {
  instances?: string;
  filter?: string;
  seeds: number;
  latency: number;
}

new Command("npm run bench:chains --")
  .description("Simulate jobs of several chains on a virtual clock, and print their gaps and costs")
  .argument("<suite>", "a key of suites.json")
  .argument("<jobs...>", "chains and wall seconds, as in 1x60 16x15")
  .addOption(new Option("--instances <folder>", "the folder that holds suites.json").env("BATON_INSTANCES"))
  .option("--filter <pattern>", "only the instances whose names match this regular expression")
  .option("--seeds <n>", "simulate with seeds 1 to n and show the means", count, 1)
  .option("--latency <seconds>", "what AWS is taken to add to each hand-over", positive, 0.15)
  .action(compare)
  .parse();

function compare(suite: string, jobs: string[], flags: Flags): void {
  const { folder, instances } = instancesOf(suite, flags);
  const sizes = jobs.map((job) => job.split("x")).map(([chains, seconds]) => [count(chains), positive(seconds)]);
  console.log("| Instance | Chains | Wall s | Gap % | By seed | Dollars |\n| --- | ---: | ---: | ---: | --- | ---: |");
  for (const { file, best, rounding } of instances) {
    const problem = readProblem(readFileSync(join(folder, file)), { name: file, rounding: rounding as Rounding });
    for (const [chains, seconds] of sizes) {
      const runs = Array.from({ length: flags.seeds }, (_, seed) => {
        const { score, dollars } = simulate(problem, { chains, seconds, seed: seed + 1, latency: flags.latency });
        if (score.hard < 0) throw new Error(`${file}: the plan is not whole`);
        return { gap: (100 * (-score.soft - best)) / best, dollars };
      });
      const mean = (key: "gap" | "dollars"): number => runs.reduce((sum, run) => sum + run[key], 0) / runs.length;
      const gaps = runs.map(({ gap }) => gap.toFixed(2)).join(", ");
      const cells = [parse(file).name, chains, seconds, mean("gap").toFixed(2), gaps, mean("dollars").toFixed(4)];
      console.log(`| ${cells.join(" | ")} |`);
    }
  }
}
