import type { TrafficPeriod } from "../problem/problem.ts";

export const NO_TRAFFIC: readonly TrafficPeriod[] = [{ end: Infinity, factor: 1 }];

/** When a vehicle that sets off at `time` has covered a road of this duration in the profile. */
export function arrivalAfter(traffic: readonly TrafficPeriod[], time: number, road: number): number {
  for (const { end, factor } of traffic) {
    if (end <= time) continue;
    if (time + road * factor <= end) return time + road * factor;
    [road, time] = [road - (end - time) / factor, end];
  }
  return time;
}

/** When it has to set off to have covered the road by `time`. */
export function departureBefore(traffic: readonly TrafficPeriod[], time: number, road: number): number {
  for (let at = traffic.length - 1; ; at--) {
    const [start, { factor }] = [traffic[at - 1]?.end ?? -Infinity, traffic[at]];
    if (start >= time) continue;
    if (time - road * factor >= start) return time - road * factor;
    [road, time] = [road - (time - start) / factor, start];
  }
}

export function coveredBetween(traffic: readonly TrafficPeriod[], from: number, to: number): number {
  return traffic.reduce((covered, { end, factor }, at) => {
    const within = Math.min(end, to) - Math.max(traffic[at - 1]?.end ?? from, from);
    return covered + Math.max(0, within) / factor;
  }, 0);
}

/** The starts of the periods that are quicker than those beside them. */
export function lulls(traffic: readonly TrafficPeriod[]): number[] {
  return traffic.flatMap(({ factor }, at) =>
    at > 0 && factor < traffic[at - 1].factor && factor < (traffic[at + 1]?.factor ?? Infinity)
      ? [traffic[at - 1].end]
      : [],
  );
}
