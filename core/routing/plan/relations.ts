import { listSome, quote } from "../../input/faults.ts";
import { orderName, visitName } from "../problem/input.ts";
import type { Relation, RoutingProblem, Stop } from "../problem/problem.ts";

export interface Seat {
  vehicle: number;
  position: number;
}

/** Where each visit that is served stands. */
export type Seats = Map<number, Seat>;

export function seatsOf(routes: readonly { vehicle: number; stops: readonly Stop[] }[]): Seats {
  const seats: Seats = new Map();
  for (const { vehicle, stops } of routes)
    for (const [position, { kind, index }] of stops.entries())
      if (kind === "visit") seats.set(index, { vehicle, position });
  return seats;
}

/** How a plan breaks a relation, if it does. */
export function breachOf(
  { visits, vehicles }: RoutingProblem,
  relation: Relation,
  seatOf: (visit: number) => Seat | undefined,
): string | undefined {
  const { type } = relation;
  const served = relation.visits.flatMap((visit) => {
    const seat = seatOf(visit);
    return seat
      ? [
          {
            ...seat,
            name: (type === "inOrder" ? visitName : orderName)(visits[visit]),
            id: quote(vehicles[seat.vehicle].id),
          },
        ]
      : [];
  });
  if (type === "oneOf")
    return served.length > 1 ? `only one may be served of ${listSome(served.map(({ name }) => name))}` : undefined;
  if (type === "differentVehicles") served.sort((a, b) => a.vehicle - b.vehicle);
  for (const [at, second] of served.slice(1).entries()) {
    const first = served[at];
    const [both, isShared] = [`${first.name} and ${second.name}`, first.vehicle === second.vehicle];
    if (type === "differentVehicles") {
      if (isShared) return `vehicle ${first.id} serves ${both}, which must be on different vehicles`;
    } else if (!isShared) return `${both} must share a vehicle, but are on ${first.id} and ${second.id}`;
    else if (type === "inOrder" && second.position < first.position)
      return `vehicle ${first.id} serves ${second.name} before ${first.name}, which must come first`;
  }
  return undefined;
}

/** Of the visits in no route: those that an alternative stands in for, and those whose prize another alternative counts. */
export function idleAlternatives(
  { visits, relations = [] }: RoutingProblem,
  isServed: (visit: number) => boolean,
): { replaced: Set<number>; uncounted: Set<number> } {
  const [replaced, uncounted] = [new Set<number>(), new Set<number>()];
  for (const { visits: members } of relations.filter(({ type }) => type === "oneOf")) {
    const [set, idle] = members.some(isServed)
      ? [replaced, members.filter((member) => !isServed(member))]
      : [uncounted, members.slice(1)];
    for (const member of idle) set.add(member).add(visits[member].shipment?.partner ?? member);
  }
  return { replaced, uncounted };
}
