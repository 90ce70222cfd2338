import { quote } from "../input/faults.ts";
import type { Verdict } from "../input/verdict.ts";
import { checkSchedule } from "../jobshop/plan/check.ts";
import { checkRoutes } from "../routing/plan/check.ts";
import { startFrom } from "../routing/plan/replanning.ts";
import type { Rounding } from "../routing/problem/rounding.ts";
import { type NamedFile, readRoutingPlan, readShopPlan } from "./read-plan.ts";
import type { Reading } from "./reading.ts";
import { applyStartingPlan, readSource, readStock } from "./source.ts";

interface CheckOptions extends Reading {
  rounding?: Rounding;
  /** The plan that the solve started from, which says what the frozen stops are. */
  from?: NamedFile;
}

/** Judges a plan by the stock rules, from the problem alone. Nothing that it calls is part of the search. */
export function checkPlan(problem: NamedFile, plan: NamedFile, options: CheckOptions = {}): Verdict {
  const { rounding, from } = options;
  const source = readSource(problem.bytes, problem.name, options);
  const input = readStock(source, problem.name, rounding);
  const notes = input.warnings;
  if (source.model !== undefined && source.model !== input.model) {
    notes.push(`only the rules of ${input.model} are checked, not those of the model ${quote(source.model)}`);
  }
  if (input.model === "jobshop") {
    const schedule = readShopPlan(plan);
    if (input.data.now !== undefined) {
      applyStartingPlan(input, problem.name, from ?? (input.startingPlan ? undefined : plan));
      if (!from && !input.startingPlan) {
        notes.push("what began before now is taken from this plan; give --from to compare it with the earlier one");
      }
    }
    return { ...checkSchedule(input.data, schedule, plan.name), notes };
  }

  const listed = readRoutingPlan(plan, input);
  if (input.data.vehicles.some(({ frozenStops }) => frozenStops > 0)) {
    if (from || input.startingPlan) applyStartingPlan(input, problem.name, from);
    else {
      startFrom(input, listed, plan.name);
      notes.push("the frozen stops are taken from this plan; give --from to compare them with the earlier one");
    }
  }
  const verdict = checkRoutes(input, listed);
  return { ...verdict, notes: [...notes, ...verdict.notes] };
}
