import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { Command, InvalidArgumentError } from "commander";
import { type Instance, type Measurement, runInstance, type Settings } from "./run-instance.ts";

interface Flags {
  instances: string;
  seconds?: number;
  seeds: number;
  chains: number;
  filter?: string;
  referee?: string;
  ownModel?: boolean;
  baton: string;
}

const COLUMNS: [title: string, key: keyof Measurement, decimals: number][] = [
  ["found", "value", 1],
  ["gap %", "gap", 2],
  ["steps/s", "stepsPerSecond", 0],
  ["first plan s", "firstPlanSeconds", 2],
  ["wall s", "wallSeconds", 1],
  ["peak MB", "peakMegabytes", 0],
];

function positive(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Expected a number above 0.");
}

const program: Command = new Command("npm run bench --")
  .description("Solve a suite one instance at a time, check every plan, and print a table of the results")
  .argument("<suite>", "a key of suites.json")
  .argument("[solve-arguments...]", "after a second --, passed on to baton solve")
  .option(
    "--instances <folder>",
    "the folder that holds suites.json",
    process.env.BATON_INSTANCES ?? "../shared/instances",
  )
  .option("--seconds <n>", "time for each solve (default: the suite's)", positive)
  .option("--seeds <n>", "solve with seeds 1 to n and show the means", positive, 1)
  .option("--chains <n>", "chains for each solve", positive, 1)
  .option("--filter <pattern>", "only the instances whose names match this regular expression")
  .option("--referee <script>", "a Python script that must accept every plan too")
  .option("--own-model", "solve cvrp and jobshop with the models in examples/models, not the stock ones")
  .option("--baton <file>", "the build to run", fileURLToPath(new URL("../dist/cli/main.js", import.meta.url)))
  .action(runSuite);
program.parse();

function runSuite(name: string, extra: string[], flags: Flags): void {
  const index = join(flags.instances, "suites.json");
  if (!existsSync(index)) program.error(`there is no ${index}; name the folder of instances with --instances`);
  const suites: Record<string, { seconds: number; instances: Instance[] }> = JSON.parse(readFileSync(index, "utf8"));
  if (!Object.hasOwn(suites, name))
    program.error(`there is no suite ${name}; choose from ${Object.keys(suites).join(", ")}`);
  const instances = suites[name].instances.filter(({ file }) => new RegExp(flags.filter ?? "").test(parse(file).name));
  if (instances.length === 0) program.error(`no instance of ${name} matches ${flags.filter}`);

  const seconds = flags.seconds ?? suites[name].seconds;
  const settings: Settings = { ...flags, seconds, extra, scratch: mkdtempSync(join(tmpdir(), "baton-bench-")) };
  console.log(
    `${name}: ${seconds} s, seeds ${flags.seeds}, chains ${flags.chains}; Node ${process.version}, ${cpus()[0]?.model}\n`,
  );
  printRow("instance", ["best known", ...COLUMNS.map(([title]) => title)]);
  printRow("---", ["---:", ...COLUMNS.map(() => "---:")]);

  const all: Measurement[] = [];
  for (const instance of instances) {
    try {
      const runs = Array.from({ length: flags.seeds }, (_, seed) => runInstance(instance, seed + 1, settings));
      printRow(parse(instance.file).name, [String(instance.best), ...means(runs)]);
      all.push(...runs);
    } catch (error) {
      printRow(parse(instance.file).name, [String(instance.best), "failed"]);
      console.error((error as Error).message);
      process.exitCode = 1;
    }
  }
  // A mean that leaves the failures out would flatter.
  if (!process.exitCode) printRow("mean", ["", "", ...means(all).slice(1)]);
  rmSync(settings.scratch, { recursive: true });
}

function means(runs: Measurement[]): string[] {
  return COLUMNS.map(([, key, decimals]) =>
    (runs.reduce((total, run) => total + run[key], 0) / runs.length).toFixed(decimals),
  );
}

function printRow(label: string, cells: string[]): void {
  console.log(`| ${[label.padEnd(22), ...cells.map((cell) => cell.padStart(12))].join(" | ")} |`);
}
