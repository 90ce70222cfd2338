import { compare, compareMiss, NOISE, record } from "../record";
import { shop } from "../shop";
import { listTimetable } from "./exchange";
import { completionOf, makespan } from "./price";
import { timetable } from "./task";
import { trial, undoTrial } from "./trial";
import { addedCost, beginWalk, takeStep, tryStep } from "./walk";

/** As ../annealing/tidy.ts does for lists. */
export function tidyTimetable(randomSeed: u32, patience: i32, mostEffort: f64): void {
  beginWalk(randomSeed, 0, 1);
  let tardiness = totalTardiness();
  let span = makespan();
  for (let left = patience; left > 0 && trial.effort < mostEffort; left--) {
    const cost = record.currentCost;
    if (!tryStep(NOISE, Infinity)) continue;
    let verdict = compareMiss(trial.miss) || compare(cost + addedCost(), cost);
    verdict = verdict || compare(totalTardiness(), tardiness) || compare(makespan(), span) || compareSums(span);
    if (verdict > 0) undoTrial();
    else {
      takeStep();
      tardiness = totalTardiness();
      span = makespan();
      if (verdict < 0) left = patience;
    }
  }
  listTimetable();
}

function totalTardiness(): f64 {
  let total: f64 = 0;
  for (let at = 0; at < shop.groups.length - 1; at++)
    total += shop.groups[at].tardinessAt(completionOf(shop.groups[at]));
  trial.effort += shop.groups.length >> 3;
  return total;
}

/** The trial's setups, and then its ends, against the old ones. Differences far below `span` are rounding. */
function compareSums(span: f64): i32 {
  let setups: f64 = 0;
  let ends: f64 = 0;
  for (let position = trial.first; position < trial.end; position++) {
    const task = timetable.order[position];
    setups += task.setup - task.old.setup;
    ends += task.end - task.old.end;
  }
  return compare(span + setups, span) || compare(span + ends, span);
}
