import { findCycle, type PrecedenceGraph } from "./graph.ts";

/**
 * The elements in an order that respects both the fixed arcs and the lists. After a move only the stretch between the
 * ends of the new arcs is sorted again. The order depends on the moves that led to it, so no decision may read it.
 */
export class TopologicalOrder {
  readonly elements: Int32Array;
  /** "None" has rank -1. */
  readonly ranks: Int32Array;
  /** Every arc that points backwards lies within these ranks. */
  private low: number;
  private high = -1;
  /** For an element of the stretch that is held back, how many of its predecessors are yet to be placed. */
  private readonly waiting: Int32Array;
  private readonly stretch: Int32Array;

  /** `before` and `after` are each element's neighbours in its list, which the caller keeps up to date. */
  constructor(
    private readonly graph: PrecedenceGraph,
    private readonly before: Int32Array,
    private readonly after: Int32Array,
  ) {
    const { count } = graph;
    this.elements = graph.order.slice();
    this.ranks = new Int32Array(count + 1).fill(-1);
    for (let rank = 0; rank < count; rank++) this.ranks[this.elements[rank]] = rank;
    this.low = count;
    this.waiting = new Int32Array(count + 1);
    this.stretch = new Int32Array(count);
  }

  get firstUnsorted(): number {
    return this.low;
  }

  get lastUnsorted(): number {
    return this.high;
  }

  noteArc(from: number, to: number): void {
    const { ranks } = this;
    if (ranks[from] < ranks[to]) return;
    if (ranks[to] < this.low) this.low = ranks[to];
    if (ranks[from] > this.high) this.high = ranks[from];
  }

  /** False when the arcs form a cycle. The order is then left as it was, and the next repair tries again. */
  repair(): boolean {
    const { low, high, elements, ranks, stretch, waiting, before } = this;
    if (high < low) return true;
    const { first, targets } = this.graph.predecessors;
    // Kahn's algorithm in one sweep. A predecessor is pending when the sweep has not reached it or has held it back.
    let placed = 0;
    for (let rank = low; rank <= high; rank++) {
      const element = elements[rank];
      let pending = ranks[before[element]] > rank || waiting[before[element]] > 0 ? 1 : 0;
      for (let arc = first[element]; arc < first[element + 1]; arc++) if (waiting[targets[arc]] > 0) pending++;
      if (pending > 0) waiting[element] = pending;
      else if (placed === rank - low) stretch[placed++] = element;
      else placed = this.release(element, placed);
    }
    if (placed <= high - low) {
      for (let rank = low; rank <= high; rank++) waiting[elements[rank]] = 0;
      return false;
    }
    for (let at = 0; at < placed; at++) {
      elements[low + at] = stretch[at];
      ranks[stretch[at]] = low + at;
    }
    this.low = this.graph.count;
    this.high = -1;
    return true;
  }

  /** The members of a cycle. Only to be asked when `repair` has failed. */
  cycle(): number[] {
    const { graph, before, after } = this;
    const linked = (neighbour: number): number[] => (neighbour === graph.count ? [] : [neighbour]);
    const predecessorsOf = (element: number): number[] => [
      ...graph.predecessors.targetsOf(element),
      ...linked(before[element]),
    ];
    const waiting = graph.order.map((_, element) => predecessorsOf(element).length);
    const free = [...waiting.keys()].filter((element) => waiting[element] === 0);
    for (const element of free) {
      for (const next of [...graph.successors.targetsOf(element), ...linked(after[element])]) {
        if (--waiting[next] === 0) free.push(next);
      }
    }
    return findCycle(waiting, predecessorsOf);
  }

  /** Places an element, and every held one that was waiting only for it or for those. Returns the new count. */
  private release(element: number, count: number): number {
    const { stretch, waiting, after } = this;
    const { first, targets } = this.graph.successors;
    let placed = count;
    stretch[placed++] = element;
    for (let at = count; at < placed; at++) {
      const done = stretch[at];
      if (waiting[after[done]] > 0 && --waiting[after[done]] === 0) stretch[placed++] = after[done];
      for (let arc = first[done]; arc < first[done + 1]; arc++) {
        if (waiting[targets[arc]] > 0 && --waiting[targets[arc]] === 0) stretch[placed++] = targets[arc];
      }
    }
    return placed;
  }
}
