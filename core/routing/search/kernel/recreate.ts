import { below, bits, chance, fraction } from "../../../engine/kernel/random";
import { balance } from "./balance";
import { charges } from "./charges";
import {
  DURATIONS,
  FIXED_COSTS,
  LABELS,
  LATENESS,
  PLANE,
  PRIZES,
  RELATIONS,
  RELEASES,
  TIMELINE,
  VISIT,
} from "./contract";
import { draft, MOST_LOOSE, outside } from "./draft";
import { edit } from "./edit";
import { legCost } from "./neighbours";
import { offers } from "./offers";
import { BOLD_RATE, CHAIN_RATE, FAR_LOOK_RATE, SMALL_FLEET } from "./parameters";
import { mayLookEverywhere, placeElsewhere, placeNearby } from "./place";
import { later, Node, problem, uses } from "./problem";
import { Route } from "./route";
import { reprice } from "./ruin";
import { terms } from "./terms";
import { vehicles } from "./vehicle";

const keys = changetype<StaticArray<i32>>(memory.data(4 * MOST_LOOSE + 16, 16));
const queue = changetype<StaticArray<Node>>(memory.data(4 * MOST_LOOSE));
/** The scan's 32-bit floats must not decide whether a step is given up. */
const MARGIN = 1.0001;

/** Inserts each loose visit where it then costs least. False as soon as the step must lose more than `allowance`. */
export function recreate(allowance: f64): bool {
  const count = draft.looseCount;
  const boldness = 1 + terms.prizePremium + (uses(PRIZES) && chance(BOLD_RATE) ? fraction() : 0);
  offers.fixedShare = uses(FIXED_COSTS) && chance(BOLD_RATE) ? fraction() : 1;
  if (charges.guideStep) allowance += charges.softRise;
  fillQueue(count);
  if (problem.metric !== PLANE && count > 1 && chance(CHAIN_RATE) && !insertChain(2 + below(count - 1))) return false;
  let wagesToCome = problem.wage > 0 ? leastWages(count) : 0;
  for (let at = 0; at < count; at++) {
    const visit = queue[at];
    if (problem.wage > 0) wagesToCome -= wagesOf(visit);
    if (visit.route !== outside) continue;
    // While the step may still gain in hard score, no cost is too high.
    const spare = draft.hardLoss < 0 ? Infinity : allowance - draft.loss - later(0, wagesToCome) + balance.mostGain;
    const affordable = spare + abs(spare) * (MARGIN - 1);
    const placed = findPlace(visit, visit.weight > 0 ? affordable : min(affordable, boldness * visit.prize));
    const isStuck =
      !offers.route &&
      visit.weight > 0 &&
      (draft.hardLoss < 0 || (problem.routes.length <= SMALL_FLEET && chance(FAR_LOOK_RATE)));
    if (isStuck && mayLookEverywhere()) placeElsewhere(visit, false);
    if (!offers.route) {
      terms.countLeftOut(visit, 1);
      if (draft.hardLoss > 0 || (draft.hardLoss === 0 && draft.loss > allowance + balance.mostGain)) return false;
    } else if (!insertOffered(isStuck ? visit : placed)) return false;
  }
  return true;
}

/**
 * Returns the visit, or the alternative of it, that has the best place. Where labels can only refuse a place and never
 * change its cost, just the winner is timed, unless it is refused.
 */
function findPlace(visit: Node, bound: f64): Node {
  const defersLabels = uses(LABELS) && !uses(DURATIONS | LATENESS | RELEASES | TIMELINE);
  edit.skipsLabels = defersLabels;
  const placed = placeAny(visit, bound);
  edit.skipsLabels = false;
  return !defersLabels || !offers.route || offers.repriceBest(placed) < Infinity ? placed : placeAny(visit, bound);
}

/** The visit itself comes last, so that `placeElsewhere` can go on with it. */
function placeAny(visit: Node, bound: f64): Node {
  offers.begin(bound);
  const rival = uses(RELATIONS) && visit.alternatives ? placeRivals(visit) : visit;
  bound = offers.bound;
  placeNearby(visit);
  return offers.bound < bound ? visit : rival;
}

