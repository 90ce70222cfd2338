import { exceeds } from "../../input/numbers.ts";
import type { RoutingProblem, TimeWindow, Visit } from "../problem/problem.ts";
import { type EvaluatedRoute, frozenHead } from "./evaluate.ts";
import { cutOverload } from "./overload.ts";
import { isVehicleAllowed, type Rule } from "./rules.ts";
import { withoutBreaks } from "./tasks.ts";

const CLOSING_RULES: Rule[] = ["shift", "maxDuration", "maxDriving", "maxDistance", "maxStops"];

/**
 * Changes the problem just enough that a vehicle's committed route is legal, so that the search need not know that it
 * was not. Copies of a vehicle share their lists, and so do the ends of a shipment: all are replaced, never edited.
 */
export function relaxRules(problem: RoutingProblem, route: EvaluatedRoute): void {
  relaxVisits(problem, route);
  relaxRides(problem, route);
  const mustClose = relaxLoads(problem, route);
  relaxVehicle(problem, route, mustClose);
}

export function amend({ visits }: RoutingProblem, index: number, change: Partial<Visit>): void {
  visits[index] = Object.assign({}, visits[index], change, { stated: visits[index].stated ?? visits[index] });
}

function relaxVisits(problem: RoutingProblem, route: EvaluatedRoute): void {
  const { skills } = problem.vehicles[route.vehicle];
  const driven = new Set(frozenHead(problem, route.vehicle));
  let isFirstTrip = true;
  for (const { task, start, lateness } of route.tasks) {
    const { stop } = task;
    if (stop?.kind === "reload") isFirstTrip = false;
    if (stop?.kind !== "visit") continue;
    const visit = problem.visits[stop.index];
    const change: Partial<Visit> = { skills: visit.skills.filter((skill) => skills.includes(skill)) };
    if (!isVehicleAllowed(visit, route.vehicle)) {
      Object.assign(change, { allowedVehicles: undefined, pinnedVehicle: route.vehicle });
    }
    if (isFirstTrip) change.release = Math.min(visit.release, route.departure);
    if (lateness > 0 && visit.latenessCost === undefined) {
      // A delivery that is still to come keeps a deadline, or new work could put it off for nothing.
      if (driven.has(stop)) change.latenessCost = 0;
      else change.windows = openUntil(visit.windows, start);
    }
    amend(problem, stop.index, change);
  }
}

function relaxRides(problem: RoutingProblem, { breaches }: EvaluatedRoute): void {
  for (const { rule, stop, excess } of breaches) {
    if (rule !== "maxRideTime" || !stop) continue;
    for (const end of [stop.index, problem.visits[stop.index].shipment?.partner ?? stop.index]) {
      const { shipment } = problem.visits[end];
      amend(problem, end, { shipment: shipment && { ...shipment, maxRideTime: (shipment.maxRideTime ?? 0) + excess } });
    }
  }
}

/** Returns whether the smaller loads are safe only if the vehicle takes no more work. */
function relaxLoads(problem: RoutingProblem, route: EvaluatedRoute): boolean {
  const { capacity, frozenStops } = problem.vehicles[route.vehicle];
  let mustClose = false;
  for (const [dimension, limit] of capacity.entries()) {
    const cuts = cutOverload(problem.visits, withoutBreaks(route.stops), frozenStops, dimension, limit);
    mustClose ||= cuts.dependOnOrder;
    for (const { visit, kind, amount } of cuts.goods) {
      if (kind !== "shipment") amend(problem, visit, { [kind]: problem.visits[visit][kind].with(dimension, amount) });
      else {
        for (const end of [visit, problem.visits[visit].shipment?.partner ?? visit]) {
          const { shipment } = problem.visits[end];
          amend(problem, end, {
            shipment: shipment && { ...shipment, amount: shipment.amount.with(dimension, amount) },
          });
        }
      }
    }
  }
  return mustClose;
}

function relaxVehicle({ vehicles }: RoutingProblem, route: EvaluatedRoute, mustClose: boolean): void {
  const stated = vehicles[route.vehicle];
  const count = (kind: string): number => route.stops.filter((stop) => stop.kind === kind).length;
  const raised = (limit: number, value: number): number => (exceeds(value, limit) ? value : limit);
  const breaks = [...stated.breaks];
  for (const { task, start, lateness } of route.tasks) {
    if (task.stop?.kind !== "break" || lateness === 0) continue;
    breaks[task.stop.index] = { ...breaks[task.stop.index], windows: openUntil(task.windows, start) };
  }
  // Past a limit, even a visit that fits into a wait or lies on the way home would break it.
  const isClosed = mustClose || route.breaches.some(({ rule }) => CLOSING_RULES.includes(rule));
  vehicles[route.vehicle] = {
    ...stated,
    stated,
    breaks,
    shift: { start: stated.shift.start, end: raised(stated.shift.end, route.end) },
    maxDuration: raised(stated.maxDuration, route.duration),
    maxDriving: raised(stated.maxDriving, route.driving),
    maxDistance: raised(stated.maxDistance, route.distance),
    maxStops: isClosed ? count("visit") : stated.maxStops,
    maxReloads: raised(stated.maxReloads, count("reload")),
  };
}

function openUntil(windows: readonly TimeWindow[], end: number): TimeWindow[] {
  return windows.with(-1, { start: windows[windows.length - 1].start, end });
}
