import { largestOf } from "../kernel/kernel.ts";
import type { IndexSet } from "../variables/index-set.ts";
import { type ListVariable, NONE } from "../variables/list-variable.ts";
import type { TimeVariable } from "../variables/time-variable.ts";
import type { PrecedenceGraph } from "./graph.ts";
import { ShopKernel } from "./shop-kernel.ts";
import { Timetable } from "./timetable.ts";
import { findCycle } from "./topological-order.ts";

/**
 * The earliest times that the lists and the fixed arcs allow, as the kernel works them out. An unassigned element keeps
 * its arcs and its shortest duration. While there is a cycle, no time means anything. With a timetable, the times of a
 * whole plan keep its rules too.
 */
export class Schedule {
  /** The searches walk in it too. They then write all lists back, so that the next refresh starts from scratch. */
  readonly kernel: ShopKernel;
  /** The last entry is for "none", which ends at 0. */
  readonly ends: Float64Array;
  readonly timetable: Timetable | undefined;
  /** The times are the timetable's. */
  isTimetabled = false;
  hasCycle = false;
  makespan = 0;
  private hasTails = false;

  /** Without `times`, the timetable's rules are left out. */
  constructor(
    readonly graph: PrecedenceGraph,
    private readonly lists: ListVariable,
    times?: TimeVariable,
  ) {
    this.kernel = new ShopKernel(graph);
    this.timetable = times && graph.timetableRules && new Timetable(this.kernel, graph, graph.timetableRules, times);
    this.ends = new Float64Array(graph.count + 1);
  }

  refresh(changedOwners: IndexSet): void {
    const { kernel, ends } = this;
    const { calls } = kernel;
    for (let index = 0; index < changedOwners.size; index++) kernel.write(this.lists, changedOwners.members[index]);
    this.hasTails = false;
    this.hasCycle = calls.rebuild() === 0;
    this.isTimetabled = !this.hasCycle && (this.timetable?.refresh() ?? false);
    if (this.hasCycle) return;
    const endOf = this.isTimetabled ? calls.endOfTask : calls.endOfOperation;
    for (let element = 0; element < ends.length - 1; element++) ends[element] = endOf(element);
    this.makespan = this.isTimetabled ? largestOf(ends) : calls.makespan();
  }

  /** Puts the kernel's last walk in the variables: its best schedule, or the one where it ended. */
  read(which: "best" | "last"): void {
    (this.timetable ?? this.kernel).read(this.lists, which);
  }

  startOf(element: number): number {
    const { calls } = this.kernel;
    return this.isTimetabled ? calls.startOfTask(element) : calls.startOf(element);
  }

  /** The setup that precedes the element. */
  setupOf(element: number): number {
    const { calls } = this.kernel;
    return this.isTimetabled ? calls.setupOfTask(element) : calls.setupOf(element);
  }

  /** Only of a setup that needs a resource. Any other may take place at any time before its element. */
  setupStartOf(element: number): number | undefined {
    const isFixed = this.isTimetabled && this.timetable?.rules.elements[element].setupNeeds !== undefined;
    return isFixed ? this.kernel.calls.setupStartOfTask(element) : undefined;
  }

  /** The longest path from the element's start to the end of all. */
  tailOf(element: number): number {
    if (!this.hasTails) this.kernel.calls.findTails();
    this.hasTails = true;
    return element === this.graph.count ? 0 : this.kernel.calls.tailOf(element);
  }

  /** When the element's predecessors and release would let it start. */
  readyOf(element: number): number {
    return this.graph.predecessors.latest(element, this.ends, this.graph.timing.releases[element]);
  }

  /** The element's neighbour in its list, before it for -1 and after it for 1; or "none". */
  neighbourOf(element: number, direction: number): number {
    const { ownerOf, positionOf, items, lengths } = this.lists;
    const [owner, position] = [ownerOf[element], positionOf[element] + direction];
    return owner === NONE || position < 0 || position >= lengths[owner] ? this.graph.count : items[owner][position];
  }

  /** When the element would end with an owner that is free from `free` on, and has that setup to do first. */
  endWith(owner: number, element: number, free: number, setup: number, ready: number, duration: number): number {
    return this.kernel.calls.earliestEndOn(element, owner, free, setup, ready, duration);
  }

  /** When an owner has done this much work, if it begins at `from` and pauses over gaps. */
  endOfWork(owner: number, from: number, work: number): number {
    return this.kernel.calls.earliestEndOn(NONE, owner, from, 0, from, work);
  }

  /** The starts that other lists would give. */
  startsWith(others: readonly (readonly number[])[]): Float64Array {
    const { kernel, lists } = this;
    others.forEach((list, owner) => {
      kernel.exchange.set(list);
      kernel.calls.writeMachine(owner, list.length);
    });
    kernel.calls.rebuild();
    lists.stale.addAll();
    return Float64Array.from(lists.ownerOf, (_, element) => this.startOf(element));
  }

  cycle(): number[] {
    const { count, successors } = this.graph;
    return findCycle(count, (element) =>
      [...successors.targetsOf(element), this.neighbourOf(element, 1)].filter((next) => next < count),
    );
  }
}
