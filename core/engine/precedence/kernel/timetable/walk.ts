// The searches on the timetable. The cursor sweeps over the order, and a few moves are tried at each position. Between
// two sweeps come some justifications.
import { below, chance, fraction, seed } from "../../../kernel/random";
import { drawLimit, isTaken } from "../metropolis";
import * as tuned from "../parameters";
import { compare, NOISE, record } from "../record";
import { shop } from "../shop";
import { decode } from "./decoder";
import { listTimetable, noteBestTimes } from "./exchange";
import { packBackwards } from "./justify";
import { drawMove } from "./moves";
import { sortByKeys, sortByStarts } from "./order";
import { clearTimetable } from "./place";
import { price, sharedCost } from "./price";
import { timetable } from "./task";
import { advanceCursor, beginTrial, beginWholeTrial, keepTrial, putCursorAt, trial, undoTrial } from "./trial";

/** The cost of the groups of several tasks: as the walk stands, and as the trial does. */
let shared: f64 = 0;
let trialShared: f64 = 0;
/** The chance that a step before a sweep is another justification. */
let justifyRate: f32 = 0;

/** The timetable must hold a schedule, and an order that suits it. */
export function beginWalk(randomSeed: u32, cursor: i32, justifications: f64): void {
  seed(randomSeed);
  timetable.fillsGaps = true;
  justifyRate = f32(justifications / (1 + justifications));
  record.currentCost = shared = sharedCost();
  record.currentMiss = 0;
  for (let at = 0; at < timetable.tasks.length; at++) {
    const task = timetable.tasks[at];
    price(task);
    record.currentCost += task.cost;
    record.currentMiss += task.miss;
  }
  trial.effort = 0;
  putCursorAt(cursor);
}

/** Makes a trial. If that gives true, it must be taken or undone. `limit` is the most that it may cost. */
export function tryStep(mostMiss: f64, limit: f64): bool {
  const count = timetable.order.length;
  let isMade: bool;
  if (trial.cursor === 0 && chance(justifyRate)) isMade = justify(mostMiss);
  else {
    while (trial.cursor < count && (!chance(tuned.STAY_AT_POSITION_RATE) || isInsideBlock())) advanceCursor();
    if (trial.cursor === count) isMade = beginSweep(mostMiss);
    else {
      beginTrial();
      isMade =
        drawMove(trial.cursor) &&
        decode(mostMiss, limit + (tuned.ABORT_MARGIN * timetable.meanDuration) / shop.timePerCost);
    }
  }
  trial.effort += STEP_EFFORT;
  if (isMade) trialShared = sharedCost();
  else undoTrial();
  return isMade;
}

/** Drawing a move takes about as long as placing this many tasks. */
const STEP_EFFORT = 4;

export function addedCost(): f64 {
  return trial.cost + trialShared - shared;
}

export function takeStep(): void {
  record.currentCost += addedCost();
  record.currentMiss = max(0, record.currentMiss + trial.miss);
  if (compare(record.currentMiss + 1, 1) === 0) record.currentMiss = 0;
  shared = trialShared;
  keepTrial();
  if (!record.beatsIt) return;
  listTimetable();
  record.consider();
  noteBestTimes();
}

/** Simulated annealing. Returns the number of steps made: fewer than asked once it has timed `mostEffort` tasks. */
export function annealTimetable(
  randomSeed: u32,
  steps: i32,
  mostEffort: f64,
  temperature: f64,
  cursor: i32,
  justifications: f64,
): i32 {
  beginWalk(randomSeed, cursor, justifications);
  let made = 0;
  for (; made < steps && trial.effort < mostEffort; made++) {
    const limit = NOISE * abs(record.currentCost) + drawLimit(temperature);
    const isFeasible = record.currentMiss === 0;
    if (!tryStep(isFeasible ? NOISE : Infinity, isFeasible ? limit : Infinity)) continue;
    if (isTaken(trial.miss, addedCost() + trial.pull, limit)) takeStep();
    else undoTrial();
  }
  listTimetable();
  return made;
}

export function timetableCursor(): i32 {
  return trial.cursor;
}

/** A block moves as one, from its first task. */
function isInsideBlock(): bool {
  const task = timetable.order[trial.cursor];
  for (let link = task.predecessors; link; link = link.nextIn)
    if (link.isTight) return !chance(tuned.INSIDE_BLOCK_RATE);
  return false;
}

/** Moves have let the order stray from that of time. To restore it is a trial like any other. */
function beginSweep(mostMiss: f64): bool {
  beginWholeTrial();
  sortByStarts();
  return placeAll(mostMiss);
}

function justify(mostMiss: f64): bool {
  const order = timetable.order;
  beginWholeTrial();
  if (!timetable.isRegular) {
    if (!drawMove(below(order.length))) return false;
    if (chance(tuned.UNHOLD_RATE)) for (let at = 0; at < order.length; at++) order[at].hold = 0;
    if (!placeAll(Infinity)) return false;
  }
  for (let at = 0; at < order.length; at++) order[at].key = order[at].end;
  if (timetable.isRegular) {
    do order[below(order.length)].key += tuned.SHAKE * timetable.meanDuration * f64(2 * fraction() - 1);
    while (chance(tuned.SHAKE_MORE_RATE));
    if (chance(0.5)) sortByKeys(0, order.length);
  }
  packBackwards();
  return placeAll(mostMiss);
}

function placeAll(mostMiss: f64): bool {
  clearTimetable(true);
  trial.front = 0;
  return decode(mostMiss, Infinity);
}
