import { InputError } from "../../input/input-error.ts";
import type { Model } from "../model/model.ts";
import type { ScoredAssignment } from "../search/snapshot.ts";
import type { Assignment } from "../variables/assignment.ts";
import { HookError } from "../variables/hook-error.ts";
import { formatScore, isSameScore } from "../variables/score.ts";

/** What decides which phases a model gets. Their saved state is of no use to a model with another outline. */
export function outlineOf({ director, variables, network, neighbours, schedule }: Model): string {
  const parts = [network, neighbours, schedule].map((part) => part !== undefined);
  return [director.constraints.length, variables.scalars.spans.length, ...parts].join();
}

/** Refuses a stored plan that the model, after an edit, has no place for. */
export function assertFits({ name, lists, variables }: Model, assignment: Assignment): void {
  const { ranges } = variables.scalars;
  const { values = [] } = assignment;
  const fits =
    assignment.lists.length === lists.ownerCount &&
    assignment.lists.every((list) => list.every((element) => element < lists.elementCount)) &&
    (assignment.times?.length ?? 0) <= variables.times.values.length &&
    values.length === ranges.length &&
    values.every((value, entity) => value < ranges[entity].length);
  if (!fits)
    throw new InputError(
      `The variables of the model ${name} have changed since this job began; start a new job from its plan`,
    );
}

/** Throws if a user's constraint has gone stale. It leaves the variables as they were. */
export function assertFreshScore({ director, variables, shadowWriter }: Model, best: ScoredAssignment): void {
  if (!shadowWriter.isWatched) return;
  try {
    director.assertScore();
    variables.assign(best.assignment);
    director.assertScore();
    const fresh = director.score();
    if (isSameScore(fresh, best.score)) return;
    throw new HookError(
      "constraints",
      `the best plan was scored ${formatScore(best.score)}, but from scratch it is ${formatScore(fresh)}. ` +
        'With environment_mode = "full_assert", the search names the constraint that goes stale',
    );
  } finally {
    variables.rollback();
  }
}
