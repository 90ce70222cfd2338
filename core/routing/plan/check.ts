import { brief, tidy } from "../../input/numbers.ts";
import type { Verdict } from "../../input/verdict.ts";
import { type RoutingInput, visitName } from "../problem/input.ts";
import { type ListedPlan, resolvePlan } from "../problem/listed-plan.ts";
import { evaluatePlan } from "./evaluate.ts";
import { seatsOf } from "./relations.ts";
import { withPositions } from "./replanning.ts";

/** Judges the order of a plan's stops. Its times, loads and costs are worked out again from the problem. */
export function checkRoutes(input: RoutingInput, listed: ListedPlan): Verdict {
  const { visits } = input.data;
  const resolved = resolvePlan(input, listed);
  const plan = evaluatePlan(input.data, withPositions(input.data, resolved.routes), input.notation);
  const served = seatsOf(plan.routes);
  const required = plan.unassigned.filter((visit) => visits[visit].prize === undefined);
  const [admitted, missing] = [true, false].map((isListed) =>
    required.filter((visit) => resolved.unassigned.has(visit) === isListed).map((visit) => visitName(visits[visit])),
  );
  const both = [...resolved.unassigned].filter((visit) => served.has(visit));

  const notes = admitted.map((name) => `${name} is unassigned`);
  const optional = plan.unassigned.length - required.length;
  if (optional > 0) notes.push(`optional visits left out: ${optional}, with prizes of ${brief(plan.lostPrizes)}`);
  if (listed.cost !== undefined && Math.abs(listed.cost - plan.cost) > 0.01 + 1e-9 * plan.cost) {
    const rounding = input.rounding ? ` (distances here use --rounding ${input.rounding})` : "";
    notes.push(`the plan states a cost of ${listed.cost}${rounding}`);
  }
  const brokenRules = [
    ...resolved.unknown.map((name) => `the problem has no ${name}`),
    ...resolved.repeated.map((name) => `${name} has two routes`),
    ...plan.brokenRules,
    ...missing.map((name) => `${name} is neither served nor listed as unassigned`),
    ...both.map((visit) => `${visitName(visits[visit])} is both served and listed as unassigned`),
  ];
  if (listed.renumbered && brokenRules.length > 0) {
    notes.push("these names are the problem file's numbers, not those of the .sol file");
  }
  return { objective: "cost", value: tidy(plan.cost), brokenRules, unassigned: required.length, notes };
}
