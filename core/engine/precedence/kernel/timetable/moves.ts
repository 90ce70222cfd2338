// Draws a change to the order, to machines or to holds. It touches no position before the one that it is given.
import { below, between, chance, fraction } from "../../../kernel/random";
import * as tuned from "../parameters";
import { shop } from "../shop";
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
  else if (chance(task.needs && shop.groups.length > 1 ? tuned.NEEDY_JOB_RATE : tuned.ORDER_JOB_RATE))
    isMade = reorder(task, anyRival(task, true), moveJob);
  else if (task.modes.next && chance(tuned.MODE_RATE)) isMade = changeMachine(task);
  else isMade = reorder(task, rivalOf(task, task.mode), moveBatch);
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
function reorder(task: Task, rival: Task, move: (task: Task, key: f64) => void): bool {
  if (!rival) return false;
  const behind = f64(lastOfBlock(rival)) + 0.5;
  const swaps = chance(tuned.ORDER_SWAP_RATE);
  const defers = chance(0.5);
  if (swaps || defers) move(task, behind);
  if (swaps || !defers) move(rival, f64(first) - 0.5);
  return true;
}

/** Now and then with the tasks that follow it on its machine without a changeover. */
function moveBatch(task: Task, key: f64): void {
  putBlock(task, key);
  if (!task.mode.station.machine.hasSetups || !chance(tuned.ORDER_BATCH_RATE)) return;
  for (let next = nextOnMachine(task); next && next.setup <= next.details.ownSetup; next = nextOnMachine(next)) {
    putBlock(next, key);
    if (chance(tuned.ORDER_BATCH_END_RATE)) break;
  }
}

/** The rest of its job moves just as far. */
function moveJob(task: Task, key: f64): void {
  putBlock(task, key);
  const shift = key - f64(task.position);
  for (let link = task.successors; link; link = link.to.successors)
    if (!link.isTight) putBlock(link.to, min(f64(link.to.position) + shift, f64(timetable.order.length) - 0.5));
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

/** A later task, mostly a near one on this machine. Null if there is none. */
function rivalOf(task: Task, mode: Mode): Task {
  const order = timetable.order;
  let rival = changetype<Task>(0);
  if (
    mode.station.machine.index >= 0 &&
    !chance(task.needs || task.nextInBlock !== task ? tuned.ANY_RIVAL_RATE : tuned.RARE_ANY_RIVAL_RATE)
  ) {
    for (let position = lastOfBlock(task) + 1; position < order.length; position++) {
      if (order[position].mode.station !== mode.station) continue;
      rival = order[position];
      if (!chance(tuned.NEXT_RIVAL_RATE)) break;
    }
  }
  return rival ? rival : anyRival(task, task.nextInBlock !== task || chance(tuned.FAR_RIVAL_RATE));
}

/** Each order of magnitude of its distance is as likely. */
function anyRival(task: Task, isFar: bool): Task {
  const after = lastOfBlock(task);
  const room = timetable.order.length - 1 - after;
  const reach = min(room, isFar ? tuned.FAR_RIVAL_REACH : tuned.RIVAL_REACH);
  return room > 0
    ? timetable.order[after + min(room, i32(Mathf.pow(f32(reach + 1), fraction())))]
    : changetype<Task>(0);
}

function nextOnMachine(task: Task): Task {
  const order = timetable.order;
  for (let position = task.position + 1; position < order.length; position++)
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
