import { NO_ROAD } from "../../model/distance-table.ts";
import { type ListVariable, NONE } from "../../model/list-variable.ts";
import type { Shortlist } from "../../model/shortlist.ts";
import type { Fleet } from "./fleet.ts";
import type { Routes } from "./routes.ts";
import { TrialRoute } from "./trial-route.ts";
import { TOLERANCE } from "./windows.ts";

/** Offers the places for one visit in one route. The detour comes first, and rules are tested only where it is short. */
export class RouteScan {
  /** Go by the detour alone, through missing roads and past every rule. */
  isReckless = false;
  private readonly fleet: Fleet;
  private readonly lists: ListVariable;
  private readonly trial: TrialRoute;
  /** An insertion may lower the cost of imbalance, so that no detour is too long to look at. */
  private readonly slack: number;

  constructor(private readonly routes: Routes) {
    this.fleet = routes.fleet;
    this.lists = routes.lists;
    this.trial = new TrialRoute(routes);
    this.slack = this.fleet.problem.balanceWeight > 0 ? Infinity : 0;
  }

  /** False when no position can do. */
  hasRoom(owner: number, visit: number): boolean {
    const { nodes, capacities, features } = this.fleet;
    if (features.reloads) return true;
    const { dimensions } = nodes;
    for (let dimension = 0; dimension < dimensions; dimension++) {
      const at = owner * dimensions + dimension;
      if (this.routes.deliveries[at] + nodes.deliveries[visit * dimensions + dimension] > capacities[at]) return false;
    }
    return features.plain || this.lists.lengths[owner] < this.fleet.vehicles[owner].maxStops;
  }

  /** Positions `first` to `last`. `base` is added to each cost. */
  offer(visit: number, owner: number, first: number, last: number, base: number, shortlist: Shortlist): void {
    const { fleet } = this;
    const { nodes } = fleet;
    const { places } = nodes;
    const { legs } = this.routes;
    const table = fleet.legTables[owner];
    const items = this.lists.items[owner];
    const length = this.lists.lengths[owner];
    const rate = fleet.legRates[owner];
    const place = places[visit];
    const least = base - this.slack;
    let previous = first > 0 ? items[first - 1] : nodes.startOf(owner);
    let inward = table.towards(places[previous], place);
    for (let position = first; position <= last; position++) {
      const next = position < length ? items[position] : nodes.endOf(owner);
      const outward = table.between(place, places[next]);
      const detour = inward + outward - legs[previous];
      if (least + rate * detour < shortlist.bound && (inward + outward < NO_ROAD || this.isReckless)) {
        const extra = fleet.features.plain || this.isReckless ? 0 : this.extraCost(owner, position, previous, visit, next, detour);
        shortlist.offer(base + rate * detour + extra, owner, position);
      }
      inward = table.isSymmetric ? outward : table.between(places[next], place);
      previous = next;
    }
  }

  /** What the insertion costs beyond the detour and the fixed cost; `Infinity` when it breaks a rule. */
  private extraCost(owner: number, position: number, previous: number, visit: number, next: number, detour: number): number {
    const { fleet, routes } = this;
    const { features } = fleet;
    const { timeProfile } = routes;
    routes.needProfiles(owner);
    const reached = features.times ? timeProfile.reachVia(owner, previous, visit, next) : 0;
    if (reached === Infinity || (features.changingLoads && !routes.loadProfile.admits(owner, previous, visit))) return Infinity;
    if (features.wholeRouteTests || features.reloads) return this.trial.extraCost(owner, position, visit, NONE, NONE, detour);
    const vehicle = fleet.vehicles[owner];
    if (routes.legSums[owner] + detour > vehicle.maxDistance + TOLERANCE) return Infinity;
    let cost = 0;
    if (fleet.drivingRates[owner] > 0) {
      const replaced = this.lists.lengths[owner] > 0 ? fleet.driving(owner, previous, next) : 0;
      cost += fleet.drivingRates[owner] * (fleet.driving(owner, previous, visit) + fleet.driving(owner, visit, next) - replaced);
    }
    if (!features.durations) return cost;
    const before = timeProfile.durations[owner];
    const after = timeProfile.durationVia(owner, previous, visit, next, reached);
    if (after > vehicle.maxDuration + TOLERANCE) return Infinity;
    return cost + vehicle.durationCost * (after - before) + routes.balanceCost(before, after) - routes.balanceCost();
  }
}
