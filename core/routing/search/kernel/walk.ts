import { below, bits, chance, fraction, seed } from "../../../engine/kernel/random";
import { drawAbsentee, listAbsentees, noteAbsentees } from "./absentees";
import { balance } from "./balance";
import { charges } from "./charges";
import { FREE_TIME, LABELS, LOAD_PROFILES, PRIZES, RELATIONS, RELOADS } from "./contract";
import { draft } from "./draft";
import { finish } from "./finish";
import { neighboursOf } from "./neighbours";
import { offers } from "./offers";
import {
  BLINK_RATE,
  CENTRE_NEIGHBOURS,
  GUIDED_RATE,
  KIN_RATE,
  LONG_ROUTE,
  NEW_CENTRE_RATE,
  REVIEW_RATE,
  TRIP_MERGE_RATE,
} from "./parameters";
import { Node, problem, uses } from "./problem";
import { recreate } from "./recreate";
import { isLongTour, reorderTour, reshape, reviewVehicle } from "./reshape";
import { cutAt, cutCount, mergeTrips, recall, reprice, ruinAround, ruinKin } from "./ruin";
import { terms } from "./terms";
import { timing } from "./timing";
import { vehicles } from "./vehicle";

/** The visits around which to ruin, where that is not all. */
let focus = changetype<StaticArray<Node>>(0);
let focusCount = 0;
let hardGain: f64 = 0;
let gain: f64 = 0;
let steeringGain: f64 = 0;
let mostEffort = 0;

/** Makes walks count a user's charges, and end once they have looked up so many stops. With 0 they are deaf again. */
export function hearCharges(effort: i32): void {
  mostEffort = effort;
  charges.beginWalk(effort > 0);
}

export function setFocus(indices: StaticArray<i32>, count: i32): void {
  if (!focus) focus = new StaticArray<Node>(problem.stopCount);
  focusCount = 0;
  for (let at = 0; at < count; at++)
    if (indices[at] < problem.visitCount) focus[focusCount++] = problem.nodes[indices[at]];
}

/** What the last walk claims to have gained in hard and soft score, and in what only steers the search. */
export function claimedHardGain(): f64 {
  return hardGain;
}

export function claimedGain(): f64 {
  return gain;
}

export function claimedSteering(): f64 {
  return steeringGain;
}

/** In the first lane's units, of the vehicles that have a limit there. */
function meanCapacity(): f64 {
  let total: f64 = 0;
  let count = 0;
  for (let index = 0; index < problem.routes.length; index++) {
    const share = problem.routes[index].vehicle.sharePerLoad;
    if (share === 0) continue;
    total += 1 / f64(share);
    count++;
  }
  return count > 0 ? total / count : 1;
}

/** Sets what holds for the walks that follow. */
export function steer(
  longestString: i32,
  packing: f64,
  fixedPacking: f64,
  mostFixedCost: f64,
  routeBonus: f64,
  prizePremium: f64,
  absenceValue: f64,
  hasAbsentees: bool,
): void {
  terms.longestString = longestString;
  terms.prizePremium = prizePremium;
  terms.absenceValue = absenceValue;
  terms.hasLeftOut = hasAbsentees || uses(PRIZES);
  draft.packing = packing / meanCapacity();
  draft.mostFixedCost = mostFixedCost;
  draft.routeBonus = routeBonus;
  draft.fixedPacking = fixedPacking;
  terms.hasLongRoutes = false;
  for (let index = 0; index < problem.routes.length; index++)
    if (problem.routes[index].length >= LONG_ROUTE) terms.hasLongRoutes = true;
  listAbsentees(hasAbsentees);
}

/**
 * Anneals for up to `steps` steps at one temperature, and returns how many it made. A loss up to `slack` is always taken.
 * It stops at a gain in hard score. Once it has gained more than `record`, it stops rather than give any of that up, so
 * that the host sees the best plan.
 */
