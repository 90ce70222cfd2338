import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { sum } from "../../core/formats/numbers.ts";
import { type Instance, runInstance, type Settings } from "../run-instance.ts";

interface Flags {
  instances: string;
  seconds?: number;
  seed: number;
  filter?: string;
  python: string;
  baton: string;
}

/** For starting Python and building the model, after which CP-SAT is killed. */
const GRACE_SECONDS = 60;

const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const program: Command = new Command("npm run bench:shops:compare --")
  .description(
    "Solve generated shops with Baton and with CP-SAT, each on one core, and note the best costs in suites.json",
  )
  .argument("<suite>", "setups or tardiness")
  .option("--instances <folder>", "what npm run bench:shops wrote", "results/shops")
  .option("--seconds <n>", "time for each solve (default: the suite's)", Number)
  .option("--seed <n>", "for both solvers", Number, 1)
  .option("--filter <pattern>", "only the instances whose names match this regular expression")
  .option("--python <file>", "one that has bench/shops/requirements.txt", beside("../.venv/bin/python"))
  .option("--baton <file>", "the build to run", beside("../../dist/cli/main.js"))
  .action(compare);
program.parse();

function compare(name: string, flags: Flags): void {
  const index = join(flags.instances, "suites.json");
  if (!existsSync(index)) program.error(`there is no ${index}; write it with npm run bench:shops`);
  const suites: Record<string, { seconds: number; instances: Instance[] }> = JSON.parse(readFileSync(index, "utf8"));
  const instances = suites[name]?.instances?.filter(({ file }) =>
    new RegExp(flags.filter ?? "").test(parse(file).name),
  );
  if (!instances?.length) program.error(`${index} has no such instances`);
  const scratch = mkdtempSync(join(tmpdir(), "baton-bench-"));
  const settings: Settings = {
    ...flags,
    seconds: flags.seconds ?? suites[name].seconds,
    chains: 1,
    extra: [],
    scratch,
  };

  console.log(`${name}: ${settings.seconds} s, seed ${flags.seed}; Node ${process.version}, ${cpus()[0]?.model}\n`);
  console.log("| instance | Baton | CP-SAT | Baton's excess % |\n| --- | ---: | ---: | ---: |");
  const excesses: number[] = [];
  for (const instance of instances) {
    const { value } = runInstance(instance, flags.seed, settings);
    const peer = runCpSat(join(flags.instances, instance.file), flags, settings);
    const excess = peer === undefined ? undefined : value === peer ? 0 : (100 * (value - peer)) / peer;
    if (excess !== undefined) excesses.push(excess);
    console.log(`| ${parse(instance.file).name} | ${value} | ${peer ?? "no schedule"} | ${excess?.toFixed(2) ?? ""} |`);
    instance.best = Math.min(instance.best, value, peer ?? Infinity);
    writeFileSync(index, JSON.stringify(suites, undefined, 2));
  }
  if (excesses.length > 0) {
    console.log(`| mean where both found one | | | ${(sum(excesses, Number) / excesses.length).toFixed(2)} |`);
  }
  rmSync(scratch, { recursive: true });
}

/** The cost that `baton check` finds for CP-SAT's schedule, if there is one in time. */
function runCpSat(problem: string, { python, seed }: Flags, { baton, seconds, scratch }: Settings): number | undefined {
  const plan = join(scratch, "peer.csv");
  rmSync(plan, { force: true });
  const options = {
    encoding: "utf8",
    timeout: Math.ceil(1000 * (seconds + GRACE_SECONDS)),
    killSignal: "SIGKILL",
  } as const;
  const solved = spawnSync(python, [beside("../peers/cp_sat.py"), problem, `${seconds}`, `${seed}`, plan], options);
  if ((solved.error as NodeJS.ErrnoException | undefined)?.code === "ETIMEDOUT") return undefined;
  if (solved.status !== 0) program.error(`CP-SAT failed: ${solved.error?.message ?? solved.stderr}`);
  if (!existsSync(plan)) return undefined;
  const checked = spawnSync(process.execPath, [baton, "check", problem, plan, "--json"], options);
  if (checked.status !== 0) program.error(`CP-SAT's schedule is refused: ${checked.stdout}${checked.stderr}`);
  const { cost, makespan }: { cost?: number; makespan?: number } = JSON.parse(checked.stdout);
  return cost ?? makespan;
}
