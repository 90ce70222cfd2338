import { ListPrecedenceMakespanConstraint as ScheduleConstraint } from "./constraints/list-precedence-makespan.ts";
import type { StockPlan } from "./formats/stock-problem.ts";
import type { ConstraintDefinition } from "./model/constraint.ts";

/** Scores the schedule that follows from the lists and the precedence hooks, by its makespan. */
export const ListPrecedenceMakespanConstraint: new () => ConstraintDefinition = ScheduleConstraint;

export type { StockPlan };
export type RoutingPlan = Extract<StockPlan, { model: "routing" }>;
export type ShopPlan = Extract<StockPlan, { model: "jobshop" }>;

export { InputError } from "./input-error.ts";
export type { ShopSolution } from "./jobshop/model.ts";
export type { ConstraintDefinition } from "./model/constraint.ts";
export type { RouteHooks } from "./model/definition.ts";
export { HookError } from "./model/hook-error.ts";
export type { Score } from "./model/score.ts";
export { defineModel } from "./modelling/define-model.ts";
export { type Explanation, explain } from "./modelling/explanation.ts";
export { extendModel } from "./modelling/extend-model.ts";
export {
  type MatrixSolution,
  type MatrixVehicle,
  type MatrixVisit,
  matrixCrossListDistance,
  matrixIntraListDistance,
  matrixRouteDistance,
  matrixRouteHooks,
} from "./modelling/matrix-routing.ts";
export type { ModelPlan } from "./modelling/model-plan.ts";
export { readProblem } from "./modelling/read-problem.ts";
export type { RoutingSolution } from "./modelling/routing-solution.ts";
export type { Problem, UserModel } from "./problem.ts";
export type { SolverConfig } from "./search/config.ts";
export { count, equal, forEach, forEachUniquePair, type Stream, sum } from "./streams/stream.ts";
