import type { IndexSet } from "../variables/index-set.ts";
import type { Random } from "../variables/random.ts";
import type { Placement, Shortlist } from "../variables/shortlist.ts";
import type { Walker } from "./walker.ts";

/** Answers the inner question of construction and of ruin and recreate: where would this element cost least? */
export interface Inserter {
  /** The costs that it offers are its constraint's whole change of soft score, at places that break no rule. */
  readonly isExact: boolean;
  /** Where the costs are not the whole score, how many of the best placements are worth trying out. */
  readonly trialCount: number;
  /** No insertion lowers the cost, so a recreate that is already too dear can be given up. */
  readonly costsOnlyRise: boolean;
  /** The elements from this index on are only ever inserted as companions (a reload, say). */
  readonly wantedCount: number;
  /** Whether savings construct better than insertion does. By default they do. */
  readonly suitsSavings?: boolean;
  /** How many elements a ruin should remove on average. */
  readonly ruinSize?: number;
  /** Orders worth inserting in, besides a random one: lowest key first. */
  readonly orders: readonly InsertionOrder[];
  /** Lists the likely places for an element, or every place when `everywhere` is set. The score must be fresh. */
  offer(element: number, shortlist: Shortlist, everywhere: boolean): void;
  /** A last test, for an inserter that finds it too costly to make for every offer. */
  admits?(element: number, placement: Placement): boolean;
  /** Told of each insertion, so that the next `offer` needs no fresh score. */
  placed?(element: number, placement: Placement): void;
  /** Called between ruin and recreate. It may remove more, and may draw how this recreate is to go. */
  afterRuin?(ruin: Ruin, random: Random, progress: number): void;
  /** Called after a recreate, to tidy the lists that it touched. Returns what to add to the move's `bonus`. */
  afterRecreate?(): number;
  /** Removes elements until no list breaks a rule. A starting plan passes through here, and so does a constructed one. */
  mend?(): void;
  /** Whether leaving the element out is a hard penalty that some plan might avoid. By default it is. */
  isRequired?(element: number): boolean;
  /** What a typical small change of the plan costs: the unit of temperatures. */
  costScale?(): number;
  /** A faster way to anneal by ruin and recreate, where this constraint is the whole score and the problem suits it. */
  walker?(): Walker | undefined;
}

export const RANDOM_ORDER_WEIGHT = 4;

export interface InsertionOrder {
  /** How often to choose it, beside the random order and the others. */
  weight: number;
  keys: Float64Array;
}

/** What a ruin has done. */
export interface Ruin {
  /** The elements that the recreate will insert. */
  readonly removed: IndexSet;
  /** How many of those were unassigned to begin with. */
  readonly recalledCount: number;
  readonly owners: IndexSet;
  /** For each of those owners, the position from which elements were removed. */
  readonly cuts: Int32Array;
}
