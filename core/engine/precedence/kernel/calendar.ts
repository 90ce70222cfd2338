import { TIME_TOLERANCE } from "./contract";
import { allocate, larger, smaller } from "./memory";

/** The caller answers by `addPeriod`. So periods are read only as far as the search gets, and may go on for ever. */
declare function readPeriod(calendar: i32): void;
/** The caller throws. */
declare function refuseWork(work: f64): void;

/** Past this many periods, work that has found none long enough never will. */
const MOST_PERIODS_SKIPPED = 100_000;

/** A stretch in which a machine works. */
@unmanaged
export class Period {
  open: f64;
  close: f64;
  /** The length of all gaps between the machine's first period and this one. */
  gapsBefore: f64;
  previous: Period;
  next: Period;
  /** The number by which the caller knows its calendar. A machine's own has the machine's index. */
  calendar: i32;
  /** Where the calendar is that of a resource. */
  capacity: i32;

  following(): Period {
    if (!this.next) {
      latest = this;
      readPeriod(this.calendar);
    }
    return this.next;
  }

  /** The first of its machine that is still open after `time`. */
  seek(time: f64): Period {
    let period: Period = this;
    while (period.close <= time) period = period.following();
    while (period.previous && period.previous.close > time) period = period.previous;
    return period;
  }
}

/** The period after which `addPeriod` adds. */
let latest = changetype<Period>(0);

export function newPeriod(calendar: i32, open: f64, close: f64): Period {
  const period = allocate<Period>();
  period.calendar = calendar;
  period.open = open;
  period.close = close;
  return period;
}

export function addPeriod(open: f64, close: f64, capacity: i32): void {
  const period = newPeriod(latest.calendar, open, close);
  period.capacity = capacity;
  period.gapsBefore = latest.gapsBefore + open - latest.close;
  period.previous = latest;
  latest.next = period;
}

/** Of the work that was timed last: when it starts, and the period in which it ends. */
@unmanaged
class Run {
  start: f64;
  period: Period;
}

export const run = changetype<Run>(memory.data(offsetof<Run>()));

/** When the work ends, if it begins as soon as it can from `ready` on. Work of no length needs no open period. */
export function earliestEnd(near: Period, ready: f64, work: f64, pauses: bool): f64 {
  run.start = ready;
  run.period = near;
  if (work === 0) return ready;
  let period = near.seek(ready + TIME_TOLERANCE);
  let from = larger(ready, period.open);
  let left = work;
  run.start = from;
  for (let skipped = 0; from + left > period.close + TIME_TOLERANCE; ) {
    if (pauses) left -= period.close - from;
    else if (++skipped === MOST_PERIODS_SKIPPED) refuseWork(work);
    period = period.following();
    from = period.open;
  }
  if (!pauses) run.start = from;
  run.period = period;
  return from + left;
}

/** The mirror of `earliestEnd`. What does not fit after the machine first opens, starts before that. */
export function latestStart(near: Period, deadline: f64, work: f64, pauses: bool): f64 {
  if (work === 0) return deadline;
  let period = near.seek(deadline);
  if (period.open >= deadline && period.previous) period = period.previous;
  let to = smaller(deadline, period.close);
  let left = work;
  while (to - left < period.open - TIME_TOLERANCE && period.previous) {
    if (pauses) left -= to - period.open;
    period = period.previous;
    to = period.close;
  }
  return to - left;
}

/** The working time from one moment to another; negative backwards. */
export function workBetween(near: Period, from: f64, to: f64): f64 {
  if (smaller(from, to) >= near.open && larger(from, to) <= near.close) return to - from;
  return workedBy(near, to) - workedBy(near, from);
}

function workedBy(near: Period, moment: f64): f64 {
  const period = near.seek(moment);
  return larger(moment, period.open) - period.gapsBefore;
}
