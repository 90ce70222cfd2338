import type { RoutingProblem, Vehicle } from "../problem/problem.ts";

/** A gain must not be a tie with the price. */
const MARGIN = 1.01;
/** Padding can choose slow roads, so only this share of the usual speed is counted on. */
const SLOW_SHARE = 0.5;
const SAMPLED_LEGS = 64;

/** The most that one more time unit of a short route can take off the cost of imbalance. */
export function balanceSlope({ balanceWeight, vehicles }: RoutingProblem): number {
  return (balanceWeight * Math.sqrt(vehicles.length - 1)) / vehicles.length;
}

/**
 * A standard deviation falls when a short route drives in circles (Matl, Hartl and Vidal, 2018). Where balance is
 * priced above driving, the score therefore charges each time unit of a route just enough that padding never pays.
 */
export function paddingSurcharge(problem: RoutingProblem, vehicle: Vehicle): number {
  if (problem.balanceWeight === 0) return 0;
  const { durationCost, drivingCost, distanceCost } = vehicle;
  const price = durationCost + drivingCost + SLOW_SHARE * distanceCost * usualSpeed(problem, vehicle);
  return Math.max(0, MARGIN * balanceSlope(problem) - price);
}

function usualSpeed({ profiles, visits }: RoutingProblem, { profile, speedFactor }: Vehicle): number {
  let [distance, duration] = [0, 0];
  for (let at = 1; at < Math.min(visits.length, SAMPLED_LEGS); at++) {
    const [from, to] = [visits[at - 1].place, visits[at].place];
    if (profiles[profile].distance(from, to) === Infinity) continue;
    distance += profiles[profile].distance(from, to);
    duration += profiles[profile].duration(from, to);
  }
  return duration > 0 ? (speedFactor * distance) / duration : 0;
}
