import { duration, parseMoment } from "../times.ts";
import { CellError } from "./cell-error.ts";
import { isNumber } from "./numbers.ts";

const UNITS: [RegExp, number][] = [
  [/^(?:s|secs?|seconds?)$/i, 1],
  [/^(?:m|mins?|minutes?)$/i, 60],
  [/^(?:h|hrs?|hours?)$/i, 3600],
  [/^(?:d|days?)$/i, 86_400],
];

const WITH_UNIT = /^([\d.,]+)\s*([a-z]+)$/i;
const HOURS_AND_MINUTES = /^(\d+)\s?h(?:rs?|ours?)?\s?([0-5]?\d)\s?m(?:ins?|inutes?)?$/i;
const DATE = /^(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})(?:(?:T|,?\s{1,2})(.+))?$/i;
const NAMED_MONTH = /^(?:(\d\d?)[ -]([a-z]{3,9})|([a-z]{3,9}) (\d\d?),?)[ -](\d{4})/i;
const MONTHS = "january february march april may june july august september october november december".split(" ");
const CLOCK = /^(\d{1,4})(:\d\d(?::\d\d(?:[.,]\d+)?)?)?\s?(?:([ap])\.?m\.?)?\s?(Z|UTC|[+-][\d:]+)?$/i;

const CLOCK_NUMBERS = new Map([
  ["hh", /^(\d\d?)$/],
  ["hhmm", /^(\d\d?)([0-5]\d)$/],
]);

export type DateOrder = "day first" | "month first";

/** Which end of its day a date without a time stands for. */
export type Edge = "start" | "end";

export function secondsIn(unit: string): number | undefined {
  return UNITS.find(([spelling]) => spelling.test(unit))?.[1];
}

/** `1:30`, `90 min`, `1 h 30 min` or `PT1H30M`, in seconds. */
export function readDuration(text: string, readNumber: (text: string) => number): number {
  const [, amount, unit = ""] = WITH_UNIT.exec(text) ?? [];
  const seconds = secondsIn(unit);
  if (seconds) return readNumber(amount) * seconds;
  const [, hours, minutes] = HOURS_AND_MINUTES.exec(text) ?? [];
  if (hours) return 3600 * Number(hours) + 60 * Number(minutes);
  const clock = parseMoment(text);
  const value = clock?.form === "a time of day" ? clock.seconds : duration.safeParse(text).data;
  if (value === undefined) throw CellError.expected("a duration such as 1:30 or 90 min", text);
  return value;
}

/** Whether a cell has a date, a time of day or a duration with a unit, rather than bare numbers or a mistake. */
export function holdsClockTime(cell: string): boolean {
  const items = cell.split(/[|;]|\bto\b/i).flatMap((item) => rangeOf(item) ?? item);
  return items.some((item) => {
    const text = item.trim();
    if (isNumber(text)) return false;
    const hasUnit = secondsIn(WITH_UNIT.exec(text)?.[2] ?? "") !== undefined || duration.safeParse(text).success;
    return hasUnit || HOURS_AND_MINUTES.test(text) || DATE.test(withMonthNumber(text)) || CLOCK.test(text);
  });
}

/** The two ends of `8:00-10:00`, or of `2027-03-24 08:00 to 2027-03-24 10:00`. */
export function rangeOf(text: string): [string, string] | undefined {
  const ends = text.split(/\s(?:to|-)\s|[–—~]/i.test(text) ? /\s(?:to|-)\s|[–—~]/i : "-").map((end) => end.trim());
  return ends.length === 2 && ends.every((end) => /\d/.test(end)) ? [ends[0], ends[1]] : undefined;
}

/** A bare number as a time of day, under a header that says `(hh)` for 14 or `(hhmm)` for 1430. */
export function clockOfNumber(text: string, unit = ""): string | undefined {
  const [, hours, minutes = "00"] = CLOCK_NUMBERS.get(unit)?.exec(text) ?? [];
  return Number(hours) <= 24 ? `${hours}:${minutes}` : undefined;
}

/** The order that a date proves, as 24/03/2027 does. */
export function orderShownBy(text: string): DateOrder | undefined {
  const [, first = "", separator, second] = DATE.exec(text) ?? [];
  if (!separator || separator === "." || first.length > 2) return undefined;
  return Number(first) > 12 ? "day first" : Number(second) > 12 ? "month first" : undefined;
}

/** A time of day or a date as a spreadsheet shows it, in the spelling of our JSON. */
export function readTime(text: string, edge: Edge, tableOrder: () => DateOrder | undefined): string {
  const date = DATE.exec(withMonthNumber(text));
  const wholeDay = edge === "start" ? "00:00" : "24:00";
  const time = date ? `${isoDate(date, tableOrder)}T${isoClock(date[5] ?? wholeDay)}` : isoClock(text);
  if (!parseMoment(time)) throw CellError.expected("a time such as 08:30 or 2027-03-24 08:30", text);
  return time;
}

/** `24 Mar 2027`, `24-Mar-2027` and `March 24, 2027` become `2027-3-24`. */
function withMonthNumber(text: string): string {
  return text.replace(NAMED_MONTH, (written, day, month, monthFirst, daySecond, year) => {
    const name = (month ?? monthFirst).toLowerCase();
    const number = MONTHS.findIndex((each) => each.startsWith(name)) + 1;
    return number > 0 ? `${year}-${number}-${day ?? daySecond}` : written;
  });
}

function isoDate([text, first, separator, second, third]: string[], tableOrder: () => DateOrder | undefined): string {
  const join = (...parts: string[]): string => parts.map((part) => part.padStart(2, "0")).join("-");
  if (first.length === 4) return join(first, second, third);
  if (third.length !== 4) throw CellError.ambiguous(text, "any part may be the year", "write it as 2027-03-24");
  const [dayFirst, monthFirst] = [join(third, second, first), join(third, first, second)];
  if (separator === "." || dayFirst === monthFirst) return dayFirst;
  const order = orderShownBy(text) ?? tableOrder();
  if (order) return order === "day first" ? dayFirst : monthFirst;
  throw CellError.ambiguous(text, "the day or the month may come first", `write ${dayFirst} or ${monthFirst}`);
}

/** What is no time of day comes back as it is. */
export function isoClock(text: string): string {
  const [, hours, rest, half, zone = ""] = CLOCK.exec(text) ?? [];
  if (!(rest || half) || (half && Number(hours) > 12)) return text;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : hours;
  return `${String(hour).padStart(2, "0")}${rest?.replace(",", ".") ?? ":00"}${zone.replace(/utc/i, "Z")}`;
}
