import { compare, compareMiss, NOISE, record } from "../record";
import { shop } from "../shop";
import { draft } from "./draft";
import { trial } from "./trial";
import { beginWalk, takeMove, tryMove } from "./walk";

/**
 * A descent among schedules of no greater cost, towards the one that a planner would choose: less tardiness, then a
 * shorter makespan, then less setup time, then earlier ends. It ends after `patience` steps without a gain.
 */
export function tidy(randomSeed: u32, patience: i32, mostEffort: f64): void {
  beginWalk(randomSeed, true);
  const whole = shop.groups[shop.groups.length - 1];
  let tardiness = totalTardiness();
  let makespan = whole.lastMember().end;
  for (let left = patience; left > 0 && trial.effort < mostEffort; left--) {
    const cost = record.currentCost;
    trial.effort += STEP_EFFORT;
    if (!tryMove(NOISE * abs(cost))) continue;
    let verdict = compareMiss(trial.miss) || compare(cost + trial.cost, cost);
    if (verdict <= 0) {
      trial.effort += shop.groups.length >> 2;
      const newTardiness = totalTardiness();
      const newMakespan = whole.lastMember().end;
      verdict = verdict || compare(newTardiness, tardiness) || compare(newMakespan, makespan);
      verdict = verdict || compare(makespan + draft.addedSetup, makespan) || compare(makespan + trial.delay, makespan);
      if (verdict <= 0) {
        tardiness = newTardiness;
        makespan = newMakespan;
        takeMove();
        if (verdict < 0) left = patience;
        continue;
      }
    }
    draft.undo();
  }
}

/** Drawing and linking a move takes about as long as timing this many operations. */
const STEP_EFFORT = 16;

function totalTardiness(): f64 {
  let total: f64 = 0;
  for (let at = 0; at < shop.groups.length - 1; at++)
    total += shop.groups[at].tardinessAt(shop.groups[at].lastMember().end);
  return total;
}
