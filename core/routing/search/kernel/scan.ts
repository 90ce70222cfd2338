import { draft } from "./draft";
import { rowOf, straightLegs } from "./legs";
import { Node, neighboursOf, problem } from "./problem";
import { Route } from "./route";
import { BUSY, LATEST, LEGS, READY, Slot, TRANSITS, XS, YS } from "./slot";

/** A place is the index of a listed route, above the bits of a position. */
const POSITION_BITS = 20;
export const NOWHERE = 0;

const listed = changetype<StaticArray<Route>>(memory.data(1024));
let listedCount = 0;
let listing: u64 = 0;
/** The cost of the place last found. */
export let placeCost: f32 = 0;

export function routeOf(place: i32): Route {
  return listed[place >> POSITION_BITS];
}

export function positionOf(place: i32): i32 {
  return place & ((1 << POSITION_BITS) - 1);
}

/** Lists the routes with room among those that the step has touched and those of the nearest visits. */
export function listRoutes(visit: Node, neighbourCount: i32): void {
  const stamp = ++listing;
  const neighbours = neighboursOf(visit);
  const touched = draft.touched;
  let count = 0;
  // No branches here: whether a route has room cannot be foretold.
  for (let at = draft.touchedCount - 1; at >= 0; at--) {
    const route = touched[at];
    listed[count] = route;
    count += route.mayTake(visit);
    route.listedIn = stamp;
  }
  for (let rank = 0; rank < neighbourCount; rank++) {
    const route = neighbours[rank].route;
    listed[count] = route;
    count += route.mayTake(visit) & i32(route.listedIn !== stamp);
    route.listedIn = stamp;
  }
  listedCount = count;
}

export function listAlso(visit: Node, route: Route): void {
  if (route.listedIn !== listing && route.mayTake(visit)) listed[listedCount++] = route;
}

/** The cheapest place in the listed routes that keeps the windows and costs less than `bound`. */
export function cheapestPlace(visit: Node, bound: f32, fixedCostFactor: f32): i32 {
  const isTimed = problem.isTimed;
  // Each copy is compiled with its flags as constants.
  if (problem.table !== 0) return inline.always(scan(visit, bound, fixedCostFactor, true, isTimed));
  if (isTimed) return inline.always(scan(visit, bound, fixedCostFactor, false, true));
  return inline.always(scan(visit, bound, fixedCostFactor, false, false));
}

