import type { Schedule } from "../precedence/schedule.ts";
import { HookError } from "../variables/hook-error.ts";
import { compareScores, formatScore, type Score } from "../variables/score.ts";
import type { Variables } from "../variables/variables.ts";
import type { Constraint, ConstraintTotal } from "./constraint.ts";
import type { ShadowWriter } from "./shadow-writer.ts";

/** Passes what changed on to the schedule, the shadows and the constraints, and adds up their scores. */
export class ScoreDirector {
  private readonly total: Score = { hard: 0, soft: 0 };

  constructor(
    private readonly variables: Variables,
    private readonly shadowWriter: ShadowWriter,
    private readonly schedule: Schedule | undefined,
    readonly constraints: readonly Constraint[],
  ) {
    this.reset();
  }

  /** The score as the variables stand. The next call overwrites the object. */
  score(): Score {
    const { lists, scalars, times } = this.variables;
    const { constraints, total, shadowWriter } = this;
    if (lists.stale.size === 0 && scalars.stale.size === 0 && !times.isStale) return total;
    this.schedule?.refresh(lists.stale);
    if (shadowWriter.isWatched) shadowWriter.refresh();
    total.hard = 0;
    total.soft = 0;
    for (let index = 0; index < constraints.length; index++) {
      constraints[index].refresh(lists.stale);
      constraints[index].addScore(total);
    }
    lists.stale.clear();
    scalars.stale.clear();
    times.isStale = false;
    return total;
  }

  /** Makes the next score one from scratch. */
  reset(): void {
    this.variables.lists.stale.addAll();
    this.variables.scalars.stale.addAll();
    // A schedule may have no owners at all.
    this.variables.times.isStale = true;
    this.shadowWriter.reset();
    for (const constraint of this.constraints) constraint.reset();
  }

  /** Throws, naming the constraint, when its incremental score is not the one from scratch. */
  assertScore(): void {
    const incremental = this.shares();
    this.reset();
    this.shares().forEach((fresh, index) => {
      if (compareScores(fresh, incremental[index]) === 0) return;
      throw new HookError(
        `constraint "${this.constraints[index].name}"`,
        `its incremental score is ${formatScore(incremental[index])}, but from scratch it is ${formatScore(fresh)}. ` +
          "Does it read a planning value of something that is not in its stream?",
      );
    });
  }

  explain(): ConstraintTotal[] {
    this.score();
    return this.constraints.flatMap((constraint) => constraint.explain());
  }

  private shares(): Score[] {
    this.score();
    return this.constraints.map((constraint) => {
      const share = { hard: 0, soft: 0 };
      constraint.addScore(share);
      return share;
    });
  }
}
