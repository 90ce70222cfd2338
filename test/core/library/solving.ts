import { expect } from "vitest";
import { Solver } from "../../../core/engine/solver/solver.ts";
import { readProblem } from "../../../core/library/read-problem.ts";
import { writePlan, writePlanWorkbook } from "../../../core/library/write-plan.ts";
import { bytesOf, check, file } from "./files.ts";

/** Reads, searches and writes, and has the checker accept the plan and agree on its cost. */
export function solve(content, { steps = 200, from, config, ...reading } = {}) {
  const options = { ...reading, name: "problem", from: from && file("earlier", from) };
  const problem = readProblem(bytesOf(content), options);
  const solver = new Solver(problem.createModel(), { seed: 1, limits: { steps }, config });
  while (!solver.stopReason) solver.run(() => 0, Infinity);
  const write = (format) => writePlan(problem, solver.best.assignment, {}, format);
  const plan = JSON.parse(write("json"));
  expect(check(content, plan, options)).toMatchObject({ brokenRules: [], value: plan.cost });
  return { plan, write, solver, workbook: () => writePlanWorkbook(problem, solver.best.assignment) };
}
