import type { ListVariable } from "../model/list-variable.ts";
import type { Random } from "../model/random.ts";
import { CriticalPath } from "../precedence/critical-path.ts";
import type { PrecedenceGraph } from "../precedence/graph.ts";
import { larger, type Schedule } from "../precedence/schedule.ts";
import { Stretch } from "../precedence/stretch.ts";

/** Hears of each move: the element goes before what now stands at `position` of `owner`. */
export interface SurveyListener {
  /** A move with a longer estimate is of no interest. */
  readonly bound: number;
  consider(element: number, owner: number, position: number, makespan: number): void;
}

/** With setups, every element of a block may move, but only this far. */
const INNER_REACH = 8;

/**
 * Lists the moves on one critical path that surely close no cycle, each with an estimate of the makespan that it
 * leads to: to and from the ends of a block (the N7 neighbourhood of Zhang and others, 2007), and to another owner
 * (after Mastrolilli and Gambardella, 2000).
 */
export class CriticalSurvey {
  private readonly graph: PrecedenceGraph;
  private readonly path: CriticalPath;
  private readonly stretch = new Stretch();
  /** By element, for the block at hand. */
  private readonly readies: Float64Array;
  private readonly rests: Float64Array;

  constructor(
    private readonly schedule: Schedule,
    private readonly lists: ListVariable,
    random: Random,
    private readonly listener: SurveyListener,
  ) {
    this.graph = schedule.graph;
    this.path = new CriticalPath(this.graph, lists, schedule.ends, random);
    this.readies = new Float64Array(this.graph.count);
    this.rests = new Float64Array(this.graph.count);
  }

  run(): void {
    const { path, schedule, graph, lists } = this;
    schedule.updateTails();
    path.trace(path.latestOf(graph.sinks));
    for (let at = 0, blockEnd = 0; at < path.length; at++) {
      const element = path.elements[at];
      this.readies[element] = schedule.readyOf(element);
      this.rests[element] = schedule.restOf(element);
      if (graph.isFlexible) this.surveyOwners(element);
      if (path.waitsForOwner[at] === 1) continue;
      const first = lists.positionOf[element];
      if (at > blockEnd) this.surveyBlock(lists.ownerOf[element], first, first + at - blockEnd, at === path.length - 1, blockEnd === 0);
      blockEnd = at + 1;
    }
  }

  private surveyBlock(owner: number, first: number, last: number, opensPath: boolean, closesPath: boolean): void {
    if (!this.graph.timing.isPlain) {
      for (let from = first; from <= last; from++) {
        const reach = from === first || from === last ? last - first : INNER_REACH;
        if (from < last) this.surveyFrom(owner, from, Math.min(last, from + reach), false);
        if (from > first + 1) this.surveyBackFrom(owner, from, Math.max(first, from - reach), false);
      }
      return;
    }
    // Nothing comes before the path's first block or after its last, so only their inner ends matter.
    const isPair = last === first + 1;
    if (!opensPath || isPair) this.surveyFrom(owner, first, last, true);
    if (!closesPath && !isPair) this.surveyBackFrom(owner, last, first, true);
  }

  /** The element at `from` goes behind each later one; and, if `bothWays`, each later one goes before it. */
  private surveyFrom(owner: number, from: number, last: number, bothWays: boolean): void {
    const { stretch, readies, rests, schedule } = this;
    const { durations, setups, before, after } = schedule;
    const items = this.lists.items[owner];
    const moved = items[from];
    const second = items[from + 1];
    stretch.start(readies[second], durations[second], rests[second]);
    for (let to = from + 1; to <= last; to++) {
      const passed = items[to];
      if (to > from + 1) stretch.append(setups[passed], readies[passed], durations[passed], rests[passed]);
      const estimate = this.stretchThen(owner, before[moved], second, passed, moved, after[passed]);
      if (estimate <= this.listener.bound && this.mayFollow(moved, passed)) this.listener.consider(moved, owner, to + 1, estimate);
    }
    if (!bothWays) return;
    stretch.start(readies[moved], durations[moved], rests[moved]);
    for (let at = from + 2; at <= last; at++) {
      const passed = items[at - 1];
      const jumper = items[at];
      stretch.append(setups[passed], readies[passed], durations[passed], rests[passed]);
      const estimate = this.thenStretch(owner, before[moved], jumper, moved, passed, after[jumper]);
      if (estimate <= this.listener.bound && this.mayPrecede(jumper, moved)) this.listener.consider(jumper, owner, from, estimate);
    }
  }