function placeRivals(visit: Node): Node {
  let placed = visit;
  for (let at = 0; at < visit.alternatives.length; at++) {
    const other = visit.alternatives[at];
    const bound = offers.bound;
    if (other !== visit) placeNearby(other);
    if (offers.bound < bound) placed = other;
  }
  return placed;
}

/** False only if rounding has made the route late by a hair. */
function insertOffered(visit: Node): bool {
  const route = offers.route;
  draft.putIn(route, offers.position, visit);
  if (offers.companion) draft.putIn(route, offers.companionPosition, offers.companion);
  if (uses(LABELS)) {
    route.timeCost = offers.timeCost;
    route.duration = offers.duration;
    route.end = offers.end;
    route.waits = offers.waits;
  }
  draft.account(route);
  return route.findLate() === 0;
}

/** What the loose visits' service must add in wages, beyond the waits that it can fill. It lets a step be given up early. */
function leastWages(count: i32): f64 {
  let wages: f64 = 0;
  for (let at = 0; at < count; at++) wages += wagesOf(queue[at]);
  for (let at = 0; at < draft.touchedCount; at++) {
    const route = draft.touched[at];
    if (route.length > 0) wages -= route.vehicle.wage * route.idleTime;
  }
  return wages;
}

function wagesOf(visit: Node): f64 {
  const isSure = visit.weight > 0 && !visit.partner && !(uses(RELATIONS) && visit.alternatives);
  return isSure ? problem.wage * visit.service : 0;
}

/**
 * Inserts the first visits of the queue in one piece, each followed by the nearest of the rest. Where roads are one-way
 * or missing, some visits can be reached only through others. False if it broke the route.
 */
function insertChain(length: i32): bool {
  const spare = vehicles[below(vehicles.length)].spare();
  const route = draft.touchedCount > 0 && (!spare || chance(0.5)) ? draft.touched[below(draft.touchedCount)] : spare;
  if (!route) return true;
  let room = route.room;
  for (let at = 0; at < length; at++) {
    if (at > 0) bringNearestTo(at, route);
    room = i32x4.sub(room, queue[at].demand);
    if (queue[at].kind !== VISIT || queue[at].memberships || !route.admits(queue[at]) || i32x4.bitmask(room) !== 0)
      return true;
  }
  let least = Infinity;
  let best = 0;
  for (let position = route.vehicle.frozenCount + 1; position <= route.length + 1; position++) {
    edit.begin(route, position - 1);
    for (let at = 0; at < length; at++) edit.add(queue[at]);
    const cost = edit.price(position, least, problem.loadPairs > 0);
    if (cost >= least) continue;
    least = cost;
    best = position;
  }
  if (best === 0) return true;
  for (let at = 0; at < length; at++) draft.putIn(route, best + at, queue[at]);
  return reprice(route, best + length);
}

function bringNearestTo(at: i32, route: Route): void {
  let least = Infinity;
  for (let other = at; other < draft.looseCount; other++) {
    const visit = queue[other];
    const cost = legCost(route.vehicle, queue[at - 1], visit);
    if (cost >= least) continue;
    least = cost;
    queue[other] = queue[at];
    queue[at] = visit;
  }
}

/** Sorts by a drawn order, with ties at random. Counting the smaller keys takes no branches. */
function fillQueue(count: i32): void {
  const offset = i32(problem.orderTickets[below(problem.orderTickets.length)]) * problem.visitCount;
  const byAbsences = draft.hardLoss < 0 && terms.absenceValue > 0 && chance(0.5);
  const loose = draft.loose;
  for (let at = 0; at < count; at++) {
    const rank = byAbsences ? 0xffff - min(0xffff, loose[at].absences) : i32(problem.ranks[offset + loose[at].index]);
    keys[at] = (rank << 15) | ((bits() >> 23) << 6) | at;
  }
  v128.store(changetype<usize>(keys) + 4 * count, i32x4.splat(i32.MAX_VALUE));
  for (let at = 0; at < count; at++) {
    const key = i32x4.splat(keys[at]);
    let smaller = 0;
    for (let other = 0; other < count; other += 4)
      smaller += popcnt(i32x4.bitmask(i32x4.gt_s(key, v128.load(changetype<usize>(keys) + 4 * other))));
    queue[smaller] = loose[at];
  }
}
