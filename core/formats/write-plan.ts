import { InputError } from "../input-error.ts";
import type { ShopPlan } from "../jobshop/result.ts";
import type { Assignment } from "../model/assignment.ts";
import type { Model } from "../model/model.ts";
import type { Problem } from "../problem.ts";
import { composeReport } from "../report/compose-report.ts";
import { writeReport } from "../report/write-report.ts";
import { routesOf } from "../routing/model.ts";
import type { RoutingPlan } from "../routing/result.ts";
import type { StockInput } from "./detect.ts";
import { SOL_NEEDS_NODES, writeSol } from "./sol.ts";
import { StockProblem } from "./stock-problem.ts";
import { writeRouteTable, writeScheduleTable } from "./tables/plans.ts";
import { writeVroom } from "./vroom-output.ts";

export const planFormats = ["json", "sol", "csv", "vroom", "html"] as const;

export type PlanFormat = (typeof planFormats)[number];

type Writer = (assignment: Assignment, header: object, spareModel?: () => Model) => string;

/** VROOM's format goes by `.vroom` or `.vroom.json`. */
export function formatOfExtension(path: string): PlanFormat | undefined {
  const name = path.toLowerCase().replace(/\.vroom\.json$/, ".vroom");
  return planFormats.find((format) => name.endsWith(`.${format}`));
}

/** Call it before solving, so that no time goes into a plan that cannot be written. */
export function assertWritable(problem: Problem, format: PlanFormat): void {
  writerFor(problem, format);
}

/** `header` is what the relay says of the job. Only JSON and the report have room for it. */
export function writePlan(
  problem: Problem,
  assignment: Assignment,
  header: object,
  format: PlanFormat,
  spareModel?: () => Model,
): string {
  return writerFor(problem, format)(assignment, header, spareModel);
}

function writerFor(problem: Problem, format: PlanFormat): Writer {
  const writers = writersOf(problem);
  const writer = writers[format];
  if (writer) return writer;
  const why = format === "sol" ? ` (${SOL_NEEDS_NODES})` : "";
  throw new InputError(
    `this plan cannot be written as ${format}${why}; choose from ${Object.keys(writers).join(", ")}`,
  );
}

function writersOf(problem: Problem): Partial<Record<PlanFormat, Writer>> {
  // The header comes first for the reader's sake, and last so that no model can overwrite it.
  const json: Writer = (assignment, header, spareModel) =>
    `${JSON.stringify({ ...header, ...problem.describe(assignment, spareModel), ...header }, undefined, 2)}\n`;
  const html: Writer = (assignment, header, spareModel) =>
    writeReport(composeReport(problem, assignment, problem.describe(assignment, spareModel), header));
  if (!(problem instanceof StockProblem)) return { json, html };
  const input: StockInput = problem.input;
  if (input.model === "jobshop") {
    return { json, csv: (assignment) => writeScheduleTable(problem.describeStock(assignment) as ShopPlan), html };
  }
  const routes = (assignment: Assignment) => routesOf(input.data, assignment);
  return {
    json,
    ...(input.solNodes && { sol: (assignment: Assignment) => writeSol(input, routes(assignment)) }),
    csv: (assignment) => writeRouteTable(input, problem.describeStock(assignment) as RoutingPlan),
    vroom: (assignment) => writeVroom(input, routes(assignment)),
    html,
  };
}
