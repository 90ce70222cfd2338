import type { RoutingProblem, Vehicle } from "../problem/problem.ts";
import { DIFFERENT_VEHICLES, IN_ORDER, ONE_OF, SAME_VEHICLE } from "./kernel/contract.ts";
import { type Address, type RoutingWasm, store } from "./kernel-calls.ts";
import { PATIENCE } from "./parameters.ts";

const RELATION_KINDS = {
  sameVehicle: SAME_VEHICLE,
  inOrder: IN_ORDER,
  differentVehicles: DIFFERENT_VEHICLES,
  oneOf: ONE_OF,
};

/** The stops must have been described. */
export function describeRelations(wasm: RoutingWasm, { relations = [] }: RoutingProblem): void {
  for (const { type, visits } of relations) {
    wasm.exchange.set(visits);
    wasm.calls.addRelation(RELATION_KINDS[type], visits.length);
  }
}

/** The kernel's legs take this share of the profile's durations, so that they bound the true ones from below. */
export function quickestFactor({ traffic = [] }: Vehicle): number {
  return Math.min(1, ...traffic.map(({ factor }) => factor));
}

/** What only the timeline reads of a kind of vehicle. The kernel counts time from `origin`. */
export function describeTimeline(
  wasm: RoutingWasm,
  problem: RoutingProblem,
  kind: Address,
  vehicle: Vehicle,
  origin: number,
): void {
  const { rests, traffic = [{ end: Infinity, factor: 1 }], durationCost, drivingCost, overtime } = vehicle;
  const [driving, work] = (["afterDriving", "afterWork"] as const).map((key) => {
    const rest = rests.find((each) => each[key] < Infinity);
    return [rest?.[key] ?? Infinity, rest?.duration ?? Infinity] as const;
  });
  wasm.calls.setRests(kind, ...driving, ...work);
  const quickest = quickestFactor(vehicle);
  const periods = traffic.flatMap(({ end, factor }, at) => [
    (traffic[at - 1]?.end ?? -Infinity) - origin,
    end - origin,
    factor / quickest,
  ]);
  const paysForTime = durationCost + (overtime?.cost ?? 0) + (vehicle.traffic ? drivingCost : 0) > 0;
  wasm.calls.setDriving(
    kind,
    store(wasm, Float64Array.from(periods)),
    1 / quickest,
    vehicle.type ?? 0,
    problem.profiles[vehicle.profile].cost ? vehicle.maxDistance : Infinity,
    paysForTime || problem.balanceWeight + (problem.finishWeight ?? 0) > 0,
  );
}

/** How many places the timeline prices for a visit once one will do. */
export function patienceFor({ visits, vehicles, changeCosts }: RoutingProblem): number {
  const isDelayed = vehicles.some(({ traffic, rests }) => traffic || rests.length > 0);
  const usual = changeCosts?.time ? PATIENCE.promises : isDelayed ? PATIENCE.delays : PATIENCE.otherwise;
  return Math.max(usual, Math.floor(PATIENCE.inAll / (1 + visits.length)));
}
