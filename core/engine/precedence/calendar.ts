import { HookError } from "../variables/hook-error.ts";

export interface Period {
  start: number;
  end: number;
  /** Where the periods are those of a resource. */
  capacity?: number;
}

/** When an owner works. Periods are read only as far as the search gets, so a calendar may go on for ever. */
export class Calendar {
  private readonly known: Period[] = [];
  private readonly periods: Iterator<Period>;

  constructor(periods: Iterable<Period>) {
    this.periods = periods[Symbol.iterator]();
    this.period(0);
  }

  hasMorePeriodsThan(count: number): boolean {
    return this.readUpTo(count);
  }

  period(index: number): Period {
    if (this.readUpTo(index)) return this.known[index];
    throw new HookError("precedenceTiming.calendar", "it ran out of periods; let the last end at Infinity");
  }

  /** False if there is no such period. */
  private readUpTo(index: number): boolean {
    const { known } = this;
    while (known.length <= index) {
      const lastEnd = known.at(-1)?.end ?? -Infinity;
      if (lastEnd === Infinity) return false;
      const { done, value } = this.periods.next();
      if (done) return false;
      if (!(value.start >= lastEnd && value.end > value.start)) {
        throw new HookError("precedenceTiming.calendar", `the period ${value.start} to ${value.end} is out of order`);
      }
      known.push({ start: value.start, end: value.end, capacity: value.capacity });
    }
    return true;
  }
}
