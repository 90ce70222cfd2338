import { seed } from "../../../kernel/random";
import { run } from "../calendar";
import { changeCostOf, totalCost, totalMiss } from "../cost";
import { drawLimit, isTaken } from "../metropolis";
import { SORTS_APART, TRACES_APART } from "../parameters";
import { NOISE, record } from "../record";
import { schedule } from "../schedule";
import { Operation, shop } from "../shop";
import { sortByTime } from "../sort";
import { endOf, updateEnds } from "../times";
import { critical, noteOuterFlows, traceFlows } from "./critical";
import { draft } from "./draft";
import { chooseMoves, drawMove } from "./moves";
import { prepareTrials, trial, tryDraft } from "./trial";
import { narrow, openAll, widen, window } from "./window";

/** The effort at which the flows are traced again, and the order sorted. */
let nextTrace: f64 = 0;
let nextSort: f64 = 0;
let isTracingTies = false;

/** The schedule must have been rebuilt. */
export function beginWalk(randomSeed: u32, forTies: bool): void {
  if (!critical.operations) {
    critical.operations = new StaticArray<Operation>(shop.operations.length);
    draft.prepare();
    chooseMoves();
    prepareTrials();
  }
  seed(randomSeed);
  openAll();
  record.currentCost = totalCost() + totalChangeCost();
  record.currentMiss = totalMiss();
  isTracingTies = forTies;
  trial.effort = 0;
  nextSort = 0;
  trace();
}

/** Drafts a move and times it. If that gives true, the move must be taken or undone. */
export function tryMove(limit: f64): bool {
  if (!drawMove()) {
    draft.clear();
    return false;
  }
  if (tryDraft(record.currentMiss > 0 ? Infinity : limit)) return true;
  draft.undo();
  return false;
}

export function takeMove(): void {
  draft.commit();
  record.currentCost += trial.cost;
  if (trial.miss !== 0) record.currentMiss = totalMiss();
  if (trial.effort >= nextTrace) trace();
}

/** Simulated annealing. Returns the number of steps made: fewer than asked once it has timed `mostEffort` operations. */
export function anneal(randomSeed: u32, steps: i32, mostEffort: f64, temperature: f64): i32 {
  beginWalk(randomSeed, false);
  const made = takeSteps(steps, mostEffort, temperature, true);
  record.consider();
  return made;
}

/** The same on `size` ranks from `first` on. Costs are then estimates, so it keeps no best schedule. */
export function annealWindow(
  randomSeed: u32,
  steps: i32,
  mostEffort: f64,
  temperature: f64,
  first: i32,
  size: i32,
): i32 {
  beginWalk(randomSeed, false);
  narrow(first, size);
  noteOuterFlows(true);
  nextSort = Infinity;
  trace();
  const made = takeSteps(steps, mostEffort, temperature, false);
  noteOuterFlows(false);
  widen();
  updateEnds(schedule.order, 0);
  record.currentCost = totalCost() + totalChangeCost();
  record.currentMiss = totalMiss();
  return made;
}

function takeSteps(steps: i32, mostEffort: f64, temperature: f64, keepsBest: bool): i32 {
  let made = 0;
  for (; made < steps && trial.effort < mostEffort; made++) {
    const limit = NOISE * abs(record.currentCost) + drawLimit(temperature);
    if (!tryMove(limit)) continue;
    if (!isTaken(trial.miss, trial.cost, limit)) {
      draft.undo();
      continue;
    }
    // The machines' arrays still hold the schedule that is being left.
    if (keepsBest && (trial.miss > 0 || trial.cost > 0)) record.consider();
    takeMove();
  }
  return made;
}

/** Stale flows only guide less well: each move that is taken has been timed in full. */
function trace(): void {
  if (trial.effort >= nextSort) {
    sortByTime(true, shop.groups[shop.groups.length - 1].lastMember().end);
    nextSort = trial.effort + SORTS_APART * shop.operations.length;
  }
  traceFlows(isTracingTies);
  nextTrace = trial.effort + TRACES_APART * (window.end - window.first);
}

/** It brings each operation's share up to date. */
function totalChangeCost(): f64 {
  let total: f64 = 0;
  for (let at = 0; shop.pricesChanges && at < shop.operations.length; at++) {
    const operation = shop.operations[at];
    endOf(operation);
    operation.details.changeCost = changeCostOf(operation.details, operation.machine, run.start);
    total += operation.details.changeCost;
  }
  return total;
}
