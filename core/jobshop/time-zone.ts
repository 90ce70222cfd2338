import { IANAZone } from "luxon";

export const DAY = 86_400;

/** Converts between instants and what a wall clock shows, both in seconds since 1970. */
export class TimeZone {
  private readonly offsetsAtMidnight = new Map<number, number>();

  private constructor(private readonly lookUp: (instant: number) => number) {}

  static named(name: string): TimeZone | undefined {
    if (!IANAZone.isValidZone(name)) return undefined;
    const zone = IANAZone.create(name);
    return new TimeZone((instant) => Math.round(60 * zone.offset(1000 * instant)) || 0);
  }

  static fixed(offset: number): TimeZone {
    return new TimeZone(() => offset);
  }

  /** In seconds east of Greenwich. A look-up is slow, so only a day on which the clocks change has more than one. */
  offsetAt(instant: number): number {
    const day = Math.floor(instant / DAY);
    const offset = this.offsetAtMidnight(day);
    return offset === this.offsetAtMidnight(day + 1) ? offset : this.lookUp(instant);
  }

  /** Of a time that comes twice, the first. One that the clocks skip is moved on by what they skip. */
  instantOf(wallTime: number): number {
    const [before, after] = [this.offsetAt(wallTime - DAY), this.offsetAt(wallTime + DAY)];
    const fits = (offset: number): boolean => this.offsetAt(wallTime - offset) === offset;
    return wallTime - (before === after || fits(before) || !fits(after) ? before : after);
  }

  private offsetAtMidnight(day: number): number {
    const offset = this.offsetsAtMidnight.get(day) ?? this.lookUp(day * DAY);
    this.offsetsAtMidnight.set(day, offset);
    return offset;
  }
}
