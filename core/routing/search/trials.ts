import { NONE } from "../../engine/variables/list-variable.ts";
import { type Placement, Shortlist } from "../../engine/variables/shortlist.ts";
import type { Routes } from "./routes.ts";

/** Of the places that one scan finds, only this many are priced. */
const MOST_TRIALS = 6;

/**
 * Where the profiles can only estimate (breaks, releases, lateness, reloads), scans list their places here. Those are
 * then priced by going through the whole route, best estimate first, until no estimate is left that could win.
 */
export class Trials {
  readonly estimates: Shortlist;
  private readonly stops: Int32Array;

  constructor(private readonly routes: Routes) {
    this.estimates = new Shortlist(MOST_TRIALS);
    this.stops = new Int32Array(routes.lists.elementCount);
  }

  begin(shortlist: Shortlist): Shortlist {
    this.estimates.clear();
    this.estimates.bound = shortlist.bound;
    return this.estimates;
  }

  /** `base` is what the scans added to each cost, apart from a fixed cost. */
  settle(visit: number, base: number, shortlist: Shortlist): void {
    const { estimates } = this;
    for (let index = 0; index < estimates.size && estimates.placements[index].cost < shortlist.bound; index++) {
      const placement = estimates.placements[index];
      const { owner, position, companion, companionPosition } = placement;
      shortlist.offer(base + this.costOf(visit, placement), owner, position, companion, companionPosition);
    }
  }

  private costOf(visit: number, { owner, position, companion, companionPosition }: Placement): number {
    const { routes, stops } = this;
    const { lists, fleet, pricer } = routes;
    const items = lists.items[owner];
    let length = 0;
    for (let at = 0; at <= lists.lengths[owner]; at++) {
      if (length === companionPosition) stops[length++] = companion;
      stops[length++] = at < position ? items[at] : at > position ? items[at - 1] : visit;
    }
    if (companion !== NONE && length === companionPosition) stops[length++] = companion;
    const price = pricer.price(owner, stops, length);
    if (price === Infinity) return Infinity;
    // A route that a ruin has broken, and that this mends, is taken to have cost its legs.
    const isBroken = routes.prices[owner] === Infinity;
    const before = isBroken
      ? fleet.fixedCosts[owner] + fleet.legRates[owner] * routes.legSums[owner]
      : routes.prices[owner];
    return (
      price - before + routes.balanceCost(routes.durations[owner], pricer.timetable.duration) - routes.balanceCost()
    );
  }
}
