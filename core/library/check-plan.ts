import { quote } from "../input/faults.ts";
import type { Verdict } from "../input/verdict.ts";
import { checkSchedule } from "../jobshop/plan/check.ts";
import { checkRoutes } from "../routing/plan/check.ts";
import { startFrom } from "../routing/plan/replanning.ts";
import type { Roads } from "../routing/problem/roads.ts";
import type { Rounding } from "../routing/problem/rounding.ts";
import { GlobeProfile } from "../routing/problem/travel.ts";
import { withOwnRules } from "./check-own-rules.ts";
import type { StockInput } from "./detect.ts";
import type { StockExtension } from "./problem.ts";
import { type NamedFile, readRoutingPlan, readShopPlan } from "./read-plan.ts";
import type { Reading } from "./reading.ts";
import { applyStartingPlan, readSource, readStock } from "./source.ts";

interface CheckOptions extends Reading {
  rounding?: Rounding;
  /** The plan that the solve started from, which says what the frozen stops are. */
  from?: NamedFile;
  /** Its rules are applied too. */
  model?: StockExtension;
}

export interface RoadSource {
  servers: readonly string[];
  load(roads: Roads): Promise<void>;
}

/** Judges a plan by the stock rules, from the problem alone. But for a model's own rules, it calls nothing of the search. */
export function checkPlan(problem: NamedFile, plan: NamedFile, options: CheckOptions = {}): Verdict {
  return judge(readInput(problem, options), problem, plan, options);
}

/** The same, for a problem whose profiles may have routing servers. */
export async function checkPlanOnRoads(
  problem: NamedFile,
  plan: NamedFile,
  options: CheckOptions & RoadSource,
): Promise<Verdict> {
  const input = readInput(problem, options, options.servers);
  if (input.model === "routing" && input.roads) {
    // A plan that cannot be read should not have to wait for the fetch.
    readRoutingPlan(plan, input);
    await options.load(input.roads);
  }
  return judge(input, problem, plan, options);
}

function readInput({ bytes, name }: NamedFile, options: CheckOptions, servers?: readonly string[]): StockInput {
  const source = readSource(bytes, name, options);
  const { model } = options;
  const input = readStock({ ...source, fields: model?.fields }, name, options.rounding, model?.extends, servers);
  if (model === undefined && source.model !== undefined && source.model !== input.model) {
    input.warnings.push(`only the rules of ${input.model} are checked, not those of the model ${quote(source.model)}`);
  }
  return input;
}

function judge(input: StockInput, problem: NamedFile, plan: NamedFile, { from, model }: CheckOptions): Verdict {
  const verdict = judgeStock(input, problem, plan, from);
  return model ? withOwnRules(verdict, input, plan, model) : verdict;
}

function judgeStock(input: StockInput, problem: NamedFile, plan: NamedFile, from?: NamedFile): Verdict {
  const notes = input.warnings;
  if (input.model === "jobshop") {
    const schedule = readShopPlan(plan);
    if (input.data.now !== undefined) {
      applyStartingPlan(input, problem.name, from ?? (input.startingPlan ? undefined : plan));
      if (!from && !input.startingPlan) {
        notes.push("what began before now is taken from this plan; give --from to compare it with the earlier one");
      }
    } else if (input.data.changeCosts) applyStartingPlan(input, problem.name, from);
    return { ...checkSchedule(input.data, schedule, plan.name), notes };
  }

  const listed = readRoutingPlan(plan, input);
  const { vehicles, changeCosts } = input.data;
  const hasFrozenStops = vehicles.some(({ frozenStops, position }) => frozenStops > 0 || position);
  if (hasFrozenStops || changeCosts) {
    if (from || input.startingPlan || !hasFrozenStops) applyStartingPlan(input, problem.name, from);
    else {
      startFrom(input, listed, plan.name);
      notes.push("the frozen stops are taken from this plan; give --from to compare them with the earlier one");
    }
  }
  const verdict = checkRoutes(input, listed);
  const isOtherCost = listed.cost !== undefined && Math.abs(listed.cost - verdict.value) > 0.01 * verdict.value;
  if (isOtherCost && input.data.profiles.some((profile) => profile instanceof GlobeProfile)) {
    notes.push("travel here is in straight lines; if the plan was made on roads, give --osrm or --state");
  }
  return { ...verdict, notes: [...notes, ...verdict.notes] };
}
