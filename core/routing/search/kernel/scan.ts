// The vector scan: for four positions at a time, in 32-bit floats, whether a visit may fit and the least that it can cost.

import { GLOBE, HOST, LABELS, LATENESS, METERS, PLANE, RARE_TERMS, SETUPS, TABLE, TIMES, WINDOWS } from "./contract";
import { later, Node, problem, uses } from "./problem";
import { Route } from "./route";
import { LENIENCE, overrun, routeTerms } from "./route-terms";
import { cellAt, samePlaces, straightLegs } from "./scan-legs";
import { DISTANCES, DRIVES, DUE, LATEST, READY, XS, YS, ZS } from "./slot";

// How much the scan has to work out.
const UNTIMED = 0;
const TIMED = 1;
const PRICED = 2;
/** In a longer route, the positions that are in time are found by halving. */
const SHORT_ROUTE = 11;
export const NO_PLACE = -1;
export const MOST_LISTED = 1024;

/** A lower bound for each position scanned, infinite where it cannot do. For each four: their route and first position. */
let bounds: usize = 0;
let blocks: usize = 0;
export let scannedCount = 0;
/** The bound of the place last returned. */
export let lowestBound: f32 = 0;

/** Of the routes in a scan, those from this index on are scanned only from one position to another. */
let wholeCount = i32.MAX_VALUE;
const stretches = changetype<StaticArray<i32>>(memory.data(8 * MOST_LISTED));

/** Until `scanWhole`, limits the scan of the route at this index. Those after it must be limited too. */
export function scanStretch(index: i32, first: i32, last: i32): void {
  wholeCount = min(wholeCount, index);
  stretches[2 * index] = first;
  stretches[2 * index + 1] = last;
}

export function scanWhole(): void {
  wholeCount = i32.MAX_VALUE;
}

export function prepareScans(): void {
  const most = 2 * (problem.stopCount + 4 * problem.routes.length + MOST_LISTED);
  bounds = heap.alloc(4 * most);
  blocks = heap.alloc(2 * most);
}

export function boundAt(place: i32): f32 {
  return load<f32>(bounds + (place << 2));
}

export function lowestIn(first: i32, end: i32): f32 {
  let least = f32x4.splat(Infinity);
  for (let at = first; at < end; at += 4) least = f32x4.pmin(least, v128.load(bounds + (at << 2)));
  return f32x4.extract_lane(spreadLeast(least), 0);
}

export function routeAt(place: i32): Route {
  return load<Route>(blocks + ((place >> 2) << 3));
}

export function positionAt(place: i32): i32 {
  return load<i32>(blocks + ((place >> 2) << 3), 4) + (place & 3);
}

/**
 * Scans `count` routes, numbering their places from `first` on, and returns the one with the lowest bound.
 * An unused vehicle's fixed cost counts by `fixedShare`.
 */
export function scan(visit: Node, routes: StaticArray<Route>, count: i32, first: i32, fixedShare: f32): i32 {
  const depth = !uses(TIMES) ? UNTIMED : uses(WINDOWS) && !uses(LABELS | METERS) ? TIMED : PRICED;
  // Each copy is compiled with its flags as constants.
  if (problem.metric === PLANE) {
    if (depth === UNTIMED) return inline.always(scanAs(visit, routes, count, first, fixedShare, PLANE, UNTIMED));
    if (depth === TIMED) return inline.always(scanAs(visit, routes, count, first, fixedShare, PLANE, TIMED));
    return inline.always(scanAs(visit, routes, count, first, fixedShare, PLANE, PRICED));
  }
  if (problem.metric === TABLE) {
    if (depth === UNTIMED) return inline.always(scanAs(visit, routes, count, first, fixedShare, TABLE, UNTIMED));
    if (depth === TIMED) return inline.always(scanAs(visit, routes, count, first, fixedShare, TABLE, TIMED));
    return inline.always(scanAs(visit, routes, count, first, fixedShare, TABLE, PRICED));
  }
  if (problem.metric === GLOBE) return inline.always(scanAs(visit, routes, count, first, fixedShare, GLOBE, depth));
  return inline.always(scanAs(visit, routes, count, first, fixedShare, HOST, depth));
}

export function strikeRoute(route: Route): void {
  for (let place = 0; place < scannedCount; place += 4)
    if (routeAt(place) === route) v128.store(bounds + (place << 2), f32x4.splat(Infinity));
}

/** Strikes a place off, and returns the one with the lowest bound among the rest. */
export function nextPlace(struck: i32): i32 {
  store<f32>(bounds + (struck << 2), Infinity);
  let least = f32x4.splat(Infinity);
  let best = i32x4.splat(NO_PLACE);
  let places = i32x4(0, 1, 2, 3);
  for (let at = 0; at < scannedCount; at += 4) {
    const costs = v128.load(bounds + (at << 2));
    best = v128.bitselect(places, best, f32x4.lt(costs, least));
    least = f32x4.pmin(least, costs);
    places = i32x4.add(places, i32x4.splat(4));
  }
  return lowestOf(least, best);
}

