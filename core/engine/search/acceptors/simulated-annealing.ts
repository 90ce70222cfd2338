import { noiseOf, type Score } from "../../variables/score.ts";
import { Cooling, type CoolingParameters, type SavedCooling, type Temperatures } from "../cooling.ts";
import type { Search } from "../search.ts";
import { type Acceptor, clears } from "./acceptor.ts";

const COOLING: CoolingParameters = { hot: 1.5, cold: 0.04 };
/** Where the model tells no cost scale, it is read from the first moves that lose: twice the 20th percentile of this many. */
const SAMPLES = 400;

/** Takes a loss with a chance that shrinks with its size, and with the budget left. */
export class SimulatedAnnealing implements Acceptor {
  private readonly cooling: Cooling;
  private losses: number[] = [];

  constructor(
    private readonly search: Search,
    scaleOf: () => number,
    temperatures: Temperatures,
  ) {
    this.cooling = new Cooling(search, scaleOf, temperatures, COOLING);
  }

  start(): void {
    this.cooling.start();
    this.losses = [];
  }

  /** While the scale is unknown, no move may give up early: its loss is wanted as a sample. */
  drawFloor(): number {
    return this.search.costScale === 0 ? -Infinity : this.drawThreshold();
  }

  accepts(score: Score, floor: number): boolean {
    const { current } = this.search;
    if (floor > -Infinity) return clears(score, current.hard, floor);
    if (score.hard === current.hard && score.soft < current.soft - noiseOf(current))
      this.sample(current.soft - score.soft);
    return clears(score, current.hard, this.drawThreshold());
  }

  endStep(): void {
    const { budget, territory, model } = this.search;
    this.cooling.advance(1, budget.progress, territory?.length ?? model.lists.elementCount);
  }

  save(): unknown {
    return { cooling: this.cooling.save(), losses: [...this.losses] };
  }

  restore(state: unknown): void {
    const { cooling, losses } = state as { cooling: SavedCooling; losses: number[] };
    this.cooling.restore(cooling);
    this.losses = [...losses];
  }

  private drawThreshold(): number {
    const { current, random } = this.search;
    return current.soft - noiseOf(current) + this.cooling.temperature * Math.log(1 - random.fraction());
  }

  private sample(loss: number): void {
    if (this.losses.push(loss) < SAMPLES) return;
    this.search.costScale = 2 * this.losses.sort((a, b) => a - b)[SAMPLES / 5];
    this.losses = [];
  }
}
