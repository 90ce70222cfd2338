import type { z } from "zod";
import type { Assignment } from "../engine/variables/assignment.ts";
import { reportSchedule } from "../jobshop/plan/report.ts";
import type { ShopPlan } from "../jobshop/plan/result.ts";
import { anyPlan, reportOwnModel } from "../report/model-report.ts";
import { type Findings, NOT_FINAL, type Progress, type Report, type Table } from "../report/report.ts";
import { cellOf, counted, figure, spaced } from "../report/wording.ts";
import { reportRoutes } from "../routing/plan/report.ts";
import type { RoutingPlan } from "../routing/plan/result.ts";
import { NO_LINES, type RouteLines } from "../routing/plan/route-lines.ts";
import { routesOf } from "../routing/search/model.ts";
import type { StockInput } from "./detect.ts";
import { offerPins } from "./pins.ts";
import type { Problem } from "./problem.ts";
import { StockProblem } from "./stock-problem.ts";

/** As much of what the relay says of a job as the report shows. */
interface JobHeader extends Partial<Progress> {
  name?: string;
  origin?: { kind: string };
  status?: string;
  stopReason?: string;
  error?: string;
  steps?: number;
  segments?: number;
  chains?: number;
  createdAt?: string;
  warnings?: readonly string[];
}

const MATCHES_SHOWN = 3;

/** `plan` is what the problem makes of the assignment. */
export function composeReport(
  problem: Problem,
  assignment: Assignment,
  plan: object,
  job: JobHeader,
  lines = NO_LINES,
): Report {
  const { feasible, brokenRules, constraints } = anyPlan.parse(plan);
  const { totals, cost, work, tables } = findingsOf(problem, assignment, plan, lines);
  const listed = (title: string, column: string, lines: readonly string[]): Table => ({
    title,
    columns: [column],
    rows: lines.map((line) => ({ cells: [line] })),
    needsAttention: true,
  });
  const alerts = [
    !feasible && "This plan breaks a hard rule.",
    job.error && `The job failed, and this is the best plan that it had: ${job.error}`,
    ["queued", "running", "cancelling"].includes(job.status ?? "") && NOT_FINAL,
    lines.warning,
  ];
  return {
    title: titleOf(job),
    subtitle: subtitleOf(problem.model, job),
    alerts: alerts.filter((alert) => typeof alert === "string"),
    totals,
    cost,
    work,
    tables: [
      listed("Broken rules", "Rule", brokenRules),
      ...tables,
      listed("Warnings", "Warning", job.warnings ?? problem.warnings),
    ].filter(({ rows }) => rows.length > 0),
    constraints: constraintTable(constraints),
    progress: { seconds: job.seconds ?? 0, history: job.history ?? [], segmentEnds: job.segmentEnds ?? [] },
  };
}

function findingsOf(problem: Problem, assignment: Assignment, plan: object, lines: RouteLines): Findings {
  if (!(problem instanceof StockProblem)) return reportOwnModel(plan);
  const input: StockInput = problem.input;
  const findings =
    input.model === "jobshop"
      ? reportSchedule(input.data, problem.shopParts, assignment, plan as ShopPlan)
      : reportRoutes(input, routesOf(input.data, assignment), plan as RoutingPlan, lines);
  if (findings.work) offerPins(input, findings.work);
  return findings;
}

/** A report gets passed on, and the folders of its writer's machine are nobody else's business. */
function titleOf({ name = "Plan", origin }: JobHeader): string {
  return origin?.kind === "command" ? name.replace(/.*[/\\]/s, "") : name;
}

function subtitleOf(model: string, job: JobHeader): string {
  const { status, stopReason, seconds, steps, segments, chains = 1, createdAt } = job;
  const parts = [
    model,
    createdAt && `${createdAt.slice(0, 16).replace("T", " ")} UTC`,
    status === "finished" && stopReason ? `finished (${spaced(stopReason)})` : status,
    seconds && `${figure(Number(seconds.toFixed(2)))} s`,
    steps && counted(steps, "step"),
    segments && counted(segments, "segment"),
    chains > 1 && counted(chains, "chain"),
  ];
  return parts.filter(Boolean).join(" · ");
}

function constraintTable(constraints: z.output<typeof anyPlan>["constraints"]): Table {
  const rows = constraints.map(({ name, score, matchCount, matches }) => {
    const worst = matches.slice(0, MATCHES_SHOWN).map(({ items }) => items.join(" + "));
    return { cells: [name, cellOf(score.hard), cellOf(score.soft), cellOf(matchCount), worst.join(", ")] };
  });
  return { title: "Score by constraint", columns: ["Constraint", "Hard", "Soft", "Matches", "Worst"], rows };
}
