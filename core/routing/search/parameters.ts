// The tuned parameters of the routing search, around the kernel. Those of a single step are in kernel/parameters.ts.
import type { CoolingParameters } from "../../engine/search/cooling.ts";

/** The longest string of stops that a ruin removes from one route. Around a window, more has to move before anything fits. */
export const LONGEST_STRING = 10;
export const LONGEST_STRING_WITH_WINDOWS = 12;

/** Windows are narrow if they leave less than this share of the day. Up to the second share of visits, they change nothing here. */
export const NARROW_WINDOW = 0.7;
export const FEW_WINDOWS = 0.1;

/** How visits are ranked as neighbours, beside the drive between them. */
export const NEARNESS = {
  /** For each time unit between the end of one's windows and the start of the other's, and between their middles. */
  gap: 0.1,
  shift: 0.05,
  /** Two that no vehicle can serve both count as this much further apart. */
  strangers: 2,
};

/**
 * How many places the timeline prices for a visit. Traffic and rests add about the same to all, so the scan's first is
 * seldom beaten. The scan knows nothing of promised times. A small problem gets the last, divided among its visits.
 */
export const PATIENCE = { delays: 1, promises: 6, otherwise: 24, inAll: 400 };

/** Cooler than the engine's own, as the bonuses below already shake a hot plan. */
export const COOLING: CoolingParameters = { hot: 1, cold: 0.04 };
/** With many windows the cost scale is raised by the stops of a route over this, within these bounds. */
export const WINDOW_HEAT = { stops: 6, least: 2.2, most: 6 };
/** A route's fixed cost counts in the cost scale up to this many times its travel. */
export const FIXED_COST_HEAT = 4;
/** A shipment changes its route in two places, and so takes more heat to move. */
export const SHIPMENT_HEAT = 2.2;
/**
 * Dial-a-ride: more than the first share of stops belong to rides that last at most the second share of the time
 * over which their windows lie. Vehicles are then often empty, and a plan changes by trading a few rides among many of them, which also needs a colder end.
 */
export const RIDES = { share: 0.8, longest: 0.15, longestString: 2, heat: 0.6, cooling: { hot: 2, cold: 0.03 } };

/**
 * A day of rides falls into stretches that hardly bear on each other, and one cooling seldom gets them all right. So with
 * at least so many steps for each visit, it gets only a share, and the rest goes to trying slices of so many stops again.
 */
export const SLICES = { leastSteps: 1000, coolingShare: 0.3, stops: 48 };

/**
 * The bonus for an empty route, which gathers room in few routes: in temperatures for each stop of a mean route, and
 * in its fixed cost. It has faded out by the given progress.
 */
export const PACKING = 2.5;
/** Where there are many windows, full routes leave no way to keep them. */
export const PACKING_WITH_WINDOWS = 0.5;
export const FIXED_PACKING = 0.7;
/** A fixed cost counts there up to this many cost scales for each stop, or a huge one would drown all else. */
export const MOST_FIXED_COST = 1.5;
export const PACKING_PROGRESS = 0.85;
/**
 * Where more than this share of visits has narrow windows, and a vehicle holds more visits than this, time sets the number of routes, not load.
 * Greedy insertion then opens too few. So each route earns this many temperatures, until the given progress.
 */
export const MOSTLY_WINDOWS = 0.5;
export const ROOMY_VEHICLE = 20;
export const ROUTE_BONUS = 5;
export const ROUTE_BONUS_PROGRESS = 0.7;

/**
 * A hot search sheds optional visits, and a whole route of them, once gone, does not grow back one at a time. So at
 * first prizes count for this much more than they are. The premium has faded out by this progress.
 */
export const PRIZE_PREMIUM = 0.5;
export const PREMIUM_PROGRESS = 0.7;

/** What each absence of a required visit counts, in cost scales. After this progress the score alone decides who is left out. */
export const ABSENCE_VALUE = 0.5;
export const ABSENCE_PROGRESS = 0.6;

/** The most steps in one walk for each visit that it works on, so that a small part of a plan still cools gradually. */
export const STEPS_PER_VISIT = 16;
/** A large plan sets a record with every other step as it cools. One by less than this many cost scales is not worth a stop. */
export const LEAST_RECORD = 0.02;

/** About how many steps one core makes in a second: without times, with them, and where labels time the routes. */
export const NOMINAL_SPEED = { untimed: 600_000, timed: 300_000, labelled: 100_000 };

// The population. All steps here are counted for each visit.
/** With fewer, one long cooling does better than several short ones. */
export const AMPLE_STEPS = 14_000;
/** Several chains make several plans anyway, so they keep a population on less, unless the map has room for this many. */
export const LEAST_STEPS_TOGETHER = 2000;
export const ENOUGH_TERRITORIES = 4;
/** The population grows with the square root of the steps of all chains, in units of this. */
export const STEPS_PER_MEMBER = 2000;
export const SMALLEST_POPULATION = 4;
export const LARGEST_POPULATION = 32;
/** The share of the budget that goes to the first members. A chain that makes only one gives it more, up to these. */
export const FOUNDING_SHARE = 0.45;
export const LONE_FOUNDER_STEPS = 5000;
export const LONE_FOUNDER_SHARE = 0.75;
/** A child is annealed from this point of the cooling on, for so many steps for each visit that needs work. */
export const CHILD_PROGRESS = 0.35;
export const CHILD_STEPS = 320;
/** Until here, a run is either too hot to be good or still where it started. */
export const SETTLED_PROGRESS = 0.6;
/** By the end, the better members are this much more often the first parent. */
export const LAST_BIAS = 3;

/**
 * A walk that hears a user's rules ends once it has looked up routes with so many stops in all, as asking takes long. With
 * at least so many stops for each kind that the rules tell apart, the answers are mostly remembered.
 */
export const HEARING_EFFORT = { asked: 100_000, remembered: 1_000_000, stopsPerKind: 4 };
