import type { Search } from "./search.ts";

/** The first and last temperature, as multiples of the cost scale. */
export interface CoolingParameters {
  hot: number;
  cold: number;
}

/** Those that a config gives, in units of soft score. */
export interface Temperatures {
  starting?: number;
  ending?: number;
}

export interface SavedCooling {
  temperature: number;
  steps: number;
}

/** A smaller budget could not rebuild all that it melts, so it runs cooler. */
const AMPLE_STEPS_PER_ELEMENT = 600;
/** The search opens with a descent, which gives an early plan worth having and shows how fast the steps are. */
const DESCENT_SHARE = 0.01;
const DESCENT_STEPS_PER_ELEMENT = 30;
/** A large plan always has some losses standing, even when cold. In this last share of the budget they are undone. */
const QUENCH_SHARE = 0.08;
/** A chain that works on a part of the plan is done early, so that the others hear of it before the end. */
const CONFINED_COOLING = 0.95;
const STEPS_PER_TEMPERATURE = 32;

/** The temperature of simulated annealing, which falls geometrically as a run's budget is spent. */
export class Cooling {
  temperature = 0;
  private steps = 0;

  /** `scaleOf` is the model's own cost scale, or 0. */
  constructor(
    private readonly search: Search,
    private readonly scaleOf: () => number,
    private readonly given: Temperatures,
    private readonly parameters: CoolingParameters,
  ) {}

  start(): void {
    this.temperature = 0;
    this.steps = 0;
    this.search.model.director.score();
    this.search.costScale = this.scaleOf();
  }

  /** After `count` steps of a run that has reached `progress`, and works on so many elements. */
  advance(count: number, progress: number, elementCount: number): void {
    this.steps += count;
    if (this.steps % STEPS_PER_TEMPERATURE >= count) return;
    if (this.steps % this.stepsPerScale < count) this.rescale();
    if (progress < DESCENT_SHARE && this.steps < DESCENT_STEPS_PER_ELEMENT * elementCount) return;
    const { budget, costScale, territory } = this.search;
    const { starting, ending } = this.given;
    const unit = costScale * Math.min(1, Math.sqrt(budget.expectedSteps / elementCount / AMPLE_STEPS_PER_ELEMENT));
    const hot = starting ?? Math.max(this.parameters.hot * unit, ending ?? 0);
    const cold = ending ?? (starting === undefined ? this.parameters.cold * unit : hot / 100);
    const cooled = progress / (territory ? CONFINED_COOLING : 1);
    const quench = ending === undefined ? Math.max(0, Math.min(1, (1 - cooled) / QUENCH_SHARE)) : 1;
    this.temperature = hot > 0 ? quench * hot * (cold / hot) ** Math.min(1, cooled) : 0;
  }

  save(): SavedCooling {
    return { temperature: this.temperature, steps: this.steps };
  }

  restore({ temperature, steps }: SavedCooling): void {
    this.temperature = temperature;
    this.steps = steps;
  }

  private get stepsPerScale(): number {
    return STEPS_PER_TEMPERATURE * (8 + (this.search.model.lists.elementCount >> 5));
  }

  /** A poor first plan overstates the scale. It only ever falls, or heat would feed on itself. */
  private rescale(): void {
    const { search } = this;
    search.model.director.score();
    const scale = this.scaleOf();
    if (scale > 0) search.costScale = Math.min(search.costScale || Infinity, scale);
  }
}
