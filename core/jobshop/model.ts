import { ListPrecedenceMakespanConstraint } from "../constraints/list-precedence-makespan.ts";
import type { Assignment } from "../model/assignment.ts";
import { buildModel, type Model } from "../model/model.ts";
import { Random } from "../model/random.ts";
import { CriticalPath } from "../precedence/critical-path.ts";
import type { ExtraConstraints } from "../problem.ts";
import { scheduleScoreOf } from "../search/build-selector.ts";
import { durationOn, type ShopProblem } from "./problem.ts";

export function createShopModel(problem: ShopProblem, extra?: ExtraConstraints<never>): Model {
  const solution = {
    machines: problem.machines.map((machine, index) => ({
      ...machine,
      sequence: problem.startingSequences?.[index] ?? [],
    })),
    operations: problem.operations.map((operation) => ({
      ...operation,
      id: `${problem.jobs[operation.job].id}/${operation.id}`,
    })),
  };
  return buildModel(
    {
      name: "jobshop",
      owners: "machines",
      elements: "operations",
      list: "sequence",
      elementOwnerFn: ({ operations }, operation) => operations[operation].choices.map(({ machine }) => machine),
      precedenceDurationFn: ({ operations }, operation, machine) => durationOn(operations[operation], machine) ?? 0,
      precedenceSuccessorsFn: ({ operations }, operation) => operations[operation].successors,
      constraints: () => [new ListPrecedenceMakespanConstraint(), ...(extra?.(solution as never) ?? [])],
    },
    solution,
  );
}

export function scheduleOf(
  problem: ShopProblem,
  assignment: Assignment,
): { starts: number[]; makespan: number; lowerBound: number; criticalPath: number[] } {
  const model = createShopModel(problem);
  model.variables.assign(assignment);
  model.director.score();
  const constraint = scheduleScoreOf(model);
  if (constraint === undefined) throw new Error("The shop model has no schedule");
  const { schedule } = constraint;
  const path = new CriticalPath(schedule.graph, model.lists, schedule.ends, new Random(0));
  if (schedule.graph.count > 0) path.trace(path.latestOf(schedule.graph.sinks));
  return {
    starts: problem.operations.map((_, operation) => schedule.startOf(operation)),
    makespan: schedule.makespan,
    lowerBound: 0 - constraint.bestPossible.soft,
    criticalPath: Array.from(path.elements.subarray(0, path.length)).reverse(),
  };
}
