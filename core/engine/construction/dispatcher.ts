import FlatQueue from "flatqueue";
import type { PrecedenceGraph } from "../precedence/graph.ts";
import type { Schedule } from "../precedence/schedule.ts";
import { NONE } from "../variables/list-variable.ts";

/** How a free owner chooses among the elements that wait for it. */
export interface DispatchRule {
  /** The lowest goes first. */
  priorities: Float64Array;
  /** What each time unit of setup adds to a priority. */
  setupAversion: number;
  /** Nothing else starts until all that a pin or a deadline waits for has. */
  putsPinsFirst: boolean;
}

/** With setups, an owner looks at this many of the elements that wait for it. */
const LOOK_AHEAD = 24;
/** Puts what a pin waits for ahead of every ordinary priority. */
const URGENCY = 2 ** 45;

/** Builds one schedule by playing the shop through in time: an owner never idles while something waits for it. */
export class Dispatcher {
  private readonly graph: PrecedenceGraph;
  private readonly lists: number[][];
  private readonly ends: Float64Array;
  /** For each element, how many predecessors have yet to start; -1 once it has itself. */
  private readonly waiting: Int32Array;
  private readonly queues: FlatQueue<number>[];
  private readonly queuedWork: Float64Array;
  /** Elements that become ready and, counting on from them, owners that become free. */
  private readonly events = new FlatQueue<number>();
  private readonly isDue: Uint8Array;
  /** Each owner's pinned elements; the earliest stands last. */
  private readonly pins: number[][];
  /** For a pinned element and those that it waits for, the latest start that could still meet the pin. */
  private readonly latestStarts: Float64Array;

  constructor(
    private readonly schedule: Schedule,
    private readonly rule: DispatchRule,
  ) {
    const { graph } = schedule;
    this.graph = graph;
    const { count, ownerCount, timing, successors } = graph;
    this.lists = Array.from({ length: ownerCount }, () => []);
    this.ends = new Float64Array(count + 1);
    this.waiting = graph.order.map((_, element) => graph.predecessors.degree(element));
    this.queues = this.lists.map(() => new FlatQueue<number>());
    this.queuedWork = new Float64Array(ownerCount);
    this.isDue = new Uint8Array(ownerCount);
    this.pins = this.lists.map(() => []);
    this.latestStarts = new Float64Array(count).fill(Infinity);
    for (const element of timing.pinned.toReversed()) {
      this.latestStarts[element] = timing.releases[element];
      if (graph.candidates[element].length === 1) this.pins[graph.candidates[element][0]].push(element);
    }
    for (const element of rule.putsPinsFirst ? timing.dated : []) {
      const latest = timing.deadlines[element] - graph.shortestDurations[element];
      this.latestStarts[element] = Math.min(this.latestStarts[element], latest);
    }
    for (const element of timing.dated.length > 0 ? graph.order.toReversed() : []) {
      for (let arc = successors.first[element]; arc < successors.first[element + 1]; arc++) {
        const latest =
          this.latestStarts[successors.targets[arc]] - successors.waits[arc] - graph.shortestDurations[element];
        this.latestStarts[element] = Math.min(this.latestStarts[element], latest);
      }
    }
  }

  run(): number[][] {
    const { graph, events } = this;
    for (const element of graph.order)
      if (this.waiting[element] === 0) events.push(element, graph.timing.releases[element]);
    for (const element of this.play(this.rule.putsPinsFirst)) events.push(element, this.readyOf(element));
    this.play(false);
    return this.lists;
  }

  /** Returns the elements that it set aside because no pin waits for them. */
  private play(forPinsOnly: boolean): number[] {
    const { events } = this;
    const { count } = this.graph;
    const setAside: number[] = [];
    for (let event = events.peek(); event !== undefined; event = events.peek()) {
      const time = events.peekValue() ?? 0;
      events.pop();
      if (event >= count) this.serve(event - count);
      else if (this.waiting[event] === NONE) continue;
      else if (forPinsOnly && this.latestStarts[event] === Infinity) setAside.push(event);
      else this.enqueue(event, time);
    }
    return setAside;
  }

