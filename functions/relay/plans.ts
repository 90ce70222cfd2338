import {
  drawnFormats,
  type FileFormat,
  fileFormats,
  writePlan,
  writePlanWorkbook,
} from "../../core/library/write-plan.ts";
import type { RouteLines } from "../../core/routing/plan/route-lines.ts";
import { hasEnded } from "../status.ts";
import { ConflictError, isUsersFault } from "./errors.ts";
import type { JobRecord } from "./job.ts";
import { keys } from "./keys.ts";
import type { Relay } from "./relay.ts";
import { DamagedError } from "./stored.ts";
import { describeJob } from "./views.ts";

/**
 * What is written unasked for a problem of this name. A workbook takes longest, so it answers only a workbook. JSON is
 * last, so that whoever finds it finds the others too.
 */
export function formatsFor(name: string): FileFormat[] {
  const isWanted = (format: FileFormat): boolean => (format === "xlsx" ? /\.xls[xm]$/i.test(name) : format !== "json");
  return [...fileFormats.filter(isWanted), "json"];
}

export const planFiles: Record<FileFormat, { name: string; contentType: string }> = {
  json: { name: "result.json", contentType: "application/json" },
  sol: { name: "plan.sol", contentType: "text/plain; charset=utf-8" },
  csv: { name: "plan.csv", contentType: "text/csv; charset=utf-8" },
  vroom: { name: "plan.vroom.json", contentType: "application/json" },
  html: { name: "plan.html", contentType: "text/html; charset=utf-8" },
  geojson: { name: "plan.geojson", contentType: "application/geo+json" },
  xlsx: { name: "plan.xlsx", contentType: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet" },
};

/** The best plan so far, headed by what the job says of itself. */
export async function renderPlan(relay: Relay, job: JobRecord, format: FileFormat): Promise<string | Uint8Array> {
  if (!job.best)
    throw new ConflictError(`Job ${job.id} is ${job.status} and has no plan${job.error ? `: ${job.error}` : ""}`);
  const open = await relay.problems.of(job);
  if (format === "xlsx") return writePlanWorkbook(open.problem, job.best.assignment);
  const lines = await linesFor(relay, job, format);
  if (lines?.warning) relay.notify({ type: "callFailed", job: job.id, error: lines.warning });
  return writePlan(open.problem, job.best.assignment, describeJob(job), format, () => open.spareModel(), lines);
}

async function linesFor(relay: Relay, job: JobRecord, format: FileFormat): Promise<RouteLines | undefined> {
  if (!job.best || !drawnFormats.includes(format)) return undefined;
  return (await relay.problems.of(job)).routeLines(job.best.assignment, relay.roadServers);
}

export function planKey({ id, run }: JobRecord, format: FileFormat): string {
  return keys.plan(id, run, planFiles[format].name);
}

/** The file that was stored when the run ended, or else the plan as today's code and models render it. */
export async function readPlan(
  relay: Relay,
  job: JobRecord,
  format: FileFormat,
  maxStoredBytes?: number,
): Promise<Uint8Array> {
  const stored = hasEnded(job) ? await relay.store.get(planKey(job, format), maxStoredBytes) : undefined;
  return stored?.body ?? Buffer.from(await renderPlan(relay, job, format));
}

/** Stores an ended run's plan in each format that fits, so that it stays readable when its model is edited or dropped. */
export async function storePlans(relay: Relay, job: JobRecord): Promise<void> {
  if (!relay.settings.storesPlans || !job.best || (await relay.store.etag(planKey(job, "json")))) return;
  for (const format of formatsFor(job.name)) {
    const plan = await renderPlan(relay, job, format).catch(asUnavailable);
    // A file that lacks its roads is rendered again when it is asked for, by when the server may be back.
    if (plan instanceof Error || (await linesFor(relay, job, format))?.warning) continue;
    await relay.store.put(planKey(job, format), plan, { contentType: planFiles[format].contentType });
  }
}

/** Returns an error that trying again would not mend, as when a format does not fit the problem. Throws any other. */
export function asUnavailable(error: Error): Error {
  if (isUsersFault(error) || error instanceof DamagedError) return error;
  throw error;
}
