import type { InsertionOrder } from "../../engine/model/inserter.ts";
import type { RoutingProblem, Visit } from "../problem/problem.ts";

/** The orders of Christiaens and Vanden Berghe (2020), and those of them that the problem gives a meaning. */
export function insertionOrders({ visits, vehicles, profiles }: RoutingProblem): InsertionOrder[] {
  const by = (weight: number, keyOf: (visit: Visit) => number): InsertionOrder => ({
    weight,
    keys: Float64Array.from(visits, keyOf),
  });
  const [{ start, end, profile, capacity }] = vehicles;
  const largest = capacity.map((_, kind) =>
    vehicles.reduce((most, each) => Math.max(most, each.capacity[kind]), Number.MIN_VALUE),
  );
  const bulk = ({ delivery, pickup, shipment }: Visit): number =>
    largest.reduce(
      (sum, most, kind) => sum + (delivery[kind] + pickup[kind] + (shipment?.amount[kind] ?? 0)) / most,
      0,
    );
  const leg = (from?: number, to?: number): number =>
    from === undefined || to === undefined ? 0 : profiles[profile].distance(from, to);
  const trip = ({ place }: Visit): number => leg(start, place) + leg(place, end);
  const opens = ({ windows }: Visit): number => windows[0]?.start ?? -Infinity;
  const closes = ({ windows }: Visit): number => windows.at(-1)?.end ?? Infinity;

  const orders = [by(4, (visit) => -bulk(visit)), by(2, (visit) => -trip(visit)), by(1, trip)];
  if (visits.some(({ windows }) => windows.length > 0))
    orders.push(
      by(2, (visit) => closes(visit) - opens(visit)),
      by(1, opens),
      by(1, (visit) => -closes(visit)),
    );
  if (visits.some(({ prize }) => prize !== undefined))
    orders.push(by(4, ({ prize = Infinity, priority }) => (priority > 0 ? -Infinity : -prize)));
  if (visits.some(({ priority }) => priority > 0))
    orders.push(by(8, ({ priority, prize }) => -priority - (prize === undefined ? 0.5 : 0)));
  return orders;
}