  /** The element joins the queue of the owner that would be done with it first. */
  private enqueue(element: number, time: number): void {
    const { candidates, durations, timing } = this.graph;
    let choice = NONE;
    let earliest = Infinity;
    candidates[element].forEach((owner, index) => {
      const last = this.lastOf(owner);
      const free = Math.max(time, this.ends[last] + timing.setup(owner, last, element)) + this.queuedWork[owner];
      const duration = durations[element][index];
      // The duration counts twice: a slow owner's time is lost to the others too.
      const end = this.schedule.endWith(owner, element, free, 0, free, duration) + duration;
      if (end >= earliest) return;
      earliest = end;
      choice = index;
    });
    if (choice === NONE) {
      this.release(element, time + this.graph.shortestDurations[element]);
      return;
    }
    const owner = candidates[element][choice];
    this.queuedWork[owner] += durations[element][choice];
    this.queues[owner].push(element, this.priorityOf(element));
    this.wake(owner, time);
  }

  private priorityOf(element: number): number {
    const latest = this.latestStarts[element];
    return latest < Infinity ? latest - URGENCY : this.rule.priorities[element];
  }

  private wake(owner: number, time: number): void {
    if (this.isDue[owner] === 1) return;
    this.isDue[owner] = 1;
    // A hair later, so that all that becomes ready at this moment is in the queue.
    this.events.push(this.graph.count + owner, Math.max(time, this.ends[this.lastOf(owner)]) * (1 + 1e-12) + 1e-12);
  }

  private serve(owner: number): void {
    const { graph, waiting } = this;
    this.isDue[owner] = 0;
    const element = this.takeNext(owner);
    if (element === NONE) return;
    const pins = this.pins[owner];
    while (pins.length > 0 && waiting[pins[pins.length - 1]] === NONE) pins.pop();
    const pin = pins.at(-1) ?? element;
    const end = this.endWith(owner, element);
    const yields = pin !== element && end + graph.timing.setup(owner, element, pin) > graph.timing.releases[pin];
    if (yields && (waiting[pin] === 0 || this.latestStarts[element] === Infinity)) {
      this.queues[owner].push(element, this.priorityOf(element));
      // If the pinned element is not ready yet, its coming wakes the owner.
      if (waiting[pin] > 0) return;
      this.start(owner, pin);
    } else {
      this.queuedWork[owner] -= graph.durationWith(element, owner);
      this.start(owner, element);
    }
    this.wake(owner, 0);
  }

  private takeNext(owner: number): number {
    const queue = this.queues[owner];
    const { timing } = this.graph;
    const last = this.lastOf(owner);
    const seen: number[] = [];
    let choice = NONE;
    let lowest = Infinity;
    while (queue.length > 0 && seen.length < (timing.hasSetups ? LOOK_AHEAD : 1)) {
      const element = queue.pop() ?? NONE;
      if (this.waiting[element] === NONE) continue;
      seen.push(element);
      const key = this.priorityOf(element) + this.rule.setupAversion * timing.setup(owner, last, element);
      if (key >= lowest) continue;
      lowest = key;
      choice = element;
    }
    for (const element of seen) if (element !== choice) queue.push(element, this.priorityOf(element));
    return choice;
  }

  private start(owner: number, element: number): void {
    const end = this.endWith(owner, element);
    this.lists[owner].push(element);
    this.release(element, end);
  }

  private release(element: number, end: number): void {
    const { first, targets } = this.graph.successors;
    this.ends[element] = end;
    this.waiting[element] = NONE;
    for (let arc = first[element]; arc < first[element + 1]; arc++) {
      if (--this.waiting[targets[arc]] === 0) this.events.push(targets[arc], this.readyOf(targets[arc]));
    }
  }

  private endWith(owner: number, element: number): number {
    const last = this.lastOf(owner);
    const setup = this.graph.timing.setup(owner, last, element);
    const duration = this.graph.durationWith(element, owner);
    return this.schedule.endWith(owner, element, this.ends[last], setup, this.readyOf(element), duration);
  }

  private readyOf(element: number): number {
    return this.graph.predecessors.latest(element, this.ends, this.graph.timing.releases[element]);
  }

  private lastOf(owner: number): number {
    return this.lists[owner].at(-1) ?? this.graph.count;
  }
}
