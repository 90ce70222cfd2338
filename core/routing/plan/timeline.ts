import { exceeds, sum } from "../../input/numbers.ts";
import type { Break, RoutingProblem, Vehicle } from "../problem/problem.ts";
import { Journey } from "./journey.ts";
import { isBreak, type Task } from "./tasks.ts";
import { departureBefore, lulls, NO_TRAFFIC } from "./traffic.ts";

/** Departures this close are one. */
const SAME_TIME = 1e-5;
/** Rides that take more rounds to settle count as too long. */
const MOST_ROUNDS = 100;

/** A shipment with a longest ride, by the positions of its ends among the tasks. */
export interface Ride {
  pickup: number;
  delivery: number;
  limit: number;
}

interface Trial {
  journey: Journey;
  /** What is too long may be mended by leaving later. What is late cannot. */
  verdict: "legal" | "tooLong" | "late";
}

export function ridesAmong({ visits }: RoutingProblem, tasks: readonly Task[]): Ride[] {
  const boarded = new Map<number, number>();
  return tasks.flatMap(({ stop }, at): Ride[] => {
    const shipment = stop?.kind === "visit" ? visits[stop.index].shipment : undefined;
    if (!stop || shipment?.maxRideTime === undefined) return [];
    if (shipment.role === "pickup") boarded.set(stop.index, at);
    const pickup = boarded.get(shipment.partner);
    return pickup === undefined || shipment.role === "pickup"
      ? []
      : [{ pickup, delivery: at, limit: shipment.maxRideTime }];
  });
}

export function overtimeCost({ overtime }: Vehicle, duration: number): number {
  return overtime ? overtime.cost * Math.max(0, duration - overtime.after) : 0;
}

/** What it costs to start a task then, by its promised time. */
export function retimingCost({ promise }: Task, start: number): number {
  return promise ? promise.cost * Math.max(0, promise.start - start, start - promise.end) : 0;
}

/** Times a route whose stops depend on more than the departure and the stop before, by the rule given at `Vehicle`. */
export class Timeline {
  private readonly rides: Ride[];
  private readonly omitted: Break[];
  private readonly isFixed: boolean;

  constructor(
    private readonly problem: RoutingProblem,
    private readonly vehicle: Vehicle,
    private readonly tasks: readonly Task[],
  ) {
    this.rides = ridesAmong(problem, tasks);
    const taken = new Set(tasks.filter(isBreak).map(({ stop }) => stop?.index));
    this.omitted = vehicle.breaks.filter(({ lapses }, index) => lapses && !taken.has(index));
    this.isFixed = vehicle.frozenStops > 0 || vehicle.leavesAtShiftStart === true;
  }

  /** Whether the route has such a rule. */
  get isNeeded(): boolean {
    const { traffic, rests, overtime } = this.vehicle;
    const count = this.rides.length + this.omitted.length + rests.length + (this.problem.finishWeight ?? 0);
    return count > 0 || Boolean(traffic || overtime) || this.tasks.some(({ promise }) => promise);
  }

  /** The best legal journey, or else one that ends earliest, with as few rides too long as its windows allow. */
  choose(earliest: number): Journey {
    const promised = this.tasks.flatMap((task) => (task.promise ? [[task, task.promise.start] as const] : []));
    let best = promised.length > 0 ? this.tryDepartures(earliest, new Map(promised), undefined) : undefined;
    best = this.tryDepartures(earliest, new Map(), best);
    if (best) return this.withLatePickups(best);
    const { journey } = this.settle(earliest, new Map(), false);
    if (this.isFixed || journey.waited <= SAME_TIME) return journey;
    return this.settle(Math.max(earliest, this.latestStarts(journey, new Set()).departure), new Map(), false).journey;
  }

  private tryDepartures(earliest: number, floors: Map<Task, number>, best: Journey | undefined): Journey | undefined {
    const { vehicle, tasks } = this;
    const { traffic = NO_TRAFFIC } = vehicle;
    const driving =
      Math.min(1, ...traffic.map(({ factor }) => factor)) * sum(tasks, (task) => (isBreak(task) ? 0 : task.leg));
    const busy = driving + sum(tasks, (task) => (isBreak(task) ? 0 : task.setup + task.service));
    const leastCost = this.wagesFor(busy) + vehicle.drivingCost * driving;
    const bends = tasks.flatMap((task) => {
      const bounds = task.windows.flatMap(({ start, end }) => [start - task.offset, end - task.offset]);
      return isBreak(task) ? [...bounds, ...bounds.map((bound) => bound - task.leg)] : bounds;
    });
    for (let departure = earliest; departure < Infinity; ) {
      const { journey: early, verdict } = this.settle(departure, floors);
      if (verdict === "late") break;
      const journey = verdict === "legal" ? this.putOff(early, floors) : early;
      if (verdict === "legal" && (!best || this.beats(journey, best))) best = journey;
      // Leaving later only adds to this.
      const least = leastCost + this.risingCost(early);
      const margin = this.problem.balanceWeight > 0 ? 1 : -1;
      if (this.isFixed || (best && least > this.valueOf(best) + margin * noiseOf(this.valueOf(best)))) break;
      const after = (verdict === "legal" ? journey.departure : departure) + SAME_TIME;
      const waits = journey.waited > SAME_TIME ? [...bends, journey.time - (vehicle.overtime?.after ?? Infinity)] : [];
      departure = [...lulls(traffic), ...waits].reduce(
        (next, time) => (time > after ? Math.min(next, time) : next),
        Infinity,
      );
    }
    return best;
  }

