import type { ModelFacts } from "../../engine/model/model.ts";
import { Neighbours } from "../../engine/variables/neighbours.ts";
import { remembering } from "../../input/remembering.ts";
import { hasManyWindows, hasNarrowWindows } from "./features.ts";
import type { Fleet } from "./fleet.ts";
import { NEARNESS } from "./parameters.ts";

/** Past this many visits, comparing each with all others takes too long, and only the map decides. */
const MOST_COMPARED = 3000;
const MOST_SERVER_SETS = 64;

/**
 * The visits that could take each visit's place in a route: near it, at about the same time of day, for the same
 * vehicles and, for a shipment, bound the same way.
 */
export function nearestVisits({ neighbours, network, lists }: ModelFacts, fleet: Fleet): Neighbours {
  const { problem } = fleet;
  const { visits } = problem;
  if (visits.length <= MOST_COMPARED && (hasManyWindows(problem) || visits.some(({ shipment }) => shipment)))
    return Neighbours.among(Int32Array.from(visits.keys()), unlikeness(fleet));
  // The model's own neighbours would count the whole stock of reloads, all at one depot.
  if (neighbours !== undefined && lists.elementCount === visits.length) return neighbours;
  return network?.neighboursAmong(visits.length) ?? Neighbours.among(new Int32Array(0), () => 0);
}

/** In units of driving time. */
function unlikeness({ problem, servers }: Fleet): (from: number, to: number) => number {
  const { visits, vehicles, profiles } = problem;
  const travel = profiles[vehicles[0].profile];
  const places = Int32Array.from(visits, ({ place }) => place);
  const otherEnds = Int32Array.from(visits, ({ shipment, place }) =>
    shipment ? visits[shipment.partner].place : place,
  );
  const isNarrow = hasNarrowWindows(problem);
  const opens = Float64Array.from(visits, (visit) => (isNarrow(visit) ? visit.windows[0].start : -Infinity));
  const closes = Float64Array.from(visits, (visit) =>
    isNarrow(visit) ? visit.windows[visit.windows.length - 1].end : Infinity,
  );
  const sets = [...new Set(servers)];
  const setOf = Int32Array.from(
    servers,
    remembering((set) => (sets.length <= MOST_SERVER_SETS ? sets.indexOf(set) : 0)),
  );
  const stretches = sets
    .slice(0, MOST_SERVER_SETS)
    .map((own) =>
      sets.slice(0, MOST_SERVER_SETS).map((other) => 1 + NEARNESS.strangers * (1 - sharedShare(own, other))),
    );
  return (from, to) => {
    let apart = travel.duration(places[from], places[to]);
    if (otherEnds[from] !== places[from]) apart += travel.duration(otherEnds[from], otherEnds[to]);
    apart += NEARNESS.gap * Math.max(0, opens[from] - closes[to], opens[to] - closes[from]);
    const shift = Math.abs(opens[from] + closes[from] - opens[to] - closes[to]) / 2;
    return (shift < Infinity ? apart + NEARNESS.shift * shift : apart) * stretches[setOf[from]][setOf[to]];
  };
}

/** Of the vehicles in the smaller set, the share that is in the other too. */
function sharedShare(own: readonly number[] | undefined, other: readonly number[] | undefined): number {
  if (own === undefined || other === undefined) return 1;
  const members = new Set(own);
  return other.filter((vehicle) => members.has(vehicle)).length / Math.max(1, Math.min(own.length, other.length));
}
