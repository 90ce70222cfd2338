// The tuned parameters of one step of ruin and recreate. Those of the cooling and the population are the host's.

/** Ruins stay around one visit for some steps, while its routes are in the processor's cache. */
export const NEW_CENTRE_RATE: f32 = 0.05;
export const CENTRE_NEIGHBOURS = 16;
/** The share of steps that try to bring in a required visit that is left out. */
export const ABSENTEE_RATE: f32 = 0.6;
/** The same for one that no vehicle can serve alone: a detour through another stop may yet be quicker. */
export const HOPELESS_RATE: f32 = 0.03;

/** A ruin removes up to about this many strings of the longest length. Of shorter routes it ruins more. */
export const MOST_STRINGS: f32 = 2.6;
export const MOST_STRINGS_OF_RIDES: f32 = 5;
/** How often a string spares a run in its middle, and that run's mean length. */
export const SPLIT_STRING_RATE: f32 = 0.6;
export const MEAN_SPARED: f32 = 33;
/** A route this long may lose a second string where it comes by again, and is scanned only beside a few nearest visits. */
export const LONG_ROUTE = 150;
export const NEAREST_ON_LONG_ROUTE = 8;
/** How many visits that are left out get another chance in one step. */
export const MOST_RECALLS = 12;
/** How often a ruin takes out the reloads that its routes can now do without. */
export const TRIP_MERGE_RATE: f32 = 0.5;

/** How often, between ruin and recreate, two routes swap tails, a route is split, or two vehicles trade routes. */
export const TAIL_SWAP_RATE: f32 = 0.3;
export const SPLIT_ROUTE_RATE: f32 = 0.01;
export const TRADE_RATE: f32 = 0.03;
/** Single shipments seldom move far, so whole tails have to. */
export const SHIPMENT_TAIL_SWAP_RATE: f32 = 0.7;
/** In dial-a-ride, the share of those swaps that are made where both vehicles are empty, with the best of so many routes nearby. */
export const EMPTY_SWAP_RATE: f32 = 0.8;
export const EMPTY_SWAP_TRIES = 3;
/** The share of splits that are made where the route passes closest by its depot, rather than at the cut. */
export const DEPOT_SPLIT_RATE: f32 = 0.8;
/** After a swap of tails, a route may shed this many visits to keep its limits, and this many to be on time. */
export const MOST_SHED = 12;
export const MOST_LATE_SHED = 2;
/** How often, after a recreate, its routes are offered to unused vehicles, and to how many kinds of those. */
export const REVIEW_RATE: f32 = 0.01;
export const KINDS_REVIEWED = 6;
/** How often a recreate begins by inserting several visits as one chain. */
export const CHAIN_RATE: f32 = 0.02;

/** The routes of this many nearest visits are tried, or twice as many with windows, which rule most places out. */
export const NEAREST = 10;
/** And of this many more, where those offer nothing cheaper than a route of its own. */
export const WIDER = 16;
/** An insertion tries to open a route with at most this many kinds of vehicle. */
export const KINDS_TRIED = 24;
/**
 * While a step may bring a visit in, one with no place nearby is tried in all routes; in a larger fleet than this, only
 * now and then. In other steps, only in a smaller fleet, and at this rate.
 */
export const SMALL_FLEET = 100;
export const FAR_LOOK_RATE: f32 = 0.1;
/** The share of places that a recreate passes over, so that it does not always repeat itself. */
export const BLINK_RATE: f32 = 0.01;
/** How often a recreate overrates prizes or underrates fixed costs, so that a cluster or a route can get started. */
export const BOLD_RATE: f32 = 0.3;
/** How often a ruin also takes out the visits that must share a vehicle with those it has removed. */
export const KIN_RATE: f32 = 0.3;
/** The share of steps that hear a user's charges from the start, and so can find what only those reward. */
export const GUIDED_RATE: f32 = 0.15;

/** The timeline drives about this many stops in search of cheaper legs for breaks, and so many times more for legal ones. */
export const BREAK_EFFORT = 400;
export const RESCUE_EFFORT = 3;
/** It gives up on a visit that has failed at this many places beyond its patience. A shipment gets so many times both. */
export const MOST_REFUSALS = 6;
export const SHIPMENT_PATIENCE = 8;
/** From this many stops on, the scan counts on a route's delays staying as they are. */
export const LONG_DAY = 12;
