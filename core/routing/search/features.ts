import type { Break, RoutingProblem, TimeWindow, Vehicle, Visit } from "../problem/problem.ts";
import type { Fleet } from "./fleet.ts";
import * as kernel from "./kernel/contract.ts";
import { FEW_WINDOWS, NARROW_WINDOW, RIDES } from "./parameters.ts";

const ON_THE_CLOCK = kernel.WINDOWS | kernel.METERS | kernel.LABELS;

/** A vehicle that pays only for time is near what it reaches soon. */
export function measuresInTime({ distanceCost, drivingCost, durationCost }: Vehicle): boolean {
  return distanceCost === 0 && drivingCost + durationCost > 0;
}

export function caresForDuration(
  { durationCost, maxDuration, overtime }: Vehicle,
  { balanceWeight }: RoutingProblem,
): boolean {
  return durationCost > 0 || maxDuration < Infinity || overtime !== undefined || balanceWeight > 0;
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
export function featuresOf({ problem, stated }: Fleet): number {
  const { visits, vehicles, balanceWeight, finishWeight = 0, relations = [], changeCosts } = problem;
  const hasFees = (changeCosts?.vehicle ?? 0) > 0 && visits.some(({ earlier }) => earlier);
  const firstShift = vehicles.reduce((first, { shift }) => Math.min(first, shift.start), Infinity);
  const used: [feature: number, isUsed: boolean][] = [
    [kernel.WINDOWS, visits.some(({ windows }) => windows.length > 0)],
    [kernel.SEVERAL_WINDOWS, visits.some(({ windows }) => windows.length > 1)],
    [kernel.SETUPS, stated.visits.some(({ setup }) => setup > 0)],
    [kernel.RELEASES, visits.some(({ release }) => release > firstShift)],
    [kernel.LATENESS, visits.some(hasPricedWindow)],
    [kernel.SHIPMENTS, visits.some(({ shipment }) => shipment !== undefined)],
    [kernel.PRIZES, visits.some(({ prize }) => prize !== undefined)],
    [kernel.BREAKS, !setsClockBack(problem) && vehicles.some(({ breaks }) => breaks.length > 0)],
    [kernel.DURATIONS, vehicles.some((vehicle) => caresForDuration(vehicle, problem))],
    [kernel.METERS, vehicles.some(({ drivingCost, maxDistance }) => drivingCost > 0 || maxDistance < Infinity)],
    [kernel.RELOADS, vehicles.some(({ reloadDepots, maxReloads }) => reloadDepots.length > 0 && maxReloads > 0)],
    [kernel.FIXED_COSTS, vehicles.some(({ fixedCost }) => fixedCost > 0)],
    [kernel.BALANCE, balanceWeight > 0],
    [kernel.TIMES, vehicles.some(({ shift, endsEmpty }) => shift.end < Infinity || endsEmpty)],
    [kernel.TIMELINE, needsTimeline(stated)],
    [kernel.RIDES, visits.some(({ shipment }) => shipment?.maxRideTime !== undefined)],
    [kernel.DIAL_A_RIDE, isDialARide(problem)],
    [kernel.FREE_TIME, isDialARide(problem) && isTimeFree(stated)],
    [kernel.EFFORT, vehicles.some(({ workCost, maxDriving }) => workCost > 0 || maxDriving < Infinity)],
    [kernel.BREAK_LOADS, limitsBreakLoads(problem)],
    [kernel.FINISH, finishWeight > 0],
    [kernel.OVERTIME, vehicles.some(({ overtime }) => overtime)],
    [kernel.EMPTY_ENDS, vehicles.some(({ endsEmpty }) => endsEmpty)],
    [kernel.RELATIONS, relations.length > 0],
    [kernel.FEES, hasFees],
  ];
  const features = used.reduce((bits, [feature, isUsed]) => (isUsed ? bits | feature : bits), 0);
  const metered = features & kernel.RARE_TERMS ? features | kernel.METERS : features;
  return metered & ON_THE_CLOCK ? metered | kernel.TIMES : metered;
}

function isDialARide({ visits }: RoutingProblem): boolean {
  const bounds = visits.flatMap(({ shipment, windows }) => (shipment?.maxRideTime === undefined ? [] : windows));
  const day =
    bounds.reduce((last, { start }) => Math.max(last, start), -Infinity) -
    bounds.reduce((first, { end }) => Math.min(first, end), Infinity);
  const short = visits.filter(({ shipment }) => (shipment?.maxRideTime ?? Infinity) <= RIDES.longest * day);
  return short.length > RIDES.share * visits.length;
}

function isTimeFree(problem: RoutingProblem): boolean {
  const { visits, vehicles, balanceWeight, finishWeight = 0, changeCosts } = problem;
  const isFree = ({ durationCost, overtime, traffic, breaks, rests, maxDuration, shift }: Vehicle): boolean =>
    durationCost === 0 &&
    !overtime &&
    !traffic &&
    breaks.length + rests.length === 0 &&
    maxDuration >= shift.end - shift.start;
  return (
    balanceWeight + finishWeight + (changeCosts?.time ?? 0) === 0 &&
    vehicles.every(isFree) &&
    visits.every((visit) => visit.service >= 0 && !visit.timesByType && !hasPricedWindow(visit))
  );
}

/** A vehicle is ahead of its frozen stops' times. Labels, and the bounds for breaks and rides, take time to run forward. */
export function setsClockBack({ visits }: RoutingProblem): boolean {
  return visits.some(({ service }) => service < 0);
}

export function limitsBreakLoads({ vehicles }: RoutingProblem): boolean {
  return vehicles.some(({ breaks }) => breaks.some(({ maxLoad }) => maxLoad));
}

/** Whether the timeline has to see more of a visit than its node holds. */
export function hasOwnTerms(visit: Visit, { changeCosts }: RoutingProblem): boolean {
  const isPromised = visit.earlier !== undefined && (changeCosts?.time ?? 0) > 0;
  return (
    isPromised || visit.shipment?.maxRideTime !== undefined || Boolean(visit.timesByType || visit.hasSetupInWindow)
  );
}

function needsTimeline(problem: RoutingProblem): boolean {
  const { visits, vehicles, profiles, finishWeight = 0 } = problem;
  const hasLateness = visits.some(hasPricedWindow);
  const isBeyondLabels = ({ traffic, rests, overtime, breaks, profile, maxDistance }: Vehicle): boolean =>
    Boolean(
      traffic || rests.length > 0 || (overtime && hasLateness) || (profiles[profile].cost && maxDistance < Infinity),
    ) ||
    (breaks.some(({ lapses }) => lapses) && !followEachOther(breaks));
  return (
    finishWeight > 0 ||
    setsClockBack(problem) ||
    limitsBreakLoads(problem) ||
    vehicles.some(isBeyondLabels) ||
    visits.some((visit) => hasOwnTerms(visit, problem))
  );
}

/** Then only the first and the last can lapse, which is all that labels allow. */
function followEachOther(breaks: readonly Break[]): boolean {
  return breaks.every(
    ({ windows }, at) => windows.length > 0 && (breaks[at - 1]?.windows.at(-1)?.end ?? -Infinity) < windows[0].start,
  );
}
