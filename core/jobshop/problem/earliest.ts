import { TIME_TOLERANCE } from "../../engine/precedence/kernel/contract.ts";
import { MOST_VISITS } from "./blocks.ts";
import { type Calendar, REPEATS_AFTER } from "./calendar.ts";
import { frozenTasks, type Holding, holdingsOf } from "./loads.ts";
import { type Option, optionsOf, type Period, releaseOf, type ShopProblem } from "./problem.ts";
import { fullCapacity, isWithin, workCalendar } from "./resources.ts";

/** So many times at most is a block put off to a later shift, in search of one that suits. */
const MOST_PASSES = 200;

/** A time before which an operation does not start, with the operation that this is due to. */
export interface Bound {
  time: number;
  blocker?: number;
  /** The blocker comes later, and a longest wait ties the two. */
  isAhead?: boolean;
}

export interface Outlook {
  ready: Bound;
  /** The earliest run for each of the operation's options. It ends past the horizon where there is none. */
  runs: Period[];
}

/** How soon each operation could run if it had to share nothing but with frozen work. No schedule is earlier. */
export class EarliestTimes {
  /** When each machine has done its frozen work. */
  readonly busyUntil: number[];
  private readonly readies: Bound[];
  /** By the operation that demands it: this share of the work, or with 0 just its end, does not come before `time`. */
  private readonly tails = new Map<number, Map<number, Bound & { share: number }>>();

  constructor(private readonly problem: ShopProblem) {
    const { machines, operations, resources = [], now = 0 } = problem;
    const tasks = frozenTasks(problem);
    this.busyUntil = machines.map(() => now);
    for (const { machine, end } of tasks)
      if (machine !== undefined) this.busyUntil[machine] = Math.max(this.busyUntil[machine], end);
    const held = holdingsOf(problem, tasks).map((holdings) =>
      holdings.filter(({ start, end }) => start <= now && now < end).sort((a, b) => b.end - a.end),
    );
    this.readies = operations.map((operation) => {
      let ready: Bound = { time: releaseOf(problem, operation) };
      for (const { resource, units } of optionsOf(operation).every(({ duration }) => duration > 0)
        ? (operation.needs ?? [])
        : []) {
        const last = lastInTheWay(held[resource], units, fullCapacity(resources[resource]));
        if (last && last.end > ready.time) ready = { time: last.end, blocker: last.task.index };
      }
      return ready;
    });
  }

  /** Call it for each block in turn, before `visit`. False if no shifts will ever let its longest waits be kept. */
  settle(block: readonly number[]): boolean {
    const { operations, clock } = this.problem;
    if (block.length === 1) return true;
    let regularFrom = 0;
    for (const index of block) {
      const { needs, setupNeeds, pinnedStart = 0 } = operations[index];
      for (const { machine } of optionsOf(operations[index])) {
        const calendars = [needs, setupNeeds].map((each) => workCalendar(this.problem, machine, each).regularFrom);
        regularFrom = Math.max(regularFrom, pinnedStart, ...calendars);
      }
    }
    for (let pass = 0; pass < MOST_PASSES && pass * block.length < MOST_VISITS; pass++) {
      const starts = new Map(block.map((index) => [index, earliest(this.visit(index).runs, "start")]));
      const [first, last] = [Math.min, Math.max].map((pick) => [...starts.values()].reduce((a, b) => pick(a, b)));
      if (last > clock.horizon) return true;
      if (pass === 0) regularFrom = Math.max(regularFrom, last);
      // Had there been a way, the same one would have been there a week before.
      else if (clock.horizon < Infinity && first > regularFrom + REPEATS_AFTER) return false;
      let hasMoved = false;
      for (const index of block.toReversed()) {
        for (const [next, most] of operations[index].maxWaits ?? []) {
          const time = (starts.get(next) ?? 0) - most;
          hasMoved = this.addTail(index, { time, share: 0, blocker: next, isAhead: true }) || hasMoved;
        }
        starts.set(index, earliest(this.outlook(index).runs, "start"));
      }
      if (!hasMoved) break;
    }
    return true;
  }

