// Chooses the routes in which a visit is worth trying.

import { below, chance } from "../../../engine/kernel/random";
import { charges } from "./charges";
import { ON_BOARD, PICKUP, RELATIONS, WINDOWS } from "./contract";
import { draft, outside } from "./draft";
import { neighboursOf } from "./neighbours";
import { offers } from "./offers";
import { KINDS_TRIED, NEAREST, SMALL_FLEET, WIDER } from "./parameters";
import { placeShipment } from "./place-shipment";
import { placeVisit } from "./place-visit";
import { Node, problem, uses } from "./problem";
import { anchorOf, isRelated, welcomes } from "./relations";
import { Route } from "./route";
import { MOST_LISTED, scanWhole } from "./scan";
import { listStretches } from "./stretches";
import { terms } from "./terms";
import { timing } from "./timing";
import { vehicles } from "./vehicle";

/** When all routes are tried, this many are scanned at a time. */
const BATCH = 32;
/** Places are bounded in 32-bit floats, whose rounding must not decide a tie. */
const ROUGHLY = 0.9999;

const listed = changetype<StaticArray<Route>>(memory.data(4 * MOST_LISTED));
let listing: u64 = 0;

/** Tries the routes that the step has touched and those nearby, and then unused vehicles. */
export function placeNearby(visit: Node): void {
  const stamp = ++listing;
  if (visit.kind === ON_BOARD) {
    listed[0] = visit.partner.route;
    tryListed(visit, 1);
    return;
  }
  const anchor = uses(RELATIONS) ? anchorOf(visit) : outside;
  if (anchor !== outside) {
    tryListed(visit, list(anchor, visit, 0, stamp));
    return;
  }
  const neighbours = neighboursOf(visit);
  const nearest = min(uses(WINDOWS) ? 2 * NEAREST : NEAREST, problem.neighbourCount);
  let count = 0;
  for (let at = draft.touchedCount - 1; at >= 0; at--) count = list(draft.touched[at], visit, count, stamp);
  count = listRoutesOf(neighbours, 0, nearest, visit, count);
  if (visit.kind === PICKUP) count = listRoutesOf(neighboursOf(visit.partner), 0, nearest, visit, count);
  tryListed(visit, count);
  if (offers.bound * ROUGHLY <= visit.openingCost && (offers.route || offers.bound < Infinity)) return;
  count = listRoutesOf(neighbours, nearest, min(nearest + WIDER, problem.neighbourCount), visit, 0);
  const kinds = vehicles.length;
  const most = count + KINDS_TRIED;
  for (let turn = 0, kind = kinds > KINDS_TRIED ? below(kinds) : 0; turn < kinds && count < most; turn++) {
    const spare = vehicles[kind].spare();
    if (spare) count = list(spare, visit, count, stamp);
    kind = kind + 1 === kinds ? 0 : kind + 1;
  }
  tryListed(visit, count);
}

/** Whether a visit that has found no place nearby should be tried everywhere, which takes long in a large fleet. */
export function mayLookEverywhere(): bool {
  return problem.routes.length <= SMALL_FLEET || chance(f32(SMALL_FLEET) / f32(problem.routes.length));
}

/** Tries the routes that `placeNearby` did not. Of the unused vehicles of one kind, only the first unless `triesAll`. */
export function placeElsewhere(visit: Node, triesAll: bool): void {
  if (visit.kind === ON_BOARD) return;
  let count = 0;
  for (let index = 0; index < problem.routes.length; index++) {
    const route = problem.routes[index];
    if (route.length > 0 || triesAll || route.vehicle.spare() === route) count = list(route, visit, count, listing);
    if (count < BATCH) continue;
    tryListed(visit, count);
    count = 0;
  }
  tryListed(visit, count);
}

function listRoutesOf(neighbours: StaticArray<Node>, first: i32, end: i32, visit: Node, count: i32): i32 {
  const stamp = listing;
  for (let rank = first; rank < end; rank++) count = list(neighbours[rank].route, visit, count, stamp);
  return count;
}

/** Returns the new count. No branches here: whether a route has room cannot be foretold. */
function list(route: Route, visit: Node, count: i32, stamp: u64): i32 {
  const isWanted = route.mayTake(visit) & i32(route.listedIn !== stamp);
  listed[count] = route;
  route.listedIn = stamp;
  return count + isWanted;
}

function keepWelcoming(visit: Node, count: i32): i32 {
  let kept = 0;
  for (let index = 0; index < count; index++) {
    const route = listed[index];
    if (welcomes(route, visit) && (visit.kind !== PICKUP || welcomes(route, visit.partner))) listed[kept++] = route;
  }
  return kept;
}

function tryListed(visit: Node, count: i32): void {
  if (uses(RELATIONS) && isRelated(visit)) count = keepWelcoming(visit, count);
  if (count === 0) return;
  timing.timelineCount = 0;
  charges.visit = visit;
  if (visit.kind === PICKUP) placeShipment(visit, listed, count);
  else if (!terms.hasLongRoutes || offers.goToHost || draft.hardLoss < 0) placeVisit(visit, listed, count);
  else {
    placeVisit(visit, listed, listStretches(visit, listed, count));
    scanWhole();
  }
}
