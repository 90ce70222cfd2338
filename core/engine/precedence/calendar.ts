import { HookError } from "../variables/hook-error.ts";

interface Period {
  start: number;
  end: number;
}

/** When an owner works. Periods are read only as far as the search gets, so a calendar may go on for ever. */
export class Calendar {
  private readonly known: Period[] = [];
  private readonly periods: Iterator<Period>;

  constructor(periods: Iterable<Period>) {
    this.periods = periods[Symbol.iterator]();
    this.period(0);
  }

  period(index: number): Period {
    const { known } = this;
    while (known.length <= index) {
      const { done, value } = this.periods.next();
      const lastEnd = known.at(-1)?.end ?? -Infinity;
      if (done) throw new HookError("precedenceTiming.calendar", "it ran out of periods; let the last end at Infinity");
      if (!(value.start >= lastEnd && value.end > value.start)) {
        throw new HookError("precedenceTiming.calendar", `the period ${value.start} to ${value.end} is out of order`);
      }
      known.push({ start: value.start, end: value.end });
    }
    return known[index];
  }
}
