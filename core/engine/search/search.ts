import type { Model } from "../model/model.ts";
import type { Assignment } from "../variables/assignment.ts";
import { IndexSet } from "../variables/index-set.ts";
import type { Random } from "../variables/random.ts";
import { copyScore, noiseOf, worstScore } from "../variables/score.ts";
import { VariablesCopy } from "../variables/variables-copy.ts";
import type { Moment } from "./termination.ts";

const LONGEST_WALK = 4096;
const WALK_GROWTH = 4;

/** What all phases of one chain share: where the search stands, and the best that it has seen. */
export class Search {
  steps = 0;
  seconds = 0;
  /** How much of the phase's budget is spent, from 0 to 1. */
  progress = 0;
  /** How many steps the budget is likely to allow in all. */
  expectedSteps = Infinity;
  /** How many steps the limits still allow, the one at hand included. */
  stepsLeft = Infinity;
  /** The phase's whole budget. It is 0 where the search goes in cycles, as it cannot then plan ahead. */
  allowance: Moment = { steps: 0, seconds: 0 };
  /** What a typical small change costs; 0 while unknown. */
  costScale = 0;
  /** The mix of dispatch rules that built the best schedule. */
  bestMix: number[] = [];
  /** Time is up, so construction should finish by the quickest way. */
  isHurried = false;

  /** The elements that this chain works on, where that is not all of them. */
  focus: Int32Array | undefined;

  /** Other chains hold some of the owners. */
  isConfined = false;

  /** The score of the committed variables. */
  readonly current = worstScore();
  commits = 0;
  /** Construction has ended, and `best` holds a whole plan. */
  hasPlan = false;
  readonly best: VariablesCopy;
  readonly bestScore = worstScore();
  improvedAtStep = 0;
  improvedAtSecond = 0;
  private readonly copies: VariablesCopy[] = [];
  private readonly watches: IndexSet[] = [];

  constructor(
    readonly model: Model,
    readonly random: Random,
    private readonly assertsScores: boolean,
    readonly chainCount = 1,
  ) {
    this.best = this.newCopy();
    this.confineTo(undefined);
  }

  /**
   * The most steps that a kernel may make in one go. It grows with the steps made so far, so that a small budget still
   * passes through many temperatures, and a small shop stops as soon as it meets its bound.
   */
  get longestWalk(): number {
    return Math.min(
      LONGEST_WALK,
      Math.ceil(this.steps / 8),
      Math.ceil(WALK_GROWTH * Math.sqrt(this.steps)),
      this.stepsLeft,
    );
  }

  /** Leaves the other owners to other chains; `undefined` takes all back. */
  confineTo(isHeld: readonly boolean[] | undefined): void {
    const { ownership, lists, director } = this.model;
    this.isConfined = isHeld !== undefined;
    if (isHeld === undefined && !ownership.locked.includes(1)) {
      this.focus = undefined;
      return;
    }
    ownership.lockAllBut(isHeld);
    this.focus = isHeld && Int32Array.from(lists.ownerOf.keys()).filter((element) => isHeld[lists.ownerOf[element]]);
    for (const watch of this.watches) watch.addAll();
    director.reset();
  }

  load(assignment: Assignment): void {
    this.model.variables.assign(assignment);
    this.commit();
  }

  /** A copy of the variables that is told of every commit. */
  newCopy(): VariablesCopy {
    const copy = new VariablesCopy(this.model.variables);
    this.copies.push(copy);
    return copy;
  }

  /** A set that gains every owner whose list a commit changes, or that is locked or unlocked. It begins with all. */
  watchOwners(): IndexSet {
    const watch = new IndexSet(this.model.lists.ownerCount);
    watch.addAll();
    this.watches.push(watch);
    return watch;
  }

  /** In full-assert mode, checks the incremental score as the variables stand. */
  check(): void {
    if (this.assertsScores) this.model.director.assertScore();
  }

  commit(): void {
    const { model, copies } = this;
    this.check();
    copyScore(model.director.score(), this.current);
    for (let index = 0; index < copies.length; index++) copies[index].noteChanges();
    const { touched } = model.lists;
    for (const watch of this.watches)
      for (let index = 0; index < touched.size; index++) watch.add(touched.members[index]);
    model.variables.commit();
    this.commits++;
    if (this.hasPlan) this.keepIfBest();
  }

  private keepIfBest(): void {
    const { current, bestScore } = this;
    if (
      current.hard === bestScore.hard
        ? current.soft <= bestScore.soft + noiseOf(current)
        : current.hard < bestScore.hard
    )
      return;
    this.best.take();
    copyScore(this.current, this.bestScore);
    this.improvedAtStep = this.steps;
    this.improvedAtSecond = this.seconds;
  }
}
