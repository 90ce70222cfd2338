import type { TimeWindow } from "../problem/problem.ts";

/** Sums of fractions may pass a limit that they meet by a hair. */
export const TOLERANCE = 1e-8;

/** The first moment from `time` on that lies in a window, or `Infinity`. No windows means any time. */
export function firstMomentIn(windows: readonly TimeWindow[], time: number): number {
  for (let index = 0; index < windows.length; index++) {
    if (time <= windows[index].end + TOLERANCE) return Math.max(time, windows[index].start);
  }
  return windows.length === 0 ? time : Infinity;
}

/** The last moment up to `time` that lies in a window, or `-Infinity`. */
export function lastMomentIn(windows: readonly TimeWindow[], time: number): number {
  for (let index = windows.length - 1; index >= 0; index--) {
    if (time >= windows[index].start - TOLERANCE) return Math.min(time, windows[index].end);
  }
  return windows.length === 0 ? time : -Infinity;
}
