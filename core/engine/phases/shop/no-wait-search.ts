import type { NoWaitLine } from "../../precedence/no-wait-line.ts";
import type { ScheduleObjective } from "../../precedence/objective.ts";
import type { ScoredAssignment } from "../../search/snapshot.ts";
import type { Limits } from "../../search/termination.ts";
import { Random } from "../../variables/random.ts";
import { NO_WAIT_COOLING, NO_WAIT_MOVES_PER_STEP, SHORT_STRETCH } from "./parameters.ts";

export interface SavedNoWaitSearch {
  order: number[];
  bestOrder: number[];
  steps: number;
  scale: number;
  random: number[];
}

const SAMPLES = 200;
/** One call of `run` makes at most this many steps. */
const STEPS_AT_ONCE = 64;
/** A loss of more temperatures than this is not worth a draw. */
const HOPELESS = 12;

/** Simulated annealing on the order of a no-wait line's jobs. A move lets two neighbouring stretches of them trade places. */
export class NoWaitSearch {
  steps = 0;
  stopReason: string | undefined;
  private readonly random: Random;
  private readonly costOf: (order: Int32Array) => number;
  /** With nothing but the makespan, a move changes three delays, and their sum is its price. Otherwise 0. */
  private readonly delayWeight: number;
  private readonly order: Int32Array;
  private readonly trial: Int32Array;
  private readonly bestOrder: Int32Array;
  /** The mean loss of a random move. */
  private readonly scale: number;
  private cost: number;
  /** The move at hand: the stretches run from the first of these to the second, and on to the third. */
  private readonly cuts = new Int32Array(3);

  constructor(
    private readonly line: NoWaitLine,
    objective: ScheduleObjective,
    private readonly options: { seed: number; limits: Limits },
    saved?: SavedNoWaitSearch,
  ) {
    this.random = new Random(options.seed);
    this.costOf = line.pricer(objective);
    this.delayWeight = objective.groups.length === 0 && !line.hasReleases ? objective.makespanWeight : 0;
    this.order = Int32Array.from(saved?.order ?? line.jobs.keys());
    this.trial = this.order.slice();
    this.bestOrder = Int32Array.from(saved?.bestOrder ?? this.order);
    this.cost = this.costOf(this.order);
    this.steps = saved?.steps ?? 0;
    if (saved) this.random.restore(saved.random);
    this.scale =
      saved?.scale ??
      Array.from({ length: SAMPLES }, () => Math.abs(this.drawMove())).reduce((a, b) => a + b) / SAMPLES;
  }

  get best(): ScoredAssignment {
    return {
      assignment: this.line.assignmentOf(this.bestOrder),
      score: { hard: 0, soft: -this.costOf(this.bestOrder) },
    };
  }

  run(clock: () => number): void {
    const { steps = Infinity, seconds = Infinity } = this.options.limits;
    const progress = steps < Infinity ? Math.max(this.steps / steps, (2 * clock()) / seconds - 1) : clock() / seconds;
    if (!(progress < 1)) {
      this.stopReason = "its budget is spent";
      return;
    }
    const { hot, cold } = NO_WAIT_COOLING;
    const temperature = this.scale * hot * (cold / hot) ** progress;
    const made = Math.min(STEPS_AT_ONCE, steps - this.steps, this.steps + 1);
    this.steps += made;
    // Worked out afresh, so that a restored search rounds as this one does.
    this.cost = this.costOf(this.order);
    let bestCost = this.costOf(this.bestOrder);
    for (let moves = made * NO_WAIT_MOVES_PER_STEP; moves > 0; moves--) {
      const loss = this.drawMove();
      if (loss > 0 && (loss > HOPELESS * temperature || loss > -temperature * Math.log(1 - this.random.fraction())))
        continue;
      this.order.set(this.moved());
      this.cost += loss;
      if (this.cost >= bestCost) continue;
      bestCost = this.cost;
      this.bestOrder.set(this.order);
    }
  }

  snapshot(): SavedNoWaitSearch {
    const { steps, scale } = this;
    return { order: [...this.order], bestOrder: [...this.bestOrder], steps, scale, random: this.random.save() };
  }

  /** Returns what it would add to the cost. */
  private drawMove(): number {
    const { random, order, cuts } = this;
    const count = order.length;
    const middle = 1 + random.below(count - 1);
    const short = random.below(3);
    const first = middle - 1 - random.below(short === 0 ? Math.min(middle, SHORT_STRETCH) : middle);
    const end = middle + 1 + random.below(short === 1 ? Math.min(count - middle, SHORT_STRETCH) : count - middle);
    cuts[0] = first;
    cuts[1] = middle;
    cuts[2] = end;
    if (this.delayWeight === 0) return this.costOf(this.moved()) - this.cost;
    const { delays } = this.line;
    const [before, endOfFirst, endOfSecond] = [first > 0 ? order[first - 1] : count, order[middle - 1], order[end - 1]];
    const after = end < count ? order[end] : count;
    const width = count + 1;
    const added =
      delays[before * width + order[middle]] +
      delays[endOfSecond * width + order[first]] +
      delays[endOfFirst * width + after];
    const removed =
      delays[before * width + order[first]] +
      delays[endOfFirst * width + order[middle]] +
      delays[endOfSecond * width + after];
    return this.delayWeight * (added - removed);
  }

  private moved(): Int32Array {
    const { order, trial, cuts } = this;
    trial.set(order);
    let to = cuts[0];
    for (let at = cuts[1]; at < cuts[2]; at++) trial[to++] = order[at];
    for (let at = cuts[0]; at < cuts[1]; at++) trial[to++] = order[at];
    return trial;
  }
}
