import type { Model } from "../model/model.ts";
import type { Assignment } from "../variables/assignment.ts";
import { IndexSet } from "../variables/index-set.ts";
import type { Random } from "../variables/random.ts";
import { copyScore, worstScore } from "../variables/score.ts";
import { VariablesCopy } from "../variables/variables-copy.ts";
import { Budget } from "./budget.ts";
import { Incumbent } from "./incumbent.ts";
import { OwnRules } from "./own-rules.ts";

const LONGEST_WALK = 4096;
const WALK_GROWTH = 4;
const MISJUDGED = "The search misjudged its own moves";

/** What all phases of one chain share: where the search stands, and the best that it has seen. */
export class Search {
  steps = 0;
  seconds = 0;
  budget = new Budget({ steps: 0, seconds: 0, progress: 0 }, [], 0);
  /** What a typical small change costs, by the cooling's last measure; 0 while unknown. */
  costScale = 0;
  /** Time is up, so construction should finish by the quickest way. */
  isHurried = false;

  /** The score of the committed variables. */
  readonly current = worstScore();
  readonly best: Incumbent;
  readonly ownRules: OwnRules;
  /** What the user should hear of. */
  readonly warnings = new Set<string>();
  private held: Int32Array | undefined;
  private commitCount = 0;
  private readonly copies: VariablesCopy[] = [];
  private readonly watches: IndexSet[] = [];

  constructor(
    readonly model: Model,
    readonly random: Random,
    private readonly assertsScores: boolean,
    readonly chainCount = 1,
  ) {
    this.best = new Incumbent(this.newCopy());
    this.ownRules = new OwnRules(model, random, this.current);
    this.confineTo(undefined);
  }

  /** The elements that this chain works on, while other chains hold the rest. */
  get territory(): Int32Array | undefined {
    return this.held;
  }

  /** Rises with each commit, so that what is worked out from the plan can be kept until then. */
  get commits(): number {
    return this.commitCount;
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
      this.budget.stepsLeft,
    );
  }

  /** Leaves the other owners to other chains; `undefined` takes all back. */
  confineTo(isHeld: readonly boolean[] | undefined): void {
    const { ownership, lists, director } = this.model;
    if (isHeld === undefined && !ownership.locked.includes(1)) {
      this.held = undefined;
      return;
    }
    ownership.lockAllBut(isHeld);
    this.held = isHeld && Int32Array.from(lists.ownerOf.keys()).filter((element) => isHeld[lists.ownerOf[element]]);
    for (const watch of this.watches) watch.addAll();
    director.reset();
  }

  load(assignment: Assignment): void {
    this.model.variables.assign(assignment);
    this.commit();
  }

  /** Where the lists close a precedence cycle, the search stays as it is. */
  loadIfAcyclic(lists: number[][]): void {
    const { variables, director, schedule } = this.model;
    variables.assign({ lists });
    director.score();
    if (schedule?.hasCycle) variables.rollback();
    else this.commit();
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
    this.commitCount++;
    if (this.best.exists) this.best.consider(this.current, this);
  }

  /** A kernel's walk did not come to the score that it claimed. That is a fault of Baton's, and never passes in silence. */
  reportMisjudgement(detail: string): void {
    if (this.assertsScores) throw new Error(`${MISJUDGED}: ${detail}`);
    this.warnings.add(`${MISJUDGED}. The plan is scored correctly, but may cost more than it need; please report this`);
  }
}
