import { z } from "zod";
import type { Limits } from "../engine/search/termination.ts";
import { limitsOf, solverConfigSchema } from "../engine/solver/config.ts";

const DEFAULT_SECONDS = 10;

/** The options that a job and a solve in the caller's process have in common. */
export const searchOptionsSchema = z.strictObject({
  time: z.number().positive().optional().describe("Seconds of solve time for each chain"),
  steps: z.int().nonnegative().optional().describe("Search steps for each chain"),
  seed: z.int().nonnegative().optional(),
  config: solverConfigSchema.optional(),
});

/** The options override the config. The default time applies only where neither gives a limit. */
export function settleOptions(
  { time, steps, config, seed = config?.random_seed ?? 0 }: z.output<typeof searchOptionsSchema>,
  mostSeconds = Infinity,
): { seed: number; limits: Limits } {
  const limits = limitsOf(config);
  if (time !== undefined) limits.seconds = time;
  if (steps !== undefined) limits.steps = steps;
  if (Object.keys(limits).length === 0) limits.seconds = Math.min(DEFAULT_SECONDS, mostSeconds);
  return { seed, limits };
}
