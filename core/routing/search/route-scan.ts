import { NO_ROAD } from "../../engine/variables/distance-table.ts";
import type { ListVariable } from "../../engine/variables/list-variable.ts";
import type { Ownership } from "../../engine/variables/ownership.ts";
import type { Shortlist } from "../../engine/variables/shortlist.ts";
import { measuresInTime } from "./features.ts";
import type { Fleet } from "./fleet.ts";
import type { Routes } from "./routes.ts";
import { TOLERANCE } from "./windows.ts";

/** Offers the places for one visit in one route. The detour comes first, and rules are tested only where it is short. */
export class RouteScan {
  /** Go by the detour alone, through missing roads and past every rule. */
  isReckless = false;
  private readonly fleet: Fleet;
  private readonly lists: ListVariable;
  private readonly ownership: Ownership;
  /** An insertion may lower the cost of imbalance, so that no detour is too long to look at. */
  readonly slack: number;
  /** A route that has room in the first dimension may take any visit. */
  private readonly asksOnlyForRoom: boolean;

  constructor(private readonly routes: Routes) {
    this.ownership = routes.ownership;
    this.fleet = routes.fleet;
    this.lists = routes.lists;
    this.asksOnlyForRoom = !this.fleet.features.sequenceRules && this.fleet.nodes.dimensions === 1;
    this.slack = this.fleet.problem.balanceWeight > 0 ? Infinity : 0;
  }

  /** False when no position can do. */
  mayTake(owner: number, visit: number): boolean {
    const { nodes, features } = this.fleet;
    if (!this.ownership.isFree && !this.ownership.allows(visit, owner)) return false;
    if (features.reloads) return true;
    const { dimensions, deliveries } = nodes;
    for (let dimension = 0; dimension < dimensions; dimension++) {
      if (deliveries[visit * dimensions + dimension] > this.routes.rooms[owner * dimensions + dimension]) return false;
    }
    return !features.sequenceRules || this.lists.lengths[owner] < this.fleet.vehicles[owner].maxStops;
  }

  /** Every position that is not frozen. `base` is added to each cost. */
  offerRoute(visit: number, owner: number, base: number, shortlist: Shortlist): void {
    const { fleet } = this;
    const { places, stopCount } = fleet.nodes;
    const { legs, nexts } = this.routes;
    const table = fleet.legTables[owner];
    const rate = fleet.legRates[owner];
    const place = places[visit];
    const least = base - this.slack;
    let previous = this.routes.nodeAt(owner, this.ownership.frozenCounts[owner] - 1);
    let inward = table.towards(places[previous], place);
    do {
      const next = nexts[previous];
      const outward = table.between(place, places[next]);
      const detour = inward + outward - legs[previous];
      if (least + rate * detour < shortlist.bound)
        this.consider(visit, owner, previous, inward, outward, base, shortlist);
      inward = table.isSymmetric ? outward : table.between(places[next], place);
      previous = next;
    } while (previous < stopCount);
  }

  /** The one position after `previous`, in a route that has not been asked `mayTake`. */
  offerLeg(visit: number, owner: number, previous: number, base: number, shortlist: Shortlist): void {
    const { fleet, routes } = this;
    if (fleet.features.times && !this.isReckless && !routes.timeProfile.isInTime(previous, visit)) return;
    const { places, stopCount } = fleet.nodes;
    const table = fleet.legTables[owner];
    const place = places[visit];
    const inward = table.towards(places[previous], place);
    const outward = table.between(place, places[routes.nexts[previous]]);
    const detour = inward + outward - routes.legs[previous];
    if (base - this.slack + fleet.legRates[owner] * detour >= shortlist.bound) return;
    if (!this.asksOnlyForRoom || !this.ownership.isFree) {
      const position = previous < stopCount ? this.lists.positionOf[previous] + 1 : 0;
      if (position < this.ownership.frozenCounts[owner] || !this.mayTake(owner, visit)) return;
    }
    this.consider(visit, owner, previous, inward, outward, base, shortlist);
  }

  private consider(
    visit: number,
    owner: number,
    previous: number,
    inward: number,
    outward: number,
    base: number,
    shortlist: Shortlist,
  ): void {
    const { fleet } = this;
    let cost = base + fleet.legRates[owner] * (inward + outward - this.routes.legs[previous]);
    if (!this.isReckless) {
      if (inward + outward >= NO_ROAD) return;
      if (!fleet.features.plain) cost += this.extraCost(visit, owner, previous, inward, outward);
    }
    shortlist.offer(cost, owner, previous < fleet.nodes.stopCount ? this.lists.positionOf[previous] + 1 : 0);
  }

  /** What the profiles say that the insertion costs beyond the detour and the fixed cost; `Infinity` if it cannot be. */
  private extraCost(visit: number, owner: number, previous: number, inward: number, outward: number): number {
    const { fleet, routes } = this;
    const { features } = fleet;
    if (features.changingLoads) {
      routes.needLoadProfile(owner);
      if (!routes.loadProfile.admits(owner, previous, visit)) return Infinity;
    }
    if (features.sequenceRules && !measuresInTime(fleet.vehicles[owner])) {
      const distance = routes.legSums[owner] + inward + outward - routes.legs[previous];
      if (distance > fleet.vehicles[owner].maxDistance + TOLERANCE) return Infinity;
    }
    if (!features.times) return 0;
    const { timeProfile } = routes;
    const next = routes.nexts[previous];
    const drivingIn = fleet.legsAreTimes ? inward : fleet.driving(owner, previous, visit);
    const drivingOut = fleet.legsAreTimes ? outward : fleet.driving(owner, visit, next);
    const transitIn = features.setups ? drivingIn + fleet.nodes.setupBetween(previous, visit) : drivingIn;
    const transitOut = features.setups ? drivingOut + fleet.nodes.setupBetween(visit, next) : drivingOut;
    const after = timeProfile.durationWith(owner, previous, visit, transitIn, transitOut);
    if (after === Infinity || (features.releases && !timeProfile.canWaitFor(previous, visit))) return Infinity;
    let cost = 0;
    if (fleet.drivingRates[owner] > 0) {
      const replaced = this.lists.lengths[owner] > 0 ? fleet.driving(owner, previous, next) : 0;
      cost = fleet.drivingRates[owner] * (drivingIn + drivingOut - replaced);
    }
    if (!features.durations) return cost;
    const before = timeProfile.durations[owner];
    return (
      cost +
      fleet.vehicles[owner].durationCost * (after - before) +
      routes.balanceCost(before, after) -
      routes.balanceCost()
    );
  }
}
