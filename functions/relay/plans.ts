import { type PlanFormat, writePlan } from "../../core/library/write-plan.ts";
import { ConflictError } from "./errors.ts";
import type { JobRecord } from "./job.ts";
import type { Relay } from "./relay.ts";
import { describeJob } from "./views.ts";

export const planFiles: Record<PlanFormat, { name: string; contentType: string }> = {
  json: { name: "result.json", contentType: "application/json" },
  sol: { name: "plan.sol", contentType: "text/plain; charset=utf-8" },
  csv: { name: "plan.csv", contentType: "text/csv; charset=utf-8" },
  vroom: { name: "plan.vroom.json", contentType: "application/json" },
  html: { name: "plan.html", contentType: "text/html; charset=utf-8" },
};

/** The best plan so far, headed by what the job says of itself. */
export async function renderPlan(relay: Relay, job: JobRecord, format: PlanFormat): Promise<string> {
  if (!job.best)
    throw new ConflictError(`Job ${job.id} is ${job.status} and has no plan${job.error ? `: ${job.error}` : ""}`);
  const open = await relay.problems.of(job);
  return writePlan(open.problem, job.best.assignment, describeJob(job), format, () => open.spareModel());
}
