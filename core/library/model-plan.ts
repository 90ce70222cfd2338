import { type CheckedDefinition, type CheckedSolution, type Entity, scalarsOf } from "../engine/model/definition.ts";
import type { Model } from "../engine/model/model.ts";
import { labelOf } from "../engine/streams/stream-constraint.ts";
import type { Assignment } from "../engine/variables/assignment.ts";
import { guarded } from "../engine/variables/hook-error.ts";
import type { Identified } from "../engine/variables/hooks.ts";
import { NONE } from "../engine/variables/list-variable.ts";
import { type Explanation, explainAssignment } from "./explanation.ts";

type Id = Identified["id"];

/** The plan of a model from `defineModel`. */
export interface ModelPlan extends Explanation {
  model: string;
  /** No hard constraint is broken. */
  feasible: boolean;
  lists: { owner: Id; elements: Id[] }[];
  unassigned: Id[];
  /** With scalar variables. A value that is an object stands as its id. With several, `variable` is `entities.field`. */
  values?: { id: Id; variable?: string; value: unknown }[];
  /** With precedence hooks. */
  starts?: { id: Id; start: number }[];
}

export function describePlan(
  definition: CheckedDefinition & { describe?: (solution: CheckedSolution) => object },
  model: Model,
  solution: CheckedSolution,
  assignment: Assignment,
): ModelPlan {
  const { name, owners, elements, lists, schedule, shadowWriter } = model;
  const { describe } = definition;
  const scalars = scalarsOf(definition);
  // The values and `describe` read the solution's objects, even where no constraint does.
  const { isWatched } = shadowWriter;
  shadowWriter.isWatched = true;
  const { score, constraints } = explainAssignment(model, assignment);
  shadowWriter.isWatched = isWatched;
  const timed = schedule?.hasCycle === false ? assignment.lists.flat().sort((a, b) => a - b) : [];
  return {
    model: name,
    feasible: score.hard >= 0,
    score,
    lists: owners.map(({ id }, owner) => ({ owner: id, elements: lists.listOf(owner).map((at) => elements[at].id) })),
    unassigned: elements.filter((_, element) => lists.ownerOf[element] === NONE).map(({ id }) => id),
    ...(scalars.length > 0 && {
      values: scalars.flatMap(({ entities, field }) =>
        solution[entities].map((each) => ({
          id: each.id,
          ...(scalars.length > 1 && { variable: `${entities}.${field}` }),
          value: writtenValue(each[field]),
        })),
      ),
    }),
    ...(schedule && {
      starts: timed.map((element) => ({ id: elements[element].id, start: schedule.startOf(element) })),
    }),
    constraints,
    ...(describe && guarded("describe", () => asJson(describe(solution), definition))()),
  };
}

/** A scalar variable's value as a plan gives it. */
export function writtenValue(value: unknown): unknown {
  return typeof value === "object" && value !== null ? ((value as Entity).id ?? labelOf(value)) : value;
}

/** A copy in which the shadows that point at an owner or an element, and so form cycles, hold its id. */
function asJson(description: object, { shadows = {} }: CheckedDefinition): object {
  const links = [shadows.inverse, shadows.previous, shadows.next];
  const json = JSON.stringify(description, function (this: Partial<Entity>, key, value) {
    return "id" in this && links.includes(key) ? (value?.id ?? value) : value;
  });
  if (!json?.startsWith("{")) throw new Error("it must give an object, whose keys are added to the plan");
  return JSON.parse(json);
}
