import { DAY } from "../input/time-zone.ts";
import { parseMoment } from "../input/times.ts";
import type { Axis } from "./report.ts";
import { figure } from "./wording.ts";

/** Numbers in this range are taken for seconds since 1970: the years 2001 to 2286. */
const EPOCH_SECONDS = { from: 1e9, to: 1e10 };

interface Clock {
  /** A time in the form of the problem's own. */
  write(time: number): number | string;
  /** Bare numbers are known to be seconds. */
  countsSeconds?: boolean;
  /** The zone of times that are seconds since 1970. */
  offsetAt?(instant: number): number;
}

/** Times and durations as a planner says them, over the span of one plan. */
export class TimeWording {
  readonly axis: Axis;
  /** Set where the reader could take the times for local ones. */
  readonly zoneNote?: string;
  private readonly namesDays: boolean;

  constructor(
    private readonly clock: Clock,
    start: number,
    end: number,
  ) {
    const first = clock.write(start);
    const isEpoch = typeof first === "number" && first >= EPOCH_SECONDS.from && first < EPOCH_SECONDS.to;
    const isDate = isEpoch || parseMoment(first)?.form.startsWith("a date");
    const isClock = typeof first === "string" || (clock.countsSeconds && first >= 0);
    this.axis = { form: isDate ? "date" : isClock ? "clock" : "number", start, end, offsets: [] };
    this.axis.offsets = this.findOffsets();
    this.namesDays = Math.floor(this.wallTime(start) / DAY) !== Math.floor(this.wallTime(end) / DAY);
    if ((isEpoch && !clock.offsetAt) || /Z$/i.test(String(first))) this.zoneNote = "Times are in UTC.";
  }

  /** With its day, unless the plan lies within that day. */
  readonly time = (time: number): string => {
    const { form, start } = this.axis;
    const wall = this.wallTime(time);
    if (form === "number") return figure(wall);
    const seconds = Math.floor(wall + 1e-6);
    const minute = `:${String(Math.floor(seconds / 60) % 60).padStart(2, "0")}`;
    if (form === "clock") return String(Math.floor(seconds / 3600)).padStart(2, "0") + minute;
    const date = new Date(1000 * seconds).toUTCString();
    const isThatDay = !this.namesDays && Math.floor(seconds / DAY) === Math.floor(this.wallTime(start) / DAY);
    return date.replace(/^(\w+), 0?(\d+ \w+) \d+ (\d\d:\d\d).*/, isThatDay ? "$3" : "$1 $2 $3");
  };

  /** What is due at midnight is due on the day that ends then. */
  readonly deadline = (time: number): string =>
    this.axis.form === "date" && this.wallTime(time) % DAY === 0
      ? this.time(time - 60).replace("23:59", "24:00")
      : this.time(time);

  readonly duration = (length: number): string => {
    if (this.axis.form === "number") return figure(length);
    if (length > 0 && length < 60) return `${figure(length < 10 ? length : Math.round(length))} s`;
    const minutes = Math.round(length / 60);
    const hours = minutes >= 60 ? `${figure(Math.floor(minutes / 60))} h` : "";
    return hours && minutes % 60 === 0 ? hours : `${hours} ${minutes % 60} min`.trim();
  };

  private wallTime(time: number): number {
    const { offsets, start, end } = this.axis;
    if (time < start || time > end) return time + this.offsetAt(time);
    return time + (offsets.findLast(([from]) => from <= time) ?? offsets[0])[1];
  }

  /** A day at a time, then by halves within a day on which the clocks change. */
  private findOffsets(): Axis["offsets"] {
    const { form, start, end } = this.axis;
    const offsets: Axis["offsets"] = [[start, this.offsetAt(start)]];
    if (form !== "date") return offsets;
    for (let day = Math.floor(start); day < Math.min(end, start + 20_000 * DAY); day += DAY) {
      const offset = this.offsetAt(day + DAY);
      const isChanged = (other: number): boolean => Math.abs(other - offset) > 1;
      if (!isChanged(offsets[offsets.length - 1][1])) continue;
      let [before, after] = [day, day + DAY];
      while (after - before > 1) {
        const middle = Math.floor((before + after) / 2);
        if (isChanged(this.offsetAt(middle))) before = middle;
        else after = middle;
      }
      offsets.push([after, offset]);
    }
    return offsets;
  }

  /** Asked at a whole second, which no clock rounds. */
  private offsetAt(time: number): number {
    const whole = Math.ceil(time);
    const { seconds = whole, zone, form } = parseMoment(this.clock.write(whole)) ?? {};
    const isEpoch = form === "a number" && this.axis.form === "date";
    return seconds - whole + (zone?.offset ?? (isEpoch ? (this.clock.offsetAt?.(seconds) ?? 0) : 0));
  }
}
