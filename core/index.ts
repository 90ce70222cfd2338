// A model file can then stand alone, with no packages installed beside it.
export { z } from "zod";
export { ListPrecedenceMakespanConstraint } from "./constraints/list-precedence-makespan.ts";
export type { StockPlan } from "./formats/stock-problem.ts";
export { InputError } from "./input-error.ts";
export type { ShopSolution } from "./jobshop/model.ts";
export type { ShopPlan } from "./jobshop/result.ts";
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
export type { Problem, UserModel } from "./problem.ts";
export type { RoutingSolution } from "./routing/engine/solution.ts";
export type { RoutingPlan } from "./routing/result.ts";
export type { SolverConfig } from "./search/config.ts";
export { count, equal, forEach, forEachUniquePair, type Stream, sum } from "./streams/stream.ts";
