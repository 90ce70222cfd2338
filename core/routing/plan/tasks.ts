import { exceeds } from "../../input/numbers.ts";
import type { RoutingProblem, Stop, TimeWindow, Vehicle, Visit } from "../problem/problem.ts";

/** A stop, or the route's end, with the leg that leads to it. */
export interface Task {
  /** Absent at the route's end. */
  stop?: Stop;
  /** Absent for a break and for an open end. */
  place?: number;
  /** The place that the leg leaves, if there is no road from it. Such a leg counts as nothing. */
  cutOffFrom?: number;
  distance: number;
  /** What `distanceCost` is paid for. */
  pricedDistance: number;
  /** The time to drive the whole leg; for a break, the leg that it interrupts. */
  leg: number;
  setup: number;
  service: number;
  windows: TimeWindow[];
  /** Absent, the windows are hard. */
  latenessCost?: number;
  /** Starting outside this has a price for each time unit. */
  promise?: TimeWindow & { cost: number };
  /** The release of the trip that begins here. */
  release: number;
  /** How long after the departure it starts if nothing waits. A break then starts before its leg is driven. */
  offset: number;
}

export interface RouteTasks {
  /** One for each stop, then one for the route's end. */
  tasks: Task[];
  /** The first trip's release. */
  release: number;
}

export function listTasks(problem: RoutingProblem, vehicle: Vehicle, stops: readonly Stop[]): RouteTasks {
  const profile = problem.profiles[vehicle.profile];
  const tasks: Task[] = [];
  const firstTrip = { release: -Infinity };
  let trip = firstTrip;
  let here = vehicle.start;
  let elapsed = 0;

  const add = (stop?: Stop, place?: number, service = 0, windows: TimeWindow[] = [], setup = 0): Task => {
    const task = createTask(stop, place, service, windows, setup);
    if (here !== undefined && place !== undefined) {
      const distance = profile.distance(here, place);
      if (distance === Infinity) task.cutOffFrom = here;
      else [task.distance, task.leg] = [distance, profile.duration(here, place) / vehicle.speedFactor];
      task.pricedDistance = distance === Infinity ? 0 : (profile.cost?.(here, place) ?? distance);
    }
    here = place ?? here;
    task.offset = elapsed + task.leg + setup;
    elapsed = task.offset + service;
    tasks.push(task);
    return task;
  };

  for (const stop of stops) {
    if (stop.kind === "break") {
      const { duration, windows } = vehicle.breaks[stop.index];
      add(stop, undefined, duration, windows);
    } else if (stop.kind === "reload") {
      const { place, service } = vehicle.reloadDepots[stop.index];
      trip = add(stop, place, service);
    } else {
      const { place, latenessCost, release, earlier } = problem.visits[stop.index];
      const { service, setup, windows } = termsAt(problem.visits[stop.index], vehicle, here);
      const task = add(stop, place, service, windows, setup);
      task.latenessCost = latenessCost;
      const { time: cost = 0, tolerance = 0 } = problem.changeCosts ?? {};
      if (earlier && cost > 0)
        task.promise = { start: earlier.start - tolerance, end: earlier.start + tolerance, cost };
      trip.release = Math.max(trip.release, release);
    }
  }
  add(undefined, vehicle.end);
  for (let at = tasks.length - 2; at >= 0; at--) if (isBreak(tasks[at])) tasks[at].leg = tasks[at + 1].leg;
  return { tasks, release: firstTrip.release };
}

/** What a visit takes of this vehicle when it comes from that place, and when its service may then start. */
export function termsAt(
  visit: Visit,
  { type = 0 }: Vehicle,
  from: number | undefined,
): Pick<Task, "service" | "setup" | "windows"> {
  const { service, setup: whole } = visit.timesByType?.[type] ?? visit;
  const setup = visit.place === from ? 0 : whole;
  const later = ({ start, end }: TimeWindow): TimeWindow => ({ start: start + setup, end: end + setup });
  return { service, setup, windows: visit.hasSetupInWindow ? visit.windows.map(later) : visit.windows };
}

export function createTask(stop?: Stop, place?: number, service = 0, windows: TimeWindow[] = [], setup = 0): Task {
  const latenessCost = undefined;
  return {
    stop,
    place,
    distance: 0,
    pricedDistance: 0,
    leg: 0,
    setup,
    service,
    windows,
    latenessCost,
    release: -Infinity,
    offset: 0,
  };
}

export function isBreak(task: Task | undefined): boolean {
  return task?.stop?.kind === "break";
}

/** Whether it leaves at the start of its shift, whatever its route. */
export function hasFixedDeparture({ frozenStops, leavesAtShiftStart = false }: Vehicle): boolean {
  return frozenStops > 0 || leavesAtShiftStart;
}

export function withoutBreaks(stops: readonly Stop[]): Stop[] {
  return stops.filter(({ kind }) => kind !== "break");
}

/** Rests are never planned: they follow from the times. */
export function withoutRests({ breaks }: Vehicle, stops: readonly Stop[]): Stop[] {
  return stops.filter(({ kind, index }) => kind !== "break" || index < breaks.length);
}

/** The first moment from `ready` that is in a window, or `ready` itself once all have closed. */
export function firstStart(windows: readonly TimeWindow[], ready: number): number {
  for (const { start, end } of windows) if (!exceeds(ready, end)) return Math.max(ready, start);
  return ready;
}

/** How long after the last window `start` is. */
export function latenessAt(windows: readonly TimeWindow[], start: number): number {
  const closes = windows.length > 0 ? windows[windows.length - 1].end : Infinity;
  return exceeds(start, closes) ? start - closes : 0;
}
