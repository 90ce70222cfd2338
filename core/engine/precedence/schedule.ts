import type { IndexSet } from "../variables/index-set.ts";
import { type ListVariable, NONE } from "../variables/list-variable.ts";
import type { PrecedenceGraph } from "./graph.ts";
import { TopologicalOrder } from "./topological-order.ts";

/**
 * The earliest times that the lists and the fixed arcs allow. Arrays have a last entry for "none", which ends at 0.
 * An unassigned element keeps its arcs and its shortest duration. While there is a cycle, no time means anything.
 */
export class Schedule {
  /** Each element's neighbours in its list. */
  readonly before: Int32Array;
  readonly after: Int32Array;
  readonly durations: Float64Array;
  /** The setup that precedes each element. */
  readonly setups: Float64Array;
  readonly ends: Float64Array;
  /** The longest path from each element's start to the end of all, blind to calendars. See `updateTails`. */
  readonly tails: Float64Array;
  hasCycle = false;
  makespan = 0;

  private readonly order: TopologicalOrder;
  private readonly starts: Float64Array;
  /** The owner that each element's links, duration and setup were worked out for. */
  private readonly linkedOwners: Int32Array;
  private readonly firstLinked: Int32Array;
  /** Ends are out of date from this rank on, and tails up to that one. */
  private firstStaleEnd = 0;
  private lastStaleTail = -1;

  constructor(
    readonly graph: PrecedenceGraph,
    private readonly lists: ListVariable,
  ) {
    const size = graph.count + 1;
    this.before = new Int32Array(size);
    this.after = new Int32Array(size);
    this.durations = new Float64Array(size);
    this.setups = new Float64Array(size);
    this.starts = new Float64Array(size);
    this.ends = new Float64Array(size);
    this.tails = new Float64Array(size);
    this.linkedOwners = new Int32Array(size);
    this.firstLinked = new Int32Array(lists.ownerCount);
    this.order = new TopologicalOrder(graph, this.before, this.after);
    this.reset();
  }

  reset(): void {
    const { count, shortestDurations } = this.graph;
    for (const links of [this.before, this.after, this.firstLinked]) links.fill(count);
    this.linkedOwners.fill(NONE);
    this.durations.set(shortestDurations);
    this.setups.fill(0);
    this.firstStaleEnd = 0;
    this.lastStaleTail = count - 1;
  }

  refresh(changedOwners: IndexSet): void {
    const { members, size } = changedOwners;
    const { lists, order } = this;
    if (lists.assignedCount !== lists.elementCount)
      for (let index = 0; index < size; index++) this.unlink(members[index]);
    for (let index = 0; index < size; index++) this.link(members[index]);
    if (order.firstUnsorted < this.firstStaleEnd) this.firstStaleEnd = order.firstUnsorted;
    if (order.lastUnsorted > this.lastStaleTail) this.lastStaleTail = order.lastUnsorted;
    this.hasCycle = !order.repair();
    if (this.hasCycle) return;
    if (this.graph.isPlain) this.updatePlainEnds();
    else this.updateEnds();
    this.firstStaleEnd = this.graph.count;
    const { ends } = this;
    const { sinks } = this.graph;
    let makespan = 0;
    for (let index = 0; index < sinks.length; index++) if (ends[sinks[index]] > makespan) makespan = ends[sinks[index]];
    this.makespan = makespan;
  }

  /** Only some selectors need tails, so they are brought up to date on request. */
  updateTails(): void {
    const { tails, durations, after, setups } = this;
    const { elements } = this.order;
    const { successors, isPlain } = this.graph;
    if (isPlain) {
      const { only } = successors;
      for (let rank = this.lastStaleTail; rank >= 0; rank--) {
        const element = elements[rank];
        tails[element] = larger(tails[only[element]], tails[after[element]]) + durations[element];
      }
    } else {
      for (let rank = this.lastStaleTail; rank >= 0; rank--) {
        const element = elements[rank];
        const next = after[element];
        tails[element] = successors.latest(element, tails, setups[next] + tails[next]) + durations[element];
      }
    }
    this.lastStaleTail = -1;
  }

