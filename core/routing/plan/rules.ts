import { quote } from "../../input/faults.ts";
import { brief, exceeds } from "../../input/numbers.ts";
import { dimensionSuffix, type Notation, orderName, pauseOf, placeId, visitName } from "../problem/input.ts";
import type { RoutingProblem, Stop, Vehicle, Visit } from "../problem/problem.ts";
import type { DrivenRoute } from "./evaluate.ts";
import { MOST_RESTS } from "./journey.ts";
import { withoutRests } from "./tasks.ts";
import { ridesAmong } from "./timeline.ts";

/** A route's breaches are listed in this order, and the first is given as the reason for leaving a visit out. */
export const rules = [
  "allowedVehicles",
  "skills",
  "capacity",
  "noRoad",
  "release",
  "timeWindow",
  "shift",
  "maxRideTime",
  "maxDuration",
  "maxDriving",
  "maxDistance",
  "maxStops",
  "maxReloads",
  "endsEmpty",
  "break",
  "shipment",
] as const;

export type Rule = (typeof rules)[number];

export interface Breach {
  rule: Rule;
  /** By how much, in the rule's own unit. */
  excess: number;
  message: string;
  stop?: Stop;
}

export function isVehicleAllowed(visit: Visit, vehicle: number): boolean {
  return (visit.pinnedVehicle ?? vehicle) === vehicle && (visit.allowedVehicles?.includes(vehicle) ?? true);
}

export function missingSkills(visit: Visit, vehicle: Vehicle): string[] {
  return visit.skills.filter((skill) => !vehicle.skills.includes(skill));
}

export function timeInWords({ times }: Notation, time: number): string {
  const written = times.write(time);
  return typeof written === "number" ? brief(written) : written;
}

/** Every hard rule that one route breaks, in the order of `rules`. */
export function findBreaches(problem: RoutingProblem, route: DrivenRoute, notation: Notation): Breach[] {
  const inspection = new Inspection(problem, route, notation);
  inspection.checkVisits();
  inspection.checkLoads();
  inspection.checkTimes();
  inspection.checkRides();
  inspection.checkLimits();
  inspection.checkBreaks();
  return inspection.breaches.sort((a, b) => rules.indexOf(a.rule) - rules.indexOf(b.rule));
}

class Inspection {
  readonly breaches: Breach[] = [];
  private readonly vehicle: Vehicle;

  constructor(
    private readonly problem: RoutingProblem,
    private readonly route: DrivenRoute,
    private readonly notation: Notation,
  ) {
    this.vehicle = problem.vehicles[route.vehicle];
  }

  checkVisits(): void {
    const onBoard = new Map<number, Stop>();
    for (const stop of this.route.stops) {
      if (stop.kind !== "visit") continue;
      const visit = this.problem.visits[stop.index];
      if (!isVehicleAllowed(visit, this.route.vehicle))
        this.add("allowedVehicles", 1, `may not serve ${this.name(stop)}`, stop);
      for (const skill of missingSkills(visit, this.vehicle)) {
        this.add("skills", 1, `lacks the skill ${quote(skill)} for ${this.name(stop)}`, stop);
      }
      if (visit.shipment?.role === "pickup") onBoard.set(stop.index, stop);
      else if (visit.shipment && !onBoard.delete(visit.shipment.partner)) {
        this.add("shipment", 1, `makes ${this.name(stop)} without its pickup before it`, stop);
      }
    }
    for (const stop of onBoard.values()) {
      this.add("shipment", 1, `makes ${this.name(stop)} without its delivery after it`, stop);
    }
  }

  checkLoads(): void {
    const { loads, stops } = this.route;
    for (const [dimension, capacity] of this.vehicle.capacity.entries()) {
      const peakAt = loads.reduce((best, load, at) => (load[dimension] > loads[best][dimension] ? at : best), 0);
      const peak = loads[peakAt][dimension];
      if (!exceeds(peak, capacity)) continue;
      const amount = this.amount(peak, dimension);
      const where = peakAt === 0 ? "from its start" : `after ${this.name(stops[peakAt - 1])}`;
      this.add("capacity", peak - capacity, `carries ${amount} ${where}, but holds ${brief(capacity)}`);
    }
    if (!this.vehicle.endsEmpty) return;
    const lastTrip = stops.slice(stops.findLastIndex(({ kind }) => kind === "reload") + 1);
    const collected = lastTrip.find(
      ({ kind, index }) => kind === "visit" && this.problem.visits[index].pickup.some((amount) => amount > 0),
    );
    if (collected)
      this.add("endsEmpty", 1, `must end empty, but does not unload after ${this.name(collected)}`, collected);
  }

