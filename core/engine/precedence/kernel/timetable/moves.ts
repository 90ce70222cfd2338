// Draws a change to the order, to machines or to holds. It touches no position before the one that it is given.
import { below, between, chance, fraction } from "../../../kernel/random";
import * as tuned from "../parameters";
import { dragPredecessors, sortByKeys } from "./order";
import { Mode, modeOn, Task, timetable } from "./task";
import { coverUpTo, save, trial, wantedStart } from "./trial";

/** The move at hand spans these positions. */
let first = 0;
let end = 0;

/** False if it found nothing to change. */
export function drawMove(position: i32): bool {
  const task = timetable.order[position];
  first = end = position;
  include(task);
  if (task.isFrozen && task.details.isPinned) return false;
  let isMade: bool;
  if (mayGainByWaiting() && chance(timetable.isRegular ? tuned.RARE_HOLD_RATE : tuned.HOLD_RATE))
    isMade = holdBack(task);
  else if (task.modes.next && chance(tuned.MODE_RATE)) isMade = changeMachine(task);
  else isMade = reorder(task);
  if (!isMade) return false;
  dragPredecessors(first, end);
  sortByKeys(first, end);
  trial.movedEnd = max(trial.movedEnd, end);
  return true;
}

function mayGainByWaiting(): bool {
  return !timetable.isRegular || timetable.hasMaxWaits || timetable.hasSetupNeeds;
}

function holdBack(task: Task): bool {
  const span = timetable.meanDuration * 4 * f64(fraction() * fraction());
  const shift = (timetable.meanDuration > 1 ? ceil(span) : span) * (chance(0.5) ? 1 : -1);
  if (task.setupNeeds && task.setup > 0 && chance(0.5)) task.setupHold = task.setupStart + shift;
  else task.hold = chance(0.5) ? wantedStart(task) : chance(0.5) ? task.start + shift : startBeside(task);
  return true;
}

/** The start at which it would begin or end just as a near task begins or ends. */
function startBeside(task: Task): f64 {
  const other = timetable.order[max(0, min(task.position + between(-4, 4), timetable.order.length - 1))];
  return (chance(0.5) ? other.start : other.end) - (chance(0.5) ? task.end - task.start : 0);
}

function changeMachine(task: Task): bool {
  let mode = task.modes;
  for (let skipped = below(i32(task.details.choiceCount) - 1); skipped > 0 || mode === task.mode; mode = mode.next)
    if (mode !== task.mode) skipped--;
  if (!assign(task, mode)) return false;
  const rival = rivalOf(task, mode);
  if (!rival || chance(tuned.STAY_RATE)) return true;
  const traded =
    rival.mode.station === mode.station ? modeOn(rival, task.old.mode.station.machine) : changetype<Mode>(0);
  if (traded && chance(tuned.TRADE_RATE)) return assign(rival, traded);
  putBlock(task, f64(lastOfBlock(rival)) + 0.5);
  return true;
}

/** With all that must share its machine. False if one of those is out of reach. */
function assign(task: Task, mode: Mode): bool {
  let each = task;
  do {
    if (each.position < first) return false;
    include(each);
    each.mode = modeOn(each, mode.station.machine);
    each = each.nextOnSameMachine;
  } while (each !== task);
  return true;
}

/** The task goes behind a later one, or that comes before it, or both. */
function reorder(task: Task): bool {
  const rival = rivalOf(task, task.mode);
  if (!rival) return false;
  const behind = f64(lastOfBlock(rival)) + 0.5;
  const swaps = chance(tuned.ORDER_SWAP_RATE);
  const defers = chance(0.5);
  if (swaps || defers) move(task, behind);
  if (swaps || !defers) move(rival, f64(first) - 0.5);
  return true;
}

/** Now and then with the rest of its batch, or of its job. */
function move(task: Task, key: f64): void {
  putBlock(task, key);
  const station = task.mode.station;
  if (station.machine.hasSetups && chance(tuned.ORDER_BATCH_RATE)) {
    for (
      let next = nextOn(task, task.position);
      next && next.setup <= next.details.ownSetup;
      next = nextOn(task, next.position)
    ) {
      putBlock(next, key);
      if (chance(tuned.ORDER_BATCH_END_RATE)) break;
    }
  } else if (chance(tuned.ORDER_JOB_RATE)) {
    const shift = key - f64(task.position);
    for (let link = task.successors; link; link = link.to.successors)
      if (!link.isTight) putBlock(link.to, min(f64(link.to.position) + shift, f64(timetable.order.length - 1)));
  }
}

function putBlock(task: Task, key: f64): void {
  const choosesModes = chance(tuned.CHOOSE_RATE);
  end = max(end, min(i32(ceil(key)), timetable.order.length));
  let each = task;
  do {
    if (each.position >= first) {
      include(each);
      each.key = key;
      each.choosesMode = choosesModes && each.nextOnSameMachine === each && each.mode === each.old.mode;
      if (!timetable.isRegular && chance(0.5)) each.hold = chance(0.5) ? wantedStart(each) : 0;
    }
    each = each.nextInBlock;
  } while (each !== task);
}

/** A later task: mostly a near one that is on this machine, or else any, at a distance of any order of magnitude. */
function rivalOf(task: Task, mode: Mode): Task {
  const order = timetable.order;
  const after = lastOfBlock(task);
  const room = order.length - 1 - after;
  if (room === 0) return changetype<Task>(0);
  if (mode.station.machine.index >= 0 && !chance(task.needs ? tuned.ANY_RIVAL_RATE : tuned.RARE_ANY_RIVAL_RATE)) {
    let rival = changetype<Task>(0);
    for (let position = after + 1; position < order.length; position++) {
      if (order[position].mode.station !== mode.station) continue;
      rival = order[position];
      if (!chance(tuned.NEXT_RIVAL_RATE)) break;
    }
    if (rival) return rival;
  }
  const reach = chance(tuned.FAR_RIVAL_RATE) ? room : min(room, tuned.RIVAL_REACH);
  return order[after + min(room, i32(Mathf.pow(f32(reach + 1), fraction())))];
}

/** The next task after this position that is on the task's machine, or null. */
function nextOn(task: Task, after: i32): Task {
  const order = timetable.order;
  for (let position = after + 1; position < order.length; position++)
    if (order[position].mode.station === task.mode.station) return order[position];
  return changetype<Task>(0);
}

function lastOfBlock(task: Task): i32 {
  let last = task.position;
  for (let each = task.nextInBlock; each !== task; each = each.nextInBlock) last = max(last, each.position);
  return last;
}

function include(task: Task): void {
  end = max(end, task.position + 1);
  coverUpTo(end);
  save(task);
}
