import { noiseOf, type Score } from "../../variables/score.ts";
import type { Search } from "../search.ts";
import { type Acceptor, clears } from "./acceptor.ts";

/** Temperatures, as multiples of the cost scale. */
const HOT = 1.5;
const COLD = 0.04;
/** A smaller budget could not rebuild all that it melts, so it runs cooler. */
const AMPLE_STEPS_PER_ELEMENT = 600;
/** The search opens with a descent, which gives an early plan worth having and shows how fast the steps are. */
const DESCENT_SHARE = 0.01;
const DESCENT_STEPS_PER_ELEMENT = 30;
/** A large plan always has some losses standing, even when cold. In this last share of the budget they are undone. */
const QUENCH_SHARE = 0.08;
/** A chain that works on a part of the plan is done early, so that the others hear of it before the end. */
const CONFINED_COOLING = 0.95;
/** Where the model tells no cost scale, it is read from the first moves that lose: twice the 20th percentile of this many. */
const SAMPLES = 400;
const STEPS_PER_TEMPERATURE = 32;

/** Takes a loss with a chance that shrinks with its size, and with the budget left. */
export class SimulatedAnnealing implements Acceptor {
  temperature = 0;
  private threshold = 0;
  private steps = 0;
  private losses: number[] = [];

  /** `scaleOf` is the model's own cost scale, if it has one. Given temperatures are in units of soft score. */
  constructor(
    private readonly search: Search,
    private readonly scaleOf: () => number | undefined,
    private readonly starting?: number,
    private readonly ending?: number,
    private readonly hot = HOT,
  ) {}

  start(): void {
    this.temperature = 0;
    this.steps = 0;
    this.losses = [];
    this.search.costScale = this.scaleOf() ?? 0;
  }

  floor(): number {
    const { current, random, costScale } = this.search;
    this.threshold = current.soft - noiseOf(current) + this.temperature * Math.log(1 - random.fraction());
    return costScale === 0 ? -Infinity : this.threshold;
  }

  accepts(score: Score): boolean {
    const { current, costScale } = this.search;
    if (costScale === 0 && score.hard === current.hard && score.soft < current.soft - noiseOf(current))
      this.sample(current.soft - score.soft);
    return clears(score, current.hard, this.threshold);
  }

  endStep(): void {
    this.endSteps(1);
  }

  endSteps(count: number): void {
    this.steps += count;
    if (this.steps % STEPS_PER_TEMPERATURE >= count) return;
    if (this.steps % this.stepsPerScale < count) this.rescale();
    const { progress, expectedSteps, costScale, model, focus } = this.search;
    const elementCount = focus?.length ?? model.lists.elementCount;
    if (progress < DESCENT_SHARE && this.steps < DESCENT_STEPS_PER_ELEMENT * elementCount) return;
    const heat = Math.min(1, Math.sqrt(expectedSteps / elementCount / AMPLE_STEPS_PER_ELEMENT));
    const hot = this.starting ?? Math.max(this.hot * heat * costScale, this.ending ?? 0);
    const cold = this.ending ?? (this.starting === undefined ? COLD * heat * costScale : hot / 100);
    const cooled = progress / (this.search.isConfined ? CONFINED_COOLING : 1);
    const quench = this.ending === undefined ? Math.max(0, Math.min(1, (1 - cooled) / QUENCH_SHARE)) : 1;
    this.temperature = hot > 0 ? quench * hot * (cold / hot) ** Math.min(1, cooled) : 0;
  }

  save(): unknown {
    return { temperature: this.temperature, steps: this.steps, losses: [...this.losses] };
  }

  restore(state: unknown): void {
    const { temperature, steps, losses } = state as { temperature: number; steps: number; losses: number[] };
    this.temperature = temperature;
    this.steps = steps;
    this.losses = [...losses];
  }

  private get stepsPerScale(): number {
    return STEPS_PER_TEMPERATURE * (8 + (this.search.model.lists.elementCount >> 5));
  }

  /** A poor first plan overstates the scale. It only ever falls, or heat would feed on itself. */
  private rescale(): void {
    const { search } = this;
    search.model.director.score();
    const scale = this.scaleOf() ?? 0;
    if (scale > 0) search.costScale = Math.min(search.costScale || Infinity, scale);
  }

  private sample(loss: number): void {
    if (this.losses.push(loss) < SAMPLES) return;
    this.search.costScale = 2 * this.losses.sort((a, b) => a - b)[SAMPLES / 5];
    this.losses = [];
  }
}
