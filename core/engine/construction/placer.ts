import type { Inserter } from "../model/inserter.ts";
import type { Model } from "../model/model.ts";
import { IndexSet } from "../variables/index-set.ts";
import { NONE } from "../variables/list-variable.ts";
import type { Random } from "../variables/random.ts";
import { compareScores, copyScore, type Score, worstScore } from "../variables/score.ts";
import { type Placement, Shortlist } from "../variables/shortlist.ts";
import { GeneralInserter } from "./general-inserter.ts";

const LIKELY_PLACES = 48;
const EXACT_PLACES = 8;
const COMPARED_OWNERS = 5;
const ALL_PLACES = 256;
/** Where the constraints do not cost what the inserter foresaw, this share of insertions also tries unlikely places. */
const DOUBT_RATE = 0.25;
/** A user's hard rule mostly refuses a whole route, so in this share of insertions one refusal speaks for its owner. */
const HASTE_RATE = 0.9;

type Reach = "likely" | "unlikely" | "everywhere";

export function inserterOf(model: Model): Inserter {
  return model.director.constraints.find(({ inserter }) => inserter)?.inserter ?? new GeneralInserter(model);
}

/** Inserts elements where they cost least. Where the inserter's word is not the whole score, it tries the places out. */
export class Placer {
  readonly inserter: Inserter;
  readonly isExact: boolean;
  /** What the last insertion cost in soft score. */
  cost = 0;
  /** The last insertion cost what the inserter said that it would. */
  wasAsOffered = false;
  /** After `weigh`: how much more the best place with another owner would cost. */
  regret = 0;
  /** Take the first place that keeps the hard score, rather than compare. */
  isFirstFit = false;
  /** Try the best place with each of several owners, since a user's rule may favour one that costs the inserter more. */
  comparesOwners = false;

  private readonly likely: Shortlist;
  private readonly wide: Shortlist;
  private readonly all: Shortlist;
  private readonly before = worstScore();
  private readonly best = worstScore();
  private readonly passedOwners: IndexSet;
  private isHasty = false;
  private runnerUpSoft = -Infinity;

  constructor(
    private readonly model: Model,
    private readonly random: Random,
    private readonly blinkRate = 0,
  ) {
    this.inserter = inserterOf(model);
    this.isExact = this.inserter.isExact && model.director.constraints.length === 1;
    this.likely = new Shortlist(
      this.isExact ? 1 : this.inserter.isExact ? EXACT_PLACES : LIKELY_PLACES,
      random,
      blinkRate,
    );
    this.wide = new Shortlist(LIKELY_PLACES, random);
    this.passedOwners = new IndexSet(model.lists.ownerCount);
    this.all = new Shortlist(ALL_PLACES, random);
  }

  /** False when the element stays unassigned. */
  insert(element: number): boolean {
    const { likely } = this;
    // It may have gone in as another's companion.
    if (this.model.lists.ownerOf[element] !== NONE) {
      this.cost = 0;
      return true;
    }
    if (!this.isExact) return this.insertByTrial(element);
    this.model.director.score();
    likely.clear();
    this.inserter.offer(element, likely, false);
    if (likely.size === 0) return false;
    this.cost = likely.placements[0].cost;
    this.place(element, likely.placements[0]);
    return true;
  }

  /** Works out `regret` for an element, and leaves it unassigned. */
  weigh(element: number): void {
    this.begin();
    this.tryOut(element, "everywhere", LIKELY_PLACES);
    this.regret = this.best.hard < this.before.hard ? -Infinity : this.best.soft - this.runnerUpSoft;
  }

