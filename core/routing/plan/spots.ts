import { exceeds, sum } from "../../input/numbers.ts";
import type { RoutingProblem, Stop, Vehicle, Visit } from "../problem/problem.ts";
import { loadsAlong } from "./loads.ts";
import { firstStart, latenessAt, listTasks, type Task, termsAt, withoutBreaks } from "./tasks.ts";

/** Where new stops could go in a route. Positions count visits and reloads, not breaks. */
export interface Spot {
  vehicle: number;
  /** The first of `stops` goes before this position, and the others before `restAt`. */
  at: number;
  restAt: number;
  stops: readonly Stop[];
  /** The extra cost, without waits and lateness. */
  estimate: number;
}

/** A vehicle on its way through a changed route. */
interface Trace {
  place?: number;
  time: number;
  distance: number;
  /** Driving, setups and service. */
  busy: number;
}

type Call = Pick<Task, "place" | "setup" | "service" | "windows" | "latenessCost">;

/**
 * Rules out, in a few steps each, the spots of one route where new stops cannot fit. It ignores releases, rides and
 * where the breaks fall, so a spot that is left must still be evaluated.
 */
export class SpotFilter {
  /** Steps taken so far, for the caller's budget. */
  effort = 0;
  private readonly vehicle: Vehicle;
  private readonly tasks: Task[];
  /** On leaving the start, and then each task, as early as can be. */
  private readonly traces: Trace[];
  private readonly latestStarts: number[] = [];
  private readonly loads: number[][];
  /** The highest load of a position's trip up to it, and from it on. */
  private readonly peaksBefore: number[][] = [];
  private readonly peaksAfter: number[][] = [];
  private readonly reloads: number;
  private readonly breakTime: number;

  constructor(
    private readonly problem: RoutingProblem,
    private readonly index: number,
    stops: readonly Stop[],
  ) {
    // In its quickest traffic all day, and without the breaks that may lapse, it does all that it truly can.
    const given = problem.vehicles[index];
    const quickest = Math.min(1, ...(given.traffic ?? []).map(({ factor }) => factor));
    const vehicle = {
      ...given,
      speedFactor: given.speedFactor / quickest,
      breaks: given.breaks.filter(({ lapses }) => !lapses),
    };
    const route = withoutBreaks(stops);
    this.vehicle = vehicle;
    this.tasks = listTasks(problem, vehicle, route).tasks;
    this.loads = loadsAlong(problem, vehicle, route);
    this.reloads = route.filter(({ kind }) => kind === "reload").length;
    this.breakTime = sum(vehicle.breaks, ({ duration }) => duration);
    this.traces = [{ place: vehicle.start, time: vehicle.shift.start, distance: 0, busy: 0 }];
    for (const [at, { place, leg, setup, service, windows, distance, offset }] of this.tasks.entries()) {
      const before = this.traces[at];
      const time = firstStart(windows, before.time + leg + setup) + service;
      this.traces.push({ place, time, distance: before.distance + distance, busy: offset + service });
      const startsTrip = at === 0 || route[at - 1].kind === "reload";
      this.peaksBefore.push(highest(this.loads[at], startsTrip ? undefined : this.peaksBefore[at - 1]));
    }
    let latest = vehicle.shift.end;
    for (const [at, task] of [...this.tasks.entries()].reverse()) {
      const closes = task.latenessCost === undefined ? task.windows.at(-1)?.end : undefined;
      this.latestStarts.push(Math.min(latest - task.service, closes ?? Infinity));
      latest = this.latestStarts[this.latestStarts.length - 1] - task.setup - task.leg;
      this.peaksAfter.push(highest(this.loads[at], route[at]?.kind === "visit" ? this.peaksAfter.at(-1) : undefined));
    }
    this.latestStarts.reverse();
    this.peaksAfter.reverse();
  }

  /** The spot that lengthens the route least, whether or not the stops fit there. Its estimate is the detour. */
  nearest(stops: readonly Stop[]): Spot {
    const [first, last] = [stops[0], stops[stops.length - 1]].map((stop) => this.callOf(stop).place);
    const { frozenStops } = this.vehicle;
    let best = { at: Math.min(frozenStops, this.tasks.length - 1), detour: Infinity };
    for (let at = frozenStops; at < this.tasks.length; at++) {
      const { place, distance } = this.tasks[at];
      const detour = this.distance(this.traces[at].place, first) + this.distance(last, place) - distance;
      if (detour < best.detour) best = { at, detour };
    }
    this.effort += this.tasks.length;
    return { vehicle: this.index, at: best.at, restAt: best.at, stops, estimate: best.detour };
  }

