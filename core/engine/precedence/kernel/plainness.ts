// Which operations are plain, and so are timed by one maximum and one sum.
import { schedule } from "./schedule";
import { Details, shop } from "./shop";
import { updateEnds } from "./times";

let ignoresGaps = false;

export function markPlain(): void {
  shop.isPlain = true;
  for (let index = 0; index < shop.machines.length; index++) shop.machines[index].isPlain = true;
  for (let index = 0; index < shop.operations.length; index++) {
    const operation = shop.operations[index];
    operation.isPlain = isPlain(operation.details);
    if (operation.isPlain) continue;
    shop.isPlain = false;
    for (let choice = operation.details.choices; choice; choice = choice.next) choice.machine.isPlain = false;
  }
}

/** A walk for the makespan need not mind gaps that come after this time, as no schedule that reaches them can be a record. */
export function ignoreGapsAfter(time: f64): void {
  ignoresGaps = shop.hasCalendars && shop.firstGap >= time;
  if (ignoresGaps) markPlain();
}

/** At the end of that walk. */
export function heedGaps(): void {
  if (!ignoresGaps) return;
  ignoresGaps = false;
  markPlain();
  schedule.makespan = updateEnds(schedule.order, 0);
}

function isPlain(details: Details): bool {
  for (let choice = details.choices; choice; choice = choice.next) {
    const machine = choice.machine;
    if (machine.hasSetups || (machine.hasCalendar && !ignoresGaps) || machine.frozenCount > 0) return false;
  }
  if (details.otherPredecessors || details.otherSuccessors || details.isDated || !details.choices) return false;
  return details.release + details.waitBefore + details.waitAfter === 0;
}
