import type { Constraint } from "../engine/model/constraint.ts";
import type { Model } from "../engine/model/model.ts";
import { quote } from "../input/faults.ts";
import { tidy } from "../input/numbers.ts";
import type { Verdict } from "../input/verdict.ts";
import { compareRows, placementsOf, resolveSchedule } from "../jobshop/problem/listed-schedule.ts";
import { withPositions } from "../routing/plan/replanning.ts";
import { resolvePlan } from "../routing/problem/listed-plan.ts";
import type { StockInput } from "./detect.ts";
import type { OwnModel, StockExtension } from "./problem.ts";
import { type NamedFile, readRoutingPlan, readShopPlan } from "./read-plan.ts";
import { readProblem } from "./read-problem.ts";
import { StockProblem } from "./stock-problem.ts";

/** Adds an extension's rules to the stock verdict. They see the plan's order, with the times that Baton would give it. */
export function withOwnRules(verdict: Verdict, input: StockInput, plan: NamedFile, extension: StockExtension): Verdict {
  if (verdict.brokenRules.length > 0) {
    const note = `the rules of ${quote(extension.name)} are checked once the plan keeps those of ${input.model}`;
    return { ...verdict, notes: [...verdict.notes, note] };
  }
  if (input.model === "routing") {
    input.data.startingRoutes = withPositions(input.data, resolvePlan(input, readRoutingPlan(plan, input)).routes).map(
      (stops) => [...stops],
    );
  } else {
    const { rows } = resolveSchedule(input.data, readShopPlan(plan), plan.name);
    const sequences = input.data.machines.map((): number[] => []);
    const turns = rows.flatMap((row, index) => (row ? { row, index } : [])).sort((a, b) => compareRows(a.row, b.row));
    for (const { row, index } of turns) if (row.machine !== undefined) sequences[row.machine].push(index);
    input.data.startingSequences = sequences;
    input.data.earlier = placementsOf(rows);
  }
  const model = new StockProblem(input, undefined, extension).createModel();
  // A stock model has one constraint of its own.
  const { brokenRules, notes } = applyRules(model, model.director.constraints.slice(1));
  return { ...verdict, brokenRules, notes: [...verdict.notes, ...notes] };
}

/** Scores the plan of a model from `defineModel` by that model's constraints. */
export function checkOwnPlan({ bytes, name }: NamedFile, plan: NamedFile, own: OwnModel): Verdict {
  const problem = readProblem(bytes, { name, from: plan, model: own.name, models: [own] });
  const model = problem.createModel();
  const { brokenRules, notes } = applyRules(model, model.director.constraints);
  const listed = new Set(model.start.lists.flat());
  const left = model.elements.filter((_, element) => !listed.has(element));
  const missing = model.allowsUnassigned ? [] : left.map(({ id }) => `${quote(String(id))} is in no list`);
  // The warnings tell what the problem has no place for.
  return {
    objective: "cost",
    value: tidy(0 - model.director.score().soft),
    brokenRules: [...problem.warnings, ...missing, ...brokenRules],
    unassigned: left.length,
    notes,
  };
}

function applyRules(model: Model, constraints: readonly Constraint[]): Pick<Verdict, "brokenRules" | "notes"> {
  model.variables.assign(model.start);
  model.director.reset();
  model.director.score();
  const totals = constraints.flatMap((constraint) => constraint.explain());
  return {
    brokenRules: totals.flatMap(({ name, matches }) =>
      matches
        .filter(({ score }) => score.hard < 0)
        .map(({ items }) => `the constraint ${quote(name)} is broken by (${items.join(", ")})`),
    ),
    notes: totals
      .filter(({ score }) => score.soft !== 0)
      .map(({ name, score }) => `the constraint ${quote(name)} scores ${tidy(score.soft)}`),
  };
}