export function walk(randomSeed: u32, steps: i32, temperature: f64, slack: f64, record: f64): i32 {
  seed(randomSeed);
  balance.recount();
  finish.recount();
  // A tiny problem is ruined whole every time, and only blinks keep its recreates from being all alike.
  offers.blinkRate = max(BLINK_RATE, f32(1) / f32(problem.visitCount + 1));
  hardGain = gain = steeringGain = 0;
  let centre = anyVisit();
  for (let step = 1; step <= steps; step++) {
    if (chance(NEW_CENTRE_RATE)) centre = anyVisit();
    const allowance = slack - temperature * Mathf.log(fraction());
    // Each kick counts as a step. A tour gets as many at a time as it has stops, and about half of all steps.
    const tour = centre.route;
    const kicks =
      terms.hasLongRoutes && isLongTour(tour) && chance(f32(1) / f32(tour.length))
        ? min(tour.length, steps - step)
        : -1;
    const isAccepted =
      kicks >= 0
        ? reorderTour(tour, kicks) && isPaidFor(allowance)
        : charges.areHeard || uses(FREE_TIME)
          ? draftInHaste(centre, allowance)
          : draftStep(centre, allowance);
    step += max(0, kicks);
    const loss = draft.loss - draft.steering;
    const endsRecord = isAccepted && draft.hardLoss === 0 && loss > slack && gain > record;
    // An idle step is dropped, as the routes that it leaves alone have all their segments worked out.
    const isDropped = !isAccepted || endsRecord || (uses(LABELS | LOAD_PROFILES) && abs(loss) <= slack && draft.isIdle);
    if (charges.areHeard) charges.endStep(!isDropped);
    if (isDropped) draft.drop();
    else {
      hardGain -= draft.hardLoss;
      gain -= loss;
      steeringGain -= draft.steering;
      if (terms.hasLeftOut) noteAbsentees();
      draft.keep();
    }
    terms.countAbsences();
    if (endsRecord || hardGain > 0 || charges.effort > mostEffort) return step;
  }
  return steps;
}

function anyVisit(): Node {
  return focusCount === 0 ? problem.nodes[below(problem.visitCount)] : focus[below(focusCount)];
}

/**
 * Asking for a user's charges at each edit takes long, and so does timing a whole day of rides. So a step is first made
 * in haste, and checked only if it would be accepted. If it then fails, it is made again with care.
 */
function draftInHaste(centre: Node, allowance: f64): bool {
  if (!(charges.areHeard && chance(GUIDED_RATE))) {
    const stepSeed = bits();
    seed(stepSeed);
    timing.isHasty = uses(FREE_TIME);
    const isHopeful = draftStep(centre, allowance);
    timing.isHasty = false;
    if (!isHopeful || draft.isIdle) return false;
    if ((!uses(FREE_TIME) || timeAll()) && isPaidFor(allowance)) return true;
    if (charges.areHeard) charges.endStep(false);
    draft.drop();
    terms.countAbsences();
    seed(stepSeed);
  }
  charges.guideStep = charges.areHeard;
  return draftStep(centre, allowance);
}

function timeAll(): bool {
  for (let at = 0; at < draft.touchedCount; at++) if (!reprice(draft.touched[at], 1)) return false;
  return true;
}

/** Counts the charges of a step that was made blind to them, and judges it. */
function isPaidFor(allowance: f64): bool {
  for (let at = 0; charges.areHeard && at < draft.touchedCount; at++) charges.account(draft.touched[at]);
  return isAffordable(allowance);
}

function isAffordable(allowance: f64): bool {
  return draft.hardLoss < 0 || (draft.hardLoss === 0 && draft.loss <= allowance);
}

/** One ruin and recreate. True if it gains in hard score, or else loses no more than `allowance`. */
function draftStep(centre: Node, allowance: f64): bool {
  const absentee = drawAbsentee();
  if (absentee) {
    // The room that it needs may be anywhere.
    ruinAround(chance(0.5) ? absentee : anyVisit());
    recall(absentee);
  } else {
    const rank = below(min(CENTRE_NEIGHBOURS, problem.neighbourCount) + 1);
    ruinAround(rank === 0 ? centre : neighboursOf(centre)[rank - 1]);
  }
  if (uses(RELATIONS) && chance(absentee ? 2 * KIN_RATE : KIN_RATE)) ruinKin(!!absentee || chance(KIN_RATE));
  for (let index = 0; index < cutCount; index++) if (!reprice(cutAt(index).route, cutAt(index).position)) return false;
  if (uses(RELOADS) && chance(TRIP_MERGE_RATE) && !mergeAllTrips()) return false;
  if (!reshape()) return false;
  const reviews = vehicles.length > 1 && chance(REVIEW_RATE + f32(1) / f32(problem.visitCount));
  if (!recreate(reviews ? Infinity : allowance)) return false;
  if (uses(RELOADS) && !mergeAllTrips()) return false;
  for (let at = draft.touchedCount - 1; reviews && at >= 0; at--) if (!reviewVehicle(draft.touched[at])) return false;
  return isAffordable(allowance);
}

function mergeAllTrips(): bool {
  for (let at = 0; at < draft.touchedCount; at++) if (!mergeTrips(draft.touched[at])) return false;
  return true;
}
