import type { ScheduleScore } from "../constraints/list-precedence-makespan.ts";
import { DispatchRules } from "../construction/dispatch-rules.ts";
import { Dispatcher } from "../construction/dispatcher.ts";
import { compareScores, copyScore, type Score, worstScore } from "../model/score.ts";
import type { VariablesCopy } from "../model/variables-copy.ts";
import { distanceBetween, scheduleBetween } from "../precedence/path-relinking.ts";
import type { Search } from "./search.ts";

const SIZE = 6;
/** At first, members keep this share of the distance that the first ones had. */
const LEAST_DISTANCE = 0.3;
/** A run ends once it has spent this share of the budget without a gain, within the bounds below. */
const PATIENCE_SHARE = 1 / 200;
const LEAST_PATIENCE_PER_ELEMENT = 10;
const MOST_PATIENCE = 200_000;
/** The weight of chance in the dispatch rule that fills the pool. */
const NOISE = 2;

export interface PoolMember {
  lists: number[][];
  score: Score;
}

interface PoolState {
  members: PoolMember[];
  run: PoolMember;
  improvedAtStep: number;
  spread: number;
}

/**
 * Good schedules that differ from each other. Each run of the search starts between two of them, and its best
 * competes for a place. The distance that members must keep shrinks to nothing as the budget runs out, so that the pool
 * neither collapses early nor stays scattered (after Constantino and Segura, 2022).
 */
export class SchedulePool {
  readonly runScore = worstScore();
  members: PoolMember[] = [];
  private readonly runBest: VariablesCopy;
  private improvedAtStep = 0;
  /** The mean distance among the first members. */
  private spread = 0;
  private rules: DispatchRules | undefined;

  constructor(
    private readonly search: Search,
    private readonly constraint: ScheduleScore,
  ) {
    this.runBest = search.newCopy();
    this.runBest.write(search.model.start);
  }

  startRun(): void {
    copyScore(worstScore(), this.runScore);
    this.continuesRun();
  }

  /** Notes the current schedule. False once the run has gone too long without a better one. */
  continuesRun(): boolean {
    const { current, steps } = this.search;
    if (compareScores(current, this.runScore) <= 0) return steps - this.improvedAtStep < this.patience;
    this.runBest.take();
    copyScore(current, this.runScore);
    this.improvedAtStep = steps;
    return true;
  }

  restart(): void {
    const { search } = this;
    this.admit([this.run]);
    search.load({ lists: this.members.length < SIZE ? this.freshSchedule() : this.child() });
    this.startRun();
  }

  /** Of these and the members, keeps the best that are far enough apart. */
  admit(candidates: readonly PoolMember[]): void {
    const all = [...candidates, ...this.members].sort((a, b) => compareScores(b.score, a.score));
    const isTwin = (a: PoolMember, b: PoolMember): boolean =>
      a.score.soft === b.score.soft && distanceBetween(a.lists, b.lists) === 0;
    const rest = all.filter((member, at) => !all.slice(0, at).some((other) => isTwin(member, other)));
    if (rest.length <= SIZE) {
      this.members = rest;
      return;
    }
    this.spread ||=
      rest.slice(1).reduce((sum, { lists }) => sum + distanceBetween(rest[0].lists, lists), 0) / (rest.length - 1);
    const least = Math.max(1, LEAST_DISTANCE * this.spread * (1 - this.search.progress));
    const nearest = rest.map(() => Infinity);
    this.members = [];
    while (this.members.length < SIZE) {
      // The best that is far enough from those chosen; failing that, the farthest.
      const far = nearest.findIndex((distance) => distance >= least);
      const at = far >= 0 ? far : nearest.indexOf(Math.max(...nearest));
      const [chosen] = rest.splice(at, 1);
      nearest.splice(at, 1);
      this.members.push(chosen);
      for (const [index, { lists }] of rest.entries())
        nearest[index] = Math.min(nearest[index], distanceBetween(chosen.lists, lists));
    }
  }

  save(): PoolState {
    return { members: [...this.members], run: this.run, improvedAtStep: this.improvedAtStep, spread: this.spread };
  }

  restore(state: unknown): void {
    const { members, run, improvedAtStep, spread } = state as PoolState;
    this.members = [...members];
    this.runBest.write(run);
    copyScore(run.score, this.runScore);
    this.improvedAtStep = improvedAtStep;
    this.spread = spread;
  }

  private get run(): PoolMember {
    return { lists: this.runBest.read().lists, score: { ...this.runScore } };
  }

  private get patience(): number {
    const { expectedSteps, model } = this.search;
    const least = LEAST_PATIENCE_PER_ELEMENT * model.lists.elementCount;
    return Math.min(Math.max(PATIENCE_SHARE * expectedSteps, least), MOST_PATIENCE);
  }

  private freshSchedule(): number[][] {
    const { random } = this.search;
    const { graph } = this.constraint.schedule;
    this.rules ??= new DispatchRules(graph, this.constraint.objective);
    const mix = this.search.bestMix.length > 0 ? [...this.search.bestMix] : this.rules.pureMix(0);
    mix[mix.length - 1] = NOISE;
    return new Dispatcher(graph, this.rules.ruleFor(mix, random)).run();
  }

  private child(): number[][] {
    const { members } = this;
    const { random } = this.search;
    const first = random.below(members.length);
    const second = (first + 1 + random.below(members.length - 1)) % members.length;
    return scheduleBetween(this.constraint.schedule.graph, members[first].lists, members[second].lists, random);
  }
}
