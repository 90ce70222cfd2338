import { InputError } from "../../input/input-error.ts";
import { checkedAmount, checkedIndex, guarded } from "../variables/hook-error.ts";
import type { Identified, ListHooks } from "../variables/hooks.ts";
import { NONE } from "../variables/list-variable.ts";
import type { Ownership } from "../variables/ownership.ts";
import { Arcs } from "./arcs.ts";
import type { TimetableRules } from "./timetable-rules.ts";
import { TimingRules } from "./timing-rules.ts";
import { findCycle, topologicalOrder } from "./topological-order.ts";

/** The precedence hooks, read into arrays: what holds whichever way the lists are ordered. */
export class PrecedenceGraph {
  /** The number of elements. As an index it stands for "none", which takes no time. */
  readonly count: number;
  readonly ownerCount: number;
  readonly successors: Arcs;
  readonly predecessors: Arcs;
  /** For each element, the owners that may hold it, and its duration with each. */
  readonly candidates: (readonly number[])[];
  readonly durations: number[][];
  readonly shortestDurations: Float64Array;
  readonly meanDuration: number;
  readonly timing: TimingRules;
  /** The elements, each after its predecessors. */
  readonly order: Int32Array;
  /** The elements without successors. */
  readonly sinks: Int32Array;
  /** How many elements belong in a list. */
  readonly ownedCount: number;
  private readonly allowsOwnerless: boolean;

  private constructor(
    hooks: ListHooks<unknown>,
    solution: unknown,
    ownership: Ownership,
    /** For each owner, the head of its list that stays as it is. */
    readonly frozenLists: readonly (readonly number[])[],
    elements: readonly Identified[],
    readonly timetableRules: TimetableRules | undefined,
  ) {
    const count = elements.length;
    const ownerCount = frozenLists.length;
    this.ownerCount = ownerCount;
    this.count = count;
    this.allowsOwnerless = hooks.allowsOwnerless ?? false;
    const everyOwner = Array.from({ length: ownerCount }, (_, owner) => owner);
    this.candidates = ownership.candidates.map((owners) => owners ?? everyOwner);
    const durationOf = guarded("precedenceDurationFn", (element: number, owner: number) =>
      checkedAmount("precedenceDurationFn", hooks.precedenceDurationFn?.(solution, element, owner) ?? 0),
    );
    this.durations = this.candidates.map((owners, element) => owners.map((owner) => durationOf(element, owner)));
    this.shortestDurations = Float64Array.from(this.durations, (each, element) =>
      each.length > 0 ? Math.min(...each) : this.isOwnerless(element) ? durationOf(element, NONE) : 0,
    );
    this.meanDuration = this.shortestDurations.reduce((sum, duration) => sum + duration, 0) / Math.max(count, 1);

    const successorsOf = guarded("precedenceSuccessorsFn", (element: number) =>
      (hooks.precedenceSuccessorsFn?.(solution, element) ?? []).map((successor) =>
        checkedIndex("precedenceSuccessorsFn", successor, count),
      ),
    );
    const waitOf = guarded("precedenceTiming.wait", (element: number, successor: number) =>
      checkedAmount("precedenceTiming.wait", hooks.precedenceTiming?.wait?.(solution, element, successor) ?? 0),
    );
    const sources: number[] = [];
    const targets: number[] = [];
    const waits: number[] = [];
    for (let element = 0; element < count; element++) {
      for (const successor of successorsOf(element)) {
        sources.push(element);
        targets.push(successor);
        waits.push(waitOf(element, successor));
      }
    }
    this.successors = new Arcs(count, sources, targets, waits);
    this.predecessors = new Arcs(count, targets, sources, waits);
    this.timing = TimingRules.read(hooks.precedenceTiming ?? {}, solution, ownerCount, count);
    this.order = this.sort(elements);
    this.ownedCount = this.order.filter((element) => !this.isOwnerless(element)).length;
    this.sinks = this.order.filter((element) => this.successors.degree(element) === 0);
  }

  static read<Solution>(
    hooks: ListHooks<Solution>,
    solution: Solution,
    ownership: Ownership,
    startingLists: readonly (readonly number[])[],
    elements: readonly Identified[],
    timetableRules?: TimetableRules,
  ): PrecedenceGraph {
    const frozenLists = startingLists.map((list, owner) => list.slice(0, ownership.frozenCounts[owner]));
    return new PrecedenceGraph(hooks, solution, ownership, frozenLists, elements, timetableRules);
  }

  /** It runs without an owner, and belongs in no list. */
  isOwnerless(element: number): boolean {
    return this.allowsOwnerless && this.candidates[element].length === 0;
  }

  /** With no owner, or a wrong one, an element takes its shortest duration. */
  durationWith(element: number, owner: number): number {
    const choice = this.candidates[element].indexOf(owner);
    return choice < 0 ? this.shortestDurations[element] : this.durations[element][choice];
  }

  /** For each element, the least time from its start to the end of all that follows it. */
  shortestTails(): Float64Array {
    const tails = new Float64Array(this.count);
    for (const element of this.order.toReversed()) {
      tails[element] = this.shortestDurations[element] + this.successors.latest(element, tails, 0);
    }
    return tails;
  }

  private sort(elements: readonly Identified[]): Int32Array {
    const successorsOf = (element: number): number[] => this.successors.targetsOf(element);
    const order = topologicalOrder(this.count, successorsOf);
    if (order.length === this.count) return Int32Array.from(order);
    const members = findCycle(this.count, successorsOf);
    throw new InputError(`The precedences form a cycle: ${members.map((element) => elements[element].id).join(", ")}`);
  }
}
