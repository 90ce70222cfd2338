import type { TimeWindow, TrafficPeriod } from "./problem.ts";

/** Fills the gaps between periods with a factor of 1. Nothing, if that is the only one. They must be sorted, and not overlap. */
export function coverAllTime(given: readonly (TimeWindow & { factor: number })[]): TrafficPeriod[] | undefined {
  const periods: TrafficPeriod[] = [];
  const extend = (end: number, factor: number): void => {
    const last = periods.at(-1);
    if (end <= (last?.end ?? -Infinity)) return;
    if (last?.factor === factor) last.end = end;
    else periods.push({ end, factor });
  };
  for (const { start, end, factor } of given) {
    extend(start, 1);
    extend(end, factor);
  }
  extend(Infinity, 1);
  return periods.some(({ factor }) => factor !== 1) ? periods : undefined;
}
