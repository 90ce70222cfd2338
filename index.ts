import { setImmediate } from "node:timers/promises";
import type { Problem } from "./core/library/problem.ts";
import { type SolveOptions, type SolveResult, solveOn } from "./core/library/solve.ts";

export * from "./core/index.ts";
export type { SolveOptions, SolveResult };

/** Solves on this thread, in short slices between which the event loop runs. */
export function solve<Plan extends object>(
  problem: Problem<Plan>,
  options: SolveOptions = {},
): Promise<SolveResult<Plan>> {
  return solveOn({ now: () => performance.now() / 1000, pause: () => setImmediate() }, problem, options);
}
