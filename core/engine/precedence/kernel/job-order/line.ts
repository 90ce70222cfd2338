// A production line: every job passes the same machines in the same order, and none has setups or a calendar. A job is
// then placed four machines at a time. It runs in 32-bit floats, whose rounding can mislead the search but no score.
import { none, Operation, shop } from "../shop";
import { Job, jobs } from "./jobs";

/** Gives each machine a lane, and each job its offsets, if the shop is a line. */
export function packLine(): bool {
  const all = jobs.byIndex;
  let longest = all[0];
  for (let at = 0; at < all.length; at++) {
    if (!isChain(all[at])) return false;
    if (all[at].operations.length > longest.operations.length) longest = all[at];
  }
  const lanes = new StaticArray<i32>(shop.machines.length).fill(-1);
  for (let at = 0; at < longest.operations.length; at++) lanes[machineOf(longest.operations[at])] = at;
  for (let at = 0; at < all.length; at++) if (!pack(all[at], lanes, (longest.operations.length + 3) & -4)) return false;
  for (let index = 0; index < lanes.length; index++) shop.machines[index].lane = lanes[index];
  return true;
}

function machineOf(operation: Operation): i32 {
  return operation.details.choices.machine.index;
}

function isChain(job: Job): bool {
  const operations = job.operations;
  for (let at = 0; at < operations.length; at++) {
    const details = operations[at].details;
    if (details.choiceCount !== 1 || details.isDated || details.otherPredecessors) return false;
    const machine = details.choices.machine;
    if (machine.hasSetups || machine.hasCalendar || machine.frozenCount > 0) return false;
    if (operations[at].jobBefore !== (at > 0 ? operations[at - 1] : none)) return false;
    if (details.release > operations[0].details.release || (details.groups && at < operations.length - 1)) return false;
  }
  return job.groups.length <= 1;
}

/** For four lanes at a time: when the job would start and end there if it began at 0 and never queued. */
function pack(job: Job, lanes: StaticArray<i32>, width: i32): bool {
  const offsets = new StaticArray<f32>(2 * width);
  for (let at = 0; at < offsets.length; at++) offsets[at] = at & 4 ? -Infinity : Infinity;
  let time: f64 = 0;
  for (let at = 0, previous = -1; at < job.operations.length; at++) {
    const details = job.operations[at].details;
    const lane = lanes[machineOf(job.operations[at])];
    if (lane <= previous) return false;
    previous = lane;
    const cell = 2 * (lane & -4) + (lane & 3);
    time += details.waitBefore;
    offsets[cell] = f32(time);
    time += details.choices.duration;
    offsets[cell + 4] = f32(time);
  }
  job.offsets = offsets;
  job.offsetBytes = 8 * width;
  job.release = f32(job.operations[0].details.release);
  job.length = f32(time);
  return true;
}

/**
 * Returns the job's completion, and moves on the times at which the lanes are `free`. Up to any machine, the job runs as
 * if it had begun at the latest of "free minus offset" so far. That is a running maximum, which takes two shifts.
 */
export function placeOnLine(job: Job, free: StaticArray<f32>): f32 {
  let begin = f32x4.splat(job.release);
  let lanes = changetype<usize>(free);
  for (let at = changetype<usize>(job.offsets), end = at + job.offsetBytes; at < end; at += 32, lanes += 16) {
    const old = v128.load(lanes);
    let latest = f32x4.sub(old, v128.load(at));
    latest = f32x4.pmax(latest, f32x4.shuffle(latest, latest, 0, 0, 2, 2));
    latest = f32x4.pmax(latest, f32x4.shuffle(latest, latest, 0, 1, 1, 1));
    v128.store(lanes, f32x4.pmax(old, f32x4.add(f32x4.pmax(latest, begin), v128.load(at, 16))));
    begin = f32x4.pmax(begin, f32x4.shuffle(latest, latest, 3, 3, 3, 3));
  }
  return f32x4.extract_lane(begin, 0) + job.length;
}