  checkTimes(): void {
    const { departure, release, end, tasks } = this.route;
    const time = (value: number): string => timeInWords(this.notation, value);
    if (exceeds(release, departure)) {
      this.add("release", release - departure, `left at ${time(departure)}, before a release at ${time(release)}`);
    }
    for (const { task, start, lateness } of tasks) {
      const { stop, cutOffFrom } = task;
      if (cutOffFrom !== undefined) {
        const from = quote(placeId(this.notation, cutOffFrom));
        this.add("noRoad", 1, `has no road from place ${from} to ${stop ? this.name(stop) : "its end"}`, stop);
      }
      if (!stop || lateness === 0 || task.latenessCost !== undefined) continue;
      const fault = `starts ${this.name(stop)} at ${time(start)}, but its window closes at ${time(start - lateness)}`;
      this.add(stop.kind === "break" ? "break" : "timeWindow", lateness, fault, stop);
    }
    const { shift, stated = this.vehicle } = this.vehicle;
    if (exceeds(end, shift.end)) {
      this.add("shift", end - shift.end, `finishes at ${time(end)}, but its shift ends at ${time(stated.shift.end)}`);
    }
  }

  checkRides(): void {
    const { tasks } = this.route;
    for (const { pickup, delivery, limit } of ridesAmong(
      this.problem,
      tasks.map(({ task }) => task),
    )) {
      const [ride, { stop }] = [tasks[delivery].start - tasks[pickup].departure, tasks[delivery].task];
      if (!stop || !exceeds(ride, limit)) continue;
      const name = orderName(this.problem.visits[stop.index]);
      this.add(
        "maxRideTime",
        ride - limit,
        `carries ${name} for ${brief(ride)}, but its longest ride is ${brief(limit)}`,
        stop,
      );
    }
  }

  checkLimits(): void {
    const { duration, driving, distance, stops } = this.route;
    const measures = [
      ["maxDuration", duration, "a duration"],
      ["maxDriving", driving, "a travel time"],
      ["maxDistance", distance, "a distance"],
      ["maxStops", stops.filter(({ kind }) => kind === "visit").length, "a stop count"],
      ["maxReloads", stops.filter(({ kind }) => kind === "reload").length, "a reload count"],
    ] as const;
    for (const [rule, value, what] of measures) {
      const limit = this.vehicle[rule];
      if (!exceeds(value, limit)) continue;
      const stated = (this.vehicle.stated ?? this.vehicle)[rule];
      const fault = exceeds(value, stated)
        ? `has ${what} of ${brief(value)}, but its limit is ${brief(stated)}`
        : "takes more work, though its frozen stops already put it over a limit";
      this.add(rule, value - limit, fault);
    }
  }

  checkBreaks(): void {
    const { stops, loads, departure, end } = this.route;
    const { breaks } = this.vehicle;
    const planned = withoutRests(this.vehicle, stops);
    if (stops.length - planned.length > MOST_RESTS)
      this.add("break", 1, `needs more than ${MOST_RESTS} breaks for its driving and work`);
    const taken = planned.flatMap(({ kind, index }) => (kind === "break" ? [index] : []));
    const isInOrder = taken.every((index, at) => at === 0 || index > taken[at - 1]);
    if (!isInOrder || breaks.some(({ lapses }, index) => !lapses && !taken.includes(index)))
      this.add(
        "break",
        1,
        `must take each of its breaks once, in order: ${breaks.map(({ id }) => quote(id)).join(", ")}`,
      );
    for (const [index, { id, lapses, windows }] of breaks.entries()) {
      if (!lapses || taken.includes(index)) continue;
      if (!exceeds(end, windows[0].start) || !exceeds(windows[windows.length - 1].end, departure)) continue;
      const [from, to] = [departure, end].map((time) => timeInWords(this.notation, time));
      this.add("break", 1, `works from ${from} to ${to}, and so must take break ${quote(id)}`);
    }
    for (const [at, stop] of stops.entries()) {
      for (const [dimension, most] of (stop.kind === "break" ? (breaks[stop.index]?.maxLoad ?? []) : []).entries()) {
        const load = loads[at][dimension];
        if (exceeds(load, most))
          this.add(
            "break",
            load - most,
            `takes ${this.name(stop)} with ${this.amount(load, dimension)} on board, but its limit is ${brief(most)}`,
            stop,
          );
      }
    }
  }

  private amount(load: number, dimension: number): string {
    return brief(load) + dimensionSuffix(this.notation, dimension, this.vehicle.capacity.length);
  }

  private name({ kind, index }: Stop): string {
    if (kind === "visit") return visitName(this.problem.visits[index]);
    if (kind === "break") return `break ${quote(pauseOf(this.vehicle, index).id)}`;
    return `the reload at ${quote(placeId(this.notation, this.vehicle.reloadDepots[index].place))}`;
  }

  private add(rule: Rule, excess: number, fault: string, stop?: Stop): void {
    this.breaches.push({ rule, excess, message: `vehicle ${quote(this.vehicle.id)} ${fault}`, stop });
  }
}
