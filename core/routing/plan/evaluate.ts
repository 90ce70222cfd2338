import { quote } from "../../input/faults.ts";
import { sum } from "../../input/numbers.ts";
import { type Notation, plainNotation, visitName } from "../problem/input.ts";
import type { RoutingProblem, Stop, Vehicle, Visit } from "../problem/problem.ts";
import { loadsAlong } from "./loads.ts";
import { breachOf, idleAlternatives, seatsOf } from "./relations.ts";
import { type Breach, findBreaches } from "./rules.ts";
import { isBreak, latenessAt, withoutBreaks, withoutRests } from "./tasks.ts";
import { overtimeCost, retimingCost } from "./timeline.ts";
import { type RouteTimes, timeRoute } from "./timing.ts";

/** A route worked out from the problem alone. None of this is shared with the search, so that it can judge it. */
export interface DrivenRoute extends RouteTimes {
  vehicle: number;
  /** With its rests. */
  stops: readonly Stop[];
  /** On leaving the start, and then each stop. */
  loads: number[][];
  end: number;
  distance: number;
  duration: number;
  driving: number;
}

/** Each is there only where the problem has its price. */
export interface RareCosts {
  work?: number;
  overtime?: number;
  changes?: number;
}

export interface EvaluatedRoute extends DrivenRoute {
  costs: { fixed: number; distance: number; duration: number; driving: number; lateness: number } & RareCosts;
  cost: number;
  breaches: Breach[];
}

export interface EvaluatedPlan {
  /** The routes' costs, the prizes of visits left out, the balance and the finish. */
  cost: number;
  /** Leaving a visit out is not among them: see `unassigned`. */
  brokenRules: string[];
  /** Only those that serve a visit. */
  routes: EvaluatedRoute[];
  /** The visits in no route, optional or not, unless an alternative is served in their place. */
  unassigned: number[];
  lostPrizes: number;
  balanceCost: number;
  finishCost: number;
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

  const seats = seatsOf(problem.relations ? used : []);
  brokenRules.push(
    ...(problem.relations ?? []).flatMap((relation) => breachOf(problem, relation, (visit) => seats.get(visit)) ?? []),
  );
  const { replaced, uncounted } = idleAlternatives(problem, (visit) => timesServed[visit] > 0);
  const unassigned: number[] = [];
  for (const [visit, times] of timesServed.entries()) {
    if (times === 0 && !replaced.has(visit)) unassigned.push(visit);
    if (times > 1) brokenRules.push(`${visitName(visits[visit])} is served ${times} times`);
  }
  const lostPrizes = sum(unassigned, (visit) => (uncounted.has(visit) ? 0 : (visits[visit].prize ?? 0)));
  const balanceCost = problem.balanceWeight * durationDeviation(used, vehicles.length);
  const dawn = vehicles.reduce((first, { shift }) => Math.min(first, shift.start), Infinity);
  const finishCost = (problem.finishWeight ?? 0) * used.reduce((last, { end }) => Math.max(last, end - dawn), 0);
  const cost = sum(used, (route) => route.cost) + lostPrizes + balanceCost + finishCost;
  return { cost, brokenRules, routes: used, unassigned, lostPrizes, balanceCost, finishCost };
}

export function evaluateRoute(
  problem: RoutingProblem,
  vehicle: number,
  listed: readonly Stop[],
  notation: Notation,
): EvaluatedRoute {
  const rates = problem.vehicles[vehicle];
  const timing = timeRoute(problem, rates, withoutRests(rates, listed));
  const stops = rates.rests.length > 0 ? timing.tasks.flatMap(({ task }) => task.stop ?? []) : listed;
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
    distance: rates.distanceCost * sum(timing.tasks, ({ task }) => task.pricedDistance),
    duration: rates.durationCost * route.duration,
    driving: rates.drivingCost * route.driving,
    lateness: sum(timing.tasks, ({ task, lateness }) => lateness * (task.latenessCost ?? 0)),
    ...rareCosts(problem, route),
  };
  const breaches = findBreaches(problem, route, notation);
  if (rates.position) showPosition(problem, route);
  if (rates.stated) showAsStated(problem, rates.stated, route);
  return Object.assign(route, { costs, cost: sum(Object.values(costs), Number), breaches });
}

function rareCosts(
  { vehicles, visits, changeCosts }: RoutingProblem,
  { vehicle, tasks, duration }: DrivenRoute,
): RareCosts {
  const { workCost, overtime } = vehicles[vehicle];
  const costs: RareCosts = {};
  if (workCost > 0) costs.work = workCost * sum(tasks, ({ task }) => (isBreak(task) ? 0 : task.setup + task.service));
  if (overtime) costs.overtime = overtimeCost(vehicles[vehicle], duration);
  if (!changeCosts) return costs;
  costs.changes = sum(tasks, ({ task, start }) => {
    const visit = task.stop?.kind === "visit" ? visits[task.stop.index] : undefined;
    const hasMoved = visit?.earlier && visit.earlier.vehicle !== vehicle && visit.shipment?.role !== "delivery";
    return (hasMoved ? changeCosts.vehicle : 0) + retimingCost(task, start);
  });
  return costs;
}

/** Its window and service only set the clock, and say nothing to a reader. */
function showPosition({ visits }: RoutingProblem, { tasks }: DrivenRoute): void {
  const timed = tasks.find(({ task: { stop } }) => stop?.kind === "visit" && visits[stop.index].isPosition);
  if (!timed) return;
  timed.task = { ...timed.task, service: 0, windows: [] };
  timed.start = timed.departure;
  timed.arrival = Math.min(timed.arrival, timed.departure);
}

/** A route is judged by the relaxed rules, but shows its true loads and lateness. */
function showAsStated(problem: RoutingProblem, vehicle: Vehicle, route: DrivenRoute): void {
  const stated = (index: number): Visit => problem.visits[index].stated ?? problem.visits[index];
  route.loads = loadsAlong(problem, vehicle, route.stops, stated);
  for (const timed of route.tasks) {
    const { stop } = timed.task;
    if (!stop || stop.kind === "reload" || (stop.kind === "visit" && !problem.visits[stop.index].stated)) continue;
    timed.task.windows = (stop.kind === "break" ? vehicle.breaks[stop.index] : stated(stop.index))?.windows ?? [];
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
