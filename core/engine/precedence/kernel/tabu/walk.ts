import { between, seed } from "../../../kernel/random";
import { totalMiss } from "../cost";
import { larger } from "../memory";
import { heedGaps, ignoreGapsAfter } from "../plainness";
import { NOISE, record } from "../record";
import { schedule } from "../schedule";
import { shop } from "../shop";
import { setHorizon, updateTails } from "../times";
import { offerCriticalMoves } from "./critical-path";
import { move } from "./move";
import { pick } from "./pick";
import { forbidUndoing, rewind, tick } from "./tabu-list";

/** Takes the best allowed move, up to `steps` times. Returns how often: less where there is no move. */
export function searchTabu(randomSeed: u32, steps: i32, tenure: i32): i32 {
  seed(randomSeed);
  const weight = shop.groups[shop.groups.length - 1].flowWeight;
  ignoreGapsAfter(record.miss > 0 ? Infinity : larger(schedule.makespan, record.cost / weight));
  aimAt(record.cost / weight);
  score(weight);
  let made = 0;
  for (; made < steps; made++) {
    pick.clear();
    offerCriticalMoves();
    if (pick.ties === 0) break;
    forbidUndoing(pick.operation, pick.machine, pick.position, between(tenure, 2 * tenure));
    move(pick.operation, pick.machine, pick.position);
    tick();
    score(weight);
    if (record.consider()) aimAt(schedule.makespan);
  }
  rewind();
  heedGaps();
  score(weight);
  return made;
}

function score(weight: f64): void {
  record.currentCost = weight * schedule.makespan;
  record.currentMiss = totalMiss();
}

function aimAt(makespan: f64): void {
  pick.record = makespan * (1 - NOISE);
  setHorizon(makespan);
  updateTails(schedule.order, schedule.order.length - 1);
}
