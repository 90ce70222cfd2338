import { Faults, listSome, quote } from "../../input/faults.ts";
import { type RoutingInput, visitName } from "../problem/input.ts";
import { type ListedPlan, type ListedRoute, resolvePlan, stopName } from "../problem/listed-plan.ts";
import { placeBreaks } from "./breaks.ts";
import { committedRoute } from "./committed-route.ts";
import { evaluateRoute, frozenHead } from "./evaluate.ts";
import { relaxRules } from "./relaxation.ts";
import { listStop } from "./result.ts";
import { timeInWords } from "./rules.ts";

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
    if (resolved.unknown.length > 0) {
      input.warnings.push(
        `${name}: dropped from the starting plan, as not in the problem: ${listSome(resolved.unknown)}`,
      );
    }
  }

  for (const [vehicle, { id, frozenStops }] of data.vehicles.entries()) {
    if (frozenStops === 0) continue;
    const accepted: string[] = [];
    const causes = resolved
      ? freeze(input, vehicle, resolved.listed.get(vehicle), accepted)
      : ["there is no starting plan; give one with --from or as startingPlan"];
    for (const cause of causes) faults.add(`the frozen stops of vehicle ${quote(id)}`, cause);
    if (accepted.length > 0) {
      input.warnings.push(`${name}: accepted, as the frozen stops leave no choice: ${listSome(accepted, "; ")}`);
    }
  }
  faults.throwIfAny();
}

/**
 * Fixes the time at which the vehicle left, and adds the rules that it cannot keep to `accepted`. Returns the faults
 * that leave its route unknown or impossible to time.
 */
function freeze(input: RoutingInput, index: number, route: ListedRoute | undefined, accepted: string[]): string[] {
  const { data, notation } = input;
  const vehicle = data.vehicles[index];
  const listed = (route?.stops ?? []).filter(({ type }) => type !== "break").slice(0, vehicle.frozenStops);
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

  const committed = evaluateRoute(data, index, committedRoute(data, index), notation);
  const fatal = committed.breaches.filter(({ rule }) => rule === "noRoad" || rule === "shipment");
  if (fatal.length > 0 || committed.breaches.length === 0) return fatal.map(({ message }) => message);
  for (const { message } of committed.breaches) accepted.push(message);
  relaxRules(data, committed);

  // The committed route may now be the only legal one, so the search is not left to find it.
  const planned = placeBreaks(data, data.vehicles[index], data.startingRoutes?.[index] ?? []);
  const isLegal = evaluateRoute(data, index, planned, notation).breaches.length === 0;
  data.startingRoutes?.splice(index, 1, isLegal ? planned : [...committed.stops]);
  return [];
}
