import { type Holding, loadSteps } from "../problem/loads.ts";
import type { Period, Resource } from "../problem/problem.ts";
import { fullCapacity, isWithin } from "../problem/resources.ts";

/** Each size of need costs a pass over a resource's load. Further sizes are rounded down to such a part of its capacity. */
const MOST_SIZES = 32;

/** When a machine or a resource had room for more, and when other work had taken it. */
export class Occupancy {
  private readonly bySize = new Map<number, { room: Coverage; taken: Coverage }>();

  constructor(
    private readonly resource: Resource,
    private readonly holdings: readonly Holding[],
  ) {}

  /** Until when in the period it was last taken, and for how long up to then it had no room for so many units. */
  waitFor(wanted: number, { start, end }: Period): { until: number; duration: number } {
    if (end <= start) return { until: start, duration: 0 };
    const grain = fullCapacity(this.resource) / MOST_SIZES;
    const isExact = this.bySize.has(wanted) || this.bySize.size < MOST_SIZES;
    const units = isExact ? wanted : grain * Math.max(1, Math.floor(wanted / grain));
    const { room, taken } = this.bySize.get(units) ?? this.layOut(units);
    const until = Math.max(start, taken.lastEndBy(end));
    const from = Math.max(start, Math.min(until, taken.firstStart));
    return { until, duration: until - from - room.between(from, until) };
  }

  private layOut(units: number): { room: Coverage; taken: Coverage } {
    const coverages = { room: new Coverage(), taken: new Coverage() };
    for (const step of loadSteps(this.resource, this.holdings)) {
      if (isWithin(step.load + units, step.capacity)) coverages.room.add(step);
      else if (isWithin(units, step.capacity)) coverages.taken.add(step);
    }
    this.bySize.set(units, coverages);
    return coverages;
  }
}

/** Periods that are added in order, and then measured in logarithmic time. */
class Coverage {
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  /** The length of all periods before each. */
  private readonly sums: number[] = [];

  get firstStart(): number {
    return this.starts[0] ?? Infinity;
  }

  add({ start, end }: Period): void {
    const last = this.ends.length - 1;
    if (this.ends[last] === start) this.ends[last] = end;
    else {
      this.sums.push(this.upTo(start));
      this.starts.push(start);
      this.ends.push(end);
    }
  }

  between(from: number, to: number): number {
    return this.upTo(to) - this.upTo(from);
  }

  /** The last moment up to `time` that is covered. */
  lastEndBy(time: number): number {
    return Math.min(time, this.ends[this.lastBefore(time)] ?? -Infinity);
  }

  private upTo(time: number): number {
    const at = this.lastBefore(time);
    return at < 0 ? 0 : this.sums[at] + Math.min(time, this.ends[at]) - this.starts[at];
  }

  private lastBefore(time: number): number {
    let [low, high] = [0, this.starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.starts[middle] < time) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }
}
