import type { RoutingProblem, Vehicle } from "../problem/problem.ts";

/** What a problem makes use of. The search runs no code for the rest. */
export interface Features {
  /** A load is not simply the sum of a route's deliveries. */
  changingLoads: boolean;
  shipments: boolean;
  reloads: boolean;
  prizes: boolean;
  windows: boolean;
  releases: boolean;
  setups: boolean;
  /** Some rule or cost depends on the clock. */
  times: boolean;
  /** A route's duration is limited, costs something, or must leave room for breaks. */
  durations: boolean;
  /** What an insertion does is known only by going through the whole route. */
  needsTrials: boolean;
  /** Limits on stops, distance or reloads, or pairs to keep together. */
  sequenceRules: boolean;
  /** Nothing but distance, fixed costs, and the sum of deliveries. */
  plain: boolean;
}

/** A vehicle that pays only for time measures its legs in time. */
export function measuresInTime({ distanceCost, drivingCost, durationCost }: Vehicle): boolean {
  return distanceCost === 0 && drivingCost + durationCost > 0;
}

export function featuresOf({ visits, vehicles, balanceWeight }: RoutingProblem): Features {
  const shipments = visits.some(({ shipment }) => shipment !== undefined);
  const reloads = vehicles.some(({ reloadDepots, maxReloads }) => reloadDepots.length > 0 && maxReloads > 0);
  const changingLoads = shipments || reloads || visits.some(({ pickup }) => pickup.some((amount) => amount > 0));
  const prizes = visits.some(({ prize }) => prize !== undefined);
  const windows = visits.some((visit) => visit.windows.length > 0);
  const durations =
    balanceWeight > 0 ||
    vehicles.some((each) => each.maxDuration < Infinity || each.durationCost > 0 || each.breaks.length > 0);
  const paysForDriving = vehicles.some((each) => each.drivingCost > 0 && !measuresInTime(each));
  const intricate =
    vehicles.some((each) => each.breaks.length > 0 || (measuresInTime(each) && each.maxDistance < Infinity)) ||
    visits.some(
      ({ release, latenessCost, windows }) =>
        release > -Infinity || (latenessCost !== undefined && windows.length > 0) || (durations && windows.length > 1),
    );
  const times =
    durations || intricate || windows || paysForDriving || vehicles.some(({ shift }) => shift.end < Infinity);
  const limits = vehicles.some(({ maxDistance, maxStops }) => maxDistance < Infinity || maxStops < Infinity);
  return {
    changingLoads,
    shipments,
    reloads,
    prizes,
    windows,
    setups: visits.some(({ setup }) => setup > 0),
    releases: visits.some(({ release }) => release > -Infinity),
    times,
    durations,
    needsTrials: intricate || reloads || (shipments && (durations || limits || paysForDriving)),
    sequenceRules: limits || reloads || shipments,
    plain: !changingLoads && !times && !limits,
  };
}
