import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { bundle } from "../scripts/build.ts";
import { MEMORY_PROBE } from "./memory-probe.ts";
import type { ColdStart } from "./scale/cold-start.ts";
import {
  crewedShop,
  matrixRouting,
  plainRouting,
  plainShop,
  richShop,
  routingWithBreaks,
  routingWithWindows,
} from "./scale/problems.ts";

type Problems = Record<string, () => string>;

const STOPS = [3000, 10_000, 30_000, 50_000];
const WITHIN_LIMITS: Problems = {
  ...Object.fromEntries(STOPS.map((stops) => [`plain-${stops}.json`, () => plainRouting(stops)])),
  ...Object.fromEntries(STOPS.map((stops) => [`windows-${stops}.json`, () => routingWithWindows(stops, "json")])),
  "windows-50000.csv": () => routingWithWindows(50_000, "csv"),
  "breaks-30000.json": () => routingWithBreaks(30_000),
  "few-vehicles-25000.json": () => routingWithWindows(25_000, "json", 50),
  "matrix-3000.json": () => matrixRouting(3000),
  "shop-100000.json": () => plainShop(100_000, "json"),
  "shop-200000.json": () => plainShop(200_000, "json"),
  "crewed-shop-20000.json": () => crewedShop(20_000),
  "crewed-shop-200000.json": () => crewedShop(200_000),
  "rich-shop-100000.json": () => richShop(100_000, "json"),
  "rich-shop-200000.json": () => richShop(200_000, "json"),
  "rich-shop-200000.csv": () => richShop(200_000, "csv"),
};
const PAST_LIMITS: Problems = {
  "too-many-stops.json": () => plainRouting(50_010),
  "too-many-stops.csv": () => routingWithWindows(50_010, "csv"),
  "too-many-operations.json": () => plainShop(201_000, "json"),
  "too-many-operations.csv": () => plainShop(201_000, "csv"),
  "too-many-stops-claimed.vrp": () => "DIMENSION: 2000000000\n",
  "too-many-places-claimed.vrp": () => "DIMENSION: 3001\nEDGE_WEIGHT_TYPE: EXPLICIT\n",
  "too-many-jobs-claimed.txt": () => "900000 20\n",
};

const SEGMENT_SECONDS = 0.5;
const GRACE_SECONDS = 120;
const root = fileURLToPath(new URL("..", import.meta.url));
const baton = join(root, "dist/cli/main.js");

interface Result {
  id: string;
  segments: number;
  history: { seconds: number }[];
}

const program: Command = new Command("npm run bench:scale --")
  .description("Solve made-up problems up to the limits on size, check each plan, and print the times and the memory")
  .argument("[filter]", "only the problems whose names match this regular expression", "")
  .option("--seconds <n>", "time for each solve", Number, 3)
  .action(runAll);
await program.parseAsync();

async function runAll(filter: string, { seconds }: { seconds: number }): Promise<void> {
  const [within, past] = [WITHIN_LIMITS, PAST_LIMITS].map((problems) =>
    Object.entries(problems).filter(([name]) => new RegExp(filter).test(name)),
  );
  if (within.length + past.length === 0) program.error(`no problem matches ${filter}`);
  // Inside the package, so that the probe finds its dependencies.
  mkdirSync(join(root, "results"), { recursive: true });
  const scratch = mkdtempSync(join(root, "results/scale-"));
  await bundle(["bench/scale/cold-start.ts"], scratch);
  const printTable = (problems: typeof within, titles: string[], measure: (path: string) => string[]): void => {
    if (problems.length === 0) return;
    console.log(`\n| problem | ${titles.join(" | ")} |\n|${" --- |".repeat(titles.length + 1)}`);
    for (const [name, generate] of problems) {
      writeFileSync(join(scratch, name), generate());
      const cells = orFailure(() => measure(join(scratch, name))).map((cell, at) => cell.padStart(titles[at].length));
      console.log(`| ${name.padEnd(27)} | ${cells.join(" | ")} |`);
      rmSync(join(scratch, name));
    }
  };

  console.log(`--time ${seconds} --segment ${SEGMENT_SECONDS}; Node ${process.version}, ${cpus()[0]?.model}`);
  try {
    const times = ["read s", "set-up s", "first plan s", "hand-over s", "past --time s"];
    printTable(within, [...times, "peak MB", "segments", "unassigned"], (path) => measureSolve(path, seconds, scratch));
    printTable(past, ["refused in s", "cause"], measureRefusal);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

function orFailure(measure: () => string[]): string[] {
  try {
    return measure();
  } catch (error) {
    console.error((error as Error).message);
    process.exitCode = 1;
    return ["failed"];
  }
}

/** The time past the limit runs to the end of the process, so it includes starting Node and writing the plan. */
function measureSolve(problem: string, time: number, scratch: string): string[] {
  const [state, plan, probes] = [`${problem}.state`, join(scratch, "plan.json"), join(scratch, "bench/scale")];
  const flags = ["--time", time, "--segment", SEGMENT_SECONDS, "--state", state, "--output", plan].map(String);
  const solve = runNode([...MEMORY_PROBE, baton, "solve", problem, ...flags], { time });
  const { id, segments, history }: Result = JSON.parse(readFileSync(plan, "utf8"));
  const { unassigned } = JSON.parse(runNode([baton, "check", problem, plan, "--json"]).stdout);
  const cold: ColdStart = JSON.parse(runNode([join(probes, "cold-start.js"), problem, state, id, String(time)]).stdout);
  return [
    ...[cold.read, cold.setUp, history[0].seconds, cold.handOver, solve.seconds - time].map((each) => each.toFixed(2)),
    ...[Number(solve.megabytes), segments, unassigned].map((each) => each.toFixed(0)),
  ];
}

function measureRefusal(problem: string): string[] {
  const { seconds, stderr } = runNode([baton, "solve", problem], { expectedStatus: 2 });
  const cause = /[^:]*more than the limit of .*/.exec(stderr)?.[0];
  if (!cause) throw new Error(`the refusal names no limit: ${stderr}`);
  return [seconds.toFixed(2), cause.trim()];
}

function runNode(args: string[], { expectedStatus = 0, time = 0 } = {}) {
  const startedAt = performance.now();
  const { status, error, stdout, stderr, output } = spawnSync(process.execPath, args, {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    timeout: Math.ceil(1000 * (time + GRACE_SECONDS)),
    killSignal: "SIGKILL",
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - startedAt) / 1000;
  if (status === expectedStatus) return { seconds, stdout, stderr, megabytes: output[3] };
  throw new Error(`${args.join(" ")} ended with ${status}: ${error?.message ?? `${stderr}${stdout}`.slice(0, 500)}`);
}
