import { evaluatePlan } from "../plan/evaluate.ts";
import type { RoutingPlan } from "../plan/result.ts";
import { placesOf, type RouteLines } from "../plan/route-lines.ts";
import type { RoutingInput } from "../problem/input.ts";
import type { Stop } from "../problem/problem.ts";
import type { Position } from "../problem/road-profile.ts";

export const GEOJSON_NEEDS_DEGREES = "GeoJSON needs a latitude and a longitude for every place";

/** A line for each route, and a point for each stop and each visit that is left out. `positions` are the places'. */
export function writeGeoJson(
  input: RoutingInput,
  positions: Position[],
  routes: Stop[][],
  plan: RoutingPlan,
  { byVehicle, warning }: RouteLines,
): string {
  const { vehicles, visits } = input.data;
  const driven = evaluatePlan(input.data, routes, input.notation);
  const point = (place: number, properties: object): string => feature("Point", positions[place], properties);
  const lines = driven.routes.map(({ vehicle: index, stops }, at) => {
    const { vehicle, departure, end, cost, totals } = plan.routes[at];
    const line = byVehicle.get(index) ?? placesOf(input, index, stops).map((place) => positions[place]);
    const followsRoads = byVehicle.has(index);
    return feature("LineString", line, { type: "route", vehicle, followsRoads, departure, end, cost, ...totals });
  });
  const stops = driven.routes.flatMap(({ vehicle: index, tasks }, at) => {
    const { start } = vehicles[index];
    const places = [...(start === undefined ? [] : [start]), ...tasks.map(({ task }) => task.place)];
    const { vehicle, stops } = plan.routes[at];
    return stops.flatMap((stop, sequence) => {
      const place = places[sequence];
      return place === undefined ? [] : point(place, { ...stop, vehicle, sequence });
    });
  });
  const unassigned = plan.unassigned.map((left, at) =>
    point(visits[driven.unassigned[at]].place, { ...left, unassigned: true }),
  );
  const warnings = warning ? `"warnings":${JSON.stringify([warning])},` : "";
  return `{"type":"FeatureCollection",${warnings}"features":[\n${[...lines, ...stops, ...unassigned].join(",\n")}\n]}\n`;
}

function feature(type: string, coordinates: Position | Position[], properties: object): string {
  return JSON.stringify({ type: "Feature", properties, geometry: { type, coordinates } });
}
