import { compareScores, copyScore, type Score, worstScore } from "../variables/score.ts";
import type { VariablesCopy } from "../variables/variables-copy.ts";
import type { Search } from "./search.ts";

/** At first, members keep this share of the distance that the first ones had. */
const LEAST_DISTANCE = 0.3;

type Lists = readonly (readonly number[])[];

export interface PoolMember {
  lists: number[][];
  score: Score;
}

export interface SavedPool {
  members: PoolMember[];
  run: PoolMember | undefined;
  spread: number;
}

/**
 * Good plans that differ from each other. The search goes in runs, and the best plan of each competes for a place. The
 * distance that members must keep shrinks to nothing as the budget runs out, so that the pool neither collapses early
 * nor stays scattered (after Constantino and Segura, 2022).
 */
export class Pool {
  members: PoolMember[] = [];
  /** The best score of the run at hand. */
  readonly runScore = worstScore();
  private readonly runBest: VariablesCopy;
  /** The mean distance among the first members. */
  private spread = 0;

  constructor(
    private readonly search: Search,
    readonly size: number,
    private readonly distanceBetween: (first: Lists, second: Lists) => number,
    /** Makes from the best plan and the others one that is no worse, without searching. */
    private readonly merge?: (best: PoolMember, others: readonly PoolMember[]) => PoolMember,
  ) {
    this.runBest = search.newCopy();
  }

  /** The run has no best plan until one is noted. */
  startRun(): void {
    copyScore(worstScore(), this.runScore);
  }

  /** True when the current plan is the best of the run so far. */
  noteCurrent(): boolean {
    const { current } = this.search;
    if (compareScores(current, this.runScore) <= 0) return false;
    this.runBest.take();
    copyScore(current, this.runScore);
    return true;
  }

  endRun(): void {
    const { run } = this;
    if (run !== undefined) this.admit([run]);
  }

  /** Of these and the members, keeps the best that are far enough apart. */
  admit(candidates: readonly PoolMember[]): void {
    const { distanceBetween } = this;
    const all = [...candidates, ...this.members].sort(byScore);
    const isTwin = (a: PoolMember, b: PoolMember): boolean =>
      a.score.soft === b.score.soft && distanceBetween(a.lists, b.lists) === 0;
    const rest = all.filter((member, at) => !all.slice(0, at).some((other) => isTwin(member, other)));
    // The members have met each other before, so only a newcomer can have something to give or take.
    const donors = rest.slice(1).filter((member) => candidates.includes(member) || candidates.includes(rest[0]));
    if (this.merge && donors.length > 0) rest[0] = this.merge(rest[0], donors);
    if (rest.length <= this.size) {
      this.members = rest;
      return;
    }
    this.spread ||=
      rest.slice(1).reduce((sum, { lists }) => sum + distanceBetween(rest[0].lists, lists), 0) / (rest.length - 1);
    const least = Math.max(1, LEAST_DISTANCE * this.spread * (1 - this.search.budget.progress));
    const nearest = rest.map(() => Infinity);
    this.members = [];
    while (this.members.length < this.size) {
      // The best that is far enough from those chosen; failing that, the farthest.
      const far = nearest.findIndex((distance) => distance >= least);
      const at = far >= 0 ? far : nearest.indexOf(Math.max(...nearest));
      const [chosen] = rest.splice(at, 1);
      nearest.splice(at, 1);
      this.members.push(chosen);
      for (const [index, { lists }] of rest.entries())
        nearest[index] = Math.min(nearest[index], distanceBetween(chosen.lists, lists));
    }
    this.members.sort(byScore);
  }

  /** Two members. With a `bias` above 0, the first is more often a good one. */
  drawParents(bias = 0): [number[][], number[][]] {
    const { members } = this;
    const { random } = this.search;
    const first = Math.floor(random.fraction() ** (1 + bias) * members.length);
    const second = (first + 1 + random.below(members.length - 1)) % members.length;
    return [members[first].lists, members[second].lists];
  }

  save(): SavedPool {
    return { members: [...this.members], run: this.run, spread: this.spread };
  }

  restore({ members, run, spread }: SavedPool): void {
    this.members = [...members];
    if (run !== undefined) this.runBest.write(run);
    copyScore(run?.score ?? worstScore(), this.runScore);
    this.spread = spread;
  }

  private get run(): PoolMember | undefined {
    if (this.runScore.hard === -Infinity) return undefined;
    return { lists: this.runBest.read().lists, score: { ...this.runScore } };
  }
}

function byScore(first: PoolMember, second: PoolMember): number {
  return compareScores(second.score, first.score);
}
