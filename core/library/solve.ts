import { z } from "zod";
import type { StopReason } from "../engine/search/termination.ts";
import type { SolverConfig } from "../engine/solver/config.ts";
import { Solver } from "../engine/solver/solver.ts";
import type { Score } from "../engine/variables/score.ts";
import { validate } from "../input/json.ts";
import type { ServerUrls } from "../input/server-urls.ts";
import type { RoadServers } from "../routing/problem/roads.ts";
import type { Problem } from "./problem.ts";
import { roadsOf } from "./roads.ts";
import { searchOptionsSchema, settleOptions } from "./search-options.ts";

/** The search holds the thread for about this long at a time. */
const SLICE_SECONDS = 0.02;

export interface SolveOptions {
  /** Seconds, set-up included, but not the fetching of roads. With no limit here or in the config, 10. */
  time?: number;
  /** With a seed, the same steps give the same plan every time. */
  steps?: number;
  seed?: number;
  config?: SolverConfig;
  /** Ends the search early. The result then holds the best plan so far. While roads are fetched, it rejects. */
  signal?: AbortSignal;
}

const optionsSchema = searchOptionsSchema.extend({ signal: z.instanceof(AbortSignal).optional() });

export interface SolveResult<Plan> {
  plan: Plan;
  score: Score;
  stopReason: StopReason | "cancelled";
  steps: number;
  seconds: number;
  /** Of the search. Those about the input are the problem's. */
  warnings: string[];
}

/** What a solve needs of its machine. */
export interface Host {
  /** In seconds. */
  now(): number;
  /** Lets other work run. */
  pause(): Promise<void>;
  connect(urls: ServerUrls): RoadServers;
}

export async function solveOn<Plan extends object>(
  host: Host,
  problem: Problem<Plan>,
  options: SolveOptions,
): Promise<SolveResult<Plan>> {
  const { signal, ...given } = validate(optionsSchema, options, "options");
  const roads = roadsOf(problem);
  if (roads) {
    const servers = host.connect(problem.osrm ?? {});
    await roads
      .load((strip) => roads.fetch(servers, strip, signal))
      .catch((error) => {
        throw signal?.aborted ? signal.reason : error;
      });
  }
  const startedAt = host.now();
  const elapsed = (): number => host.now() - startedAt;
  const model = problem.createModel();
  const solver = new Solver(model, { ...settleOptions(given), config: given.config });
  while (solver.stopReason === undefined && !signal?.aborted) {
    solver.run(elapsed, elapsed() + SLICE_SECONDS);
    await host.pause();
  }
  solver.finishConstruction();
  solver.verifyBest();
  const { best, stopReason = "cancelled" } = solver;
  if (best === undefined) throw new Error("Construction ended without a plan");
  const seconds = elapsed();
  const plan = problem.describe(best.assignment, () => model);
  return { plan, score: best.score, stopReason, steps: solver.steps, seconds, warnings: solver.warnings };
}
