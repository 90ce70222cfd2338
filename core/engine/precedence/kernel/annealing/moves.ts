import { below, between, bits, chance } from "../../../kernel/random";
import * as tuned from "../parameters";
import { schedule } from "../schedule";
import { durationOn, Machine, none, nowhere, Operation, shop } from "../shop";
import { critical } from "./critical";
import { draft, NEXT_KEY } from "./draft";
import { drag } from "./drag";
import { window } from "./window";

/** Most jobs have one operation, so that the machines hardly bear on each other. */
let isWide = false;

export function chooseMoves(): void {
  isWide = 3 * shop.sinkCount > 2 * shop.operations.length;
}

/** Drafts a random move. False if it came to none, and then the draft must be cleared. */
export function drawMove(): bool {
  let operation = drawOperation();
  const home = operation.machine;
  if (home === nowhere) return false;
  const machine = operation.details.choiceCount > 1 && chance(tuned.REASSIGN_RATE) ? otherMachine(operation) : home;
  const isLater = bits() >> 31 === 0;
  // A critical operation waits for the one before it, which may as well fall behind.
  if (machine === home && isLater && operation.before !== none) operation = operation.before;
  const isBatch = chance(isWide ? tuned.WIDE_BATCH_RATE : tuned.BATCH_RATE);
  const first = isBatch ? batchEdge(home, operation.position, -1) : operation.position;
  const last = isBatch ? batchEdge(home, operation.position, 1) : operation.position;
  const direction = isLater ? 1 : -1;
  let target =
    machine === home
      ? (isLater ? last : first) + direction * drawReach(machine)
      : machine.countEndedBy(home.operations[first].end - operation.duration / 2) +
        direction * (drawReach(machine) - 1);
  if (target < -2 || target > machine.length + 1) return false;
  target = max(0, min(target, machine.length - 1));
  if (machine.length > 0 && chance(tuned.SWAP_RATE)) {
    if (machine === home && target >= first && target <= last) return false;
    if (!isBatch && chance(tuned.JOB_SWAP_RATE)) return swapJobs(operation, machine.operations[target]) && drag(false);
    const otherFirst = isBatch ? batchEdge(machine, target, -1) : target;
    const otherLast = isBatch ? batchEdge(machine, target, 1) : target;
    if (!replace(home, first, last, machine.operations[otherFirst])) return false;
    if (!replace(machine, otherFirst, otherLast, home.operations[first])) return false;
  } else {
    let gap = min(target + i32(isLater), machine.length);
    if (machine.hasSetups && chance(isWide ? tuned.WIDE_CHEAP_SETUP_RATE : tuned.CHEAP_SETUP_RATE))
      gap = cheapGap(machine, gap, direction, home.operations[first], home.operations[last]);
    if (!insert(home, first, last, machine, gap)) return false;
  }
  return drag(chance(tuned.DRAG_RATE));
}

function drawOperation(): Operation {
  if (critical.count > 0 && chance(tuned.CRITICAL_RATE)) return critical.operations[below(critical.count)];
  return schedule.order[window.first + below(min(window.moveEnd, window.end) - window.first)];
}

function otherMachine(operation: Operation): Machine {
  let choice = operation.details.choices;
  let left = below(operation.details.choiceCount - 1);
  for (; left > 0 || choice.machine === operation.machine; choice = choice.next)
    left -= i32(choice.machine !== operation.machine);
  return choice.machine;
}

/** Mostly 1 or 2, now and then far. */
function drawReach(machine: Machine): i32 {
  if (chance(isWide ? tuned.WIDE_FAR_RATE : tuned.FAR_RATE)) return 1 + below(min(machine.length, tuned.FARTHEST));
  let reach = 1;
  while (reach < 1 << 20 && chance(isWide ? tuned.WIDE_FURTHER_RATE : tuned.FURTHER_RATE)) reach += between(1, reach);
  return reach;
}