  /** The spots for a visit, or for a pickup and its delivery, that were found before `effort` reached `limit`. */
  plainSpots(stops: readonly Stop[], limit: number): Spot[] {
    const spots: Spot[] = [];
    if (!this.hasStopsLeft(stops.length)) return spots;
    const [first, second] = stops.map(({ index }) => this.problem.visits[index]);
    for (let at = this.vehicle.frozenStops; at < this.tasks.length && this.effort < limit; at++) {
      this.effort++;
      if (!this.holds(this.peaksBefore[at], first.delivery) || !this.holds(this.peaksAfter[at], first.pickup)) continue;
      let trace = this.extend(this.traces[at], first);
      if (!first.shipment) this.offer(spots, trace, stops, at, at);
      else {
        for (let restAt = at; trace && restAt < this.tasks.length; restAt++) {
          if (!this.holds(this.loads[restAt], first.shipment.amount)) break;
          this.offer(spots, this.extend(trace, second), stops, at, restAt);
          trace = this.extend(trace, this.callOf(this.tasks[restAt].stop));
        }
      }
    }
    return spots;
  }

  /** Likewise, with a new reload just before or just after the stops. */
  reloadSpots(stops: readonly Stop[], limit: number): Spot[] {
    const spots: Spot[] = [];
    if (this.reloads >= this.vehicle.maxReloads || !this.hasStopsLeft(stops.length)) return spots;
    for (const index of this.vehicle.reloadDepots.keys()) {
      const reload: Stop = { kind: "reload", index };
      for (const added of [[reload].concat(stops), stops.concat(reload)]) {
        for (let at = this.vehicle.frozenStops; at < this.tasks.length && this.effort < limit; at++) {
          let trace: Trace | undefined = this.traces[at];
          for (const stop of added) trace &&= this.extend(trace, this.callOf(stop));
          this.offer(spots, trace, added, at, at);
        }
      }
    }
    return spots;
  }

  /** Adds the spot, unless the rest of the route from `restAt` cannot follow on `trace`. */
  private offer(spots: Spot[], trace: Trace | undefined, stops: readonly Stop[], at: number, restAt: number): void {
    const { vehicle, traces, tasks } = this;
    const joined = trace && this.extend(trace, this.callOf(tasks[restAt].stop));
    if (!joined || exceeds(joined.time - tasks[restAt].service, this.latestStarts[restAt])) return;
    const [before, whole] = [traces[restAt + 1], traces[tasks.length]];
    const [distance, busy] = [joined.distance - before.distance, joined.busy - before.busy];
    if (exceeds(whole.distance + distance, vehicle.maxDistance)) return;
    const longest = Math.min(vehicle.maxDuration, vehicle.shift.end - vehicle.shift.start);
    if (exceeds(whole.busy + busy + this.breakTime, longest)) return;
    const price = (length: number, time: number): number =>
      vehicle.distanceCost * length + (vehicle.durationCost + vehicle.drivingCost) * time;
    const opening = tasks.length === 1 ? vehicle.fixedCost + price(whole.distance, whole.busy) : 0;
    spots.push({ vehicle: this.index, at, restAt, stops, estimate: opening + price(distance, busy) });
  }

  /** Undefined where there is no road, or a hard window is missed. */
  private extend(from: Trace, call: Call | Visit): Trace | undefined {
    this.effort++;
    const { profile, speedFactor } = this.vehicle;
    const { place, latenessCost } = call;
    const { setup, service, windows } = "id" in call ? termsAt(call, this.vehicle, from.place) : call;
    const distance = this.distance(from.place, place);
    if (distance === Infinity) return undefined;
    const leg =
      from.place === undefined || place === undefined ? 0 : this.problem.profiles[profile].duration(from.place, place);
    const approach = leg / speedFactor + setup;
    const start = firstStart(windows, from.time + approach);
    if (latenessCost === undefined && latenessAt(windows, start) > 0) return undefined;
    return { place, time: start + service, distance: from.distance + distance, busy: from.busy + approach + service };
  }

  /** No stop stands for the route's end. */
  private callOf(stop: Stop | undefined): Call {
    if (stop?.kind === "visit") return this.problem.visits[stop.index];
    const { place, service } = stop ? this.vehicle.reloadDepots[stop.index] : { place: this.vehicle.end, service: 0 };
    return { place, setup: 0, service, windows: [] };
  }

  private distance(from: number | undefined, to: number | undefined): number {
    return from === undefined || to === undefined ? 0 : this.problem.profiles[this.vehicle.profile].distance(from, to);
  }

  private holds(load: readonly number[], more: readonly number[]): boolean {
    return !this.vehicle.capacity.some((capacity, at) => exceeds(load[at] + more[at], capacity));
  }

  private hasStopsLeft(count: number): boolean {
    return this.tasks.length - 1 - this.reloads + count <= this.vehicle.maxStops;
  }
}

function highest(load: number[], other: readonly number[] | undefined): number[] {
  return other ? load.map((amount, at) => Math.max(amount, other[at])) : load;
}

/** The route with the spot's stops in it. Each goes after any break on its leg. */
export function insertAt(route: readonly Stop[], { at, restAt, stops }: Spot): Stop[] {
  const positions = [...route.keys()].filter((position) => route[position].kind !== "break");
  return route
    .toSpliced(positions[restAt] ?? route.length, 0, ...stops.slice(1))
    .toSpliced(positions[at] ?? route.length, 0, stops[0]);
}
