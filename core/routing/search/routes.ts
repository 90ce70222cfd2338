import { ExactSum } from "../../engine/variables/exact-sum.ts";
import { type ListVariable, NONE } from "../../engine/variables/list-variable.ts";
import type { Ownership } from "../../engine/variables/ownership.ts";
import { EmptyVehicles } from "./empty-vehicles.ts";
import type { Fleet } from "./fleet.ts";
import { LoadProfile } from "./load-profile.ts";
import { RoutePricer } from "./route-pricer.ts";
import { TimeProfile } from "./time-profile.ts";
import { TOLERANCE } from "./windows.ts";

/** What is known of each route as it stands, and the totals over all. */
export class Routes {
  readonly pricer: RoutePricer;
  readonly loadProfile: LoadProfile;
  readonly timeProfile: TimeProfile;
  readonly empties: EmptyVehicles;
  /** The leg that leaves each node; 0 from the start of an unused vehicle. */
  readonly legs: Float64Array;
  /** Each node's neighbours in its route. */
  readonly nexts: Int32Array;
  readonly previouses: Int32Array;
  /** A leg is the same whichever vehicle drives it. */
  readonly sharesLegs: boolean;
  readonly legSums: Float64Array;
  /** The capacity less all deliveries, by owner and dimension. */
  readonly rooms: Float64Array;
  /** `Infinity` for a route that breaks a rule. */
  readonly prices: Float64Array;
  readonly durations: Float64Array;
  brokenCount = 0;
  readonly totalPrice = new ExactSum();
  private readonly totalDuration = new ExactSum();
  private readonly totalSquaredDuration = new ExactSum();
  /** The time profile knows all that a route's price depends on, so that no timetable is needed. */
  private readonly isTimedByProfile: boolean;
  private readonly hasLoadProfile: Uint8Array;

  constructor(
    readonly fleet: Fleet,
    readonly lists: ListVariable,
    vehicleClasses: Int32Array,
    readonly ownership: Ownership,
  ) {
    const { ownerCount } = lists;
    this.pricer = new RoutePricer(fleet);
    this.loadProfile = new LoadProfile(fleet, lists);
    this.empties = new EmptyVehicles(lists, vehicleClasses, ownership.locked);
    this.legs = new Float64Array(fleet.nodes.count);
    this.nexts = new Int32Array(fleet.nodes.count).fill(NONE);
    this.previouses = new Int32Array(fleet.nodes.count);
    this.timeProfile = new TimeProfile(fleet, lists, this);
    const { features, vehicles } = fleet;
    const ways = vehicles.map(({ profile, speedFactor }) => `${profile} ${features.times ? speedFactor : 1}`);
    this.sharesLegs = new Set(fleet.legTables).size === 1 && new Set(ways).size === 1;
    this.isTimedByProfile = features.times && !features.needsTrials && fleet.drivingRates.every((rate) => rate === 0);
    this.legSums = new Float64Array(ownerCount);
    this.rooms = new Float64Array(ownerCount * fleet.nodes.dimensions);
    this.prices = new Float64Array(ownerCount);
    this.durations = new Float64Array(ownerCount);
    this.hasLoadProfile = new Uint8Array(ownerCount);
  }

  /** Before the first position stands the vehicle's start, and past the last its end. */
  nodeAt(owner: number, position: number): number {
    if (position < 0) return this.fleet.nodes.startOf(owner);
    return position < this.lists.lengths[owner] ? this.lists.items[owner][position] : this.fleet.nodes.endOf(owner);
  }

  reset(): void {
    this.nexts.fill(NONE);
    this.prices.fill(0);
    this.durations.fill(0);
    this.brokenCount = 0;
    for (const sum of [this.totalPrice, this.totalDuration, this.totalSquaredDuration]) sum.clear();
  }

  refresh(owner: number): void {
    const { fleet, pricer } = this;
    const items = this.lists.items[owner];
    const length = this.lists.lengths[owner];
    const legSum = this.link(owner);
    const fits = this.sumDeliveries(owner);
    const carries = fleet.features.changingLoads ? pricer.carries(owner, items, length) : fits;
    const isOnTime = !fleet.features.times || this.timeProfile.rebuild(owner);
    let price =
      length === 0 ? 0 : carries && isOnTime ? pricer.priceApartFromTime(owner, items, length, legSum) : Infinity;
    let duration = 0;
    if (fleet.features.times && length > 0 && price < Infinity) {
      const { maxDuration, durationCost } = fleet.vehicles[owner];
      if (this.isTimedByProfile) {
        duration = this.timeProfile.durations[owner];
        price += duration > maxDuration + TOLERANCE ? Infinity : durationCost * duration;
      } else {
        price += pricer.priceOfTime(owner, items, length);
        duration = pricer.timetable.duration;
      }
    }
    if (this.prices[owner] === Infinity) this.brokenCount--;
    else this.totalPrice.remove(this.prices[owner]);
    if (price === Infinity) this.brokenCount++;
    else this.totalPrice.add(price);
    this.prices[owner] = price;
    this.hasLoadProfile[owner] = 0;
    if (length === 0) this.empties.noteEmpty(owner);
    if (fleet.problem.balanceWeight > 0) this.setDuration(owner, price < Infinity ? duration : 0);
  }

