// Both the kernel and its host compile this file, so it keeps to what TypeScript and AssemblyScript share.

/** A time or limit this high is none. It is finite, so that the difference of two such is 0. */
export const NEVER = 1e18;
/** Sums of fractions may pass a limit that they meet by a hair. */
export const TOLERANCE = 1e-7;
/** How many kinds of load fit in one vector. */
export const LOAD_LANES = 4;
export const MOST_BREAKS = 20;
/** A route that needs more rests, or whose rides take more rounds to settle, is refused. */
export const MOST_RESTS = 1000;
export const MOST_ROUNDS = 100;

// Where legs come from.
export const PLANE = 0;
export const GLOBE = 1;
export const TABLE = 2;
/** Each leg is asked of the host. */
export const HOST = 3;

// What a node is. From `RELOAD` on, a trip ends there.
export const VISIT = 0;
export const PICKUP = 1;
export const DELIVERY = 2;
/** A delivery whose pickup has been driven. It moves alone, within its route. */
export const ON_BOARD = 3;
export const RELOAD = 4;
export const TERMINAL = 5;

// Kinds of relation. Up to `IN_ORDER`, the members share a vehicle.
export const SAME_VEHICLE = 0;
export const IN_ORDER = 1;
export const DIFFERENT_VEHICLES = 2;
export const ONE_OF = 3;

// What a user's charge for a route depends on: which kinds of stops it has, how many of each, or also their order.
export const BY_PRESENCE = 0;
export const BY_COUNTS = 1;
export const BY_ORDER = 2;

// What a problem makes use of. The kernel runs no code for the rest.
/** Some rule or cost depends on the clock, or on more than a route's load and distance. */
export const TIMES = 1 << 0;
export const WINDOWS = 1 << 1;
export const SEVERAL_WINDOWS = 1 << 2;
export const SETUPS = 1 << 3;
export const RELEASES = 1 << 4;
export const LATENESS = 1 << 5;
export const BREAKS = 1 << 6;
/** A route's duration is paid for, limited or balanced. */
export const DURATIONS = 1 << 7;
/** Driving time is paid for or distance is limited, or there is one of the rare terms below. */
export const METERS = 1 << 8;
export const SHIPMENTS = 1 << 9;
export const RELOADS = 1 << 10;
/** The whole-number sums of a route's deliveries do not settle whether it can carry them. */
export const LOAD_PROFILES = 1 << 11;
export const PRIZES = 1 << 12;
export const FIXED_COSTS = 1 << 13;
export const BALANCE = 1 << 14;
/** Some rule is beyond the labels, and routes are timed stop by stop. */
export const TIMELINE = 1 << 15;
export const RIDES = 1 << 16;
export const BREAK_LOADS = 1 << 17;
export const FINISH = 1 << 18;
export const OVERTIME = 1 << 19;
export const EMPTY_ENDS = 1 << 20;
export const RELATIONS = 1 << 21;
/** Moving a visit to another vehicle has a price. */
export const FEES = 1 << 22;
/** Nearly all the work is rides that are short beside the day, which calls for other steps. */
export const DIAL_A_RIDE = 1 << 23;
/** Driving is limited, or work is paid for. */
export const EFFORT = 1 << 24;
/** In dial-a-ride, the clock has no price, and only windows and rides bind it. */
export const FREE_TIME = 1 << 25;
/** What the scan and the pricing of an edit pass over with one test. */
export const RARE_TERMS = EFFORT | FEES | OVERTIME | FINISH;
/** With any of these, the earliest and latest time of each stop are only bounds, and labels or the timeline time a route. */
export const LABELS = RELEASES | LATENESS | BREAKS | DURATIONS | TIMELINE;
/** Without these no route waits for a stop, and its stops need no earliest and latest times. */
export const SCHEDULES = WINDOWS | RELEASES;
