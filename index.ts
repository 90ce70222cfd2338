import { setImmediate } from "node:timers/promises";
import type { Problem } from "./core/library/problem.ts";
import { type Host, type SolveOptions, type SolveResult, solveOn } from "./core/library/solve.ts";
import { OsrmServers } from "./functions/adapters/osrm.ts";

export * from "./core/index.ts";
export type { SolveOptions, SolveResult };

const host: Host = {
  now: () => performance.now() / 1000,
  pause: () => setImmediate(),
  connect: (urls) => new OsrmServers(urls),
};

/** Solves on this thread, in short slices between which the event loop runs. */
export function solve<Plan extends object>(
  problem: Problem<Plan>,
  options: SolveOptions = {},
): Promise<SolveResult<Plan>> {
  return solveOn(host, problem, options);
}
