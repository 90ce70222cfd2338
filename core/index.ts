import { ListPrecedenceMakespanConstraint as ScheduleConstraint } from "./engine/constraints/list-precedence-makespan.ts";
import type { ConstraintDefinition } from "./engine/model/constraint.ts";
import type { StockPlan } from "./library/stock-problem.ts";

/** Scores the schedule that follows from the lists and the precedence hooks, by its makespan. */
export const ListPrecedenceMakespanConstraint: new () => ConstraintDefinition = ScheduleConstraint;

export type { StockPlan };
export type RoutingPlan = Extract<StockPlan, { model: "routing" }>;
export type ShopPlan = Extract<StockPlan, { model: "jobshop" }>;

export type { ConstraintDefinition } from "./engine/model/constraint.ts";
export type { SolverConfig } from "./engine/solver/config.ts";
export { count, countDistinct, max, min, sum } from "./engine/streams/collectors.ts";
export { equal, forEach, forEachUniquePair, type Stream } from "./engine/streams/stream.ts";
export { HookError } from "./engine/variables/hook-error.ts";
export type { RouteHooks } from "./engine/variables/hooks.ts";
export type { Score } from "./engine/variables/score.ts";
export { InputError } from "./input/input-error.ts";
export type { ShopSolution } from "./jobshop/search/model.ts";
export { defineModel } from "./library/define-model.ts";
export { type Explanation, explain } from "./library/explanation.ts";
export { extendModel } from "./library/extend-model.ts";
export {
  type MatrixSolution,
  type MatrixVehicle,
  type MatrixVisit,
  matrixCrossListDistance,
  matrixIntraListDistance,
  matrixRouteDistance,
  matrixRouteHooks,
} from "./library/matrix-routing.ts";
export type { ModelPlan } from "./library/model-plan.ts";
export type { Problem, UserModel } from "./library/problem.ts";
export { readProblem } from "./library/read-stock-problem.ts";
export type { RoutingSolution } from "./library/routing-solution.ts";