function scanAs(
  visit: Node,
  routes: StaticArray<Route>,
  count: i32,
  first: i32,
  fixedShare: f32,
  metric: i32,
  depth: i32,
): i32 {
  const hasCells = metric >= TABLE;
  const x = i32x4.splat(visit.scanX);
  const y = i32x4.splat(visit.scanY);
  const z = metric === GLOBE ? i32x4.splat(visit.scanZ) : x;
  // Whatever the trip, service cannot start before the goods are there.
  const opening = depth === UNTIMED ? 0 : depth === TIMED ? visit.open : later(visit.open, visit.release);
  const open = f32x4.splat(f32(opening));
  const close = f32x4.splat(depth === UNTIMED ? 0 : f32(visit.close + 1e-6) / LENIENCE);
  const service = f32x4.splat(depth === UNTIMED ? 0 : f32(visit.service));
  const hasRareTerms = depth === PRICED && uses(RARE_TERMS);
  const never = f32x4.splat(Infinity);
  let least = never;
  let best = i32x4.splat(NO_PLACE);
  let place = first;
  let places = i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
  for (let index = 0; index < count; index++) {
    const route = routes[index];
    const vehicle = route.vehicle;
    const travel = vehicle.travel;
    let end = route.length + 1;
    let position = vehicle.frozenCount + 1;
    const hasSchedules =
      depth !== UNTIMED && !route.isCarefree(route.driving + route.work + visit.service, visit.lastOpen, visit.close);
    if (hasSchedules) route.schedule();
    if (index >= wholeCount) {
      position = stretches[2 * index];
      end = stretches[2 * index + 1];
    } else if (hasSchedules && end > SHORT_ROUTE) position = firstInTime(route, position, opening + visit.service);
    let slot = route.slots.plus(position);
    const row = travel.rowOf(visit);
    const scale = f32x4.splat(travel.scanScale);
    const bias = f32x4.splat(travel.scanBias);
    const step = f32x4.splat(travel.scanStep);
    const pace = f32x4.splat(f32(hasCells ? vehicle.pace : vehicle.pace * travel.pace));
    const rate = f32x4.splat(f32(vehicle.distanceRate));
    const base = f32x4.splat(route.length === 0 ? fixedShare * f32(vehicle.fixedCost) : 0);
    const pastEnd = i32x4.splat(place + end + 1 - position);
    if (depth === PRICED) routeTerms.read(route);
    if (hasRareTerms) routeTerms.readRare(route, visit);
    // The legs from the stop before each four are the last lane of those before.
    let earlierLegs: v128;
    let earlierDrives = never;
    const before = slot.plus(-1).narrow;
    if (hasCells) {
      const cell = cellAt(row, slot.plus(-1), metric, travel, visit);
      earlierLegs = f32x4.shuffle(cell, cell, 0, 0, 0, 0);
      earlierDrives = f32x4.shuffle(cell, cell, 2, 2, 2, 2);
    } else {
      const zs = metric === GLOBE ? v128.load32_splat(before, ZS) : z;
      earlierLegs = straightLegs(
        x,
        y,
        z,
        v128.load32_splat(before, XS),
        v128.load32_splat(before, YS),
        zs,
        scale,
        bias,
        step,
        metric,
      );
    }
    do {
      const at = slot.narrow;
      const wide = slot.wide;
      let legsIn: v128;
      let legsOut: v128;
      let drivesIn: v128;
      let drivesOut: v128;
      if (hasCells) {
        const a = cellAt(row, slot, metric, travel, visit);
        const b = cellAt(row, slot.plus(1), metric, travel, visit);
        const c = cellAt(row, slot.plus(2), metric, travel, visit);
        const d = cellAt(row, slot.plus(3), metric, travel, visit);
        const legsAB = i32x4.shuffle(a, b, 0, 4, 1, 5);
        const legsCD = i32x4.shuffle(c, d, 0, 4, 1, 5);
        const drivesAB = i32x4.shuffle(a, b, 2, 6, 3, 7);
        const drivesCD = i32x4.shuffle(c, d, 2, 6, 3, 7);
        const legs = i64x2.shuffle(legsAB, legsCD, 0, 2);
        const drives = i64x2.shuffle(drivesAB, drivesCD, 0, 2);
        legsIn = i32x4.shuffle(earlierLegs, legs, 3, 4, 5, 6);
        legsOut = i64x2.shuffle(legsAB, legsCD, 1, 3);
        drivesIn = f32x4.mul(i32x4.shuffle(earlierDrives, drives, 3, 4, 5, 6), pace);
        drivesOut = f32x4.mul(i64x2.shuffle(drivesAB, drivesCD, 1, 3), pace);
        earlierLegs = legs;
        earlierDrives = drives;
      } else {
        const zs = metric === GLOBE ? v128.load(at, ZS) : z;
        legsOut = straightLegs(x, y, z, v128.load(at, XS), v128.load(at, YS), zs, scale, bias, step, metric);
        legsIn = i32x4.shuffle(earlierLegs, legsOut, 3, 4, 5, 6);
        drivesIn = f32x4.mul(legsIn, pace);
        drivesOut = f32x4.mul(legsOut, pace);
        earlierLegs = legsOut;
      }
      const detours = f32x4.sub(f32x4.add(legsIn, legsOut), narrowed(wide + DISTANCES));
      let costs = f32x4.add(f32x4.mul(detours, rate), base);
      // A missing road makes the detour infinite, and its cost that or NaN.
      let allowed = i32x4.gt_s(pastEnd, places);
      if (hasCells) allowed = v128.and(allowed, f32x4.lt(detours, never));
      if (depth !== UNTIMED) {
        let arrivals = f32x4.add(narrowed(wide + READY - 8), drivesIn);
        let work = service;
        if (uses(SETUPS)) {
          // Just before a stop at its own place, the visit takes over that one's setup.
          const setups = v128.andnot(f32x4.splat(f32(visit.setup)), samePlaces(at - 4, x, y, hasCells));
          arrivals = f32x4.add(arrivals, setups);
          work = f32x4.add(work, v128.andnot(setups, samePlaces(at, x, y, hasCells)));
        }
        const starts = f32x4.pmax(arrivals, open);
        const reached = f32x4.mul(f32x4.add(f32x4.add(starts, service), drivesOut), f32x4.splat(LENIENCE));
        if (hasSchedules)
          allowed = v128.and(allowed, v128.and(f32x4.le(arrivals, close), f32x4.le(reached, narrowed(wide + LATEST))));
        if (depth === PRICED) {
          const drives = f32x4.sub(f32x4.add(drivesIn, drivesOut), narrowed(wide + DRIVES));
          const busy = f32x4.add(drives, work);
          allowed = v128.and(
            allowed,
            v128.and(f32x4.le(detours, routeTerms.spareDistance), f32x4.le(busy, routeTerms.spareTime)),
          );
          costs = f32x4.add(
            costs,
            f32x4.add(f32x4.mul(drives, routeTerms.drivingRate), overrun(busy, routeTerms.wait, routeTerms.wage)),
          );
          if (hasRareTerms) costs = f32x4.add(costs, routeTerms.rareCosts(drives, busy));
          if (uses(LATENESS)) {
            costs = f32x4.add(
              costs,
              overrun(starts, f32x4.splat(f32(visit.due)), f32x4.splat(f32(visit.latenessRate))),
            );
            costs = f32x4.add(costs, overrun(reached, narrowed(wide + DUE), f32x4.splat(f32(problem.latenessRate))));
          }
        }
      }
      costs = v128.bitselect(costs, never, allowed);
      v128.store(bounds + (place << 2), costs);
      store<Route>(blocks + (place << 1), route);
      store<i32>(blocks + (place << 1), position, 4);
      // Places only rise.
      best = i32x4.max_s(best, v128.or(places, f32x4.ge(costs, least)));
      least = f32x4.pmin(least, costs);
      places = i32x4.add(places, i32x4.splat(4));
      place += 4;
      position += 4;
      slot = slot.plus(4);
    } while (position <= end && (!hasSchedules || slot.plus(-1).ready <= visit.close + 1e-6));
  }
  scannedCount = place;
  return lowestOf(least, best);
}

