import type { Model } from "../engine/model/model.ts";
import type { Assignment } from "../engine/variables/assignment.ts";
import { InputError } from "../input/input-error.ts";
import { writeScheduleTable } from "../jobshop/formats/plan-table.ts";
import type { ShopPlan } from "../jobshop/plan/result.ts";
import { writeReport } from "../report/write-report.ts";
import { writeRouteTable } from "../routing/formats/plan-table.ts";
import { SOL_NEEDS_NODES, writeSol } from "../routing/formats/sol.ts";
import { writeVroom } from "../routing/formats/vroom-output.ts";
import type { RoutingPlan } from "../routing/plan/result.ts";
import { routesOf } from "../routing/search/model.ts";
import { composeReport } from "./compose-report.ts";
import type { StockInput } from "./detect.ts";
import type { Problem } from "./problem.ts";
import { StockProblem } from "./stock-problem.ts";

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
