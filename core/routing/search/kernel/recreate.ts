import { MOST_SPARES } from "../../../engine/kernel/contract";
import { below, bits, chance, fraction } from "../../../engine/kernel/random";
import { draft, MOST_LOOSE } from "./draft";
import { Node, problem } from "./problem";
import { Route } from "./route";
import { cheapestPlace, listAlso, listRoutes, NOWHERE, placeCost, positionOf, routeOf } from "./scan";

/** The routes of this many nearest visits are tried, or twice as many with windows, which rule most places out. */
const NEAREST = 10;
/** And of this many more, where those offer nothing cheaper than a route of its own. */
const WIDER = 16;
const BLINK_RATE: f32 = 0.01;
/** How often a recreate overrates prizes or underrates fixed costs, so that a cluster or a route can get started. */
const BOLD_RATE: f32 = 0.3;

/** Unused vehicles, which any visit may open. */
export const spares = changetype<StaticArray<Route>>(memory.data(4 * MOST_SPARES));
let spareCount = 0;

export function setSpareCount(count: i32): void {
  spareCount = count;
}

const keys = changetype<StaticArray<i32>>(memory.data(4 * MOST_LOOSE + 16, 16));
const queue = changetype<StaticArray<Node>>(memory.data(4 * MOST_LOOSE));
/** Places are priced in 32-bit floats, whose rounding must not decide a tie. */
const ROUGHLY: f32 = 0.9999;
const BLOCKED_LEG = -(1 << 29);

/** Inserts each loose visit where it then costs least. False as soon as the step must lose more than `allowance`. */
export function recreate(allowance: f64, prizeFactor: f32): bool {
  const count = draft.looseCount;
  const boldness = prizeFactor + (problem.hasPrizes && chance(BOLD_RATE) ? fraction() : 0);
  const fixedCostFactor: f32 = problem.hasFixedCosts && chance(BOLD_RATE) ? fraction() : 1;
  const nearest = min(problem.isTimed ? 2 * NEAREST : NEAREST, problem.neighbourCount);
  const wider = min(nearest + WIDER, problem.neighbourCount);
  fillQueue(count);
  for (let at = 0; at < count; at++) {
    const visit = queue[at];
    const bound = boldness * visit.prize;
    listRoutes(visit, nearest);
    let place = cheapestPlace(visit, bound, fixedCostFactor);
    if (placeCost * ROUGHLY > visit.openingCost) {
      listRoutes(visit, wider);
      for (let spare = 0; spare < spareCount; spare++) listAlso(visit, spares[spare]);
      place = cheapestPlace(visit, bound, fixedCostFactor);
    }
    if (place !== NOWHERE && chance(BLINK_RATE)) place = secondBest(visit, place, bound, fixedCostFactor);
    if (place === NOWHERE) draft.loss += prizeFactor * visit.prize;
    else if (draft.loss + placeCost * ROUGHLY > allowance) return false;
    else if (!insert(visit, routeOf(place), positionOf(place))) return false;
    if (draft.loss > allowance) return false;
  }
  return true;
}

function insert(visit: Node, route: Route, position: i32): bool {
  draft.putIn(route, position, visit);
  return route.retime(position, position + 1);
}

/** A blink: without them, a recreate would be too much like the last. */
function secondBest(visit: Node, best: i32, bound: f32, fixedCostFactor: f32): i32 {
  const slot = routeOf(best).slots.plus(positionOf(best));
  const leg = slot.leg;
  slot.leg = BLOCKED_LEG;
  const place = cheapestPlace(visit, bound, fixedCostFactor);
  slot.leg = leg;
  return place === best ? NOWHERE : place;
}

/** Sorts by a drawn order, with ties at random. Counting the smaller keys takes no branches. */
function fillQueue(count: i32): void {
  const offset = i32(problem.orderTickets[below(problem.orderTickets.length)]) * problem.visitCount;
  const loose = draft.loose;
  for (let at = 0; at < count; at++)
    keys[at] = (i32(problem.ranks[offset + loose[at].index]) << 15) | ((bits() >> 23) << 6) | at;
  v128.store(changetype<usize>(keys) + 4 * count, i32x4.splat(i32.MAX_VALUE));
  for (let at = 0; at < count; at++) {
    const key = i32x4.splat(keys[at]);
    let smaller = 0;
    for (let other = 0; other < count; other += 4)
      smaller += popcnt(i32x4.bitmask(i32x4.gt_s(key, v128.load(changetype<usize>(keys) + 4 * other))));
    queue[smaller] = loose[at];
  }
}
