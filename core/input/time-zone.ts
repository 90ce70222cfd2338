import { IANAZone } from "luxon";

export const DAY = 86_400;
/** Clocks change only on the quarter of an hour. */
const QUARTER = 900;

/** Converts between instants and what a wall clock shows, both in seconds since 1970. */
export class TimeZone {
  private readonly knownOffsets = new Map<number, number>();

  private constructor(private readonly lookUp: (instant: number) => number) {}

  static named(name: string): TimeZone | undefined {
    if (!IANAZone.isValidZone(name)) return undefined;
    const zone = IANAZone.create(name);
    return new TimeZone((instant) => Math.round(60 * zone.offset(1000 * instant)) || 0);
  }

  static fixed(offset: number): TimeZone {
    return new TimeZone(() => offset);
  }

  /** In seconds east of Greenwich. A look-up takes Luxon 10 µs, so only a day on which the clocks change is looked into. */
  offsetAt(instant: number): number {
    const midnight = DAY * Math.floor(instant / DAY);
    const offset = this.knownOffset(midnight);
    return offset === this.knownOffset(midnight + DAY)
      ? offset
      : this.knownOffset(QUARTER * Math.floor(instant / QUARTER));
  }

  /** Of a time that comes twice, the first. One that the clocks skip is moved on by what they skip. */
  instantOf(wallTime: number): number {
    const [before, after] = [this.offsetAt(wallTime - DAY), this.offsetAt(wallTime + DAY)];
    const fits = (offset: number): boolean => this.offsetAt(wallTime - offset) === offset;
    return wallTime - (before === after || fits(before) || !fits(after) ? before : after);
  }

  private knownOffset(instant: number): number {
    let offset = this.knownOffsets.get(instant);
    if (offset === undefined) {
      offset = this.lookUp(instant);
      this.knownOffsets.set(instant, offset);
    }
    return offset;
  }
}
