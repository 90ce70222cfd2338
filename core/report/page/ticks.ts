import type { Axis, Period } from "../report.ts";
import { figure } from "./dom.ts";

/** A label's second line, if it has one, names the day. */
type Tick = [value: number, label: string];

const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];
const CLOCK_STEPS = [1, 5, 15, 30, MINUTE, 5 * MINUTE, 15 * MINUTE, 30 * MINUTE, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR];
const STEPS = [...CLOCK_STEPS, 12 * HOUR, DAY, 2 * DAY, 7 * DAY, 14 * DAY];
/** Steps of whole weeks count from here, and so fall on Mondays. */
const A_MONDAY = 4 * DAY;

/** `least` is the least distance between ticks. */
export function numberTicks(from: number, to: number, least: number): Tick[] {
  return multiples(from, to, roundStep(least)).map((value) => [value, figure(value)]);
}

/** Ticks at round times of the wall clock, on either side of a change of the clocks, in the periods not folded. */
export function timeTicks(axis: Axis, open: Period[], least: number): Tick[] {
  if (axis.form === "number") {
    const [[, offset]] = axis.offsets;
    const ticks = open.flatMap(([from, to]) => numberTicks(from + offset, to + offset, least));
    return ticks.map(([value, label]) => [value - offset, label]);
  }
  const step = STEPS.find((each) => each >= least) ?? 7 * DAY * roundStep(least / (7 * DAY));
  // Midnight mostly lies in a fold, and still marks where its day begins.
  const periods: Period[] = step >= 12 * HOUR && open.length > 1 ? [[open[0][0], open[open.length - 1][1]]] : open;
  return periods.flatMap((period) => wallTicks(axis, period, step));
}

function wallTicks({ form, offsets }: Axis, [from, to]: Period, step: number): Tick[] {
  const base = form === "date" ? A_MONDAY : 0;
  return offsets.flatMap(([begins, offset], at) => {
    const first = at > 0 ? Math.max(from, begins) : from;
    const last = Math.min(to, (offsets[at + 1]?.[0] ?? Infinity) - 1e-3);
    const wallTimes = multiples(first + offset - base, last + offset - base, step).map((time) => time + base);
    return wallTimes.map((wallTime): Tick => [wallTime - offset, labelOf(wallTime, form, step)]);
  });
}

function labelOf(wallTime: number, form: Axis["form"], step: number): string {
  const [weekday, date, month, year, time = ""] = new Date(1000 * wallTime).toUTCString().split(/,? /);
  const clock = time.slice(0, step < MINUTE ? 8 : 5);
  if (form === "clock") return String(Math.floor(wallTime / HOUR)).padStart(2, "0") + clock.slice(2);
  const day = step > 14 * DAY ? `${Number(date)} ${month} ${year}` : `${weekday} ${Number(date)} ${month}`;
  return step >= DAY ? day : `${clock}\n${day}`;
}

/** The next of 1, 2, 5, 10, 20 and so on. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function multiples(from: number, to: number, step: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, at) => (first + at) * step + 0);
}
