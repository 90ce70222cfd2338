import type { TravelProfile, Visit } from "../problem/problem.ts";
import type { VrplibFile } from "./vrplib-file.ts";

/** The kinds of problem in which a route makes all its deliveries before its first pickup. */
export const IN_ORDER = /VRPB/;

/**
 * Turns loads into pickups. LKH lists the nodes whose demand is to be picked up, and PyVRP has a row for each node
 * with the amount.
 */
export function readBackhauls(file: VrplibFile, type: string, visits: Visit[], count: number, first: number): void {
  const section = file.section("BACKHAUL");
  if (!/VRP(?:B|[SM]P?[BD])/.test(type)) {
    section?.line.fail("backhauls need a TYPE: VRPB if they follow all deliveries, or VRPSPD if they may mix");
    return;
  }
  if (!section) file.fail(`a problem of TYPE ${type} needs a BACKHAUL_SECTION`);
  const visitAt = new Map(visits.map((visit) => [visit.place, visit]));
  const lines = [...file.lines("BACKHAUL")].filter(({ text }) => text !== "-1");
  if (lines.length > 1 && lines.every(({ text }) => /^\S+\s+[^\s-]\S*$/.test(text))) {
    for (const [place, amount = 0] of file.column("BACKHAUL", count, first).entries()) {
      const visit = visitAt.get(place);
      if (visit) visit.pickup = [amount];
      else if (amount) section.line.fail(`BACKHAUL must be 0 for the depot, node ${place + first}`);
    }
  } else {
    for (const line of lines) {
      for (const node of line.numbers().filter((value) => value !== -1)) {
        const visit = visitAt.get(node - first) ?? line.fail(`node ${node} is not a client, or is listed twice`);
        [visit.pickup, visit.delivery] = [visit.delivery, [0]];
        visitAt.delete(visit.place);
      }
    }
  }
  const both = IN_ORDER.test(type) && visits.find(({ delivery, pickup }) => delivery[0] > 0 && pickup[0] > 0);
  if (both) section.line.fail(`node ${both.id} has both a demand and a backhaul, which TYPE ${type} does not allow`);
}

/** Closes the legs that break the order: from a backhaul to a delivery, and from a depot to a backhaul. */
export function keepingOrder(travel: TravelProfile, visits: Visit[], count: number): TravelProfile {
  const [DEPOT, LINEHAUL, BACKHAUL] = [0, 1, 2];
  const kinds = new Uint8Array(count);
  for (const { place, pickup } of visits) kinds[place] = pickup[0] > 0 ? BACKHAUL : LINEHAUL;
  const isClosed = (from: number, to: number): boolean =>
    kinds[from] === BACKHAUL ? kinds[to] === LINEHAUL : kinds[from] === DEPOT && kinds[to] === BACKHAUL;
  return {
    distance: (from, to) => (isClosed(from, to) ? Infinity : travel.distance(from, to)),
    duration: (from, to) => (isClosed(from, to) ? Infinity : travel.duration(from, to)),
  };
}
