import { inserterOf } from "../construction/placer.ts";
import type { Model } from "../model/model.ts";
import { scheduleScoreOf } from "./build-selector.ts";
import type { AcceptorConfig, PhaseConfig, SelectorConfig } from "./config.ts";

type ConstructionType = NonNullable<Extract<PhaseConfig, { k?: number }>["construction_heuristic_type"]>;

/** A calendar with no more periods than this is a machine with some downtime, not one that works shifts. */
const FEW_PERIODS = 4;

export function hasStartingPlan(model: Model): boolean {
  return model.start.lists.some((list) => list.length > 0);
}

export function defaultConstruction(model: Model): ConstructionType {
  if (scheduleScoreOf(model) !== undefined) return "list_dispatch";
  // Without a feasibility hook, savings would join everything into one route.
  const suitsSavings = model.network?.knowsFeasibility && inserterOf(model).suitsSavings;
  return suitsSavings && !hasStartingPlan(model) ? "list_clarke_wright" : "list_cheapest_insertion";
}

/** Whether the longest paths alone can foretell what a move does to the schedule's share of the score. */
export function canEstimateMoves(model: Model): boolean {
  const constraint = scheduleScoreOf(model);
  if (constraint === undefined || model.hasScalar || constraint.schedule.timetable) return false;
  const { makespanWeight, setupWeight, groups, changes } = constraint.objective;
  return makespanWeight > 0 && setupWeight === 0 && groups.length === 0 && !changes && !model.lists.isVoid;
}

/**
 * Work is shared out among machines that have setups or shifts. The makespan then falls by forming batches and filling
 * shifts all over the shop, which annealing does and moves on one critical path do not.
 */
function needsBatching({ schedule }: Model): boolean {
  if (schedule === undefined) return false;
  const { candidates, timing } = schedule.graph;
  const hasShifts = timing.calendars.some((calendar) => calendar?.hasMorePeriodsThan(FEW_PERIODS));
  return candidates.some((owners) => owners.length > 1) && (timing.hasSetups || hasShifts);
}

export function suitsTabu(model: Model): boolean {
  return canEstimateMoves(model) && !needsBatching(model);
}

export function defaultAcceptor(model: Model, selector: SelectorConfig): AcceptorConfig {
  const isTabu =
    selector.type === "list_precedence_move_selector" && suitsTabu(model) && model.director.constraints.length === 1;
  return { type: isTabu ? "tabu_search" : "simulated_annealing" };
}

export function defaultSelector(model: Model): SelectorConfig {
  const selectors: SelectorConfig[] = [];
  const weights: number[] = [];
  const add = (weight: number, selector: SelectorConfig): void => {
    weights.push(weight);
    selectors.push(selector);
  };
  if (scheduleScoreOf(model) !== undefined) add(10, { type: "list_precedence_move_selector" });
  else if (model.network !== undefined) add(10, { type: "list_ruin_move_selector" });
  else if (model.listName !== undefined) {
    const isNear = model.neighbours !== undefined;
    add(4, { type: isNear ? "nearby_list_change_move_selector" : "list_change_move_selector" });
    add(3, { type: isNear ? "nearby_list_swap_move_selector" : "list_swap_move_selector" });
    add(2, { type: "sublist_change_move_selector" });
    add(1, { type: "list_reverse_move_selector" });
    add(0.1, { type: "list_ruin_move_selector", mean_ruin_count: 4 });
  }
  if (model.hasScalar) {
    add(4, { type: "change_move_selector" });
    add(2, { type: "swap_move_selector" });
  }
  return selectors.length === 1 ? selectors[0] : { type: "union_move_selector", selectors, weights };
}
