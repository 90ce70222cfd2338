import { quote } from "../../input/faults.ts";
import { sum } from "../../input/numbers.ts";
import { type Notation, plainNotation, visitName } from "../problem/input.ts";
import type { RoutingProblem, Stop, Vehicle, Visit } from "../problem/problem.ts";
import { loadsAlong } from "./loads.ts";
import { type Breach, findBreaches } from "./rules.ts";
import { latenessAt, withoutBreaks } from "./tasks.ts";
import { type RouteTimes, timeRoute } from "./timing.ts";

/** A route worked out from the problem alone. None of this is shared with the search, so that it can judge it. */
export interface DrivenRoute extends RouteTimes {
  vehicle: number;
  stops: readonly Stop[];
  /** On leaving the start, and then each stop. */
  loads: number[][];
  end: number;
  distance: number;
  duration: number;
  driving: number;
}

export interface EvaluatedRoute extends DrivenRoute {
  costs: { fixed: number; distance: number; duration: number; driving: number; lateness: number };
  cost: number;
  breaches: Breach[];
}

export interface EvaluatedPlan {
  /** The routes' costs, the prizes of visits left out, and the balance. */
  cost: number;
  /** Leaving a visit out is not among them: see `unassigned`. */
  brokenRules: string[];
  /** Only those that serve a visit. */
  routes: EvaluatedRoute[];
  /** The visits in no route, optional or not. */
  unassigned: number[];
  lostPrizes: number;
  balanceCost: number;
}

/** `routes` holds one route for each vehicle. `notation` only words the messages. */
export function evaluatePlan(
  problem: RoutingProblem,
  routes: readonly (readonly Stop[])[],
  notation: Notation = plainNotation,
): EvaluatedPlan {
  const { visits, vehicles } = problem;
  const used: EvaluatedRoute[] = [];
  const brokenRules: string[] = [];
  const timesServed = new Uint32Array(visits.length);

  for (const [vehicle, { id }] of vehicles.entries()) {
    const stops = routes[vehicle] ?? [];
    if (!keepsFrozenStops(problem, vehicle, stops)) {
      brokenRules.push(`vehicle ${quote(id)} does not begin with its frozen stops`);
    }
    if (!stops.some(({ kind }) => kind === "visit")) continue;
    const route = evaluateRoute(problem, vehicle, stops, notation);
    used.push(route);
    for (const { message } of route.breaches) brokenRules.push(message);
    for (const { kind, index } of stops) if (kind === "visit") timesServed[index]++;
  }

  const unassigned: number[] = [];
  for (const [visit, times] of timesServed.entries()) {
    if (times === 0) unassigned.push(visit);
    if (times > 1) brokenRules.push(`${visitName(visits[visit])} is served ${times} times`);
  }
  const lostPrizes = sum(unassigned, (visit) => visits[visit].prize ?? 0);
  const balanceCost = problem.balanceWeight * durationDeviation(used, vehicles.length);
  const cost = sum(used, (route) => route.cost) + lostPrizes + balanceCost;
  return { cost, brokenRules, routes: used, unassigned, lostPrizes, balanceCost };
}

export function evaluateRoute(
  problem: RoutingProblem,
  vehicle: number,
  stops: readonly Stop[],
  notation: Notation,
): EvaluatedRoute {
  const rates = problem.vehicles[vehicle];
  const timing = timeRoute(problem, rates, stops);
  const end = timing.tasks[stops.length].arrival;
  const route: DrivenRoute = {
    departure: timing.departure,
    release: timing.release,
    tasks: timing.tasks,
    vehicle,
    stops,
    loads: loadsAlong(problem, rates, stops),
    end,
    distance: sum(timing.tasks, ({ task }) => task.distance),
    duration: end - timing.departure,
    driving: sum(timing.tasks, ({ driving }) => driving),
  };
  const costs = {
    fixed: rates.fixedCost,
    distance: rates.distanceCost * route.distance,
    duration: rates.durationCost * route.duration,
    driving: rates.drivingCost * route.driving,
    lateness: sum(timing.tasks, ({ task, lateness }) => lateness * (task.latenessCost ?? 0)),
  };
  const breaches = findBreaches(problem, route, notation);
  if (rates.stated) showAsStated(problem, rates.stated, route);
  return Object.assign(route, { costs, cost: sum(Object.values(costs), Number), breaches });
}

/** A route is judged by the relaxed rules, but shows its true loads and lateness. */
function showAsStated(problem: RoutingProblem, vehicle: Vehicle, route: DrivenRoute): void {
  const stated = (index: number): Visit => problem.visits[index].stated ?? problem.visits[index];
  route.loads = loadsAlong(problem, vehicle, route.stops, stated);
  for (const timed of route.tasks) {
    const { stop } = timed.task;
    if (!stop || stop.kind === "reload") continue;
    timed.task.windows = (stop.kind === "break" ? vehicle.breaks[stop.index] : stated(stop.index)).windows;
    timed.lateness = latenessAt(timed.task.windows, timed.start);
  }
}

/** The visits and reloads of a vehicle's starting route that have been driven. */
export function frozenHead({ vehicles, startingRoutes }: RoutingProblem, vehicle: number): Stop[] {
  const { frozenStops } = vehicles[vehicle];
  return frozenStops === 0 ? [] : withoutBreaks(startingRoutes?.[vehicle] ?? []).slice(0, frozenStops);
}

function keepsFrozenStops(problem: RoutingProblem, vehicle: number, stops: readonly Stop[]): boolean {
  const kept = withoutBreaks(stops);
  return frozenHead(problem, vehicle).every(
    ({ kind, index }, at) => kept[at]?.kind === kind && kept[at].index === index,
  );
}

function durationDeviation(used: readonly DrivenRoute[], fleetSize: number): number {
  if (used.length === 0) return 0;
  const mean = sum(used, ({ duration }) => duration) / fleetSize;
  const squares = sum(used, ({ duration }) => (duration - mean) ** 2) + (fleetSize - used.length) * mean ** 2;
  return Math.sqrt(squares / fleetSize);
}
