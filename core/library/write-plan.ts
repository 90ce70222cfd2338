import type { Model } from "../engine/model/model.ts";
import type { Assignment } from "../engine/variables/assignment.ts";
import { InputError } from "../input/input-error.ts";
import { checkLimit } from "../input/limits.ts";
import { writeWorkbook } from "../input/tables/write-workbook.ts";
import { writeScheduleTable } from "../jobshop/formats/plan-table.ts";
import { scheduleSheets } from "../jobshop/formats/plan-workbook.ts";
import type { ShopPlan } from "../jobshop/plan/result.ts";
import { writeReport } from "../report/write-report.ts";
import { GEOJSON_NEEDS_DEGREES, writeGeoJson } from "../routing/formats/geojson.ts";
import { writeRouteTable } from "../routing/formats/plan-table.ts";
import { routeSheets } from "../routing/formats/plan-workbook.ts";
import { SOL_NEEDS_NODES, writeSol } from "../routing/formats/sol.ts";
import { writeVroom } from "../routing/formats/vroom-output.ts";
import type { RoutingPlan } from "../routing/plan/result.ts";
import { NO_LINES, type RouteLines } from "../routing/plan/route-lines.ts";
import { degreesOf } from "../routing/problem/input.ts";
import { routesOf } from "../routing/search/model.ts";
import { composeReport } from "./compose-report.ts";
import type { StockInput } from "./detect.ts";
import type { Problem } from "./problem.ts";
import { StockProblem } from "./stock-problem.ts";

export const planFormats = ["json", "sol", "csv", "vroom", "html", "geojson"] as const;

export type PlanFormat = (typeof planFormats)[number];

/** A workbook is not text. */
export const fileFormats = [...planFormats, "xlsx"] as const;

export type FileFormat = (typeof fileFormats)[number];

/** These show the way by road, where there is a server to tell it. */
export const drawnFormats: readonly FileFormat[] = ["vroom", "html", "geojson"];

type Writer = (
  assignment: Assignment,
  header: object,
  spareModel: (() => Model) | undefined,
  lines: RouteLines,
) => string;

/** VROOM's format goes by `.vroom` or `.vroom.json`. */
export function formatOfExtension(path: string): FileFormat | undefined {
  const name = path.toLowerCase().replace(/\.vroom\.json$/, ".vroom");
  return fileFormats.find((format) => name.endsWith(`.${format}`));
}

/** Call it before solving, so that no time goes into a plan that cannot be written. */
export function assertWritable(problem: Problem, format: FileFormat): void {
  if (format === "xlsx") assertFitsWorkbook(problem);
  else writerFor(problem, format);
}

/** `header` is what the relay says of the job. Only JSON and the report have room for it. */
export function writePlan(
  problem: Problem,
  assignment: Assignment,
  header: object,
  format: PlanFormat,
  spareModel?: () => Model,
  lines = NO_LINES,
): string {
  return writerFor(problem, format)(assignment, header, spareModel, lines);
}

/** The plan as an .xlsx file, with sheets to print. */
export function writePlanWorkbook(problem: Problem, assignment: Assignment): Promise<Uint8Array> {
  assertFitsWorkbook(problem);
  const input: StockInput = problem.input;
  const plan = problem.describeStock(assignment);
  return writeWorkbook(
    input.model === "jobshop"
      ? scheduleSheets(plan as ShopPlan, input.remarks)
      : routeSheets(input, plan as RoutingPlan, input.remarks),
  );
}

function assertFitsWorkbook(problem: Problem): asserts problem is StockProblem {
  if (!(problem instanceof StockProblem)) throw unwritable(problem, "xlsx");
  const { model, data }: StockInput = problem.input;
  if (model === "jobshop") checkLimit("xlsx", data.operations.length, "operations in a workbook's plan");
}

function writerFor(problem: Problem, format: PlanFormat): Writer {
  const writer = writersOf(problem)[format];
  if (writer) return writer;
  throw unwritable(problem, format);
}

function unwritable(problem: Problem, format: string): InputError {
  const formats = [...Object.keys(writersOf(problem)), ...(problem instanceof StockProblem ? ["xlsx"] : [])];
  const why = { sol: ` (${SOL_NEEDS_NODES})`, geojson: ` (${GEOJSON_NEEDS_DEGREES})` }[format] ?? "";
  return new InputError(`this plan cannot be written as ${format}${why}; choose from ${formats.join(", ")}`);
}

function writersOf(problem: Problem): Partial<Record<PlanFormat, Writer>> {
  // The header comes first for the reader's sake, and last so that no model can overwrite it.
  const json: Writer = (assignment, header, spareModel) =>
    `${JSON.stringify({ ...header, ...problem.describe(assignment, spareModel), ...header }, undefined, 2)}\n`;
  const html: Writer = (assignment, header, spareModel, lines) =>
    writeReport(composeReport(problem, assignment, problem.describe(assignment, spareModel), header, lines));
  if (!(problem instanceof StockProblem)) return { json, html };
  const input: StockInput = problem.input;
  if (input.model === "jobshop") {
    return { json, csv: (assignment) => writeScheduleTable(problem.describeStock(assignment) as ShopPlan), html };
  }
  const routes = (assignment: Assignment) => routesOf(input.data, assignment);
  const positions = input.notation.isOnGlobe || input.vroom ? degreesOf(input.notation.places) : undefined;
  const described = (assignment: Assignment) => problem.describeStock(assignment) as RoutingPlan;
  const geojson: Writer | undefined =
    positions &&
    ((assignment, _, __, lines) => writeGeoJson(input, positions, routes(assignment), described(assignment), lines));
  return {
    json,
    ...(input.solNodes && { sol: (assignment: Assignment) => writeSol(input, routes(assignment)) }),
    csv: (assignment) => writeRouteTable(input, described(assignment)),
    vroom: (assignment, { seconds }: { seconds?: number }, _, lines) =>
      writeVroom(input, routes(assignment), seconds, lines),
    html,
    ...(geojson && { geojson }),
  };
}
