import { FixedOffsetZone } from "luxon";
import { tidy } from "../../input/numbers.ts";
import { DAY, TimeZone } from "../../input/time-zone.ts";
import { type Moment, writeWallTime } from "../../input/times.ts";

export const HORIZON_YEARS = 50;

const ZERO: Moment = { written: 0, form: "a number", seconds: 0 };

/** Maps a file's times to the time since the shop's start, and back in the form that they came in. */
export class ShopClock {
  /** The shop's start, in the file's own numbers or in seconds since 1970. */
  origin = 0;
  /** Where times are not bare numbers, no schedule may end later; shifts are not laid out for ever. */
  readonly horizon: number;
  readonly zone: TimeZone;

  /** `sample` is one of the file's times. */
  constructor(
    readonly sample = ZERO,
    private readonly namedZone?: TimeZone,
  ) {
    this.zone = namedZone ?? TimeZone.fixed(sample.zone?.offset ?? 0);
    this.horizon = namedZone || sample.form !== "a number" ? HORIZON_YEARS * 365.25 * DAY : Infinity;
  }

  /** With a time zone, dates with and without an offset can be compared. */
  accepts(moment: Moment): boolean {
    return moment.form === this.sample.form || (this.namedZone !== undefined && isDate(moment) && isDate(this.sample));
  }

  instantOf({ form, seconds }: Moment): number {
    return form === "a date and time with no offset" ? this.zone.instantOf(seconds) : seconds;
  }

  read(moment: Moment): number {
    const time = this.instantOf(moment) - this.origin;
    // A double near today's date holds no more than this, and the rest is noise.
    return Math.abs(this.origin) >= 1e9 && !Number.isInteger(time) ? Number(time.toFixed(6)) : time;
  }

  write(time: number): number | string {
    const { form, zone } = this.sample;
    if (form === "a number" || time > this.horizon) return tidy(this.origin + time);
    const instant = Math.round(1000 * (this.origin + time)) / 1000;
    const offset = form === "a time of day" || zone?.suffix.toUpperCase() === "Z" ? 0 : this.zone.offsetAt(instant);
    const wallTime = writeWallTime(instant + offset, form) ?? tidy(instant);
    if (form === "a time of day" || typeof wallTime === "number") return wallTime;
    if (zone?.suffix.toUpperCase() === "Z") return `${wallTime}Z`;
    // The hour that comes twice in autumn needs its offset the second time.
    if (!zone && Math.abs(this.zone.instantOf(instant + offset) - instant) < 1) return wallTime;
    return wallTime + FixedOffsetZone.instance(offset / 60).formatOffset(0, "short");
  }

  /** How far writing a time down can move it. */
  slackAt(time: number): number {
    return 1e-6 + (this.sample.form === "a number" ? Math.min(2e-3, 2e-11 * Math.abs(this.origin + time)) : 2e-3);
  }

  /** Whether one time is before another by more than writing them down can explain. */
  isBefore(a: number, b: number): boolean {
    return b - a > this.slackAt(b);
  }

  differ(a: number, b: number): boolean {
    return this.isBefore(a, b) || this.isBefore(b, a);
  }
}

export function isDate({ form }: Moment): boolean {
  return form.startsWith("a date");
}

export function describeForms(...moments: [Moment, Moment]): string {
  return moments.map(({ written, form }) => `${JSON.stringify(written)} is ${form}`).join(", but ");
}
