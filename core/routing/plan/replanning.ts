import { Faults, listSome, quote } from "../../input/faults.ts";
import { createVisit } from "../problem/defaults.ts";
import { POSITION_OF, type RoutingInput, visitName } from "../problem/input.ts";
import { type ListedPlan, type ListedRoute, resolvePlan, stopName } from "../problem/listed-plan.ts";
import type { RoutingProblem, Stop } from "../problem/problem.ts";
import { placeBreaks, waysToEnd } from "./breaks.ts";
import { committedRoute, strippedRoute } from "./committed-route.ts";
import { evaluateRoute, frozenHead } from "./evaluate.ts";
import { breachOf, type Seat, seatsOf } from "./relations.ts";
import { amend, relaxRules } from "./relaxation.ts";
import { listStop } from "./result.ts";
import { timeInWords } from "./rules.ts";
import { withoutRests } from "./tasks.ts";

/**
 * Makes an earlier plan the problem's start. What has been cancelled since is dropped, and rules that the frozen stops
 * have broken are relaxed, each with a warning.
 */
export function startFrom(input: RoutingInput, plan: ListedPlan | undefined, name: string): void {
  const { data } = input;
  const faults = new Faults(name);
  const resolved = plan && resolvePlan(input, plan);
  if (resolved) {
    data.startingRoutes = resolved.routes;
    for (const vehicle of resolved.repeated) faults.add("", `the starting plan gives ${vehicle} two routes`);
    const seen = new Set<number>();
    for (const { kind, index } of resolved.routes.flat()) {
      if (kind !== "visit") continue;
      if (seen.has(index)) faults.add("", `the starting plan serves ${visitName(data.visits[index])} twice`);
      seen.add(index);
    }
    noteEarlier(input, resolved.starts);
    if (resolved.unknown.length > 0) {
      input.warnings.push(
        `${name}: dropped from the starting plan, as not in the problem: ${listSome(resolved.unknown)}`,
      );
    }
  }

  if (!resolved && data.changeCosts)
    input.warnings.push(`${name}: changeCosts is not used, as there is no starting plan`);

  for (const [vehicle, { id, frozenStops, position }] of data.vehicles.entries()) {
    if (frozenStops === 0 && !position) continue;
    const accepted: string[] = [];
    const causes =
      resolved || frozenStops === 0
        ? freeze(input, vehicle, resolved?.listed.get(vehicle), accepted)
        : ["there is no starting plan; give one with --from or as startingPlan"];
    for (const cause of causes) faults.add(`the frozen stops of vehicle ${quote(id)}`, cause);
    if (accepted.length > 0) {
      input.warnings.push(`${name}: accepted, as the frozen stops leave no choice: ${listSome(accepted, "; ")}`);
    }
  }
  faults.throwIfAny();
  const waived = waiveRelations(data);
  if (waived.length > 0)
    input.warnings.push(`${name}: accepted, as the frozen stops leave no choice: ${listSome(waived, "; ")}`);
}

/** Each visit's vehicle and time in the starting plan. Times that the plan does not state are worked out. */
function noteEarlier({ data, notation }: RoutingInput, stated: Map<number, number>): void {
  for (const [vehicle, stops] of data.startingRoutes?.entries() ?? []) {
    const visits = stops.flatMap(({ kind, index }) => (kind === "visit" ? [index] : []));
    const starts = new Map(visits.map((visit) => [visit, stated.get(visit)]));
    if (visits.some((visit) => !stated.has(visit))) {
      const planned = stops.length > visits.length ? stops : placeBreaks(data, data.vehicles[vehicle], stops);
      for (const { task, start } of evaluateRoute(data, vehicle, planned, notation).tasks)
        if (task.stop?.kind === "visit") starts.set(task.stop.index, stated.get(task.stop.index) ?? start);
    }
    for (const [visit, start = 0] of starts) data.visits[visit].earlier = { vehicle, start };
  }
}

/** A relation that the frozen stops and the shipments on board already break binds no more. Returns how each is broken. */
function waiveRelations(data: RoutingProblem): string[] {
  const { visits, vehicles, relations } = data;
  if (!relations) return [];
  const heads = vehicles.map((_, vehicle) => ({ vehicle, stops: frozenHead(data, vehicle) }));
  const driven = seatsOf(heads);
  const seatOf = (visit: number): Seat | undefined => {
    const pickup = driven.get(visits[visit].shipment?.partner ?? visit);
    if (driven.has(visit) || !pickup) return driven.get(visit);
    // The search has to start from a legal route, and takes what is on board in the starting plan's order.
    const stops = data.startingRoutes?.[pickup.vehicle] ?? [];
    const planned = stops.findIndex(({ kind, index }) => kind === "visit" && index === visit);
    return { ...pickup, position: planned >= 0 ? planned : stops.length + pickup.position };
  };
  const breaches = relations.map((relation) => breachOf(data, relation, seatOf));
  data.relations = relations.filter((_, at) => !breaches[at]);
  return breaches.filter((breach) => breach !== undefined);
}

/** The routes, each with its vehicle's position after its frozen stops, whether or not a listed plan has it there. */
export function withPositions(data: RoutingProblem, routes: Stop[][]): Stop[][] {
  return routes.map((stops, vehicle) => {
    const head = data.vehicles[vehicle].position ? frozenHead(data, vehicle) : [];
    const position = head.at(-1);
    const isListed = stops.some(({ kind, index }) => kind === "visit" && index === position?.index);
    return position && !isListed ? insertAfter(stops, head.length - 1, position) : stops;
  });
}

