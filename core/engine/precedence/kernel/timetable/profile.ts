import { Period } from "../calendar";
import { TIME_TOLERANCE } from "../contract";

/** A step holds what is free, in four lanes, and then the time from which that is so. */
const STEP: usize = 32;
const TIME: usize = 16;
const STRIDE: usize = 16 * STEP;
const FIRST_STEPS: usize = 16;

/** The profiles that have changed since the last `keepProfiles`. */
let changed = changetype<Profile>(0);

/**
 * What is free over time of up to four resources, as a step function. The step at `end` only closes the one before it.
 * Tasks come roughly in the order of time, so all looking and inserting happens near that end.
 */
@unmanaged
export class Profile {
  /** Where it varies, the most. */
  capacity: v128;
  /** Of one resource whose capacity varies: its first level, and the last that the steps show. */
  firstLevel: Period;
  private level: Period;
  /** A task that pauses does not hold it meanwhile. */
  isFreedInPauses: bool;
  private first: usize;
  /** Offsets from `first`. A copy of the steps lies `room` further on: that is valid from `savedFrom` up to `savedEnd`. */
  private end: usize;
  private room: usize;
  private savedFrom: usize;
  private savedEnd: usize;
  private savedLevel: Period;
  private isChanged: bool;
  private nextChanged: Profile;

  /** With `isFlat`, at its greatest capacity throughout. */
  clear(isFlat: bool): void {
    if (this.room === 0) this.grow();
    const level = select(changetype<Period>(0), this.firstLevel, isFlat);
    this.level = level;
    this.end = STEP;
    v128.store(this.first, level ? i32x4(level.capacity, 0, 0, 0) : this.capacity);
    store<f64>(this.first, -Infinity, TIME);
    store<f64>(this.first + STEP, level ? level.close : Infinity, TIME);
  }

  /** The first time from `from` on at which the units are free for this long. The capacity must not vary. */
  earliestFit(units: v128, from: f64, length: f64): f64 {
    const span = length - TIME_TOLERANCE;
    let step = this.stepAt(from + TIME_TOLERANCE);
    let start = from;
    let next: f64;
    do {
      next = load<f64>(step, STEP + TIME);
      start = select(next, start, lacks(step, units));
      step += STEP;
    } while (next < start + span);
    return start;
  }

  /** When the last shortage of the units between these times is over; 0 if there is none. */
  shortageEnd(units: v128, from: f64, to: f64): f64 {
    this.reach(to);
    let step = this.stepAt(to - TIME_TOLERANCE);
    for (; !lacks(step, units); step -= STEP) if (load<f64>(step, TIME) <= from + TIME_TOLERANCE) return 0;
    return load<f64>(step, STEP + TIME);
  }

  /** Negative units are given back. */
  take(units: v128, from: f64, to: f64): void {
    this.reach(to);
    if (this.end + 3 * STEP > this.room) this.grow();
    const first = this.stepAt(from + TIME_TOLERANCE);
    this.save(first - this.first);
    let step = first;
    if (load<f64>(step, TIME) < from - TIME_TOLERANCE) {
      this.split(step, from);
      step += STEP;
    }
    const opening = step;
    for (; load<f64>(step, STEP + TIME) < to - TIME_TOLERANCE; step += STEP)
      v128.store(step, i32x4.sub(v128.load(step), units));
    if (load<f64>(step, STEP + TIME) > to + TIME_TOLERANCE) this.split(step, to);
    v128.store(step, i32x4.sub(v128.load(step), units));
    this.joinToPrevious(step + STEP);
    this.joinToPrevious(opening);
  }

  /** Returns the next of the changed profiles. */
  settle(undoes: bool): Profile {
    this.isChanged = false;
    if (undoes) {
      for (let at = this.savedFrom; at <= this.savedEnd; at += STEP)
        copyStep(this.first + this.room + at, this.first + at);
      this.end = this.savedEnd;
      this.level = this.savedLevel;
    }
    return this.nextChanged;
  }

  private stepAt(time: f64): usize {
    let step = this.first + this.end - STEP;
    while (step >= this.first + STRIDE && load<f64>(step - STRIDE, TIME) > time) step -= STRIDE;
    while (load<f64>(step, TIME) > time) step -= STEP;
    return step;
  }

  /** If they are alike. A long stretch in which all is taken is then passed in one step. */
  private joinToPrevious(step: usize): void {
    const last = this.first + this.end;
    if (step === this.first || step === last || v128.any_true(v128.xor(v128.load(step), v128.load(step - STEP))))
      return;
    for (let at = step; at < last; at += STEP) copyStep(at + STEP, at);
    this.end -= STEP;
  }

  private split(step: usize, time: f64): void {
    for (let at = this.first + this.end; at >= step; at -= STEP) copyStep(at, at + STEP);
    store<f64>(step, time, STEP + TIME);
    this.end += STEP;
  }

  /** Levels are read only as far as the tasks get, and may go on for ever. */
  private reach(time: f64): void {
    while (this.level && this.level.close <= time + TIME_TOLERANCE) {
      if (this.end + 2 * STEP > this.room) this.grow();
      this.save(this.end);
      this.level = this.level.following();
      v128.store(this.first + this.end, i32x4(this.level.capacity, 0, 0, 0));
      this.end += STEP;
      store<f64>(this.first + this.end, this.level.close, TIME);
    }
  }

  /** Before the steps from this offset on are changed. */
  private save(from: usize): void {
    if (!this.isChanged) {
      this.isChanged = true;
      this.nextChanged = changed;
      changed = this;
      this.savedEnd = this.end;
      this.savedFrom = this.end + STEP;
      this.savedLevel = this.level;
    }
    for (let at = from; at < this.savedFrom; at += STEP) copyStep(this.first + at, this.first + this.room + at);
    this.savedFrom = min(this.savedFrom, from);
  }

  private grow(): void {
    const room = max<usize>(2 * this.room, FIRST_STEPS * STEP);
    const first = heap.alloc(2 * room);
    memory.copy(first, this.first, this.room);
    memory.copy(first + room, this.first + this.room, this.room);
    this.first = first;
    this.room = room;
  }
}

export function keepProfiles(): void {
  while (changed) changed = changed.settle(false);
}

/** Back to the last `keepProfiles`. */
export function undoProfiles(): void {
  while (changed) changed = changed.settle(true);
}

function lacks(step: usize, units: v128): bool {
  return v128.any_true(i32x4.lt_s(v128.load(step), units));
}

function copyStep(from: usize, to: usize): void {
  v128.store(to, v128.load(from));
  store<f64>(to, load<f64>(from, TIME), TIME);
}