  startOf(element: number): number {
    if (!this.graph.isPlain) return this.starts[element];
    return Math.max(this.readyOf(element), this.ends[this.before[element]]);
  }

  /** When the element's predecessors and release would let it start. */
  readyOf(element: number): number {
    const { predecessors, timing, isPlain } = this.graph;
    return isPlain
      ? this.ends[predecessors.only[element]]
      : predecessors.latest(element, this.ends, timing.releases[element]);
  }

  /** The longest path from the element's end through one of its successors. */
  restOf(element: number): number {
    const { successors, isPlain } = this.graph;
    return isPlain ? this.tails[successors.only[element]] : successors.latest(element, this.tails, 0);
  }

  cycle(): number[] {
    return this.order.cycle();
  }

  /** Frees the elements that have left this owner for no other. */
  private unlink(owner: number): void {
    const none = this.graph.count;
    for (let element = this.firstLinked[owner]; element !== none; ) {
      const next = this.after[element];
      if (this.lists.ownerOf[element] === NONE) {
        this.setLink(NONE, none, element);
        this.after[element] = none;
      }
      element = next;
    }
  }

  private link(owner: number): void {
    const { before, after, linkedOwners } = this;
    const { ownerOf, positionOf } = this.lists;
    const none = this.graph.count;
    const items = this.lists.items[owner];
    let next = none;
    for (let position = this.lists.lengths[owner] - 1; position >= 0; position--) {
      const element = items[position];
      // Of an element that is listed twice, only one occurrence counts.
      if (ownerOf[element] !== owner || positionOf[element] !== position) continue;
      if (after[element] !== next) {
        after[element] = next;
        this.markStale(element);
      }
      if (next !== none && (before[next] !== element || linkedOwners[next] !== owner))
        this.setLink(owner, element, next);
      next = element;
    }
    if (next !== none && (before[next] !== none || linkedOwners[next] !== owner)) this.setLink(owner, none, next);
    this.firstLinked[owner] = next;
  }

  private setLink(owner: number, previous: number, element: number): void {
    if (this.linkedOwners[element] !== owner) {
      this.linkedOwners[element] = owner;
      this.durations[element] = this.graph.durationWith(element, owner);
    }
    this.before[element] = previous;
    this.setups[element] = owner === NONE ? 0 : this.graph.timing.setup(owner, previous, element);
    this.order.noteArc(previous, element);
    this.markStale(element);
  }

  private markStale(element: number): void {
    const rank = this.order.ranks[element];
    if (rank < this.firstStaleEnd) this.firstStaleEnd = rank;
    if (rank > this.lastStaleTail) this.lastStaleTail = rank;
  }

  private updatePlainEnds(): void {
    const { ends, durations, before } = this;
    const { elements } = this.order;
    const { only } = this.graph.predecessors;
    for (let rank = this.firstStaleEnd; rank < elements.length; rank++) {
      const element = elements[rank];
      ends[element] = larger(ends[only[element]], ends[before[element]]) + durations[element];
    }
  }

  private updateEnds(): void {
    const { starts, ends, durations, before, setups, linkedOwners } = this;
    const { elements } = this.order;
    const { predecessors, timing } = this.graph;
    const { releases, isIrregular } = timing;
    for (let rank = this.firstStaleEnd; rank < elements.length; rank++) {
      const element = elements[rank];
      const ready = predecessors.latest(element, ends, releases[element]);
      const owner = linkedOwners[element];
      if (isIrregular && owner !== NONE) {
        const free = timing.setupEnd(owner, element, ends[before[element]], setups[element]);
        starts[element] = timing.startFor(owner, element, Math.max(ready, free), durations[element]);
        ends[element] = timing.endFor(owner, starts[element], durations[element]);
      } else {
        const free = ends[before[element]] + setups[element];
        const start = Math.max(ready, free);
        starts[element] = start;
        ends[element] = start + durations[element];
      }
    }
  }
}

/** `Math.max` without a branch, which the processor would mispredict half the time. Exact for whole numbers. */
function larger(a: number, b: number): number {
  return (a + b + Math.abs(a - b)) * 0.5;
}
