// The tuned parameters of the shop searches, around the kernel. Those of a single step are in precedence/kernel/parameters.ts.
import type { CoolingParameters } from "../../search/cooling.ts";

// Tabu search, for the makespan alone
/** About how long a step takes for each element, in seconds. */
export const TABU_TIME_PER_ELEMENT = 3e-9;
/** The pool grows with the root of the steps that the budget allows for each element, in units of `steps`. */
export const TABU_POOL = { least: 6, most: 24, steps: 150 };
/** A run ends once it has spent this share of the budget without a gain, over the pool's size squared, and within the bounds below. */
export const PATIENCE_SHARE = 0.2;
export const LEAST_PATIENCE_PER_ELEMENT = 7;
export const MOST_PATIENCE = 200_000;
/** A step passes over all elements. A walk passes over about this many, which takes some milliseconds. */
export const TABU_EFFORT = 5e6;
export const SHORTEST_TABU_WALK = 100;
/** The first run starts from the constructed schedule. It has this share of the budget, in which an easy shop is solved. */
export const OPENING_SHARE = 0.02;

// The sweeps that fill the tabu search's pool
/** In mean durations. */
export const SWEEP_COOLING: CoolingParameters = { hot: 0.3, cold: 0.05 };
/** A cooling that takes over half the budget must do the last of the work itself, as the tabu search will not. */
export const LONE_SWEEP_COOLING: CoolingParameters = { hot: 0.2, cold: 0.01 };
/** Their share of the budget for each element, split among the pool's members. It grows where the budget allows fewer tabu steps for each than this. */
export const SWEEP_SHARE_PER_ELEMENT = 2.4e-4;
export const AMPLE_TABU_STEPS = 2000;
export const MOST_SWEEP_SHARE = 0.93;
/** A sweep there and back takes about as long as this many tabu steps, and counts as that many. */
export const STEPS_PER_SWEEP = 40;
/** The elements that one walk sweeps over, but at least so many times. */
export const SWEEP_EFFORT = 2e5;
export const FEWEST_SWEEPS = 6;

// Simulated annealing, for any other objective. Temperatures are in cost scales.
export const LIST_COOLING: CoolingParameters = { hot: 1.1, cold: 0.02 };
/**
 * Where few jobs are late, a delay costs less than the model's cost scale says. So that is multiplied by the root of the best
 * schedule's avoidable cost for each element, over this share of the scale, and within these bounds.
 */
export const PRESSURE = { usual: 0.1, least: 0.25, most: 2 };
/** What it is multiplied by where no job has a cost of its own. */
export const PRESSURE_WITHOUT_JOBS = 0.7;
/** After the order of jobs is settled, the lists are only polished. */
export const POLISH_COOLING: CoolingParameters = { hot: 0.05, cold: 0.01 };
/** These are multiplied by the root of the number of elements in a job. */
export const JOB_ORDER_COOLING: CoolingParameters = { hot: 0.3, cold: 0.03 };
/** A shop is a production line if placing whole jobs one behind the other lengthens its first schedule by no more than this. */
export const LINE_STRETCH = 1.15;
/** On a line, the share of the budget that goes to the order of jobs. */
export const JOB_ORDER_SHARE = 0.9;
/** Where changes have a price, a mended starting plan may beat any new one. So much of the budget at each end is only polish. */
export const MENDING_SHARE = 0.2;
/** A walk ends after it has timed this many elements, or so many times all of them, or after this many steps. */
export const ANNEALING_EFFORT = 500_000;
export const ANNEALING_PASSES = 50;
export const LONGEST_WALK = 1 << 16;
/** A cooling has at least so many walks, each at one temperature. */
export const WALKS_PER_RUN = 20;

// The windows of a huge shop
/** A window holds so many elements for each owner, and at least so many in all. Twice as many are timed. */
export const WINDOW = { perOwner: 15, least: 600 };
/** Windows are used where there is room for this many. */
export const FEWEST_WINDOWS = 5;
/** The steps for each element of a window, before it moves on by this share of its size. */
export const WINDOW_STEPS = 30;
export const WINDOW_ADVANCE = 0.618;

// The population of a small shop
/** The steps of a first member's cooling, for each element or job; and about how long a step takes, in seconds. */
export const LIST_RUN = { steps: 3000, fixedTime: 5e-7, timePerItem: 3e-9 };
export const JOB_ORDER_RUN = { steps: 15_000, fixedTime: 2e-7, timePerItem: 5e-9 };
/** Beyond this size, one long cooling keeps gaining for far longer, so those steps grow with the cube of the size. */
export const SMALL_SIZE = 100;
/** With time for fewer such coolings, one long cooling does better. The population is the root of their number. */
export const FEWEST_RUNS = 8;
export const LARGEST_POPULATION = 30;
/** A child takes each job whole from one parent this often. Otherwise its times lie between theirs. */
export const JOB_CROSSOVER_RATE = 0.7;
/** A child's cooling has this share of those steps, and begins at a point in this range. */
export const CHILD_LENGTH = 0.4;
export const CHILD_PROGRESS = { least: 0.25, most: 0.65 };

// The timetable
/** The shares of the budget for searching the lists without it: to probe, and then by how much its rules bind. */
export const RELAXED_SHARE = { probe: 0.06, slack: 0.8, mild: 0.5, severe: 0.3 };
/** The rules are slack if they add no more than this share to the cost, and mild if they stretch the ends by less than this. */
export const SLACK_COST = 0.02;
export const MILD_DELAY = 1.15;
/** What those shares are of, where the budget has no end. */
export const RELAXED_STEPS_PER_ELEMENT = 5000;
/** Its best plan is put into the timetable after so many steps for each element: sooner where a lack of gains may end the job. */
export const RELAXED_STEPS_PER_LOOK = { usual: 1000, endless: 50 };
/** The point of its cooling from which annealing on the timetable then goes. */
export const WARM_START = { slack: 0.7, binding: 0.2 };
/** Where jobs have costs of their own, and for the makespan alone. */
export const TIMETABLE_COOLING: CoolingParameters = { hot: 0.5, cold: 0.03 };
export const MAKESPAN_COOLING: CoolingParameters = { hot: 1.1, cold: 0.15 };
/** Longest waits make every move a large one. Where all elements have one, temperatures rise by this many times. */
export const TIED_HEAT = 6;
/** Before each sweep over the order, for each element; and the share of those where there are longest waits. */
export const JUSTIFICATIONS = { perElement: 0.02, withMaxWaits: 0.05 };
/** Most moves leave the makespan as it is. So annealing also lowers the mean end of all work, with this weight beside it. */
export const PULL = 3;
/** A walk ends after it has placed this many elements, or so many times all of them. */
export const TIMETABLE_EFFORT = { least: 100_000, passes: 30 };

// A no-wait line
/** In mean losses of a random move. */
export const NO_WAIT_COOLING: CoolingParameters = { hot: 0.05, cold: 0.01 };
/** In two of three moves, one of the two stretches has at most so many jobs. */
export const SHORT_STRETCH = 3;
export const NO_WAIT_MOVES_PER_STEP = 32;

// The last descent, among schedules of equal cost
/** It ends after this many steps for each element without a gain, or once it has timed so many elements. */
export const TIDY_PATIENCE = 60;
export const TIDY_EFFORT = 2e6;
/** A search that meets its lower bound has time to spare. */
export const TIDY_EFFORT_AT_BOUND = 6e6;
/** To place an element in a timetable takes about as long as to time so many in lists. */
export const PLACING_EFFORT = 10;
