import { between, seed } from "../../kernel/random";
import { offerCriticalMoves } from "./critical-path";
import { pick } from "./pick";
import { schedule } from "./schedule";
import { shop } from "./shop";
import { forbidUndoing, rewind, tick } from "./tabu";

let hasImproved = false;

/** Whether the last walk beat its record, and so has left a best schedule to read. */
export function beatRecord(): bool {
  return hasImproved;
}

/** Takes the best allowed move, up to `steps` times. Returns how often: less where there is no move. */
export function walk(randomSeed: u32, steps: i32, tenure: i32, record: f64): i32 {
  seed(randomSeed);
  pick.record = i64(record);
  hasImproved = false;
  let made = 0;
  for (; made < steps; made++) {
    pick.clear();
    offerCriticalMoves();
    if (pick.ties === 0) break;
    forbidUndoing(pick.operation, pick.machine, pick.position, between(tenure, 2 * tenure));
    schedule.move(pick.operation, pick.machine, pick.position);
    tick();
    if (schedule.makespan < pick.record) keepBest();
  }
  rewind();
  return made;
}

function keepBest(): void {
  pick.record = schedule.makespan;
  hasImproved = true;
  for (let index = 0; index < shop.machines.length; index++) {
    const machine = shop.machines[index];
    machine.bestLength = machine.length;
    memory.copy(changetype<usize>(machine.bestOperations), changetype<usize>(machine.operations), 4 * machine.length);
  }
}
