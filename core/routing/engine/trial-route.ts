import { NONE } from "../../model/list-variable.ts";
import type { Routes } from "./routes.ts";

/** Prices an insertion by going through the whole route with it, where no profile can tell. */
export class TrialRoute {
  private readonly stops: Int32Array;

  constructor(private readonly routes: Routes) {
    this.stops = new Int32Array(routes.lists.elementCount);
  }

  /** The cost beyond the detour and the fixed cost, or `Infinity`. The companion's position counts with the visit in. */
  extraCost(owner: number, position: number, visit: number, companion: number, companionPosition: number, detour: number): number {
    const { routes, stops } = this;
    const { lists, fleet, pricer } = routes;
    const items = lists.items[owner];
    const oldLength = lists.lengths[owner];
    let length = 0;
    for (let at = 0; at <= oldLength; at++) {
      if (length === companionPosition) stops[length++] = companion;
      stops[length++] = at < position ? items[at] : at > position ? items[at - 1] : visit;
    }
    if (companion !== NONE && length === companionPosition) stops[length++] = companion;
    const price = pricer.price(owner, stops, length);
    if (price === Infinity) return Infinity;
    // A route that a ruin has broken, and that this mends, is taken to have cost its legs.
    const legCost = (oldLength > 0 ? fleet.fixedCosts[owner] : 0) + fleet.legRates[owner] * routes.legSums[owner];
    const oldPrice = routes.prices[owner] === Infinity ? legCost : routes.prices[owner];
    const counted = (oldLength > 0 ? 0 : fleet.fixedCosts[owner]) + fleet.legRates[owner] * detour;
    const balance = routes.balanceCost(routes.durations[owner], pricer.timetable.duration) - routes.balanceCost();
    return price - oldPrice - counted + balance;
  }
}
