import type { Constraint } from "../model/constraint.ts";
import type { Model } from "../model/model.ts";
import type { Random } from "../variables/random.ts";
import { copyScore, noiseOf, type Score } from "../variables/score.ts";

const LONGEST_WALK = 2 ** 16;

/**
 * The constraints beside a kernel's own, and their say in its walks, by delayed acceptance:
 * the kernel walks by its own share of the score, and what it has not foreseen of the rules' share then keeps or undoes the
 * whole walk. Walks double while they are kept and halve when undone, so a rule costs time only where it binds.
 */
export class OwnRules {
  /** The most steps of the next walk. */
  walkLength = LONGEST_WALK;
  /** Of the walk at hand, or the last. */
  temperature = 0;
  wasUndone = false;
  /** The kernel has itself weighed all that the walk changed in the rules' soft score. */
  wasForeseen = false;
  /** The rules' share of the committed score, from `beginWalk` on. */
  readonly committed: Score = { hard: 0, soft: 0 };
  readonly constraints: readonly Constraint[];
  private readonly latest: Score = { hard: 0, soft: 0 };
  private plannedSteps = 0;

  constructor(
    private readonly model: Model,
    private readonly random: Random,
    private readonly current: Score,
  ) {
    // The constraint that knows where elements fit is the one with the kernel.
    const { constraints } = model.director;
    const kernel = constraints.find(({ inserter }) => inserter);
    this.constraints = constraints.filter((constraint) => constraint !== kernel);
  }

  get exist(): boolean {
    return this.constraints.length > 0;
  }

  /** No plan could please the rules more. */
  get areContent(): boolean {
    const { hard, soft } = this.share();
    return hard === 0 && soft === 0 && this.onlyPenalize;
  }

  get onlyPenalize(): boolean {
    return this.constraints.every(({ onlyPenalizes }) => onlyPenalizes);
  }

  start(): void {
    this.walkLength = LONGEST_WALK;
  }

  /** As the variables stand. The next call overwrites the object. */
  share(): Score {
    const { latest } = this;
    this.model.director.score();
    latest.hard = latest.soft = 0;
    for (const constraint of this.constraints) constraint.addScore(latest);
    return latest;
  }

  /** The score as the variables stand, without the rules' share. */
  kernelScore(): Score {
    const own = this.share();
    const { hard, soft } = this.model.director.score();
    return { hard: hard - own.hard, soft: soft - own.soft };
  }

  /** Returns how many of these steps the walk may make. */
  beginWalk(steps: number, temperature: number): number {
    if (!this.exist) return steps;
    copyScore(this.share(), this.committed);
    this.temperature = temperature;
    this.wasUndone = this.wasForeseen = false;
    this.plannedSteps = Math.min(steps, this.walkLength);
    return this.plannedSteps;
  }

  /**
   * Whether the walk's changes may be committed. The caller then does so, or else rolls back. `foreseen` is the change in
   * the rules' share that the kernel has itself weighed.
   */
  keepWalk(foreseen?: Score): boolean {
    if (!this.exist) return true;
    const unforeseen = this.share().soft - this.committed.soft - (foreseen?.soft ?? 0);
    this.wasForeseen = foreseen !== undefined && Math.abs(unforeseen) <= noiseOf(this.current);
    this.wasUndone = !this.accept(this.wasForeseen ? 0 : unforeseen);
    if (!this.wasUndone) copyScore(this.latest, this.committed);
    this.walkLength = this.wasUndone ? Math.ceil(this.plannedSteps / 2) : Math.min(2 * this.walkLength, LONGEST_WALK);
    return !this.wasUndone;
  }

  private accept(unforeseen: number): boolean {
    const { committed, current } = this;
    const own = this.share();
    const whole = this.model.director.score();
    if (whole.hard > current.hard) return true;
    if (own.hard < committed.hard) return false;
    // What the kernel has gained may pay for what the rules lose.
    const gain = Math.max(unforeseen, whole.soft - current.soft);
    return gain >= 0 || gain > this.temperature * Math.log(1 - this.random.fraction());
  }
}
