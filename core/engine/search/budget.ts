import type { Moment, Termination } from "./termination.ts";

/** Where a phase's budget begins. A job that is resumed for longer begins anew, but not quite from 0. */
export interface BudgetOrigin extends Moment {
  progress: number;
}

/** With no end in sight, the first cycle has this many steps for each element, and each next one twice as many. */
const FIRST_CYCLE_STEPS = 20;

/** How far through its budget a phase is, over all segments. Cooling follows from that. */
export class Budget {
  private readonly steps: number;
  private readonly seconds: number;
  private readonly firstCycle: number;
  private readonly state = { progress: 0, expectedSteps: Infinity, stepsLeft: Infinity };

  constructor(
    readonly origin: BudgetOrigin,
    terminations: readonly Termination[],
    elementCount: number,
    progress = origin.progress,
  ) {
    this.steps = Math.min(...terminations.map(({ lastStep }) => lastStep)) - origin.steps;
    this.seconds = Math.min(...terminations.map(({ lastSecond }) => lastSecond)) - origin.seconds;
    // One long cooling improves only towards its end, and would be stopped as unimproved long before.
    const cycles =
      Math.min(this.steps, this.seconds) === Infinity || terminations.some((each) => each.endsWhenUnimproved);
    this.firstCycle = cycles ? FIRST_CYCLE_STEPS * (elementCount + 10) : 0;
    this.state.progress = progress;
  }

  /** All of it. It is 0 where the search goes in cycles, as it cannot then plan ahead. */
  get allowance(): Moment {
    return this.firstCycle > 0 ? { steps: 0, seconds: 0 } : { steps: this.steps, seconds: this.seconds };
  }

  /** How much is spent, from 0 to 1. */
  get progress(): number {
    return this.state.progress;
  }

  /** How many steps it is likely to allow in all. */
  get expectedSteps(): number {
    return this.state.expectedSteps;
  }

  /** How many steps the limits still allow, the one at hand included. */
  get stepsLeft(): number {
    return this.state.stepsLeft;
  }

  /** Its steps or, without a limit on them, as many as its time allows at this pace. */
  affordableSteps(secondsPerStep: number): number {
    const { steps, seconds } = this.allowance;
    return steps < Infinity ? steps : seconds / secondsPerStep;
  }

  update(now: Moment): void {
    const { origin, firstCycle, state } = this;
    const steps = now.steps - origin.steps;
    const timeSpent = (now.seconds - origin.seconds) / this.seconds;
    // Beside a step limit, the clock takes over only once it is plain to run out first. Until then the run repeats exactly.
    let spent = this.steps === Infinity ? timeSpent : Math.max(steps / this.steps, 2 * timeSpent - 1);
    state.expectedSteps = spent > 0 ? steps / spent : Infinity;
    if (firstCycle > 0) {
      const cycle = firstCycle * 2 ** Math.floor(Math.log2(1 + steps / firstCycle));
      spent = Math.max(spent, (steps + firstCycle - cycle) / cycle);
      state.expectedSteps = Math.min(state.expectedSteps, cycle);
    }
    state.stepsLeft = this.steps - steps;
    state.progress = origin.progress + (1 - origin.progress) * spent;
  }
}
