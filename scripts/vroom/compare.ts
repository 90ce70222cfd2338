/**
 * Gives seeded random requests to Baton and to pyvroom, and fails where they differ in a way that docs/formats.md does
 * not list. Usage: npm run test:vroom -- [how many] [first seed]
 */
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Solver } from "../../core/engine/solver/solver.ts";
import { InputError } from "../../core/input/input-error.ts";
import { checkPlan } from "../../core/library/check-plan.ts";
import type { Problem } from "../../core/library/problem.ts";
import { readProblem } from "../../core/library/read-problem.ts";
import { writePlan } from "../../core/library/write-plan.ts";
import { installFromPyPI } from "../emulators/install.ts";
import { randomRequest } from "./requests.ts";

const STEPS = 30_000;

interface Answer {
  error?: string;
  summary: { cost: number; priority: number; unassigned: number; routes: number };
}

const [count = 200, firstSeed = 1] = process.argv.slice(2).map(Number);
const seeds = Array.from({ length: count }, (_, at) => firstSeed + at);
const requests = seeds.map((seed) => JSON.stringify(randomRequest(seed)));
const python = await installFromPyPI("pyvroom", "1.15.2");
const driver = fileURLToPath(new URL("solve.py", import.meta.url));
const answers = execFileSync(python, ["-B", driver], {
  input: requests.join("\n"),
  encoding: "utf8",
  maxBuffer: 2 ** 30,
})
  .trim()
  .split("\n");

const outcomes = new Map<string, number[]>();
for (const [at, seed] of seeds.entries()) {
  const outcome = compare(requests[at], answers[at]);
  outcomes.set(outcome, [...(outcomes.get(outcome) ?? []), seed]);
}
for (const [outcome, own] of [...outcomes].sort()) {
  console.log(`${String(own.length).padStart(5)}  ${outcome} (seeds ${own.slice(0, 5).join(", ")})`);
}
const failed = [...outcomes].flatMap(([outcome, own]) => (outcome.startsWith("FAULT") ? own : [])).length;
console.log(`${count - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;

function compare(request: string, answer: string): string {
  const theirs: Answer = JSON.parse(answer);
  if (theirs.error) return "VROOM refuses it";
  const file = { name: "request", bytes: Buffer.from(request) };
  let problem: Problem;
  try {
    problem = readProblem(file.bytes, file);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return `FAULT: refused: ${error.message}`;
  }

  // VROOM rounds each route's cost. With no windows it prices travel by the exact speed factor, not by the rounded one.
  const isPricedExactly = request.includes("speed_factor") && !request.includes("time_window");
  const slack = 1 + theirs.summary.routes + (isPricedExactly ? 0.007 * theirs.summary.cost : 0);
  const verdict = checkPlan(file, { name: "answer", bytes: Buffer.from(answer) });
  if (verdict.brokenRules.length > 0) return `FAULT: VROOM's plan breaks a rule: ${verdict.brokenRules[0]}`;
  if (Math.abs(verdict.value - theirs.summary.cost) > slack) return "FAULT: VROOM's plan has another cost here";

  const again = readProblem(file.bytes, { ...file, from: { name: "answer", bytes: Buffer.from(answer) } });
  const written = new Set(keysIn(JSON.parse(writePlan(again, again.createModel().start, {}, "vroom"))));
  const missing = keysIn(theirs).find((key) => !written.has(key));
  if (missing) return `FAULT: ${missing} is not written`;

  const solver = new Solver(problem.createModel(), { seed: 1, limits: { steps: STEPS } });
  while (!solver.stopReason) solver.run(() => 0, Infinity);
  const { summary }: Answer = JSON.parse(writePlan(problem, solver.best?.assignment ?? { lists: [] }, {}, "vroom"));
  const saving = theirs.summary.cost - summary.cost;
  const lead =
    summary.priority - theirs.summary.priority ||
    theirs.summary.unassigned - summary.unassigned ||
    (Math.abs(saving) > slack ? saving : 0);
  return lead < 0 ? "FAULT: a worse plan" : lead > 0 ? "a better plan" : "as good a plan";
}

/** Each key's path. A step's has the step's type in it. */
function keysIn(value: unknown, path = ""): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => keysIn(item, `${path}[${item?.type ?? ""}]`));
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [`${path}.${key}`, ...keysIn(inner, `${path}.${key}`)]);
}
