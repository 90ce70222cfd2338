import { below, between, chance, fraction } from "../../../engine/kernel/random";
import { DELIVERY, DIAL_A_RIDE, LABELS, PICKUP, RELATIONS, RELOAD, RELOADS, SHIPMENTS } from "./contract";
import { draft, MOST_LOOSE, outside } from "./draft";
import { edit } from "./edit";
import { neighboursOf } from "./neighbours";
import {
  LONG_ROUTE,
  MEAN_SPARED,
  MOST_RECALLS,
  MOST_STRINGS,
  MOST_STRINGS_OF_RIDES,
  SPLIT_STRING_RATE,
} from "./parameters";
import { Node, problem, uses } from "./problem";
import { isServed } from "./relations";
import { Route } from "./route";
import { terms } from "./terms";
import { timeRoute } from "./timing";

/** Where a string was taken out: the position of the stop that came after it. */
@unmanaged
export class Cut {
  route: Route;
  position: i32;
}

const cuts = memory.data(8 * MOST_LOOSE);
export let cutCount = 0;
let recallCount = 0;

export function cutAt(index: i32): Cut {
  return changetype<Cut>(cuts + 8 * index);
}

/** Removes strings of consecutive stops from a few routes around the seed (Christiaens and Vanden Berghe, 2020). */
export function ruinAround(seed: Node): void {
  // A string must leave room among the loose visits, or none would be removed.
  const limit = min(terms.longestString, MOST_LOOSE / 2);
  const longest = seed.route === outside ? limit : min(limit, seed.route.length);
  const most = uses(DIAL_A_RIDE) ? MOST_STRINGS_OF_RIDES : MOST_STRINGS;
  const strings = 1 + i32(((f32(1) - fraction()) * most * f32(limit + 1)) / f32(longest + 1));
  const neighbours = neighboursOf(seed);
  cutCount = recallCount = 0;
  for (let rank = -1; rank < problem.neighbourCount && cutCount < strings; rank++) {
    if (draft.looseCount + longest >= MOST_LOOSE) return;
    const visit = rank < 0 ? seed : neighbours[rank];
    const route = visit.route;
    if (route === outside) {
      if (terms.hasLeftOut) recall(visit);
    } else if (route.bit !== 0 && (!route.isTouched || route.length >= LONG_ROUTE)) {
      const position = route.positionOf(visit);
      if (!route.isTouched || isFarFromCuts(route, position, longest)) removeString(route, position, longest);
    }
  }
}

/** Gives a visit that is left out another chance. */
export function recall(visit: Node): void {
  const lead = visit.kind === DELIVERY ? visit.partner : visit;
  if (recallCount === MOST_RECALLS || !draft.hasRoom || lead.route !== outside) return;
  const alternatives = uses(RELATIONS) ? lead.alternatives : changetype<StaticArray<Node>>(0);
  if (alternatives && isServed(lead)) return;
  for (let at = 0; at < draft.looseCount; at++)
    if (draft.loose[at] === lead || (alternatives && draft.loose[at].alternatives === alternatives)) return;
  recallCount++;
  draft.loosen(lead);
  terms.countLeftOut(lead, -1);
  if (lead.weight > 0) terms.noteTried(lead);
}

/**
 * Takes out the visits that tie the loose ones to a vehicle, so that they can all move to another. With `freesRivals`,
 * also those that bar them from one.
 */
export function ruinKin(freesRivals: bool): void {
  for (let at = 0; at < draft.looseCount; at++) {
    const visit = draft.loose[at];
    removeKinOf(visit, freesRivals);
    if (visit.kind === PICKUP) removeKinOf(visit.partner, freesRivals);
  }
}

function removeKinOf(node: Node, freesRivals: bool): void {
  for (let each = node.memberships; each; each = each.next) {
    const members = each.relation.members;
    for (let rank = 0; (freesRivals || each.relation.sharesVehicle) && rank < members.length; rank++) {
      const route = members[rank].route;
      if (!draft.hasRoom || cutCount === MOST_LOOSE) return;
      if (route.bit === 0) continue;
      const position = route.positionOf(members[rank]);
      if (position <= route.vehicle.frozenCount) continue;
      draft.touch(route);
      takeOut(route, position, 1);
      noteCut(route, position);
    }
  }
}

