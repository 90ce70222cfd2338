import { LOAD_PROFILES, RIDES, SCHEDULES, TIMELINE, TOLERANCE } from "./contract";
import { edit } from "./edit";
import { legHasRoom } from "./loads";
import { offers } from "./offers";
import { SHIPMENT_PATIENCE } from "./parameters";
import { Node, uses } from "./problem";
import { prefixAt, suffixAt } from "./profile";
import { Route } from "./route";
import { boundAt, lowestIn, MOST_LISTED, positionAt, routeAt, scan, scannedCount } from "./scan";
import { legDuration, measure } from "./travel";

/** One route's places for the pickup alone and for the delivery alone, among those scanned. */
@unmanaged
class Prospect {
  route: Route;
  firstPickup: i32;
  endPickup: i32;
  firstDelivery: i32;
  endDelivery: i32;
  pickupBound: f32;
  deliveryBound: f32;
  isDone: bool;
}

const prospects = memory.data(32 * MOST_LISTED);
const hopeful = changetype<StaticArray<Route>>(memory.data(4 * MOST_LISTED));

/** Scans for each end alone, and prices the pairs of places whose bounds add up low, the likeliest route first. */
export function placeShipment(pickup: Node, routes: StaticArray<Route>, routeCount: i32): void {
  scan(pickup, routes, routeCount, 0, offers.fixedShare);
  const pickupCount = scannedCount;
  let count = 0;
  for (let place = 0; place < pickupCount; ) {
    const prospect = prospectAt(count);
    prospect.route = hopeful[count] = routeAt(place);
    prospect.firstPickup = place;
    prospect.endPickup = place = endOfRoute(place, pickupCount);
    prospect.pickupBound = lowestIn(prospect.firstPickup, place);
    count += i32(prospect.pickupBound < offers.bound);
  }
  if (count === 0) return;
  scan(pickup.partner, hopeful, count, pickupCount, 0);
  for (let index = 0, place = pickupCount; index < count; index++) {
    const prospect = prospectAt(index);
    prospect.firstDelivery = place;
    prospect.endDelivery = place = endOfRoute(place, scannedCount);
    prospect.deliveryBound = lowestIn(prospect.firstDelivery, place);
    prospect.isDone = false;
  }
  for (let turn = 0; turn < count; turn++) {
    const prospect = likeliest(count);
    prospect.isDone = true;
    if (max(prospect.pickupBound, prospect.deliveryBound) >= offers.bound) continue;
    let cheapest = prospect.firstPickup;
    while (boundAt(cheapest) !== prospect.pickupBound) cheapest++;
    pairUp(pickup, prospect, cheapest);
    for (let place = prospect.firstPickup; place < prospect.endPickup; place++)
      if (boundAt(place) < offers.bound && place !== cheapest) pairUp(pickup, prospect, place);
  }
}

function prospectAt(index: i32): Prospect {
  return changetype<Prospect>(prospects + 32 * index);
}

function endOfRoute(place: i32, end: i32): i32 {
  const route = routeAt(place);
  while (place < end && routeAt(place) === route) place += 4;
  return place;
}

function likeliest(count: i32): Prospect {
  let best = changetype<Prospect>(0);
  for (let index = 0; index < count; index++) {
    const each = prospectAt(index);
    if (!each.isDone && (!best || each.pickupBound + each.deliveryBound < best.pickupBound + best.deliveryBound))
      best = each;
  }
  return best;
}

/** With the pickup at this place, tries the delivery on the same leg, and then on each later one that the rules let it reach. */
function pairUp(pickup: Node, prospect: Prospect, place: i32): void {
  const route = prospect.route;
  const first = positionAt(place);
  const pickupBound = f64(boundAt(place));
  /** From a position to its place among the deliveries. */
  const offset = prospect.firstDelivery - positionAt(prospect.firstDelivery);
  const checksLoads = uses(LOAD_PROFILES) && !route.surelyHolds(pickup.bulk);
  if (uses(SCHEDULES)) route.schedule();
  let reached = first - 1;
  for (let delivery = max(prospect.firstDelivery, first + offset); delivery < prospect.endDelivery; delivery++) {
    const position = delivery - offset;
    // On one leg the two detours overlap.
    const bound = position === first ? max(pickupBound, boundAt(delivery)) : pickupBound + boundAt(delivery);
    if (bound >= offers.bound) {
      if (pickupBound + prospect.deliveryBound >= offers.bound) return;
      continue;
    }
    for (; reached < position; reached++) if (!carryOn(pickup, route, first, reached + 1, checksLoads)) return;
    if (uses(TIMELINE) && offers.isWeary(SHIPMENT_PATIENCE)) return;
    if (offers.blinks()) continue;
    const discount = offers.discountIn(route);
    edit.begin(route, first - 1);
    edit.add(pickup);
    edit.keep(first, position);
    edit.add(pickup.partner);
    offers.offer(
      edit.price(position, offers.bound + discount, false) - discount,
      route,
      first,
      pickup.partner,
      position + 1,
    );
  }
}

/** The earliest that the vehicle can enter the leg that `carryOn` has reached, without breaks. */
let ready: f64 = 0;
/** The least that the shipment has ridden by then. */
let ridden: f64 = 0;

/** Takes a shipment that is picked up on the leg to `first` on to the leg to `position`. False if it cannot get there. */
function carryOn(pickup: Node, route: Route, first: i32, position: i32, checksLoads: bool): bool {
  const vehicle = route.vehicle;
  if (uses(SCHEDULES | RIDES) && position > first) {
    const slot = route.slots.plus(position - 1);
    let previous = slot.plus(-1).node;
    let drive = slot.drive;
    if (position === first + 1) {
      ready = slot.plus(-1).ready;
      measure(vehicle.travel, previous, pickup);
      ready = pickup.firstStart(ready + legDuration * vehicle.pace) + pickup.service;
      measure(vehicle.travel, pickup, slot.node);
      drive = legDuration * vehicle.pace;
      previous = pickup;
      ridden = 0;
    }
    if (uses(RIDES)) {
      ridden += drive + slot.node.service;
      if (ridden > pickup.maxRide + TOLERANCE) return false;
    }
    ready += drive + slot.node.setupAfter(previous);
    if (uses(SCHEDULES) && ready > slot.latest + TOLERANCE) return false;
    ready = slot.node.firstStart(ready) + slot.node.service;
  }
  return !checksLoads || legHasRoom(prefixAt(route, position - 1), suffixAt(route, position), vehicle, pickup);
}
