import { NO_ROAD } from "../../engine/variables/distance-table.ts";
import { NONE } from "../../engine/variables/list-variable.ts";
import { measuresInTime } from "./features.ts";
import type { Fleet } from "./fleet.ts";
import { Timetable } from "./timetable.ts";
import { TOLERANCE } from "./windows.ts";

/** The last word on any sequence of stops: what it costs a vehicle, in one pass for each kind of rule in use. */
export class RoutePricer {
  /** Of the route last priced, if it broke no rule. */
  readonly timetable: Timetable;
  private readonly isOnBoard: Uint8Array;

  constructor(private readonly fleet: Fleet) {
    this.timetable = new Timetable(fleet);
    this.isOnBoard = new Uint8Array(fleet.nodes.stopCount);
  }

  /** `Infinity` when the route breaks a rule. Who may serve which visit is the list variable's concern. */
  price(owner: number, stops: ArrayLike<number>, length: number, capacityFactor = 1): number {
    const { fleet } = this;
    if (length === 0) return 0;
    if (!this.carries(owner, stops, length, capacityFactor)) return Infinity;
    let legSum = 0;
    let from = fleet.nodes.startOf(owner);
    for (let at = 0; at < length; from = stops[at++]) legSum += fleet.leg(owner, from, stops[at]);
    legSum += fleet.leg(owner, from, fleet.nodes.endOf(owner));
    const price = this.priceApartFromTime(owner, stops, length, legSum);
    return fleet.features.times && price < Infinity ? price + this.priceOfTime(owner, stops, length) : price;
  }

  /** The parts of `price`, for a caller that has some of them already. The route must not be empty. */
  priceApartFromTime(owner: number, stops: ArrayLike<number>, length: number, legSum: number): number {
    const { fleet } = this;
    if (legSum >= NO_ROAD) return Infinity;
    const cost = fleet.fixedCosts[owner] + fleet.legRates[owner] * legSum;
    if (!fleet.features.sequenceRules) return cost;
    const vehicle = fleet.vehicles[owner];
    if (!this.keepsCounts(owner, stops, length) || (fleet.features.shipments && !this.keepsPairs(stops, length)))
      return Infinity;
    if (vehicle.maxDistance === Infinity) return cost;
    const distance = measuresInTime(vehicle) ? fleet.distanceOf(owner, stops, length) : legSum;
    return distance > vehicle.maxDistance + TOLERANCE ? Infinity : cost;
  }

  priceOfTime(owner: number, stops: ArrayLike<number>, length: number): number {
    const { fleet, timetable } = this;
    if (!timetable.run(owner, stops, length)) return Infinity;
    const { driving, duration, latenessCost } = timetable;
    return fleet.drivingRates[owner] * driving + fleet.vehicles[owner].durationCost * duration + latenessCost;
  }

  carries(owner: number, stops: ArrayLike<number>, length: number, capacityFactor = 1): boolean {
    const { dimensions, deliveries, pickups, shipped, visitCount } = this.fleet.nodes;
    for (let dimension = 0; dimension < dimensions; dimension++) {
      const capacity = capacityFactor * this.fleet.capacities[owner * dimensions + dimension];
      // `load` and `peak` leave out the trip's deliveries that are still to come; each one found raises the peak.
      let carried = 0;
      let load = 0;
      let peak = 0;
      for (let at = 0; at < length; at++) {
        const cell = stops[at] * dimensions + dimension;
        carried += shipped[cell];
        load = stops[at] < visitCount ? load + pickups[cell] + shipped[cell] : carried;
        peak = stops[at] < visitCount ? Math.max(peak + deliveries[cell], load) : load;
        if (peak > capacity) return false;
      }
    }
    return true;
  }

  private keepsCounts(owner: number, stops: ArrayLike<number>, length: number): boolean {
    const { nodes, features, vehicles } = this.fleet;
    const { maxStops, maxReloads, reloadDepots } = vehicles[owner];
    let reloads = 0;
    for (let at = 0; at < length && features.reloads; at++) {
      const stop = stops[at];
      if (stop < nodes.visitCount) continue;
      reloads++;
      if (!reloadDepots.some(({ place, service }) => place === nodes.places[stop] && service === nodes.services[stop]))
        return false;
    }
    return reloads <= maxReloads && reloads < length && length - reloads <= maxStops;
  }

  private keepsPairs(stops: ArrayLike<number>, length: number): boolean {
    const { partners, isDelivery } = this.fleet.nodes;
    const { isOnBoard } = this;
    let unmatched = 0;
    for (let at = 0; at < length; at++) {
      const stop = stops[at];
      if (partners[stop] === NONE) continue;
      if (isDelivery[stop] === 0) isOnBoard[stop] = 1;
      unmatched += isDelivery[stop] === 1 && isOnBoard[partners[stop]] === 1 ? -1 : 1;
    }
    for (let at = 0; at < length; at++) isOnBoard[stops[at]] = 0;
    return unmatched === 0;
  }
}