  /** The operation's outlook, which is also passed on to its successors. */
  visit(index: number): Outlook {
    const { problem, readies } = this;
    const operation = problem.operations[index];
    const outlook = this.outlook(index);
    const end = earliest(outlook.runs, "end");
    for (const next of end > problem.clock.horizon ? [] : operation.successors) {
      const [wait, share] = [operation.waits?.get(next) ?? 0, operation.overlaps?.get(next)];
      let handedOver = end;
      if (share !== undefined) {
        for (const [at, { machine, duration }] of optionsOf(operation).entries()) {
          const calendar = workCalendar(problem, machine, operation.needs);
          handedOver = Math.min(handedOver, calendar.earliestRun(outlook.runs[at].start, share * duration, true).end);
        }
        this.addTail(next, { time: end + wait, share, blocker: index });
      }
      if (handedOver + wait > readies[next].time) readies[next] = { time: handedOver + wait, blocker: index };
    }
    return outlook;
  }

  private addTail(index: number, tail: Required<Pick<Bound, "blocker">> & Bound & { share: number }): boolean {
    const tails = this.tails.get(index) ?? new Map();
    if (tail.time <= (tails.get(tail.blocker)?.time ?? 0) + TIME_TOLERANCE) return false;
    this.tails.set(index, tails.set(tail.blocker, tail));
    return true;
  }

  private outlook(index: number): Outlook {
    const { problem } = this;
    const operation = problem.operations[index];
    const { frozen, needs, pinnedStart, pauses = false } = operation;
    if (frozen?.run) return { ready: { time: frozen.run.start }, runs: [frozen.run] };
    let soonest: Bound = { time: Infinity };
    const runs = optionsOf(operation).map((option) => {
      const { machine, duration } = option;
      const calendar = workCalendar(problem, machine, needs);
      let ready = this.readies[index];
      for (const tail of this.tails.get(index)?.values() ?? []) {
        const time = startForTail(calendar, ready.time, duration, tail, pauses);
        if (time > ready.time) ready = { ...tail, time };
      }
      if (ready.time < soonest.time) soonest = ready;
      if (isTooLong(problem, index, option)) return { start: Infinity, end: Infinity };
      return calendar.earliestRun(Math.max(pinnedStart ?? ready.time, this.setUpAt(index, machine)), duration, pauses);
    });
    return { ready: soonest, runs };
  }

  /** When the machine can have done the operation's own setup. */
  setUpAt(index: number, machine: number | undefined): number {
    const { setup, setupNeeds, frozen } = this.problem.operations[index];
    if (machine === undefined) return 0;
    if (!setup || frozen) return this.busyUntil[machine];
    return workCalendar(this.problem, machine, setupNeeds).earliestRun(this.busyUntil[machine], setup, true).end;
  }
}

export function earliest(runs: readonly Period[], side: keyof Period): number {
  return runs.reduce((time, run) => Math.min(time, run[side]), Infinity);
}

/** Whether it may not pause, and no shift that it could use is long enough. */
export function isTooLong(problem: ShopProblem, index: number, { machine, duration }: Option): boolean {
  const { pauses, needs } = problem.operations[index];
  return !pauses && duration > workCalendar(problem, machine, needs).longest;
}

/** `holdings` are all under way, and those that end last come first. */
function lastInTheWay(holdings: readonly Holding[], units: number, capacity: number): Holding | undefined {
  let load = units;
  for (const holding of holdings) {
    load += holding.units;
    if (!isWithin(load, capacity)) return holding;
  }
  return undefined;
}

/** The earliest start from which no more than the rest of the work is done before the tail's time. */
function startForTail(
  calendar: Calendar,
  ready: number,
  duration: number,
  { time, share }: { time: number; share: number },
  pauses: boolean,
): number {
  const head = (1 - share) * duration;
  if (!pauses || duration === 0) return time - head;
  const excess = calendar.workBetween(ready, time) - head;
  return excess > TIME_TOLERANCE ? calendar.earliestRun(ready, excess, true).end : ready;
}