  /** Puts pickups and the departure off, each only as far as it must be, until no wait makes a ride or the route too long. */
  private settle(departure: number, first: Map<Task, number>, givesUp = true): Trial {
    const { vehicle, tasks } = this;
    let [floors, timely]: [Map<Task, number>, Journey | undefined] = [first, undefined];
    for (let round = 0; ; round++) {
      const journey = new Journey(vehicle, tasks, departure, floors);
      const isLate = journey.own.some(({ task, lateness }) => lateness > 0 && task.latenessCost === undefined);
      if (isLate || exceeds(journey.time, vehicle.shift.end) || round === MOST_ROUNDS)
        return { journey: timely ?? journey, verdict: "late" };
      timely = journey;
      floors = new Map(floors);
      let [isSettled, isStuck] = [true, exceeds(journey.duration - journey.waited, vehicle.maxDuration)];
      for (const { pickup, delivery, limit } of this.rides) {
        const [from, to] = [journey.own[pickup], journey.own[delivery]];
        const ride = to.start - from.departure;
        if (!exceeds(ride, limit)) continue;
        if (exceeds(ride - (to.waited - from.waited), limit)) isStuck = true;
        else [floors, isSettled] = [floors.set(from.task, from.start + ride - limit), false];
      }
      if (isStuck && (givesUp || isSettled)) return { journey, verdict: "tooLong" };
      const needed = isStuck ? departure : this.neededDeparture(journey);
      if (needed > departure && (this.isFixed || needed === Infinity)) {
        if (givesUp || isSettled) return { journey, verdict: "late" };
      } else if (needed > departure) departure = needed;
      else if (isSettled)
        return { journey, verdict: exceeds(journey.driving, vehicle.maxDriving) ? "tooLong" : "legal" };
    }
  }

  /** To keep the longest duration with this end, and to let the breaks lapse that the route leaves out. */
  private neededDeparture({ departure, duration, time: end }: Journey): number {
    const { maxDuration } = this.vehicle;
    const reached = this.omitted.filter(({ windows }) => exceeds(end, windows[0].start));
    const closes = Math.max(...reached.map(({ windows }) => windows[windows.length - 1].end));
    return Math.max(
      exceeds(duration, maxDuration) ? end - maxDuration : departure,
      exceeds(closes, departure) ? closes : departure,
    );
  }

  /** Turns waits into a later departure, unless traffic or a rest makes that worse. */
  private putOff(early: Journey, floors: Map<Task, number>): Journey {
    if (this.isFixed || early.waited <= SAME_TIME) return early;
    const { departure } = this.latestStarts(early, new Set());
    if (departure <= early.departure + SAME_TIME) return early;
    const { journey, verdict } = this.settle(departure, floors);
    return verdict === "legal" && this.valueOf(journey) <= this.valueOf(early) + noiseOf(this.valueOf(early))
      ? journey
      : early;
  }

  /** Where it costs nothing, the vehicle waits before a pickup rather than with the load on board. */
  private withLatePickups(journey: Journey): Journey {
    const { rides, tasks } = this;
    if (rides.length === 0 || journey.waited <= SAME_TIME) return journey;
    const { starts } = this.latestStarts(journey, new Set(rides.map(({ delivery }) => tasks[delivery])));
    const floors = new Map(journey.floors);
    for (const { pickup } of rides) floors.set(tasks[pickup], starts.get(tasks[pickup]) ?? -Infinity);
    const { journey: later, verdict } = this.settle(journey.departure, floors);
    const isAsGood = [
      this.valueOf(later) - this.valueOf(journey),
      later.time - journey.time,
      later.duration - journey.duration,
    ].every((change) => Math.abs(change) < 1e-6);
    return verdict === "legal" && isAsGood ? later : journey;
  }

  /** The latest times that leave the end, the `held` tasks, each task's window and all lateness as they are. */
  private latestStarts(
    { passages, time: end }: Journey,
    held: Set<Task>,
  ): { starts: Map<Task, number>; departure: number } {
    const starts = new Map<Task, number>();
    let time = end;
    for (const { task, start, covered } of passages.toReversed()) {
      const closes =
        task.windows.find((window) => !exceeds(start, window.end))?.end ?? (task.windows.length > 0 ? start : Infinity);
      const harmless = held.has(task) ? start : Math.max(start, Math.min(closes, task.promise?.end ?? Infinity));
      starts.set(task, Math.min(time - task.service, harmless));
      time = departureBefore(
        this.vehicle.traffic ?? NO_TRAFFIC,
        Math.min(time - task.service, harmless) - task.setup,
        covered,
      );
    }
    return { starts, departure: time };
  }

  private beats(journey: Journey, other: Journey): boolean {
    const value = this.valueOf(journey);
    const saving = this.valueOf(other) - value;
    const isShorter = this.problem.balanceWeight > 0 && journey.duration < other.duration - SAME_TIME;
    return saving > noiseOf(value) || (isShorter && saving >= -noiseOf(value));
  }

  /** The cost, with a price on the end as if this route were the last to finish. */
  private valueOf(journey: Journey): number {
    const early = sum(journey.own, ({ task, start }) =>
      retimingCost(task, Math.min(start, task.promise?.start ?? start)),
    );
    return (
      this.wagesFor(journey.duration) + this.vehicle.drivingCost * journey.driving + early + this.risingCost(journey)
    );
  }

  private risingCost({ own, time }: Journey): number {
    const late = sum(
      own,
      ({ task, start, lateness }) =>
        lateness * (task.latenessCost ?? 0) + retimingCost(task, Math.max(start, task.promise?.end ?? start)),
    );
    return late + (this.problem.finishWeight ?? 0) * (time - this.vehicle.shift.start);
  }

  private wagesFor(duration: number): number {
    return this.vehicle.durationCost * duration + overtimeCost(this.vehicle, duration);
  }
}

function noiseOf(value: number): number {
  return 1e-7 + 1e-9 * value;
}
