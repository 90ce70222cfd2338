import type { StockPlan } from "../../core/library/stock-problem.ts";
import type { ReplanRequest } from "../schemas.ts";
import { findJob } from "./control.ts";
import { ConflictError } from "./errors.ts";
import type { JobRecord } from "./job.ts";
import { keys } from "./keys.ts";
import { readPlan } from "./plans.ts";
import type { Relay } from "./relay.ts";
import { type JobIdentity, startJob } from "./start.ts";
import { storedInputOf } from "./stored-input.ts";

/**
 * By default, a move costs this share of what a visit or an operation costs on average. With no price, the search would
 * answer a pin by swapping two vehicles' whole routes, and go on to reshuffle the rest for small gains.
 */
const MOVE_SHARE = 0.5;

/** Starts a new job with another's problem and options, from its best plan. The earlier job stays as it is. */
export async function replanJob(
  relay: Relay,
  earlierId: string,
  identity: Omit<JobIdentity, "name">,
  { pins = [], moveCost, time, steps }: ReplanRequest,
): Promise<JobRecord> {
  const earlier = await findJob(relay, earlierId);
  const { name, labels, spec } = earlier;
  if (!spec) throw new ConflictError(`Job ${earlierId} was refused, so there is nothing to re-plan: ${earlier.error}`);
  const problem = await relay.store.get(keys.input(earlierId, spec.input.problem.sha256));
  if (!problem)
    throw new ConflictError(`Job ${earlierId} cannot be re-planned, as its problem has expired or been removed`);
  const outline = outlineOf(JSON.parse(Buffer.from(await readPlan(relay, earlier, "json")).toString()));
  if (!outline) throw new ConflictError(`Job ${earlierId} has a model of its own, which takes no pins`);
  const { plan, size, cost } = outline;

  const { rounding, model, reading, readerVersion } = storedInputOf(earlier);
  const { seed, config, segmentSeconds: segment } = spec;
  return startJob(relay, {
    ...identity,
    name,
    labels,
    problem: problem.body,
    from: { name: "the earlier plan", bytes: Buffer.from(JSON.stringify(plan)) },
    options: { ...reading, rounding, model, seed, config, segment, chains: earlier.chains.length, time, steps },
    edits: { pins, moveCost: moveCost ?? (Number(((MOVE_SHARE * cost) / (size || 1)).toPrecision(2)) || 1) },
    readerVersion,
    replanOf: { id: earlierId, cost },
  });
}

/** Without the job's own fields, which change as it runs and would make a repeated request look like another. */
function outlineOf(plan: StockPlan): { plan: object; size: number; cost: number } | undefined {
  const cost = plan.cost - (plan.costs?.changes ?? 0);
  if ("criticalPath" in plan) return { plan: { operations: plan.operations }, size: plan.operations.length, cost };
  return plan.routes && plan.totals && { plan: { routes: plan.routes }, size: plan.totals.served, cost };
}