/** After so many visits and reloads. */
function insertAfter(stops: readonly Stop[], count: number, stop: Stop): Stop[] {
  const positions = [...stops.keys()].filter((at) => stops[at].kind !== "break");
  return stops.toSpliced(count === 0 ? 0 : (positions[count - 1] ?? stops.length) + 1, 0, stop);
}

/** Makes the vehicle's position its last frozen stop, which it leaves at the true time however the others were timed. */
function freezePosition(
  { data, notation }: RoutingInput,
  index: number,
  { place, time }: { place: number; time: number },
): void {
  const vehicle = data.vehicles[index];
  const id = POSITION_OF + vehicle.id;
  const given = {
    id,
    place,
    pinnedVehicle: index,
    delivery: vehicle.capacity.map(() => 0),
    windows: [{ start: time, end: Infinity }],
  };
  const visit = Object.assign(createVisit(given), { isPosition: true });
  const stop: Stop = { kind: "visit", index: data.visits.push(visit) - 1 };
  data.startingRoutes ??= data.vehicles.map(() => []);
  data.startingRoutes[index] = insertAfter(data.startingRoutes[index], vehicle.frozenStops, stop);
  vehicle.frozenStops++;
  vehicle.maxStops++;
  const { tasks } = evaluateRoute(data, index, committedRoute(data, index), notation);
  const reached = tasks.find(({ task }) => task.stop === stop)?.start ?? time;
  Object.assign(visit, { windows: [{ start: reached, end: reached }], service: time - reached });
}

/** A pickup that has been made can no longer be put off for its ride's sake. Nor does the past keep to promises. */
function fixPast({ data, notation }: RoutingInput, index: number): void {
  const head = frozenHead(data, index).flatMap(({ kind, index }) => (kind === "visit" ? [index] : []));
  const planned = new Map(head.map((visit) => [visit, data.visits[visit].earlier?.start ?? -Infinity]));
  for (const visit of head) data.visits[visit].earlier = undefined;
  const boarded = head.filter(
    (visit) => data.visits[visit].shipment?.role === "pickup" && data.visits[visit].shipment.maxRideTime !== undefined,
  );
  if (boarded.length === 0) return;
  const { tasks } = evaluateRoute(
    data,
    index,
    placeBreaks(data, data.vehicles[index], frozenHead(data, index)),
    notation,
  );
  for (const { task, start, lateness } of tasks) {
    if (task.stop?.kind !== "visit" || !boarded.includes(task.stop.index) || lateness > 0) continue;
    const from = Math.max(start, planned.get(task.stop.index) ?? start);
    // A plan's times are rounded down.
    const until = notation.times.roundedUp(from);
    amend(data, task.stop.index, { windows: [{ start: from, end: until }], latenessCost: undefined });
  }
}

/**
 * Fixes the time at which the vehicle left, and adds the rules that it cannot keep to `accepted`. Returns the faults
 * that leave its route unknown or impossible to time.
 */
function freeze(input: RoutingInput, index: number, route: ListedRoute | undefined, accepted: string[]): string[] {
  const { data, notation } = input;
  const vehicle = data.vehicles[index];
  const listed = (route?.stops ?? [])
    .filter(({ type }) => type !== "break" && type !== "position")
    .slice(0, vehicle.frozenStops);
  if (listed.length < vehicle.frozenStops) {
    return [`${vehicle.frozenStops} are frozen, but its starting route has only ${listed.length}`];
  }
  const head = frozenHead(data, index);
  const gone = listed.find((stop, at) => !head[at] || stopName(stop) !== stopName(listStop(input, vehicle, head[at])));
  if (gone) return [`${stopName(gone)} has been driven, so it must stay in the problem`];

  if (route?.departure) {
    if (!notation.times.accepts(route.departure)) return ["its departure is not in the form of the problem's times"];
    const departure = notation.times.read(route.departure);
    const [left, starts] = [departure, vehicle.shift.start].map((time) => timeInWords(notation, time));
    // A result rounds its times down, which must not pass for leaving early.
    if (left !== starts && departure < vehicle.shift.start) {
      accepted.push(`vehicle ${quote(vehicle.id)} left at ${left}, but its shift starts at ${starts}`);
    }
    if (left !== starts || departure > vehicle.shift.start) vehicle.shift = { ...vehicle.shift, start: departure };
  }

  fixPast(input, index);
  if (vehicle.position) {
    if (vehicle.position.time < vehicle.shift.start) return ["the time of its position is before its departure"];
    freezePosition(input, index, vehicle.position);
  }
  const [ending] = waysToEnd(data, vehicle, data.startingRoutes?.[index] ?? []);
  data.startingRoutes?.splice(index, 1, ending);

  const committed = evaluateRoute(data, index, committedRoute(data, index), notation);
  const fatal = committed.breaches.filter(({ rule }) => rule === "noRoad" || rule === "shipment");
  if (fatal.length > 0) return fatal.map(({ message }) => message);
  for (const { message } of committed.breaches) accepted.push(message);
  if (committed.breaches.length > 0) relaxRules(data, committed);

  // The committed route may be the only legal one, so the search is not left to find it.
  const isLegal = (stops: readonly Stop[]): boolean =>
    evaluateRoute(data, index, placeBreaks(data, data.vehicles[index], stops), notation).breaches.length === 0;
  if (committed.breaches.length === 0 && (isLegal(ending) || isLegal(strippedRoute(data, index)))) return [];
  const start = isLegal(ending)
    ? placeBreaks(data, data.vehicles[index], ending)
    : withoutRests(vehicle, committed.stops);
  data.startingRoutes?.splice(index, 1, start);
  return [];
}
