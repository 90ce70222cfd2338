import { listSome, quote } from "../../input/faults.ts";
import { InputError } from "../../input/input-error.ts";
import { type Notation, placeId, type RoutingInput, writtenId } from "./input.ts";
import type { Visit } from "./problem.ts";
import { OFF_ROAD, type Roads } from "./roads.ts";

/** A farm or a mountain hut may well be this many metres from a road, but so may a bad coordinate. */
const DOUBTFUL = 1000;

/** Closes the legs of each place that is far from any road, and warns of those that are not near one. */
export function cutOffFarPlaces({ data, notation, warnings }: RoutingInput, roads: Roads): void {
  const { file, matrices } = roads;
  const visitAt = new Map(data.visits.map((visit) => [visit.place, visit]));
  const offRoad = new Map<number, number>();
  notation.offRoad = offRoad;
  for (const [server, profile] of matrices) {
    const [far, doubtful]: string[][] = [[], []];
    for (const [place, metres] of profile.snaps.entries()) {
      if (metres <= DOUBTFUL) continue;
      const visit = visitAt.get(place);
      const name = quote(visit ? writtenId(visit) : placeId(notation, place));
      (metres > OFF_ROAD ? far : doubtful).push(`${name} (${inKilometres(metres)})`);
      if (metres <= OFF_ROAD) continue;
      profile.cutOff(place);
      offRoad.set(place, Math.max(metres, offRoad.get(place) ?? 0));
    }
    const road = matrices.size > 1 ? `road for ${quote(server)}` : "road";
    if (far.length > 0) warnings.push(`${file}: too far from any ${road} to be reached: ${listSome(far)}`);
    if (doubtful.length > 0) {
      warnings.push(`${file}: served from the nearest ${road}, which is some way off: ${listSome(doubtful)}`);
    }
  }

  const stranded = data.vehicles.map(({ start, end, profile }) =>
    [start, end].find((place) => place !== undefined && (roads.travelOf(profile)?.snaps[place] ?? 0) > OFF_ROAD),
  );
  const [place] = stranded;
  if (place === undefined || stranded.includes(undefined)) return;
  throw new InputError(
    `${file}: no vehicle starts and ends near a road: ${quote(placeId(notation, place))} is ` +
      `${inKilometres(offRoad.get(place) ?? 0)} from the nearest; are its latitude and longitude swapped, or is it ` +
      "off the server's map?",
  );
}

/** Why no road leads to a visit or a shipment, if it is for lying far from one. */
export function offRoadMessage({ offRoad }: Notation, ends: Visit[]): string | undefined {
  const end = ends.find(({ place }) => offRoad?.has(place));
  if (!end) return undefined;
  const metres = offRoad?.get(end.place) ?? 0;
  return `${end.shipment ? `its ${end.shipment.role}` : "it"} is ${inKilometres(metres)} from the nearest road`;
}

function inKilometres(metres: number): string {
  return `${(metres / 1000).toLocaleString("en-US", { maximumFractionDigits: 1 })} km`;
}
