import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { ModelPlan } from "../core/modelling/model-plan.ts";
import { translate } from "./models/examples.ts";

/** An entry of `suites.json`. Only routing instances have a rounding. */
export interface Instance {
  file: string;
  best: number;
  rounding?: string;
}

export interface Settings {
  baton: string;
  instances: string;
  seconds: number;
  chains: number;
  referee?: string;
  ownModel?: boolean;
  /** Further arguments for `baton solve`. */
  extra: string[];
  scratch: string;
}

export interface Measurement {
  value: number;
  /** Per cent above the best known value. */
  gap: number;
  stepsPerSecond: number;
  firstPlanSeconds: number;
  wallSeconds: number;
  peakMegabytes: number;
}

interface Result extends ModelPlan {
  cost?: number;
  makespan?: number;
  steps: number;
  seconds: number;
  history: { seconds: number }[];
}

/** The referee prints three decimals. */
const AGREEMENT = 1e-3;
const GRACE_SECONDS = 60;

/** Loaded into the solver's process, to hand its peak memory in kilobytes back through a fourth pipe. */
const MEMORY_PROBE = `data:text/javascript,${encodeURIComponent(`
  import { writeSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => writeSync(3, String(process.resourceUsage().maxRSS)));
`)}`;

/** Solves one instance in a process of its own. It throws unless every judge accepts the plan and agrees on its value. */
export function runInstance(instance: Instance, seed: number, settings: Settings): Measurement {
  const { baton, seconds, chains, referee, extra, scratch } = settings;
  const problem = join(settings.instances, instance.file);
  const [resultPath, plan] = [join(scratch, "result.json"), join(scratch, instance.rounding ? "plan.sol" : "plan.csv")];
  const rounding = instance.rounding ? ["--rounding", instance.rounding] : [];
  const run = (what: string, command: string, args: string[]): (string | null)[] => {
    const { status, output, error } = spawnSync(command, args, {
      encoding: "utf8",
      stdio: ["ignore", "pipe", "pipe", "pipe"],
      timeout: Math.ceil(1000 * (2 * seconds + GRACE_SECONDS)),
      killSignal: "SIGKILL",
      maxBuffer: 2 ** 28,
    });
    if (status === 0) return output;
    throw new Error(`${what} failed: ${error?.message ?? `${output[1]}${output[2]}`.trim().slice(0, 500)}`);
  };

  const limits = ["--time", seconds, "--seed", seed, "--chains", chains].map(String);
  const own = settings.ownModel ? translate(problem, instance.rounding) : undefined;
  const translated = join(scratch, "problem.json");
  if (own) writeFileSync(translated, JSON.stringify(own.problem));
  const inputs = own ? [translated, "--model", own.modelFile] : [problem, ...rounding, "--output", plan];
  const solve = [baton, "solve", ...inputs, ...limits, "--output", resultPath, ...extra];
  const startedAt = performance.now();
  const [, , , peakKilobytes] = run("baton solve", process.execPath, ["--import", MEMORY_PROBE, ...solve]);
  const wallSeconds = (performance.now() - startedAt) / 1000;
  const result: Result = JSON.parse(readFileSync(resultPath, "utf8"));
  if (own) writeFileSync(plan, own.writePlan(result));
  const value = own ? -result.score.soft : Number(result.cost ?? result.makespan);
  const agree = (judge: string, judged: number): void => {
    if (!(Math.abs(judged - value) <= AGREEMENT))
      throw new Error(`${judge} finds ${judged}, but the result says ${value}`);
  };

  const [, printed] = run("baton check", process.execPath, [baton, "check", problem, plan, "--json", ...rounding]);
  const verdict: Partial<Result> & { unassigned: number } = JSON.parse(String(printed));
  if (verdict.unassigned > 0) throw new Error(`${verdict.unassigned} required visits are unassigned`);
  agree("baton check", Number(verdict.cost ?? verdict.makespan));
  if (referee) {
    const flexible = problem.endsWith(".fjs") ? ["--flexible"] : [];
    agree("the referee", Number(run("the referee", "python3", [referee, problem, plan, ...rounding, ...flexible])[1]));
  }
  return {
    value,
    gap: (100 * (value - instance.best)) / instance.best,
    stepsPerSecond: result.steps / result.seconds,
    firstPlanSeconds: result.history[0]?.seconds ?? Number.NaN,
    wallSeconds,
    peakMegabytes: Number(peakKilobytes) / 1024,
  };
}