/** The first position from `position` on whose stop may start at `time` or later, or else the end. */
function firstInTime(route: Route, position: i32, time: f64): i32 {
  for (let count = route.length + 2 - position; count > 2; ) {
    const half = count >> 1;
    position += half & -i32(route.slots.plus(position + half - 1).latest < time - 1e-6);
    count -= half;
  }
  return position;
}

/** The least lane, in all four. */
function spreadLeast(lanes: v128): v128 {
  const pairs = f32x4.pmin(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return f32x4.pmin(pairs, i32x4.shuffle(pairs, pairs, 1, 0, 3, 2));
}

function lowestOf(least: v128, places: v128): i32 {
  const lowest = spreadLeast(least);
  let best = v128.or(places, f32x4.ne(least, lowest));
  best = i32x4.max_s(best, i32x4.shuffle(best, best, 2, 3, 0, 1));
  best = i32x4.max_s(best, i32x4.shuffle(best, best, 1, 0, 3, 2));
  lowestBound = f32x4.extract_lane(lowest, 0);
  return i32x4.extract_lane(best, 0);
}

/** Four 64-bit numbers as 32-bit ones. */
function narrowed(address: usize): v128 {
  return i64x2.shuffle(
    f32x4.demote_f64x2_zero(v128.load(address)),
    f32x4.demote_f64x2_zero(v128.load(address, 16)),
    0,
    2,
  );
}
