import { type Holding, loadSteps } from "../problem/loads.ts";
import type { Period, Resource } from "../problem/problem.ts";
import { fullCapacity, isWithin } from "../problem/resources.ts";

/** Each size of need costs a pass over a resource's load. Further sizes are rounded down to such a part of its capacity. */
const MOST_SIZES = 32;

/** When other work had taken a machine or a resource. */
export class Occupancy {
  private readonly bySize = new Map<number, Coverage>();

  constructor(
    private readonly resource: Resource,
    private readonly holdings: readonly Holding[],
  ) {}

  /** When it had no room for so many units. Closed hours count if it was full both before and after them. */
  takenFor(wanted: number): Coverage {
    const grain = fullCapacity(this.resource) / MOST_SIZES;
    const isExact = this.bySize.has(wanted) || this.bySize.size < MOST_SIZES;
    const units = isExact ? wanted : grain * Math.max(1, Math.floor(wanted / grain));
    return this.bySize.get(units) ?? this.layOut(units);
  }

  private layOut(units: number): Coverage {
    const taken = new Coverage();
    let fullUntil: number | undefined;
    for (const { start, end, load, capacity } of loadSteps(this.resource, this.holdings)) {
      if (isWithin(load + units, capacity)) fullUntil = undefined;
      else if (isWithin(units, capacity)) {
        taken.add({ start: fullUntil ?? start, end });
        fullUntil = end;
      }
    }
    this.bySize.set(units, taken);
    return taken;
  }
}

/** Periods that are added in order, and then measured in logarithmic time. */
class Coverage {
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  /** The length of all periods before each. */
  private readonly sums: number[] = [];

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