  /** The mirror image of `surveyFrom`. */
  private surveyBackFrom(owner: number, from: number, first: number, bothWays: boolean): void {
    const { stretch, readies, rests, schedule } = this;
    const { durations, setups, before, after } = schedule;
    const items = this.lists.items[owner];
    const moved = items[from];
    const second = items[from - 1];
    stretch.start(readies[second], durations[second], rests[second]);
    for (let to = from - 1; to >= first; to--) {
      const passed = items[to];
      if (to < from - 1) stretch.prepend(setups[items[to + 1]], readies[passed], durations[passed], rests[passed]);
      const estimate = this.thenStretch(owner, before[passed], moved, passed, second, after[moved]);
      if (estimate <= this.listener.bound && this.mayPrecede(moved, passed)) this.listener.consider(moved, owner, to, estimate);
    }
    if (!bothWays) return;
    stretch.start(readies[moved], durations[moved], rests[moved]);
    for (let at = from - 2; at >= first; at--) {
      const passed = items[at + 1];
      const jumper = items[at];
      stretch.prepend(setups[items[at + 2]], readies[passed], durations[passed], rests[passed]);
      const estimate = this.stretchThen(owner, before[jumper], passed, moved, jumper, after[moved]);
      if (estimate <= this.listener.bound && this.mayFollow(jumper, moved)) this.listener.consider(jumper, owner, from + 1, estimate);
    }
  }

  /** The longest path through: previous, the stretch from `head` to `tail`, the element, next. */
  private stretchThen(owner: number, previous: number, head: number, tail: number, element: number, next: number): number {
    const { ends, tails, durations } = this.schedule;
    const { timing } = this.graph;
    const free = ends[previous] + timing.setup(owner, previous, head);
    const start = larger(this.stretch.end(free) + timing.setup(owner, tail, element), this.readies[element]);
    const rest = larger(this.rests[element], timing.setup(owner, element, next) + tails[next]);
    return larger(this.stretch.bySuccessor(free), start + durations[element] + rest);
  }

  /** The longest path through: previous, the element, the stretch from `head` to `tail`, next. */
  private thenStretch(owner: number, previous: number, element: number, head: number, tail: number, next: number): number {
    const { ends, tails, durations } = this.schedule;
    const { timing } = this.graph;
    const end = larger(ends[previous] + timing.setup(owner, previous, element), this.readies[element]) + durations[element];
    const free = end + timing.setup(owner, element, head);
    const byList = this.stretch.end(free) + timing.setup(owner, tail, next) + tails[next];
    return larger(larger(end + this.rests[element], byList), this.stretch.bySuccessor(free));
  }

  private surveyOwners(element: number): void {
    const { graph, lists, schedule, listener } = this;
    const { ends, tails, before, after } = schedule;
    const { timing } = graph;
    const home = lists.ownerOf[element];
    const ready = this.readies[element];
    const rest = this.rests[element];
    const leftBehind = ends[before[element]] + timing.setup(home, before[element], after[element]) + tails[after[element]];
    const candidates = graph.candidates[element];
    for (let choice = 0; choice < candidates.length; choice++) {
      const owner = candidates[choice];
      const duration = graph.durations[element][choice];
      if (owner === home || ready + duration + rest > listener.bound) continue;
      const items = lists.items[owner];
      const length = lists.lengths[owner];
      for (let position = timing.hasSetups ? 0 : this.countEndedBy(owner, ready); position <= length; position++) {
        const previous = position > 0 ? items[position - 1] : graph.count;
        const next = position < length ? items[position] : graph.count;
        const start = larger(ready, ends[previous] + timing.setup(owner, previous, element));
        const estimate = start + duration + larger(rest, timing.setup(owner, element, next) + tails[next]);
        if (estimate <= listener.bound && this.mayFollow(element, previous) && this.mayPrecede(element, next)) {
          listener.consider(element, owner, position, (globalThis as any).T?.left ? larger(estimate, leftBehind) : estimate);
        }
        // From here on the element would only start later, with no shorter a path behind it.
        if (tails[next] <= rest && !timing.hasSetups) break;
      }
    }
  }

  /** Going before any of these gains nothing, as the element is not ready sooner. */
  private countEndedBy(owner: number, time: number): number {
    const items = this.lists.items[owner];
    let low = 0;
    for (let high = this.lists.lengths[owner]; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.schedule.ends[items[middle]] <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private mayFollow(element: number, other: number): boolean {
    const { first, targets } = this.graph.successors;
    for (let arc = first[element]; arc < first[element + 1]; arc++) if (this.schedule.mayReach(targets[arc], other)) return false;
    return true;
  }

  private mayPrecede(element: number, other: number): boolean {
    const { first, targets } = this.graph.predecessors;
    for (let arc = first[element]; arc < first[element + 1]; arc++) if (this.schedule.mayReach(other, targets[arc])) return false;
    return true;
  }
}
