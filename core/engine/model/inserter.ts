import type { IndexSet } from "../variables/index-set.ts";
import type { Placement, Shortlist } from "../variables/shortlist.ts";

export const RANDOM_ORDER_WEIGHT = 4;

export interface InsertionOrder {
  /** How often to choose it, beside the random order and the others. */
  weight: number;
  keys: Float64Array;
}

/**
 * Answers the inner question of construction and of ruin and recreate: where would this element cost least?
 * Only `offer` has to be written. The rest suits elements that stand alone, and costs that are only estimates.
 */
export abstract class Inserter {
  /** The costs that it offers are its constraint's whole change of soft score, at places that break no rule. */
  readonly isExact: boolean = false;
  /** Where the costs are not the whole score, how many of the best placements are worth trying out. */
  readonly trialCount: number = 3;
  /** No insertion lowers the cost, so a recreate that is already too dear can be given up. */
  readonly costsOnlyRise: boolean = false;
  /** Whether savings construct better than insertion does. */
  readonly suitsSavings: boolean = true;

  constructor(
    /** The elements from this index on are only ever inserted as companions (a reload, say). */
    readonly wantedCount: number,
    /** Orders worth inserting in, besides a random one: lowest key first. */
    readonly orders: readonly InsertionOrder[],
  ) {}

  /** Lists the likely places for an element, or every place when `everywhere` is set. The score must be fresh. */
  abstract offer(element: number, shortlist: Shortlist, everywhere: boolean): void;

  /** For an inserter that only guesses at the costs: places that it thinks little of, in case it guesses wrong. */
  offerUnlikely?(element: number, shortlist: Shortlist): void;

  /** A last test, for an inserter that finds it too costly to make for every offer. */
  admits(_element: number, _placement: Placement): boolean {
    return true;
  }

  /** Takes out what cannot stay in the touched lists without the removed elements, and adds it to those. */
  afterRuin(_removed: IndexSet): void {}

  /** Removes elements until no list breaks a rule. A starting plan passes through here, and so does a constructed one. */
  mend(): void {}

  /** Whether leaving the element out is a hard penalty that some plan might avoid. */
  isRequired(_element: number): boolean {
    return true;
  }

  /** What a typical small change of the plan costs: the unit of temperatures. 0 when it cannot tell. */
  costScale(): number {
    return 0;
  }
}
