import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Score } from "../core/engine/variables/score.ts";
import type { ModelPlan } from "../core/library/model-plan.ts";
import { type Bench, execute, type Instance, judge, planPath, roundingFlags, type Solved } from "./judge.ts";
import { MEMORY_PROBE } from "./memory-probe.ts";
import { translate } from "./models/examples.ts";

export interface Settings extends Bench {
  chains: number;
  ownModel?: boolean;
  /** Further arguments for `baton solve`. */
  extra: string[];
  /** A command to run the solve under. */
  launcher?: string[];
}

export interface Measurement extends Solved {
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
  history: { seconds: number; score: Score }[];
}

/** Solves one instance with Baton, in a process of its own, and has the plan judged. */
export function runInstance(instance: Instance, seed: number, settings: Settings): Measurement {
  const { baton, seconds, chains, extra, scratch, launcher = [] } = settings;
  const problem = join(settings.instances, instance.file);
  const [resultPath, plan] = [join(scratch, "result.json"), planPath(instance, settings)];
  const limits = ["--time", seconds, "--seed", seed, "--chains", chains].map(String);
  const own = settings.ownModel ? translate(problem, instance.rounding) : undefined;
  const translated = join(scratch, "problem.json");
  if (own) writeFileSync(translated, JSON.stringify(own.problem));
  const inputs = own ? [translated, "--model", own.modelFile] : [problem, ...roundingFlags(instance), "--output", plan];
  const solve = [baton, "solve", ...inputs, ...limits, "--output", resultPath, ...extra];
  const command = [...launcher, process.execPath, ...MEMORY_PROBE, ...solve];
  const startedAt = performance.now();
  const [, , , peakMegabytes] = execute("baton solve", command, seconds);
  const wallSeconds = (performance.now() - startedAt) / 1000;
  const result: Result = JSON.parse(readFileSync(resultPath, "utf8"));
  if (own) writeFileSync(plan, own.writePlan(result));
  return {
    ...judge(instance, settings, own ? -result.score.soft : Number(result.cost ?? result.makespan)),
    seconds: result.seconds,
    stepsPerSecond: result.steps / result.seconds,
    firstPlanSeconds: result.history[0]?.seconds ?? Number.NaN,
    wallSeconds,
    peakMegabytes: Number(peakMegabytes),
    trace: result.history.filter(({ score }) => score.hard === 0).map(({ seconds, score }) => [seconds, -score.soft]),
  };
}