/** How far a batch goes from this position: to its next setup or, without setups, a few operations. Or it ends there. */
function batchEdge(machine: Machine, position: i32, direction: i32): i32 {
  let edge = position;
  if (chance(tuned.BATCH_CUT_RATE)) return edge;
  const bySetups = machine.hasSetups && chance(tuned.BY_SETUPS_RATE);
  for (
    let next = edge + direction;
    u32(next) < u32(machine.length) && abs(next - position) < tuned.BATCH_REACH;
    next += direction
  ) {
    // Neighbours belong together if the setup between them is none, or shorter than one drawn at random.
    const setup = machine.operations[max(edge, next)].details.setup;
    const isTied = bySetups && (setup === 0 || setup < machine.operations[below(machine.length)].details.setup);
    if (!isTied && (bySetups || chance(tuned.BATCH_END_RATE))) break;
    edge = next;
  }
  return edge;
}

/** Of some gaps from this one on, the first that adds least setup to the operations from `head` to `tail`. */
function cheapGap(machine: Machine, from: i32, direction: i32, head: Operation, tail: Operation): i32 {
  let cheapest = from;
  let least = Infinity;
  let left = between(2, isWide ? tuned.WIDE_GAPS_TRIED : tuned.GAPS_TRIED);
  for (let gap = from; left > 0 && u32(gap) <= u32(machine.length); left--, gap += direction) {
    const previous = machine.at(gap - 1);
    const next = machine.at(gap);
    const added = machine.setup(previous, head) + machine.setup(tail, next) - next.details.setup;
    if (added >= least) continue;
    least = added;
    cheapest = gap;
  }
  return cheapest;
}

/** Positions `first` to `last` go before what stands at `gap` of the machine. */
function insert(home: Machine, first: i32, last: i32, machine: Machine, gap: i32): bool {
  if (machine === home && gap >= first && gap <= last + 1) return false;
  const previous = machine.at(gap - 1);
  const next = machine.at(gap);
  const low = f64(previous.rank) + 0.5;
  const high = next === none ? Infinity : f64(next.rank) - 0.5;
  let start = previous.end;
  if (machine === home && gap > last)
    start -= home.operations[last].end - home.operations[first].end + home.operations[first].duration;
  for (let at = first; at <= last; at++) {
    const operation = home.operations[at];
    // As near to its old place in the order as the gap allows, so that little has to be dragged along.
    const key = max(low, min(f64(operation.rank) + 0.25, high)) + 4 * NEXT_KEY * (at - first);
    if (!draft.add(operation, machine, key, start)) return false;
    start += operation.duration;
  }
  return true;
}

/** Positions `first` to `last` take the place of the other, which must move too. */
function replace(home: Machine, first: i32, last: i32, other: Operation): bool {
  let start = other.end - other.duration;
  for (let at = first; at <= last; at++) {
    const operation = home.operations[at];
    if (!draft.add(operation, other.machine, f64(other.rank) + 0.25 + 4 * NEXT_KEY * (at - first), start)) return false;
    start += operation.duration;
  }
  return true;
}

/** Two operations trade places, and so do those before or after them in their jobs, for as long as they are alike. */
function swapJobs(first: Operation, second: Operation): bool {
  if (!trade(first, second)) return false;
  const sides = between(1, 3);
  if (sides & 1) for (let a = first.jobBefore, b = second.jobBefore; trade(a, b); b = b.jobBefore) a = a.jobBefore;
  if (sides & 2) for (let a = first.jobAfter, b = second.jobAfter; trade(a, b); b = b.jobAfter) a = a.jobAfter;
  return true;
}

function trade(a: Operation, b: Operation): bool {
  if (a === none || b === none || a === b || a.mark !== 0 || b.mark !== 0) return false;
  if (durationOn(a, b.machine) < 0 || durationOn(b, a.machine) < 0) return false;
  return draft.add(a, b.machine, f64(b.rank) + 0.25, 0) && draft.add(b, a.machine, f64(a.rank) + 0.25, 0);
}
