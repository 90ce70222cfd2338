import { Faults, listSome, quote } from "../../input/faults.ts";
import { type RoutingInput, visitName } from "../problem/input.ts";
import { type ListedPlan, type ListedRoute, resolvePlan, stopName } from "../problem/listed-plan.ts";
import type { Stop } from "../problem/problem.ts";
import { evaluateRoute, frozenHead } from "./evaluate.ts";
import { listStop } from "./result.ts";

/** Makes an earlier plan the problem's start. What has been cancelled since is dropped, with a warning. */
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
    const causes = resolved
      ? freeze(input, vehicle, resolved.listed.get(vehicle))
      : ["there is no starting plan; give one with --from or as startingPlan"];
    for (const cause of causes) faults.add(`the frozen stops of vehicle ${quote(id)}`, cause);
  }
  faults.throwIfAny();
}

/** Fixes the time at which the vehicle left, and returns what is wrong with the part that it has driven. */
function freeze(input: RoutingInput, index: number, route: ListedRoute | undefined): string[] {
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
    vehicle.shift = { ...vehicle.shift, start: Math.max(vehicle.shift.start, notation.times.read(route.departure)) };
  }

  // Breaks, and the deliveries of what is on board, are still the search's to place.
  const faultsOf = (stops: Stop[]): string[] =>
    evaluateRoute(data, index, stops, notation)
      .breaches.filter(({ rule, stop }) => rule !== "break" && !(rule === "shipment" && stop && isPickup(stop)))
      .map(({ message }) => message);
  const isPickup = ({ kind, index }: Stop): boolean =>
    kind === "visit" && data.visits[index].shipment?.role === "pickup";
  const own = faultsOf(head);
  if (own.length > 0) return own;

  const driven = new Set(head.flatMap(({ kind, index }) => (kind === "visit" ? [index] : [])));
  return head.filter(isPickup).flatMap((pickup) => {
    const delivery = data.visits[pickup.index].shipment?.partner;
    if (delivery === undefined || driven.has(delivery)) return [];
    return faultsOf([...head, { kind: "visit", index: delivery }]).map(
      (fault) => `${visitName(data.visits[pickup.index])} is on board, and even with its delivery next, ${fault}`,
    );
  });
}