/** Prices four positions at a time. Each of the four lanes keeps its own best. */
function scan(visit: Node, bound: f32, fixedCostFactor: f32, hasTable: bool, isTimed: bool): i32 {
  const x = i32x4.splat(visit.x);
  const y = i32x4.splat(visit.y);
  const scale = f32x4.splat(problem.scale);
  const bias = f32x4.splat(problem.bias);
  const step = f32x4.splat(problem.step);
  const open = i32x4.splat(visit.open);
  const close = i32x4.splat(visit.close);
  const service = i32x4.splat(visit.service);
  const limitsDurations = problem.limitsDurations;
  const row = rowOf(visit);
  let leastCosts = f32x4.splat(bound);
  let bestPlaces = i32x4.splat(NOWHERE);
  for (let index = 0; index < listedCount; index++) {
    const route = listed[index];
    const rate = f32x4.splat(route.rate);
    const base = f32x4.splat(route.length === 0 ? fixedCostFactor * route.fixedCost : 0);
    const pastEnd = i32x4.splat((index << POSITION_BITS) + route.length + 2);
    const last = route.slots.plus(route.length + 1);
    let places = i32x4.add(i32x4.splat(index << POSITION_BITS), i32x4(1, 2, 3, 4));
    let slot = route.slots.plus(1);
    let earlierLegs: v128;
    let earlierTransits = i32x4.splat(0);
    if (hasTable) {
      earlierLegs = v128.load32_splat(row + route.start.x, 0);
      earlierTransits = v128.load32_splat(row + route.start.x, 8);
    } else {
      earlierLegs = straightLegs(x, y, i32x4.splat(route.start.x), i32x4.splat(route.start.y), scale, bias, step);
    }
    do {
      const at = slot.address;
      let legsIn: v128;
      let legsOut: v128;
      let transitsIn: v128;
      let transitsOut: v128;
      if (hasTable) {
        const a = cellAt(row, slot);
        const b = cellAt(row, slot.plus(1));
        const c = cellAt(row, slot.plus(2));
        const d = cellAt(row, slot.plus(3));
        const legsAB = i32x4.shuffle(a, b, 0, 4, 1, 5);
        const legsCD = i32x4.shuffle(c, d, 0, 4, 1, 5);
        const transitsAB = i32x4.shuffle(a, b, 2, 6, 3, 7);
        const transitsCD = i32x4.shuffle(c, d, 2, 6, 3, 7);
        const legs = i64x2.shuffle(legsAB, legsCD, 0, 2);
        const transits = i64x2.shuffle(transitsAB, transitsCD, 0, 2);
        legsIn = i32x4.shuffle(earlierLegs, legs, 3, 4, 5, 6);
        legsOut = i64x2.shuffle(legsAB, legsCD, 1, 3);
        transitsIn = i32x4.shuffle(earlierTransits, transits, 3, 4, 5, 6);
        transitsOut = i64x2.shuffle(transitsAB, transitsCD, 1, 3);
        earlierLegs = legs;
        earlierTransits = transits;
      } else {
        legsOut = straightLegs(x, y, v128.load(at, XS), v128.load(at, YS), scale, bias, step);
        legsIn = i32x4.shuffle(earlierLegs, legsOut, 3, 4, 5, 6);
        transitsIn = legsIn;
        transitsOut = legsOut;
        earlierLegs = legsOut;
      }
      const detours = i32x4.sub(i32x4.add(legsIn, legsOut), v128.load(at, LEGS));
      const costs = f32x4.add(f32x4.mul(f32x4.convert_i32x4_s(detours), rate), base);
      let allowed = i32x4.gt_s(pastEnd, places);
      if (isTimed) {
        const arrivals = i32x4.add(v128.load(at, READY - 4), transitsIn);
        const reached = i32x4.add(i32x4.add(i32x4.max_s(arrivals, open), service), transitsOut);
        const late = v128.or(i32x4.gt_s(arrivals, close), i32x4.gt_s(reached, v128.load(at, LATEST)));
        allowed = v128.andnot(allowed, late);
        if (limitsDurations)
          allowed = v128.andnot(allowed, tooLongAt(slot, route, visit, transitsIn, transitsOut, reached));
      }
      const isBetter = v128.and(allowed, f32x4.lt(costs, leastCosts));
      leastCosts = v128.bitselect(costs, leastCosts, isBetter);
      // Places only rise.
      bestPlaces = i32x4.max_s(bestPlaces, v128.and(places, isBetter));
      places = i32x4.add(places, i32x4.splat(4));
      slot = slot.plus(4);
    } while (slot.address <= last.address);
  }
  let least = f32x4.pmin(leastCosts, i32x4.shuffle(leastCosts, leastCosts, 2, 3, 0, 1));
  least = f32x4.pmin(least, i32x4.shuffle(least, least, 1, 0, 3, 2));
  let best = v128.and(bestPlaces, f32x4.eq(leastCosts, least));
  best = i32x4.max_s(best, i32x4.shuffle(best, best, 2, 3, 0, 1));
  best = i32x4.max_s(best, i32x4.shuffle(best, best, 1, 0, 3, 2));
  placeCost = f32x4.extract_lane(least, 0);
  return i32x4.extract_lane(best, 0);
}

function cellAt(row: usize, slot: Slot): v128 {
  return v128.load(row + load<usize>(slot.address, XS));
}

/** Where the visit would make the route too long: by its work alone, or from its latest start to its earliest end. */
function tooLongAt(slot: Slot, route: Route, visit: Node, transitsIn: v128, transitsOut: v128, reached: v128): v128 {
  const at = slot.address;
  const end = route.slots.plus(route.length + 1).address;
  const onward = i32x4.add(i32x4.splat(visit.service), transitsOut);
  const before = v128.load(at, BUSY - 4);
  const toVisit = i32x4.add(before, transitsIn);
  const fromNext = i32x4.sub(v128.load32_splat(end, BUSY), i32x4.add(before, v128.load(at, TRANSITS)));
  const latest = i32x4.min_s(i32x4.splat(visit.close), i32x4.sub(v128.load(at, LATEST), onward));
  const departures = i32x4.min_s(v128.load32_splat(route.slots.address, LATEST), i32x4.sub(latest, toVisit));
  const returns = i32x4.max_s(v128.load32_splat(end, READY), i32x4.add(reached, fromNext));
  const durations = i32x4.max_s(i32x4.add(i32x4.add(toVisit, onward), fromNext), i32x4.sub(returns, departures));
  return i32x4.gt_s(durations, i32x4.splat(route.maxDuration));
}
