import { exceeds } from "../../input/numbers.ts";
import type { RoutingProblem, Stop, TimeWindow, Vehicle } from "../problem/problem.ts";
import { breakpoints, outcomesOf } from "./departures.ts";
import { drive, type Outcome, type TimedTask } from "./drive.ts";
import { hasFixedDeparture, isBreak, listTasks, type Task } from "./tasks.ts";
import { Timeline } from "./timeline.ts";

export interface RouteTimes {
  departure: number;
  /** The first trip's release. */
  release: number;
  /** One for each stop and each rest, then one for the route's end. */
  tasks: TimedTask[];
}

/** Times a route by the rule given at `Vehicle`. It goes on past a missed window, so that every fault shows. */
export function timeRoute(problem: RoutingProblem, vehicle: Vehicle, stops: readonly Stop[]): RouteTimes {
  const { tasks, release } = listTasks(problem, vehicle, stops);
  const hasLeft = hasFixedDeparture(vehicle);
  const earliest = hasLeft ? vehicle.shift.start : Math.max(vehicle.shift.start, release);
  const timeline = new Timeline(problem, vehicle, tasks);
  if (timeline.isNeeded) {
    const { departure, passages } = timeline.choose(earliest);
    return { departure, release, tasks: passages };
  }
  const early: TimedTask[] = [];
  const { end } = drive(tasks, earliest, early);
  if (hasLeft) return { departure: earliest, release, tasks: early };

  let departure = Math.max(earliest, latestHarmlessDeparture(early));
  const isBalanced = problem.balanceWeight > 0;
  const wantsShorter = vehicle.durationCost > 0 || isBalanced || exceeds(end - departure, vehicle.maxDuration);
  const waits = exceeds(end - departure, tasks[tasks.length - 1].offset);
  // With single hard windows, a route that still waits would miss one by leaving any later.
  if (wantsShorter && waits && tasks.some((task) => task.windows.length > 1 || task.latenessCost !== undefined)) {
    departure = cheapestDeparture(tasks, vehicle, isBalanced, departure);
  }
  if (!exceeds(departure, earliest)) return { departure: earliest, release, tasks: early };
  const timed: TimedTask[] = [];
  drive(tasks, departure, timed);
  return { departure, release, tasks: timed };
}

/** The latest departure that neither ends later than the earliest one, nor is later for any window. */
function latestHarmlessDeparture(early: readonly TimedTask[]): number {
  const end = early[early.length - 1];
  // Walking back from the end, each bound is on a task's start less its offset, which makes it a departure.
  let latest = end.start - end.task.offset;
  let latestForBreak = latest + end.task.leg;
  for (let at = early.length - 2; at >= 0; at--) {
    const { task, start } = early[at];
    const bound = isBreak(task) ? latestForBreak : latest;
    const own = Math.min(bound, Math.max(start, lastStart(task.windows, bound + task.offset)) - task.offset);
    latest = Math.min(latest, own);
    latestForBreak = isBreak(task) ? own : own + task.leg;
  }
  return latest;
}

function lastStart(windows: readonly TimeWindow[], bound: number): number {
  return Math.min(bound, windows.findLast(({ start }) => !exceeds(start, bound))?.end ?? bound);
}

/**
 * Branch and bound over the departures from `first` on. Leaving later never makes anything earlier, so no departure
 * in a range beats one that leaves at the range's end with the lateness and the finish of its beginning.
 */
function cheapestDeparture(tasks: readonly Task[], vehicle: Vehicle, isBalanced: boolean, first: number): number {
  const isLegal = ({ missesHardWindow, end }: Outcome): boolean =>
    !missesHardWindow && !exceeds(end, vehicle.shift.end);
  const outcomeOf = outcomesOf(tasks);
  let best = outcomeOf(first);
  if (!isLegal(best)) return first;
  const isBest = (outcome: Outcome): boolean => isLegal(outcome) && compare(outcome, best, vehicle, isBalanced) < 0;
  const attempt = (departure: number): Outcome => {
    const outcome = outcomeOf(departure);
    if (isBest(outcome)) best = outcome;
    return outcome;
  };

  const departures = breakpoints(tasks, first);
  const busyTime = tasks[tasks.length - 1].offset;
  const last = departures.length - 1;
  const ranges = [{ from: 0, to: last, early: best, late: attempt(departures[last]) }];
  // The loop also meets the ranges that it adds. Widest first finds a good departure soon, which prunes the rest.
  for (const { from, to, early, late } of ranges) {
    const duration = Math.max(busyTime, early.end - late.departure);
    const { base, end, lateness, latenessCost, latenessRate, missesHardWindow } = early;
    const bound = {
      departure: late.departure,
      base,
      end,
      duration,
      lateness,
      latenessCost,
      latenessRate,
      missesHardWindow,
    };
    if (!isBest(bound)) continue;
    if (to - from > 1) {
      const middle = (from + to) >> 1;
      const outcome = attempt(departures[middle]);
      ranges.push({ from, to: middle, early, late: outcome }, { from: middle, to, early: outcome, late });
    } else {
      // Between neighbours the cost is linear, so only the point where the route gets short enough is left to try.
      const justShortEnough = late.end - vehicle.maxDuration;
      if (justShortEnough > early.departure && justShortEnough < late.departure) attempt(justShortEnough);
    }
  }
  return best.departure;
}

/** Negative if `a` is the better, in the order given at `Vehicle`. Differences that rounding can explain are ties. */
function compare(a: Outcome, b: Outcome, { maxDuration, durationCost }: Vehicle, isBalanced: boolean): number {
  const order = (x: number, y: number): number => Number(exceeds(x, y)) - Number(exceeds(y, x));
  const tooLong = ({ duration }: Outcome): number => Number(exceeds(duration, maxDuration));
  const extraCost = durationCost * (a.duration - b.duration) + a.latenessCost - b.latenessCost;
  const timeNoise = 1e-9 + 1e-14 * Math.abs(a.end);
  const costNoise = timeNoise * (durationCost + a.latenessRate + b.latenessRate);
  return (
    tooLong(a) - tooLong(b) ||
    (tooLong(a) ? order(a.duration, b.duration) : 0) ||
    (Math.abs(extraCost) > costNoise ? extraCost : 0) ||
    (isBalanced ? order(a.duration, b.duration) : 0) ||
    order(a.end, b.end) ||
    order(a.lateness, b.lateness) ||
    order(b.departure, a.departure)
  );
}
