import type { RoutingProblem, TimeWindow, Vehicle, Visit } from "../problem/problem.ts";
import * as kernel from "./kernel/contract.ts";
import { FEW_WINDOWS, NARROW_WINDOW } from "./parameters.ts";

const ON_THE_CLOCK = kernel.WINDOWS | kernel.METERS | kernel.LABELS;

/** A vehicle that pays only for time is near what it reaches soon. */
export function measuresInTime({ distanceCost, drivingCost, durationCost }: Vehicle): boolean {
  return distanceCost === 0 && drivingCost + durationCost > 0;
}

export function caresForDuration({ durationCost, maxDuration }: Vehicle, { balanceWeight }: RoutingProblem): boolean {
  return durationCost > 0 || maxDuration < Infinity || balanceWeight > 0;
}

export function hasPricedWindow({ windows, latenessCost = 0 }: Visit): boolean {
  return latenessCost > 0 && (windows.at(-1)?.end ?? Infinity) < Infinity;
}

/** A few windows are obstacles on the way. Many decide the shape of the routes, and call for another search. */
export function hasManyWindows(problem: RoutingProblem): boolean {
  return narrowShare(problem) > FEW_WINDOWS;
}

/** The share of the visits whose windows bar a good part of the day. */
export function narrowShare(problem: RoutingProblem): number {
  return problem.visits.filter(hasNarrowWindows(problem)).length / Math.max(1, problem.visits.length);
}

export function hasNarrowWindows({ vehicles }: RoutingProblem): (visit: Visit) => boolean {
  const dawn = vehicles.reduce((first, { shift }) => Math.min(first, shift.start), Infinity);
  const dusk = vehicles.reduce((last, { shift }) => Math.max(last, shift.end), -Infinity);
  const openTime = (windows: TimeWindow[]): number =>
    windows.reduce((sum, { start, end }) => sum + Math.max(0, Math.min(end, dusk) - Math.max(start, dawn)), 0);
  return ({ windows }) => windows.length > 0 && openTime(windows) < NARROW_WINDOW * (dusk - dawn);
}

/** How many visits fill the largest vehicle, at their mean load. */
export function visitsPerLoad({ visits, vehicles }: RoutingProblem): number {
  const counts = vehicles[0].capacity.map((_, kind) => {
    const largest = vehicles.reduce(
      (most, { capacity, maxReloads }) => Math.max(most, capacity[kind] * (1 + maxReloads) || 0),
      0,
    );
    return (largest * visits.length) / visits.reduce((sum, { delivery }) => sum + delivery[kind], 0) || Infinity;
  });
  return Math.min(...counts);
}

/** The kernel's bits for what a problem makes use of, apart from that for its loads. */
export function featuresOf(problem: RoutingProblem): number {
  const { visits, vehicles, balanceWeight } = problem;
  const firstShift = vehicles.reduce((first, { shift }) => Math.min(first, shift.start), Infinity);
  const used: [feature: number, isUsed: boolean][] = [
    [kernel.WINDOWS, visits.some(({ windows }) => windows.length > 0)],
    [kernel.SEVERAL_WINDOWS, visits.some(({ windows }) => windows.length > 1)],
    [kernel.SETUPS, visits.some(({ setup }) => setup > 0)],
    [kernel.RELEASES, visits.some(({ release }) => release > firstShift)],
    [kernel.LATENESS, visits.some(hasPricedWindow)],
    [kernel.SHIPMENTS, visits.some(({ shipment }) => shipment !== undefined)],
    [kernel.PRIZES, visits.some(({ prize }) => prize !== undefined)],
    [kernel.BREAKS, vehicles.some(({ breaks }) => breaks.length > 0)],
    [kernel.DURATIONS, vehicles.some((vehicle) => caresForDuration(vehicle, problem))],
    [kernel.METERS, vehicles.some(({ drivingCost, maxDistance }) => drivingCost > 0 || maxDistance < Infinity)],
    [kernel.RELOADS, vehicles.some(({ reloadDepots, maxReloads }) => reloadDepots.length > 0 && maxReloads > 0)],
    [kernel.FIXED_COSTS, vehicles.some(({ fixedCost }) => fixedCost > 0)],
    [kernel.BALANCE, balanceWeight > 0],
    [kernel.TIMES, vehicles.some(({ shift }) => shift.end < Infinity)],
  ];
  const features = used.reduce((bits, [feature, isUsed]) => (isUsed ? bits | feature : bits), 0);
  return features & ON_THE_CLOCK ? features | kernel.TIMES : features;
}
