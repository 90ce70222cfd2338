// The tuned parameters of a single step. Those of the searches around the kernel are in phases/shop/parameters.ts.

// Simulated annealing on the lists. Each rate is the chance of one choice in drawing a move.
/** The operation is a critical one. */
export const CRITICAL_RATE: f32 = 0.7;
/** It goes to another machine, if it has one. */
export const REASSIGN_RATE: f32 = 0.5;
/** It trades places with another; and if so, their neighbours in their jobs do too. */
export const SWAP_RATE: f32 = 0.45;
export const JOB_SWAP_RATE: f32 = 0.15;
/** The rest of its job is dragged along in time. */
export const DRAG_RATE: f32 = 0.35;
/** On each side, a batch is cut off at the operation; or else its setups mark it out, within this reach. */
export const BATCH_CUT_RATE: f32 = 0.3;
export const BY_SETUPS_RATE: f32 = 0.7;
export const BATCH_REACH: i32 = 32;
/** A batch that no setups mark out ends after each operation. */
export const BATCH_END_RATE: f32 = 0.4;

// These differ by the shop. Where jobs pass several machines, a wide move upsets them all, and is rarely worth its time.
/** Its batch goes with it. */
export const BATCH_RATE: f32 = 0.08;
export const WIDE_BATCH_RATE: f32 = 0.45;
/** It passes some more operations. */
export const FURTHER_RATE: f32 = 0.3;
export const WIDE_FURTHER_RATE: f32 = 0.5;
/** It goes anywhere on the machine, within so many places. */
export const FARTHEST: i32 = 256;
export const FAR_RATE: f32 = 0.01;
export const WIDE_FAR_RATE: f32 = 0.1;
/** It goes on to where it adds least setup, among at most so many places. */
export const CHEAP_SETUP_RATE: f32 = 0.2;
export const WIDE_CHEAP_SETUP_RATE: f32 = 0.85;
export const GAPS_TRIED: i32 = 8;
export const WIDE_GAPS_TRIED: i32 = 24;

/** The flows are traced again, and the order sorted, after trials have timed so many times all operations. */
export const TRACES_APART: f64 = 8;
export const SORTS_APART: f64 = 32;

// Simulated annealing on the order of jobs
/** Two jobs trade places, rather than one being moved. */
export const JOB_TRADE_RATE: f32 = 0.55;
/** The moves that are tried before the cursor goes on. */
export const TRIES_AT_POSITION: i32 = 32;
/** What a time unit of a missed pin or deadline counts there, beside costs. */
export const PIN_WEIGHT: f64 = 1e6;
/** How much faster a plain line is placed than any other. */
export const LINE_SPEED: f64 = 16;

// Tabu search
/** What a move to another machine adds to the shop's work counts this much in its estimate. */
export const LOAD_WEIGHT: f64 = 0.01;

// The timetable
/** Another move is tried before the cursor goes on; and one is tried on a task in the middle of its block. */
export const STAY_AT_POSITION_RATE: f32 = 0.6;
export const INSIDE_BLOCK_RATE: f32 = 0.02;
/** The move only holds the task back: where waiting can lower the cost, and where it can only make room. */
export const HOLD_RATE: f32 = 0.2;
export const RARE_HOLD_RATE: f32 = 0.03;
/** It takes another machine; and if so, it keeps its place in the order, or else trades with a task there. */
export const MODE_RATE: f32 = 0.35;
export const STAY_RATE: f32 = 0.4;
export const TRADE_RATE: f32 = 0.5;
/** Two tasks trade places; a task takes along its batch; and that ends after each task. */
export const ORDER_SWAP_RATE: f32 = 0.3;
export const ORDER_BATCH_RATE: f32 = 0.15;
export const ORDER_BATCH_END_RATE: f32 = 0.3;
/** The rest of its job moves too: as a rule, and where jobs with costs of their own compete for resources. */
export const ORDER_JOB_RATE: f32 = 0.05;
export const NEEDY_JOB_RATE: f32 = 0.6;
/** A moved task takes whichever machine is done with it first. */
export const CHOOSE_RATE: f32 = 0.3;
/** Its rival need not be on its machine: if it needs resources, and if it does not. */
export const ANY_RIVAL_RATE: f32 = 0.4;
export const RARE_ANY_RIVAL_RATE: f32 = 0.05;
/** A rival on its machine is passed over for the next. Any other stands within this reach, unless it is a far one. */
export const NEXT_RIVAL_RATE: f32 = 0.4;
export const RIVAL_REACH: i32 = 30;
export const FAR_RIVAL_RATE: f32 = 0.1;
export const FAR_RIVAL_REACH: i32 = 1000;
/** A trial is given up once it has lost this much more than it may, in what a mean duration weighs in `timePerCost`. */
export const ABORT_MARGIN: f64 = 0.05;
/** Before a justification, a task's end is shaken by up to so many mean durations, and then another's. */
export const SHAKE: f64 = 4;
export const SHAKE_MORE_RATE: f32 = 0.5;
/** Where waiting can pay, a justification first lets everything start as early as it can. */
export const UNHOLD_RATE: f32 = 0.5;
/** A first order is mended by choosing among so many of its next tasks. */
export const LOOK_AHEAD: i32 = 64;
/** A task that waits too long overtakes in its first tries, is joined to its predecessor after some more, and is at last given up. */
export const MOST_OVERTAKINGS: i32 = 3;
export const RETRIES_BEFORE_JOINING: i32 = 5;
export const MOST_RETRIES: i32 = 1000;
export const MOST_RETRIES_IN_LISTS: i32 = 100;
