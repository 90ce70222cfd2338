import type { PrecedenceGraph } from "../precedence/graph.ts";
import type { ScheduleObjective } from "../precedence/objective.ts";
import type { Random } from "../variables/random.ts";
import type { DispatchRule } from "./dispatcher.ts";

/**
 * Due dates may lie months apart, but only jobs that are due near each other compete. So their spread counts as at most
 * this many mean durations, or any other trait would outweigh a week of slack.
 */
const WIDEST_SLACK = 10;

/** Dispatch rules as weighted mixes of what is known to make good priorities, each scaled to a spread of 1. */
export class DispatchRules {
  /** A mix has a weight for each trait, then one for setups, then one for chance. */
  readonly mixLength: number;
  private readonly traits: Float64Array[];
  /** For each element, one element that stands for all that its arcs tie it to. */
  private readonly jobs: Int32Array;
  private readonly meanDuration: number;

  constructor(
    private readonly graph: PrecedenceGraph,
    { groups }: ScheduleObjective,
  ) {
    const { count, shortestDurations: durations } = graph;
    const tails = graph.shortestTails();
    this.jobs = new Int32Array(count);
    for (const element of graph.order.toReversed()) {
      const next = graph.successors.only[element];
      this.jobs[element] = next === count ? element : this.jobs[next];
    }
    this.meanDuration = graph.meanDuration || 1;
    this.traits = [tails.map((tail) => -tail), durations, this.slopes(tails)].map((trait) => standardised(trait));
    if (groups.length > 0) {
      const horizon = groups.reduce((latest, { due }) => (due < Infinity ? Math.max(latest, 2 * due) : latest), 0);
      const dues = new Float64Array(count).fill(horizon);
      const weights = new Float64Array(count);
      for (const group of groups) {
        for (const element of group.elements) {
          dues[this.jobs[element]] = Math.min(group.due, horizon);
          weights[this.jobs[element]] = group.tardinessWeight + group.flowWeight + group.lateWeight / this.meanDuration;
        }
      }
      const worth = (work: Float64Array): Float64Array =>
        work.map((time, element) => Math.log((time + this.meanDuration / 10) / (weights[this.jobs[element]] || 1e-6)));
      const slacks = tails.map((tail, element) => dues[this.jobs[element]] - tail);
      this.traits.push(
        standardised(slacks, WIDEST_SLACK * this.meanDuration),
        standardised(worth(tails)),
        standardised(worth(durations)),
      );
    }
    this.mixLength = this.traits.length + 2;
  }

  /** The mix that is one trait alone; the first is "most work remaining". */
  pureMix(trait: number): number[] {
    return Array.from({ length: this.mixLength }, (_, index) =>
      index === trait ? 1 : index === this.traits.length ? 0.5 : 0,
    );
  }

  get traitCount(): number {
    return this.traits.length;
  }

  ruleFor(mix: readonly number[], random: Random): DispatchRule {
    const { traits, jobs } = this;
    const priorities = new Float64Array(this.graph.count);
    const chance = priorities.map(() => mix[traits.length + 1] * (random.fraction() - 0.5));
    for (let element = 0; element < priorities.length; element++) {
      priorities[element] = chance[jobs[element]];
      for (let trait = 0; trait < traits.length; trait++) priorities[element] += mix[trait] * traits[trait][element];
    }
    return {
      priorities,
      setupAversion: (4 * Math.abs(mix[traits.length])) / this.meanDuration,
      putsPinsFirst: this.graph.timing.dated.length > 0 && random.chance(0.5),
    };
  }

  /**
   * Where owners come early or late in most jobs, a job that is light on the early ones should go first, to feed the
   * late ones (Palmer's slope index, 1965).
   */
  private slopes(tails: Float64Array): Float64Array {
    const { graph, jobs } = this;
    const { count, ownerCount, candidates, shortestDurations: durations } = graph;
    const lengths = new Float64Array(count);
    for (let element = 0; element < count; element++)
      lengths[jobs[element]] = Math.max(lengths[jobs[element]], tails[element]);
    const earliness = new Float64Array(ownerCount + 1);
    const shares = new Float64Array(ownerCount + 1);
    const ownerOf = (element: number): number => candidates[element][0] ?? ownerCount;
    for (let element = 0; element < count; element++) {
      earliness[ownerOf(element)] += (tails[element] - durations[element] / 2) / (lengths[jobs[element]] || 1) - 0.5;
      shares[ownerOf(element)]++;
    }
    const slopes = new Float64Array(count);
    for (let element = 0; element < count; element++) {
      slopes[jobs[element]] += (durations[element] * earliness[ownerOf(element)]) / shares[ownerOf(element)];
    }
    return slopes.map((_, element) => slopes[jobs[element]]);
  }
}

function standardised(values: Float64Array, widest = Infinity): Float64Array {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const spread = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length) || 1;
  return values.map((value) => (value - mean) / Math.min(spread, widest));
}
