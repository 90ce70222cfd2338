import { exceeds } from "../../input/numbers.ts";
import type { RoutingProblem, Stop, TimeWindow, Vehicle } from "../problem/problem.ts";

/** A stop, or the route's end, with the leg that leads to it. */
export interface Task {
  /** Absent at the route's end. */
  stop?: Stop;
  /** Absent for a break and for an open end. */
  place?: number;
  /** The place that the leg leaves, if there is no road from it. Such a leg counts as nothing. */
  cutOffFrom?: number;
  distance: number;
  /** The time to drive the whole leg; for a break, the leg that it interrupts. */
  leg: number;
  setup: number;
  service: number;
  windows: TimeWindow[];
  /** The release of the trip that begins here. */
  release: number;
}

export interface TimedTask {
  task: Task;
  /** Since the previous task. */
  driving: number;
  arrival: number;
  /** For a window before the service, or for a release after it. */
  wait: number;
  start: number;
  departure: number;
  /** How long after its last window it starts. */
  lateness: number;
}

export interface Timing {
  departure: number;
  /** The first trip's release. */
  release: number;
  /** One for each stop, then one for the route's end. */
  tasks: TimedTask[];
}

/** Times a route by the rule given at `Vehicle`. It goes on past a missed window, so that every fault shows. */
export function timeRoute(problem: RoutingProblem, vehicle: Vehicle, stops: readonly Stop[]): Timing {
  const { tasks, release } = listTasks(problem, vehicle, stops);
  const hasLeft = vehicle.frozenStops > 0;
  const earliest = hasLeft ? vehicle.shift.start : Math.max(vehicle.shift.start, release);
  const early = drive(tasks, earliest);
  const departure = hasLeft ? earliest : latestDeparture(early);
  if (!exceeds(departure, earliest)) return { departure: earliest, release, tasks: early };
  return { departure, release, tasks: drive(tasks, departure) };
}

function listTasks(problem: RoutingProblem, vehicle: Vehicle, stops: readonly Stop[]) {
  const profile = problem.profiles[vehicle.profile];
  const tasks: Task[] = [];
  const firstTrip = { release: -Infinity };
  let trip = firstTrip;
  let here = vehicle.start;

  const add = (stop: Stop | undefined, place: number | undefined, service = 0, windows: TimeWindow[] = []): Task => {
    const task: Task = { stop, place, distance: 0, leg: 0, setup: 0, service, windows, release: -Infinity };
    if (here !== undefined && place !== undefined) {
      const distance = profile.distance(here, place);
      if (distance === Infinity) task.cutOffFrom = here;
      else [task.distance, task.leg] = [distance, profile.duration(here, place) / vehicle.speedFactor];
    }
    here = place ?? here;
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
      const visit = problem.visits[stop.index];
      const setup = visit.place === here ? 0 : visit.setup;
      add(stop, visit.place, visit.service, visit.windows).setup = setup;
      trip.release = Math.max(trip.release, visit.release);
    }
  }
  add(undefined, vehicle.end);
  for (let at = tasks.length - 2; at >= 0; at--) if (isBreak(tasks[at])) tasks[at].leg = tasks[at + 1].leg;
  return { tasks, release: firstTrip.release };
}

function isBreak(task: Task | undefined): boolean {
  return task?.stop?.kind === "break";
}

/** Does everything as early as the departure allows. */
function drive(tasks: readonly Task[], leavesAt: number): TimedTask[] {
  let time = leavesAt;
  let driven = 0;
  return tasks.map((task) => {
    const untilBreak = isBreak(task) ? firstStart(task.windows, time) - time : Infinity;
    const driving = Math.min(task.leg - driven, untilBreak);
    const arrival = time + driving;
    const start = firstStart(task.windows, arrival + task.setup);
    const departure = Math.max(start + task.service, task.release);
    const wait = start - (arrival + task.setup) + (departure - (start + task.service));
    const closes = task.windows.at(-1)?.end ?? Infinity;
    driven = isBreak(task) ? driven + driving : 0;
    time = departure;
    return { task, driving, arrival, wait, start, departure, lateness: exceeds(start, closes) ? start - closes : 0 };
  });
}

/** Walks back from the earliest end. Every time grows with the departure, so the bounds at each task are exact. */
function latestDeparture(early: readonly TimedTask[]): number {
  let latest = early[early.length - 1].departure;
  let legStart = Infinity;
  for (let at = early.length - 1; at >= 0; at--) {
    const { task, start } = early[at];
    latest = Math.max(start, lastStart(task.windows, latest - task.service)) - task.setup;
    legStart = isBreak(task) ? legStart - task.service : latest - task.leg;
    if (!isBreak(early[at - 1]?.task)) latest = Math.min(latest, legStart);
  }
  return latest;
}

function firstStart(windows: readonly TimeWindow[], ready: number): number {
  return Math.max(ready, windows.find(({ end }) => !exceeds(ready, end))?.start ?? ready);
}

function lastStart(windows: readonly TimeWindow[], bound: number): number {
  return Math.min(bound, windows.findLast(({ start }) => !exceeds(start, bound))?.end ?? bound);
}
