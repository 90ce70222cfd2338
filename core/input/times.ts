import { DateTime, Duration, FixedOffsetZone } from "luxon";
import { z } from "zod";
import { type Faults, quote } from "./faults.ts";
import { LARGEST_NUMBER, oneOf, quantity, signed } from "./fields.ts";
import { tidy } from "./numbers.ts";

const DAY = 86_400;
const DATE_TIME =
  /^(\d{4}-\d\d-\d\d)[T ]([01]\d|2[0-3]|24(?=:00)):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))? ?(Z|[+-]\d\d(?::?[0-5]\d)?)?$/i;
/** Its hours may pass 24, which ISO 8601 does not allow. */
const TIME_OF_DAY = /^(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/;
const REMEMBERED_DAYS = 10_000;

interface Window {
  start: number;
  end: number;
}

/** A time as the user wrote it. */
export interface Moment {
  written: number | string;
  form: "a number" | "a time of day" | "a date and time with no offset" | "a date and time with an offset";
  /** Since 1970, for a date. */
  seconds: number;
  /** As written (`Z`, `+02:00`), and in seconds east of Greenwich. */
  zone?: { suffix: string; offset: number };
}

export function parseMoment(written: number | string): Moment | undefined {
  if (typeof written === "number") return { written, form: "a number", seconds: written };
  const clock = TIME_OF_DAY.exec(written.trim());
  if (clock) return { written, form: "a time of day", seconds: toSeconds(clock[1], clock[2], clock[3]) };

  const [, day, hours, minutes, second = "0", suffix] = DATE_TIME.exec(written.trim()) ?? [];
  const midnight = day ? midnightOf(`${day}T00:00${suffix?.toUpperCase() ?? ""}`) : undefined;
  if (!midnight?.isValid) return undefined;
  const seconds = midnight.toSeconds() + toSeconds(hours, minutes) + Number(second.replace(",", "."));
  if (!suffix) return { written, form: "a date and time with no offset", seconds };
  return { written, form: "a date and time with an offset", seconds, zone: { suffix, offset: 60 * midnight.offset } };
}

const midnights = new Map<string, DateTime>();

/**
 * Luxon reads each day and offset once, and the clock is added to that. Reading every time whole takes it 8 µs in
 * place of 2, which is 3 s more for the largest schedule.
 */
function midnightOf(iso: string): DateTime {
  if (midnights.size > REMEMBERED_DAYS) midnights.clear();
  if (!midnights.has(iso)) midnights.set(iso, DateTime.fromISO(iso, { zone: "utc", setZone: true }));
  return midnights.get(iso) as DateTime;
}

function toSeconds(hours: string, minutes: string, seconds = "0"): number {
  return 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
}

/** What a clock shows so many seconds after midnight on 1 January 1970, with no offset. Nothing, if it is out of range. */
export function writeWallTime(seconds: number, form: Moment["form"], keepsMilliseconds = false): string | undefined {
  const milliseconds = Math.round(1000 * seconds);
  const options = { includeOffset: false, suppressMilliseconds: !keepsMilliseconds };
  const text = DateTime.fromMillis(milliseconds, { zone: FixedOffsetZone.utcInstance }).toISO(options) ?? undefined;
  if (form !== "a time of day") return text;
  return text?.replace(/^.*T\d\d/, String(Math.floor(milliseconds / 3_600_000)).padStart(2, "0"));
}

export const moment = oneOf("a time", [signed, z.string()]).transform((written, context) => {
  const parsed = parseMoment(written);
  if (parsed) return parsed;
  context.addIssue(`${quote(String(written))} is not a time; write a number, "08:30" or "2027-03-24T08:30:00+01:00"`);
  return z.NEVER;
});

export const duration = oneOf("a duration", [quantity, z.string()]).transform((written, context) => {
  if (typeof written === "number") return written;
  const parsed = Duration.fromISO(written);
  // Months and years differ in length, and Luxon also takes signs and a bare "PT".
  if (parsed.isValid && !parsed.years && !parsed.months && /^P[^-]*\d[A-Z]$/.test(written)) {
    if (parsed.as("seconds") <= LARGEST_NUMBER) return parsed.as("seconds");
  }
  context.addIssue(`${quote(written)} is not a duration; write a number of seconds, without quotes, or "PT1H30M"`);
  return z.NEVER;
});

/** Maps a file's times to seconds from a near origin, where doubles are precise, and back in the form they came in. */
export class TimeScale {
  static readonly plain = new TimeScale(0, { written: 0, form: "a number", seconds: 0 }, false);

  private constructor(
    private readonly origin: number,
    private readonly earliest: Moment,
    private readonly fractional: boolean,
  ) {}

  /** No stated time falls before the origin; with `fromDayStart`, nor does `dayStart`. */
  static covering(stated: readonly Moment[], fromDayStart: boolean, faults: Faults): TimeScale {
    if (stated.length === 0) return TimeScale.plain;
    const earliest = stated.reduce((a, b) => (b.seconds < a.seconds ? b : a));
    const other = stated.find(({ form }) => form !== earliest.form);
    if (other) {
      const [a, b] = [earliest, other].map(({ written, form }) => `${JSON.stringify(written)} is ${form}`);
      faults.add("", `write all times in one form: ${a}, but ${b}`);
    }
    const origin = Math.min(Math.floor(earliest.seconds), fromDayStart ? startOfDay(earliest) : Infinity);
    const fractional = stated.some(({ seconds }) => !Number.isInteger(seconds));
    return new TimeScale(origin, earliest, fractional);
  }

  /** The midnight before the earliest stated time; where times are numbers, 0. */
  get dayStart(): number {
    return startOfDay(this.earliest) - this.origin;
  }

  /** Whether a time is in this scale's form, or is what `toNumber` makes of one. */
  accepts({ form, seconds }: Moment): boolean {
    return form === this.earliest.form || (form === "a number" && seconds >= this.origin);
  }

  read({ seconds }: Pick<Moment, "seconds">): number {
    return seconds - this.origin;
  }

  /** A time as a number in the user's terms: for a date, seconds since 1970. */
  toNumber(time: number): number {
    return tidy(this.origin + roundDown(time, Math.abs(this.origin + time) < 1e6 ? 1e6 : 1e3));
  }

  /** The latest time that `write` may have rounded down to this one. */
  roundedUp(time: number): number {
    return time + (this.earliest.form === "a number" || this.fractional ? 1e-3 : 1);
  }

  write(time: number): number | string {
    const { form, zone } = this.earliest;
    if (form === "a number") return this.toNumber(time);
    const local = this.origin + (zone?.offset ?? 0) + roundDown(time, this.fractional ? 1000 : 1);
    return writeWallTime(local, form, this.fractional)?.concat(zone?.suffix ?? "") ?? this.toNumber(time);
  }
}

/** Down, so that a start stays inside its window, and a departure that is read back is not too late. */
function roundDown(time: number, stepsPerSecond: number): number {
  return Math.floor((time + 1e-9) * stepsPerSecond) / stepsPerSecond;
}

function startOfDay({ form, seconds, zone }: Moment): number {
  if (form === "a number" || form === "a time of day") return 0;
  const offset = zone?.offset ?? 0;
  return Math.floor((seconds + offset) / DAY) * DAY - offset;
}

/** The same times as sorted windows that do not overlap. */
export function mergeWindows(windows: readonly Window[]): Window[] {
  const merged: Window[] = [];
  for (const { start, end } of windows.toSorted((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else merged.push({ start, end });
  }
  return merged;
}
