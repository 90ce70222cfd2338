import { quote } from "../../input/faults.ts";
import type { ListedOperation } from "./listed-schedule.ts";
import type { ShopProblem } from "./problem.ts";

/** What a reader makes of a shop file. */
export interface ShopInput {
  model: "jobshop";
  data: ShopProblem;
  warnings: string[];
  startingPlan?: ListedOperation[];
}

export function operationName(job: string, operation: string): string {
  return `operation ${quote(operation)} of job ${quote(job)}`;
}

export function nameAt({ jobs, operations }: ShopProblem, index: number): string {
  return operationName(jobs[operations[index].job].id, operations[index].id);
}
