// Where time costs nothing, an edit can only be refused by the clock. Nearly always the reason lies between the two
// nearest legs on which the vehicle is empty, so a hasty step times just that stretch.

import { MOST_ROUNDS, PICKUP, TOLERANCE } from "./contract";
import { edit } from "./edit";
import { boarding } from "./empty-joints";
import { itinerary, Step } from "./itinerary";
import { later } from "./problem";

/** False only if the edited route cannot keep its rides and windows. Outside the stretch it goes by the route's bounds. */
export function mayKeepRides(): bool {
  const route = edit.route;
  let first = 0;
  for (let at = 1, onBoard = 0; at <= edit.from; at++) {
    onBoard += boarding(route, at);
    if (onBoard === 0) first = at;
  }
  let count = 0;
  let lastRide = changetype<Step>(0);
  for (let at = first + 1, onBoard = 0; at < edit.end && (onBoard > 0 || at <= edit.from + edit.count); at++) {
    const step = itinerary.stepAt(count);
    const node = edit.nodeAt(at);
    step.node = node;
    step.drive = edit.driveTo(at);
    step.floor = node.open;
    node.exact.position = count++;
    if (!node.partner) continue;
    onBoard += node.kind === PICKUP ? 1 : -1;
    if (node.kind === PICKUP) continue;
    step.pickup = itinerary.stepAt(node.partner.exact.position);
    step.previousRide = lastRide;
    lastRide = step;
  }
  route.schedule();
  const next = first + count + 1;
  const latestEnd = route.slots.plus(next + edit.to - (edit.from + edit.count + 1)).latest - edit.driveTo(next);
  return settleRides(count, lastRide, route.slots.plus(first).ready, latestEnd);
}

/** Puts pickups off, round by round, until no ride is too long. */
function settleRides(count: i32, lastRide: Step, ready: f64, latestEnd: f64): bool {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    let time = ready;
    let waited: f64 = 0;
    for (let index = 0; index < count; index++) {
      const step = itinerary.stepAt(index);
      const arrival = time + step.drive;
      step.start = later(arrival, step.floor);
      if (step.start > step.node.close + TOLERANCE) return false;
      waited += step.start - arrival;
      step.waited = waited;
      time = step.start + step.node.service;
    }
    if (time > latestEnd + TOLERANCE) return false;
    let isSettled = true;
    for (let ride = lastRide; ride; ride = ride.previousRide) {
      const pickup = ride.pickup;
      const excess = ride.start - (pickup.start + pickup.node.service) - ride.node.maxRide;
      if (excess <= TOLERANCE) continue;
      if (excess > ride.waited - pickup.waited + TOLERANCE) return false;
      pickup.floor = pickup.start + excess;
      isSettled = false;
    }
    if (isSettled) break;
  }
  return true;
}
