import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { evaluateRoute } from "../../core/routing/plan/evaluate.ts";
import { describeRoutes } from "../../core/routing/plan/result.ts";
import { vehicleKind } from "../../core/routing/problem/defaults.ts";
import type { RoutingInput } from "../../core/routing/problem/input.ts";
import type { RoutingProblem, Stop, Vehicle, Visit } from "../../core/routing/problem/problem.ts";
import { type Exchange, type Feature, featuresOf, MOST_NODES } from "./exchange.ts";

/** A route of a driver's answer, by the problem's indices. */
type PeerRoute = [vehicle: number, stops: [kind: Stop["kind"], index: number][]];

/**
 * A routing problem in Baton's JSON. Drivers get its visits and vehicles as `RoutingProblem` has them, and in
 * distances.bin each profile's distances and then its durations. They answer with the order of the stops alone.
 */
export function dayExchange(input: RoutingInput): Exchange {
  const { data } = input;
  const features = dayFeatures(data);
  return {
    features,
    write(folder) {
      const { placeCount, profiles, visits } = data;
      const legs = new Float64Array(2 * profiles.length * placeCount ** 2);
      let at = 0;
      for (const profile of profiles) {
        for (const measure of ["distance", "duration"] as const) {
          for (let from = 0; from < placeCount; from++) {
            for (let to = 0; to < placeCount; to++) legs[at++] = profile[measure](from, to);
          }
        }
      }
      const problem = { model: "day", features, placeCount, visits, fleet: kindsOf(data) };
      writeFileSync(join(folder, "distances.bin"), legs);
      writeFileSync(
        join(folder, "problem.json"),
        JSON.stringify(problem, (_, value) => value ?? null),
      );
    },
    planText(plan) {
      const routes: Stop[][] = data.vehicles.map(() => []);
      for (const [vehicle, listed] of plan as PeerRoute[]) {
        const stops = listed.map(([kind, index]) => ({ kind, index }));
        routes[vehicle] = withCheapestBreaks(input, vehicle, stops);
      }
      return JSON.stringify(describeRoutes(input, routes));
    },
  };
}

function dayFeatures(problem: RoutingProblem): Feature[] {
  const { visits, vehicles, placeCount, balanceWeight } = problem;
  const reloading = vehicles.filter(({ maxReloads }) => maxReloads > 0);
  const resting = vehicles.filter(({ breaks }) => breaks.length > 0);
  const limited = vehicles.filter(({ maxDistance }) => maxDistance < Infinity);
  const breakKinds = new Set(resting.map(({ breaks }) => JSON.stringify([breaks[0].duration, breaks[0].windows])));
  const hasOneBreak = ({ breaks: [first, second], shift }: Vehicle): boolean =>
    !second && first.windows.length === 1 && shift.start <= first.windows[0].start && first.windows[0].end < Infinity;
  const splitsIntoTrips = ({ start, end, reloadDepots, shift, breaks, maxDistance, maxStops }: Vehicle): boolean =>
    start === end &&
    reloadDepots[0].place === start &&
    shift.end < Infinity &&
    breaks.length === 0 &&
    Math.min(maxDistance, maxStops) === Infinity;
  return featuresOf({
    day: true,
    skills: kindsOf(problem).some(({ barred }) => barred.length > 0),
    wages: vehicles.some(({ durationCost }) => durationCost > 0),
    breaks: resting.length > 0,
    "unlike breaks": breakKinds.size > 1 || !resting.every(hasOneBreak),
    "shipments with breaks": resting.length > 0 && visits.some(({ shipment }) => shipment),
    "reloading vehicles": reloading.length > 0,
    "reloads with other rules": !reloading.every(splitsIntoTrips),
    releases: visits.some(({ release }) => release > -Infinity),
    prizes: visits.some(({ prize }) => prize !== undefined),
    "priced lateness": visits.some(({ latenessCost }) => latenessCost !== undefined),
    balance: balanceWeight > 0,
    "duration limits": vehicles.some(({ maxDuration, shift }) => maxDuration < shift.end - shift.start),
    "distance limits": limited.length > 0,
    "distance limits with priced driving": limited.some(({ drivingCost }) => drivingCost > 0),
    "stop limits": vehicles.some(({ maxStops }) => maxStops < Infinity),
    "setups before windows": visits.some(({ setup, windows }) => setup > 0 && windows.length > 0),
    "several windows for a shipment": visits.some(({ shipment, windows }) => shipment && windows.length > 1),
    "thousands of stops": Math.max(placeCount, visits.length) > MOST_NODES,
    "rare rules":
      vehicles.some(({ frozenStops }) => frozenStops > 0) ||
      visits.some(({ shipment, release }) => shipment && release > -Infinity),
  });
}

/** Vehicles that are alike, with their indices and the visits that they may not serve. */
function kindsOf({ vehicles, visits }: RoutingProblem): (Vehicle & { vehicles: number[]; barred: number[] })[] {
  const kinds = new Map<string, ReturnType<typeof kindsOf>[number]>();
  for (const [at, vehicle] of vehicles.entries()) {
    const mayServe = ({ skills, allowedVehicles, pinnedVehicle = at }: Visit): boolean =>
      skills.every((skill) => vehicle.skills.includes(skill)) &&
      (allowedVehicles?.includes(at) ?? true) &&
      pinnedVehicle === at;
    const barred = visits.flatMap((visit, index) => (mayServe(visit) ? [] : [index]));
    const key = `${vehicleKind(vehicle)}${barred}`;
    if (!kinds.has(key)) kinds.set(key, { ...vehicle, vehicles: [], barred });
    kinds.get(key)?.vehicles.push(at);
  }
  return [...kinds.values()];
}

/** No peer prices the place of a break, so each is moved to where the route breaks fewest rules and then costs least. */
function withCheapestBreaks({ data, notation }: RoutingInput, vehicle: number, stops: Stop[]): Stop[] {
  const judged = (route: Stop[]) => {
    const { breaches, cost } = evaluateRoute(data, vehicle, route, notation);
    return { route, faults: breaches.length, cost };
  };
  let best = judged(stops);
  for (const pause of stops.filter(({ kind }) => kind === "break")) {
    const others = best.route.filter((stop) => stop !== pause);
    for (let at = 0; at <= others.length; at++) {
      const moved = judged([...others.slice(0, at), pause, ...others.slice(at)]);
      if ((moved.faults - best.faults || moved.cost - best.cost) < 0) best = moved;
    }
  }
  return best.route;
}
