import type { Period, Timeline } from "../report.ts";

/** Folded, the time in which every lane is closed takes at most this share of the open time's width. */
const FOLDED_WIDTH = 0.06;

/** The nights, weekends and holidays in which no lane works. */
export function commonClosures({ lanes, closures }: Timeline): Period[] {
  if (lanes.some((lane) => lane.closures === undefined && !lane.hasNoMachine)) return [];
  const edges = closures.flat().flatMap(([start, end]) => [
    { time: start, change: 1 },
    { time: end, change: -1 },
  ]);
  edges.sort((a, b) => a.time - b.time || a.change - b.change);
  const common: Period[] = [];
  let closed = 0;
  for (const [at, { time, change }] of edges.entries()) {
    closed += change;
    if (closed === closures.length) common.push([time, edges[at + 1].time]);
  }
  return common;
}

/** Maps times to shares of a chart's width, with the given periods folded narrow. */
export class TimeScale {
  /** The time that the whole width would hold with nothing folded. */
  readonly span: number;
  /** Open and folded periods take turns between these times, and so do the widths that lie before each. */
  private readonly times: number[];
  private readonly widths = [0];

  constructor(start: number, end: number, folds: Period[]) {
    const closed = folds.reduce((total, [from, to]) => total + to - from, 0);
    const widest = (FOLDED_WIDTH * (end - start - closed)) / folds.length || Infinity;
    this.times = [start, ...folds.flat(), end];
    for (let at = 1; at < this.times.length; at++) {
      const length = this.times[at] - this.times[at - 1];
      this.widths.push(this.widths[at - 1] + (at % 2 === 0 ? Math.min(length, widest) : length));
    }
    this.span = this.widths[this.widths.length - 1] || 1;
  }

  shareOf(time: number): number {
    return convert(time, this.times, this.widths) / this.span;
  }

  /** The periods between two shares of the width that are not folded. */
  openBetween(left: number, right: number): Period[] {
    const { times, widths, span } = this;
    const [from, to] = [left, right].map((share) => convert(share * span, widths, times));
    const open = times.flatMap((start, at): Period[] => (at % 2 === 0 ? [[start, times[at + 1]]] : []));
    return open.map(([start, end]): Period => [Math.max(start, from), Math.min(end, to)]).filter(([a, b]) => a <= b);
  }
}

function convert(value: number, from: number[], to: number[]): number {
  const at = periodOf(value, from);
  const slope = at % 2 === 0 ? 1 : (to[at + 1] - to[at]) / (from[at + 1] - from[at]);
  return to[at] + slope * (value - from[at]);
}

/** The first and last periods go on for ever. */
function periodOf(value: number, edges: number[]): number {
  let [low, high] = [0, edges.length - 2];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (edges[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
