import { sum } from "../../input/numbers.ts";
import type { RoutingInput } from "../problem/input.ts";
import { RoadProfile } from "../problem/road-profile.ts";
import { flatten, GlobeProfile } from "../problem/travel.ts";
import type { EvaluatedRoute } from "./evaluate.ts";

/** Roads are this many times as long as the straight line. Kilometres, miles and seconds would give far less. */
const DETOUR = { least: 0.95, most: 3 };
/** In metres a second along the straight line, from a slow walk to a motorway. Minutes would give 60 times as much. */
const SPEED = { least: 0.5, most: 40 };

/**
 * Whether a plan's distances are metres and its times seconds. A matrix may be in any unit, but where its places are on
 * the globe, the straight lines between them tell which.
 */
export function unitsOf(input: RoutingInput, routes: EvaluatedRoute[]): { isMetric: boolean; countsSeconds: boolean } {
  const isKnown = input.data.profiles.every((each) => each instanceof GlobeProfile || each instanceof RoadProfile);
  if (isKnown) return { isMetric: true, countsSeconds: true };
  const straight = input.notation.isOnGlobe ? sum(routes, (route) => straightMetres(input, route)) : 0;
  const distance = sum(routes, (route) => route.distance);
  const driving = sum(routes, ({ tasks }) => sum(tasks, (task) => task.driving));
  const isWithin = (value: number, { least, most }: typeof SPEED): boolean => value >= least && value <= most;
  // A matrix that stands for both says nothing of the second.
  const isOneMatrix = Math.abs(distance - driving) <= 1e-6 * distance;
  const isMetric = !isOneMatrix && isWithin(distance / straight, DETOUR);
  const isWalking = isOneMatrix && distance / straight >= DETOUR.least;
  return { isMetric, countsSeconds: input.vroom !== undefined || (!isWalking && isWithin(straight / driving, SPEED)) };
}

/** Not a number, if a place has no position. */
function straightMetres({ data, notation }: RoutingInput, { vehicle, tasks }: EvaluatedRoute): number {
  const places = [data.vehicles[vehicle].start, ...tasks.map(({ task }) => task.place)];
  const degrees = places.flatMap((place) =>
    place === undefined ? [] : (notation.places[place]?.position ?? [NaN, NaN]),
  );
  const points = flatten(Float64Array.from(degrees));
  let metres = 0;
  for (let at = 2; at < points.length; at += 2) {
    metres += Math.hypot(points[at] - points[at - 2], points[at + 1] - points[at - 1]);
  }
  return metres;
}