  private insertByTrial(element: number): boolean {
    const { before, best, model } = this;
    const trials = this.isFirstFit ? 1 : this.comparesOwners ? COMPARED_OWNERS : this.inserter.trialCount;
    this.begin();
    // Only a recreate blinks. A construction has one chance, and tries all.
    this.isHasty = this.inserter.isExact && this.blinkRate > 0 && this.random.chance(HASTE_RATE);
    let choice = this.tryOut(element, "likely", trials);
    if (best.hard < before.hard) choice = this.tryOut(element, "everywhere", trials) ?? choice;
    const isRefused = this.inserter.isExact && choice !== undefined && best.hard < before.hard;
    if (isRefused || this.comparesOwners || this.doubtsOffer())
      choice = this.tryOut(element, "unlikely", Infinity) ?? choice;
    if (this.wasAsOffered) {
      this.cost = before.soft - best.soft;
      return true;
    }
    if (choice === undefined && !model.allowsUnassigned)
      choice = this.all.size > 0 ? this.all.placements[0] : undefined;
    if (choice === undefined || (model.allowsUnassigned && compareScores(best, before) < 0)) return false;
    this.place(element, choice);
    this.cost = before.soft - best.soft;
    return true;
  }

  private doubtsOffer(): boolean {
    return !this.wasAsOffered && !this.isFirstFit && !!this.inserter.offerUnlikely && this.random.chance(DOUBT_RATE);
  }

  private offerUnlikely(element: number, shortlist: Shortlist): void {
    const { lists, ownership } = this.model;
    this.inserter.offerUnlikely?.(element, shortlist);
    if (!this.inserter.isExact) return;
    // A new route is seldom among the cheapest places, but may be what a rule asks for.
    const empty = lists.lengths.findIndex((length, owner) => length === 0 && ownership.allows(element, owner));
    if (empty >= 0) shortlist.offer(0, empty, 0);
  }

  private begin(): void {
    copyScore(this.model.director.score(), this.before);
    this.best.hard = -Infinity;
    this.best.soft = -Infinity;
    this.passedOwners.clear();
    this.runnerUpSoft = -Infinity;
    this.wasAsOffered = false;
  }

  /**
   * The placement that beats `best`, if one does. It stops once `trials` places have kept the hard score.
   * It leaves the element unassigned, unless it sets `wasAsOffered`.
   */
  private tryOut(element: number, reach: Reach, trials: number): Placement | undefined {
    const { inserter, before } = this;
    const { director, lists } = this.model;
    director.score();
    const shortlist =
      reach === "everywhere" ? this.all : reach === "unlikely" || this.comparesOwners ? this.wide : this.likely;
    shortlist.clear();
    if (reach === "unlikely") this.offerUnlikely(element, shortlist);
    else inserter.offer(element, shortlist, reach === "everywhere");
    let choice: Placement | undefined;
    for (let index = 0, left = trials; index < shortlist.size && left > 0; index++) {
      const placement = shortlist.placements[index];
      if (this.passedOwners.has(placement.owner) || !inserter.admits(element, placement)) continue;
      this.place(element, placement);
      const score = director.score();
      if (this.rank(score, placement, choice)) choice = placement;
      // Where the inserter foresaw the whole cost, the dearer places behind this one cannot do better.
      const isAsOffered =
        !this.comparesOwners &&
        (reach === "likely" || this.isHasty) &&
        score.hard >= before.hard &&
        Math.abs(before.soft - score.soft - placement.cost) < 1e-6;
      this.wasAsOffered =
        isAsOffered && choice === placement && (score.hard > before.hard || !this.model.allowsUnassigned);
      if (this.wasAsOffered) break;
      if (score.hard >= before.hard) left = isAsOffered ? 0 : left - 1;
      if (this.comparesOwners || (this.isHasty && score.hard < before.hard)) this.passedOwners.add(placement.owner);
      if (placement.companion !== NONE) lists.unassign(placement.companion);
      lists.unassign(element);
    }
    return choice;
  }

  /** True when the score is the best so far. */
  private rank(score: Score, placement: Placement, leader: Placement | undefined): boolean {
    const { best } = this;
    const leads = compareScores(score, best) > 0;
    if (leader !== undefined && leader.owner !== placement.owner && score.hard === best.hard) {
      this.runnerUpSoft = Math.max(this.runnerUpSoft, leads ? best.soft : score.soft);
    }
    if (leads) copyScore(score, best);
    return leads;
  }

  private place(element: number, { owner, position, companion, companionPosition }: Placement): void {
    const { lists } = this.model;
    lists.insert(owner, position, element);
    if (companion !== NONE) lists.insert(owner, companionPosition, companion);
  }
}