  /** Keeps up with one inserted visit in constant time. The price stays out of date until the next refresh. */
  patch(owner: number, position: number): void {
    const { fleet, legs, lists, nexts, previouses } = this;
    const { nodes } = fleet;
    const items = lists.items[owner];
    const visit = items[position];
    const previous = position > 0 ? items[position - 1] : nodes.startOf(owner);
    const next = nexts[previous];
    nexts[previous] = visit;
    nexts[visit] = next;
    previouses[visit] = previous;
    previouses[next] = visit;
    const replaced = legs[previous];
    legs[previous] = fleet.legTables[owner].towards(nodes.places[previous], nodes.places[visit]);
    legs[visit] = fleet.leg(owner, visit, next);
    this.legSums[owner] += legs[previous] + legs[visit] - replaced;
    for (let dimension = 0; dimension < nodes.dimensions; dimension++) {
      this.rooms[owner * nodes.dimensions + dimension] -= nodes.deliveries[visit * nodes.dimensions + dimension];
    }
    this.hasLoadProfile[owner] = 0;
    if (!fleet.features.times) return;
    this.timeLeg(owner, previous);
    this.timeLeg(owner, visit);
    this.timeProfile.patch(owner, visit);
  }

  /** Many routes that change are never asked about before they change again, so this one is built on request. */
  needLoadProfile(owner: number): void {
    if (this.hasLoadProfile[owner] === 1) return;
    this.hasLoadProfile[owner] = 1;
    if (this.fleet.features.changingLoads) this.loadProfile.rebuild(owner);
  }

  /** The cost of imbalance if one route's duration went from `before` to `after`. */
  balanceCost(before = 0, after = 0): number {
    const { balanceWeight } = this.fleet.problem;
    if (balanceWeight === 0) return 0;
    const count = this.lists.ownerCount;
    const mean = (this.totalDuration.value + after - before) / count;
    const meanSquare = (this.totalSquaredDuration.value + after * after - before * before) / count;
    return balanceWeight * Math.sqrt(Math.max(0, meanSquare - mean * mean));
  }

  private setDuration(owner: number, duration: number): void {
    const old = this.durations[owner];
    this.totalDuration.remove(old);
    this.totalSquaredDuration.remove(old * old);
    this.totalDuration.add(duration);
    this.totalSquaredDuration.add(duration * duration);
    this.durations[owner] = duration;
  }

  /** Links the route's nodes and returns the sum of its legs. Only a new leg is looked up. */
  private link(owner: number): number {
    const { legs, nexts, previouses, sharesLegs } = this;
    const { nodes } = this.fleet;
    const items = this.lists.items[owner];
    const length = this.lists.lengths[owner];
    let node = nodes.startOf(owner);
    let sum = 0;
    for (let at = 0; at <= length; at++) {
      const next = at < length ? items[at] : nodes.endOf(owner);
      if (nexts[node] !== next || !sharesLegs) {
        nexts[node] = next;
        legs[node] = length > 0 ? this.fleet.leg(owner, node, next) : 0;
        if (this.fleet.features.times) this.timeLeg(owner, node);
      }
      previouses[next] = node;
      sum += legs[node];
      node = next;
    }
    this.legSums[owner] = sum;
    return sum;
  }

  private timeLeg(owner: number, node: number): void {
    const { fleet } = this;
    const next = this.nexts[node];
    const driving = fleet.legsAreTimes ? this.legs[node] : fleet.driving(owner, node, next);
    this.timeProfile.transits[node] = fleet.features.setups ? driving + fleet.nodes.setupBetween(node, next) : driving;
  }

  /** Returns whether the vehicle holds them all at once. */
  private sumDeliveries(owner: number): boolean {
    const { dimensions, deliveries } = this.fleet.nodes;
    const items = this.lists.items[owner];
    const length = this.lists.lengths[owner];
    let fits = true;
    for (let dimension = 0; dimension < dimensions; dimension++) {
      let room = this.fleet.capacities[owner * dimensions + dimension];
      for (let at = 0; at < length; at++) room -= deliveries[items[at] * dimensions + dimension];
      this.rooms[owner * dimensions + dimension] = room;
      if (room < 0) fits = false;
    }
    return fits;
  }
}
