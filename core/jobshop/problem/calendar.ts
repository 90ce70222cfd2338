import { TIME_TOLERANCE } from "../../engine/precedence/kernel/contract.ts";
import { DAY } from "../../input/time-zone.ts";
import { mergeWindows } from "../../input/times.ts";
import type { ShopClock } from "./clock.ts";
import type { Period } from "./problem.ts";

const WEEK = 7 * DAY;
/** Weekly shifts have shown all that they do by then, even if the clocks change in one of these weeks. */
export const REPEATS_AFTER = 3 * WEEK;
/** The first Monday of 1970. */
const A_MONDAY = 4 * DAY;

/** In order and apart: periods that touch or overlap become one, and empty ones go. */
export function merged(periods: readonly Period[]): Period[] {
  return mergeWindows(periods.filter(({ start, end }) => end > start));
}

export interface Shifts {
  /** No shift is longer, in a week in which the clocks do not change. */
  readonly longest: number;
  readonly regularFrom: number;
  /** What is left of the first shift that ends after `time`. */
  after(time: number): Period;
}

/** Shifts that repeat each week by the wall clock, so that one across a change of the clocks is shorter or longer. */
export class WeeklyShifts implements Shifts {
  readonly longest: number;
  readonly regularFrom = 0;

  private constructor(
    private readonly shifts: readonly Period[],
    private readonly clock: ShopClock,
  ) {
    this.longest = shifts.reduce((longest, { start, end }) => Math.max(longest, end - start), 0);
  }

  /** `shifts` count from Monday midnight, and may run into the next week. Nothing, if they leave no gap. */
  static of(shifts: readonly Period[], clock: ShopClock): WeeklyShifts | undefined {
    const threeWeeks = [-WEEK, 0, WEEK].flatMap((by) =>
      shifts.map(({ start, end }) => ({ start: start + by, end: end + by })),
    );
    const week = merged(threeWeeks).filter(({ start }) => start >= 0 && start < WEEK);
    return week.length > 0 ? new WeeklyShifts(week, clock) : undefined;
  }

  after(time: number): Period {
    const { zone, origin, horizon } = this.clock;
    if (time >= horizon) return { start: time, end: Infinity };
    const dayBefore = origin + time - DAY;
    for (let monday = A_MONDAY + WEEK * Math.floor((dayBefore - A_MONDAY) / WEEK - 1); ; monday += WEEK) {
      for (const shift of this.shifts) {
        if (monday + shift.end < dayBefore) continue;
        const start = Math.max(time, zone.instantOf(monday + shift.start) - origin);
        const end = zone.instantOf(monday + shift.end) - origin;
        if (end > start) return { start, end };
      }
    }
  }
}

/** Shifts that are worked once, beside the weekly ones if there are any. */
export class DatedShifts implements Shifts {
  /** Not worked out, as a dated shift may join weekly ones. */
  readonly longest = Infinity;

  /** `dated` is merged, and in instants. */
  constructor(
    private readonly dated: readonly Period[],
    private readonly weekly: WeeklyShifts | undefined,
    private readonly clock: ShopClock,
  ) {}

  get regularFrom(): number {
    return (this.dated.at(-1)?.end ?? 0) - this.clock.origin;
  }

  after(time: number): Period {
    const open = this.firstAfter(time);
    while (open.end < Infinity) {
      const next = this.firstAfter(open.end);
      if (next.start > open.end) break;
      open.end = next.end;
    }
    return open;
  }

  private firstAfter(time: number): Period {
    const { origin, horizon } = this.clock;
    const weekly = this.weekly?.after(time) ?? { start: Math.max(time, horizon), end: Infinity };
    const dated = firstEndingAfter(this.dated, time, origin);
    if (!dated || dated.start - origin >= weekly.start) return weekly;
    return { start: Math.max(time, dated.start - origin), end: dated.end - origin };
  }
}

/** When work can be done. */
export abstract class Calendar {
  abstract readonly hasGaps: boolean;
  /** From then on, every week is like the one before. */
  abstract readonly regularFrom: number;
  /** No period is longer, in a week in which the clocks do not change. */
  abstract readonly longest: number;
  /** Past it every calendar is open. */
  protected abstract readonly horizon: number;

  /** What is left of the first open period that ends after `time`. */
  abstract openAfter(time: number): Period;

  /** The open periods from `time` on, without end. */
  *periods(time: number): Generator<Period, never> {
    for (let period = this.openAfter(time); ; period = this.openAfter(period.end)) yield period;
  }

  workBetween(from: number, to: number): number {
    let work = 0;
    for (let time = from; time < to; ) {
      const { start, end } = this.openAfter(time);
      work += Math.max(0, Math.min(end, to) - start);
      time = end;
    }
    return work;
  }

  /** The earliest run of this much work from `ready` on. Work of no length needs no open period. */
  earliestRun(ready: number, work: number, pauses: boolean): Period {
    if (work <= 0) return { start: ready, end: ready };
    let first: number | undefined;
    for (let left = work, time = ready; ; ) {
      const { start, end } = this.openAfter(time);
      if (start + left <= end + TIME_TOLERANCE) return { start: first ?? start, end: start + left };
      time = end;
      // What fits no period of a regular week never will.
      if (!pauses && time > ready + REPEATS_AFTER && time > this.regularFrom + REPEATS_AFTER)
        time = Math.max(time, this.horizon);
      if (!pauses || end - start <= TIME_TOLERANCE) continue;
      first ??= start;
      left -= end - start;
    }
  }

  /** The latest start, from `ready` on, of work that may pause and must be done by `deadline`. */
  latestStart(ready: number, work: number, deadline: number): number {
    if (!this.hasGaps) return deadline - work;
    const idleUntil = this.earliestRun(ready, this.workBetween(ready, deadline) - work, true).end;
    return this.earliestRun(idleUntil, work, true).start;
  }
}

/** When a machine or a crew works: in its shifts, or else always, less its downtime. */
export class MachineCalendar extends Calendar {
  static readonly always = new MachineCalendar({ origin: 0, horizon: Infinity }, undefined, []);

  /** Each list of downtime is merged, and in instants. They stay apart so that many machines can share one. */
  constructor(
    private readonly clock: Pick<ShopClock, "origin" | "horizon">,
    readonly shifts: Shifts | undefined,
    private readonly downtime: readonly (readonly Period[])[],
  ) {
    super();
  }

  get regularFrom(): number {
    const ends = this.downtime.flatMap((periods) => periods.slice(-1)).map(({ end }) => end - this.clock.origin);
    return Math.max(0, this.shifts?.regularFrom ?? 0, ...ends);
  }

  protected get horizon(): number {
    return this.clock.horizon;
  }

  get longest(): number {
    return this.shifts?.longest ?? Infinity;
  }

  get hasGaps(): boolean {
    return this.shifts !== undefined || this.downtime.some((periods) => periods.length > 0);
  }

  openAfter(from: number): Period {
    const { origin } = this.clock;
    for (let time = from; ; ) {
      let { start, end } = this.shifts?.after(time) ?? { start: time, end: Infinity };
      time = start;
      for (const periods of this.downtime) {
        const down = firstEndingAfter(periods, start, origin);
        if (down && down.start - origin <= start) time = Math.max(time, down.end - origin);
        else if (down) end = Math.min(end, down.start - origin);
      }
      if (time === start) return { start, end };
    }
  }
}

export function firstEndingAfter(periods: readonly Period[], time: number, origin: number): Period | undefined {
  let [low, high] = [0, periods.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (periods[middle].end - origin > time) high = middle;
    else low = middle + 1;
  }
  return periods[low];
}
