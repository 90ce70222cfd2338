import { HookError } from "../variables/hook-error.ts";

/** Past this many periods, work that has found none long enough never will. */
const MOST_PERIODS_SKIPPED = 100_000;
/** Fractional durations may add up to a hair either side of the end of a period that they fill. */
const SLACK = 1e-7;

/** When an owner works. Periods are read only as far as the search gets, so a calendar may go on for ever. */
export class Calendar {
  private readonly opens: number[] = [];
  private readonly closes: number[] = [];
  private readonly periods: Iterator<{ start: number; end: number }>;

  constructor(periods: Iterable<{ start: number; end: number }>) {
    this.periods = periods[Symbol.iterator]();
    this.readPeriod();
  }

  /** The first moment from `ready` on at which this much work can start. Work of no length needs no open period. */
  startFor(ready: number, work: number, pauses: boolean): number {
    if (work === 0) return ready;
    const first = this.periodAfter(ready + SLACK);
    for (let period = first; period < first + MOST_PERIODS_SKIPPED; period++) {
      if (period === this.opens.length) this.readPeriod();
      const start = Math.max(ready, this.opens[period]);
      if (pauses || start + work <= this.closes[period] + SLACK) return start;
    }
    throw new HookError("precedenceTiming.calendar", `no period is long enough for work of ${work}`);
  }

  /** When this much work ends if it begins as soon as it can from `ready` on, and pauses over gaps. */
  endFor(ready: number, work: number): number {
    if (work === 0) return ready;
    let left = work;
    for (let period = this.periodAfter(ready); ; period++) {
      if (period === this.opens.length) this.readPeriod();
      const start = Math.max(ready, this.opens[period]);
      if (start + left <= this.closes[period] + SLACK) return start + left;
      left -= this.closes[period] - start;
    }
  }

  /** The first period that is still open after `time`. */
  private periodAfter(time: number): number {
    const { closes } = this;
    while (closes[closes.length - 1] <= time) this.readPeriod();
    let low = 0;
    let high = closes.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (closes[middle] > time) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private readPeriod(): void {
    const { done, value } = this.periods.next();
    const lastClose = this.closes.at(-1) ?? -Infinity;
    if (done) throw new HookError("precedenceTiming.calendar", "it ran out of periods; let the last end at Infinity");
    if (!(value.start >= lastClose && value.end > value.start)) {
      throw new HookError("precedenceTiming.calendar", `the period ${value.start} to ${value.end} is out of order`);
    }
    this.opens.push(value.start);
    this.closes.push(value.end);
  }
}
