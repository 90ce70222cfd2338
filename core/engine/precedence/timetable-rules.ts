import type { Calendar } from "./calendar.ts";

/**
 * Rules under which the lists alone no longer settle the times. A model that has any plans its times too: see
 * timetable.ts. Whatever is missing for an element does not apply to it.
 */
export interface TimetableRules {
  resources: readonly ResourceRules[];
  elements: readonly ElementRules[];
  /** When the element, or its setup, can work with this owner, where that is not just when the owner does. */
  calendarOf(element: number, owner: number, ofSetup: boolean): Calendar | undefined;
}

export interface ResourceRules {
  /** Where it varies, it is never more. */
  capacity: number;
  /** Where it varies: periods without gaps, each with its capacity. */
  levels?: Calendar;
  /** An element that pauses does not hold it meanwhile. */
  isFreedInPauses: boolean;
}

export interface ElementRules {
  /** What it holds from its start to its end, and what its setup holds. */
  needs?: readonly Need[];
  setupNeeds?: readonly Need[];
  /** By successor: the most from this one's end to that one's start. */
  maxWaits?: ReadonlyMap<number, number>;
  /**
   * By successor: a share below 1. That may start once this one has done the share of its work, and must have the share
   * of its own work left when this one ends. The least wait applies to both.
   */
  overlaps?: ReadonlyMap<number, number>;
  /** Elements with the same number must have one owner. They all have the same candidates. */
  ownerGroup?: number;
  /** It leaves its owner set up for the family that came before it. */
  keepsFamily?: boolean;
  /** To start, or to end, sooner than this costs more than to wait. */
  wantedStart?: number;
  wantedEnd?: number;
}

export interface Need {
  resource: number;
  units: number;
}
