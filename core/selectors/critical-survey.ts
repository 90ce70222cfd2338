import type { ListVariable } from "../model/list-variable.ts";
import type { Random } from "../model/random.ts";
import { CriticalPath } from "../precedence/critical-path.ts";
import type { PrecedenceGraph } from "../precedence/graph.ts";
import { larger, type Schedule } from "../precedence/schedule.ts";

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
      if (at > blockEnd)
        this.surveyBlock(lists.ownerOf[element], first, first + at - blockEnd, at === path.length - 1, blockEnd === 0);
      blockEnd = at + 1;
    }
  }

  private surveyBlock(owner: number, first: number, last: number, opensPath: boolean, closesPath: boolean): void {
    if (!this.graph.timing.isPlain) {
      for (let from = first; from <= last; from++) {
        const reach = from === first || from === last ? last - first : INNER_REACH;
        if (from < last) this.surveyFrom(owner, from, Math.min(last - from, reach), 1, false);
        if (from > first + 1) this.surveyFrom(owner, from, Math.min(from - first, reach), -1, false);
      }
      return;
    }
    // Nothing comes before the path's first block or after its last, so only their inner ends matter.
    const isPair = last === first + 1;
    if (!opensPath || isPair) this.surveyFrom(owner, first, last - first, 1, true);
    if (!closesPath && !isPair) this.surveyFrom(owner, last, last - first, -1, true);
  }

  /**
   * The element at `from` passes each of the next `count` in `direction`; and, if `bothWays`, each of those jumps
   * back past it. The estimate is the longest path through the elements that change places (Balas and Vazacopoulos,
   * 1998), carried from one move to the next in constant time. Against the direction of time, heads and tails trade
   * roles, so that "entry" and "exit" below mean the paths that the direction meets first and last.
   */
  private surveyFrom(owner: number, from: number, count: number, direction: number, bothWays: boolean): void {
    const { schedule, listener } = this;
    const { durations } = schedule;
    const { hasSetups } = this.graph.timing;
    const isForward = direction > 0;
    const entries = isForward ? this.readies : this.rests;
    const exits = isForward ? this.rests : this.readies;
    const listExits = isForward ? schedule.tails : schedule.ends;
    const onwards = isForward ? schedule.after : schedule.before;
    const pivot = this.lists.items[owner][from];
    const behind = isForward ? schedule.before[pivot] : schedule.after[pivot];
    const listEntry = isForward ? schedule.ends[behind] : schedule.tails[behind];
    const pivotEntry = entries[pivot];
    const pivotDuration = durations[pivot];
    const pivotExit = exits[pivot];
    // Without the pivot: where the passed elements end, and the longest path that leaves them by a fixed arc.
    let end = listEntry;
    let longest = 0;
    // With the pivot, behind a jumper: the longest paths through them from the list or a fixed arc, to either.
    let listToList = pivotDuration;
    let arcToList = pivotEntry + pivotDuration;
    let listToArc = pivotDuration + pivotExit;
    let arcToArc = arcToList + pivotExit;
    for (let passed = 1, last = behind, other = onwards[pivot]; passed <= count; passed++) {
      const beyond = onwards[other];
      const entry = entries[other];
      const duration = durations[other];
      const exit = exits[other];
      const listExit = listExits[beyond];
      end = larger(hasSetups ? end + this.setup(owner, last, other, isForward) : end, entry) + duration;
      longest = larger(longest, end + exit);
      const pivotStart = larger(hasSetups ? end + this.setup(owner, other, pivot, isForward) : end, pivotEntry);
      const pivotRest = larger(
        hasSetups ? listExit + this.setup(owner, pivot, beyond, isForward) : listExit,
        pivotExit,
      );
      const estimate = larger(longest, pivotStart + pivotDuration + pivotRest);
      if (estimate <= listener.bound) this.propose(pivot, other, owner, isForward, estimate);
      if (bothWays) {
        const jumperEnd = larger(listEntry, entry) + duration;
        const byList = larger(jumperEnd + listToList, arcToList) + listExit;
        const jump = larger(larger(jumperEnd + larger(exit, listToArc), arcToArc), byList);
        if (jump <= listener.bound && passed > 1) this.propose(other, pivot, owner, !isForward, jump);
        listToList += duration;
        arcToList = larger(arcToList, entry) + duration;
        listToArc = larger(listToArc, listToList + exit);
        arcToArc = larger(arcToArc, arcToList + exit);
      }
      last = other;
      other = beyond;
    }
  }

  private setup(owner: number, first: number, second: number, isForward: boolean): number {
    return this.graph.timing.setup(owner, isForward ? first : second, isForward ? second : first);
  }

  /** The element goes right after the other, or right before it. */
  private propose(element: number, other: number, owner: number, goesAfter: boolean, estimate: number): void {
    if (goesAfter ? !this.mayFollow(element, other) : !this.mayPrecede(element, other)) return;
    this.listener.consider(element, owner, this.lists.positionOf[other] + (goesAfter ? 1 : 0), estimate);
  }

  private surveyOwners(element: number): void {
    const { graph, lists, schedule, listener } = this;
    const { ends, tails } = schedule;
    const { timing } = graph;
    const home = lists.ownerOf[element];
    const ready = this.readies[element];
    const rest = this.rests[element];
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
          listener.consider(element, owner, position, estimate);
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
    for (let arc = first[element]; arc < first[element + 1]; arc++)
      if (this.schedule.mayReach(targets[arc], other)) return false;
    return true;
  }

  private mayPrecede(element: number, other: number): boolean {
    const { first, targets } = this.graph.predecessors;
    for (let arc = first[element]; arc < first[element + 1]; arc++)
      if (this.schedule.mayReach(other, targets[arc])) return false;
    return true;
  }
}