/** Takes stops out of a touched route. */
export function takeOut(route: Route, position: i32, count: i32): void {
  for (let at = position; at < position + count; at++) draft.loosen(route.nodeAt(at));
  remove(route, position, count);
}

/** After `takeOut`: takes out the other ends of the shipments that are loose, and the reloads of trips that are empty. */
export function tidy(route: Route): void {
  if (!uses(SHIPMENTS | RELOADS)) return;
  const frozen = route.vehicle.frozenCount;
  for (let at = route.length; at > frozen; at--) {
    const node = route.nodeAt(at);
    if ((node.kind === PICKUP || node.kind === DELIVERY) && node.partner.route !== route) takeOut(route, at, 1);
  }
  for (let at = route.length; at > frozen && route.reloadCount > 0; at--) {
    if (route.nodeAt(at).kind !== RELOAD) continue;
    const isLastUnloading = at === route.length && route.vehicle.endsEmpty;
    if (route.nodeAt(at - 1).endsTrip || (route.nodeAt(at + 1).endsTrip && !isLastUnloading)) takeOut(route, at, 1);
  }
}

/** Times a route that has lost stops near `position`, and counts its cost. A short cut can be slower than the way round. */
export function reprice(route: Route, position: i32): bool {
  if (route.findLate() > 0 || route.isOverfull) return false;
  if (uses(LABELS) && route.length > 0 && !timeRoute(route, min(position - 1, route.length))) return false;
  draft.account(route);
  return true;
}

/** Takes out the reloads that a touched route is better without. False if that broke it. */
export function mergeTrips(route: Route): bool {
  for (let at = route.length; at > route.vehicle.frozenCount && route.reloadCount > 0; at--) {
    if (route.nodeAt(at).kind !== RELOAD) continue;
    edit.begin(route, at - 1);
    if (!(edit.price(at + 1, 0, true) <= 0)) continue;
    takeOut(route, at, 1);
    if (!reprice(route, at)) return false;
  }
  return true;
}

function remove(route: Route, position: i32, count: i32): void {
  route.remove(position, count);
  for (let index = 0; index < cutCount; index++) {
    const cut = cutAt(index);
    if (cut.route === route && cut.position > position) cut.position = max(position, cut.position - count);
  }
}

/** Reloads stay, or two trips would become one too heavy. */
function takeOutVisits(route: Route, position: i32, count: i32): void {
  let end = position + count;
  for (let at = end - 1; at >= position && route.reloadCount > 0; at--) {
    if (route.nodeAt(at).kind !== RELOAD) continue;
    if (end > at + 1) takeOut(route, at + 1, end - at - 1);
    end = at;
  }
  if (end > position) takeOut(route, position, end - position);
}

function isFarFromCuts(route: Route, position: i32, least: i32): bool {
  for (let index = 0; index < cutCount; index++)
    if (cutAt(index).route === route && abs(cutAt(index).position - position) < least) return false;
  return true;
}

function removeString(route: Route, position: i32, longest: i32): void {
  const first = route.vehicle.frozenCount + 1;
  const length = route.length + 1 - first;
  if (length === 0) return;
  const count = 1 + below(min(length, longest));
  let spared = 0;
  if (count > 1 && count < length && chance(SPLIT_STRING_RATE))
    spared = min(length - count, 1 + i32(-MEAN_SPARED * Mathf.log(fraction())));
  const span = count + spared;
  const lowest = max(first, position - span + 1);
  const start = between(lowest, max(lowest, min(position, route.length - span + 1)));
  const head = spared > 0 ? between(1, count - 1) : count;
  draft.touch(route);
  if (spared > 0) takeOutVisits(route, start + head + spared, count - head);
  takeOutVisits(route, start, head);
  noteCut(route, start);
}

function noteCut(route: Route, position: i32): void {
  const cut = cutAt(cutCount++);
  cut.route = route;
  cut.position = position;
  tidy(route);
}
