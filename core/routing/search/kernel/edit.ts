import { balance } from "./balance";
import { EMPTY_ENDS, FINISH, LABELS, NEVER, RARE_TERMS, RELATIONS, RELEASES, TIMES, TOLERANCE } from "./contract";
import { finish } from "./finish";
import { loadHead, loadsFit } from "./loads";
import { earlier, later, Node, problem, uses } from "./problem";
import { prefixAt, suffixAt } from "./profile";
import { keepsRelations } from "./relations";
import { Route } from "./route";
import { clock } from "./schedule";
import { collectSegments, scratchBesides } from "./segment";
import { timeEdit, timing } from "./timing";
import { legDuration, measure } from "./travel";

/** A route with other stops between two of its positions, priced exactly without being changed. */
@unmanaged
class Edit {
  route: Route;
  /** The positions that stay, on either side. */
  from: i32;
  to: i32;
  count: i32;
  /** It was refused for its loads. */
  isOverloaded: bool;
  /** Prices are to assume that breaks and releases can be fitted in. */
  skipsLabels: bool;
  pricedCount: f64;
  private nodes: StaticArray<Node>;
  /** Of the leg to each node, and then of the one to position `to`. */
  private drives: StaticArray<f64>;
  private last: Node;
  /** The new legs and stops, less the old ones once the edit is closed. */
  private distance: f64;
  private driving: f64;
  private work: f64;
  /** As those of a route, for the new stops. */
  private lastOpen: f64;
  private firstClose: f64;

  prepare(): void {
    this.nodes = new StaticArray<Node>(problem.stopCount + 1);
    this.drives = new StaticArray<f64>(problem.stopCount + 2);
  }

  begin(route: Route, from: i32): void {
    const slot = route.slots.plus(from);
    this.route = route;
    this.from = from;
    this.count = 0;
    this.last = slot.node;
    this.lastOpen = -NEVER;
    this.firstClose = NEVER;
    this.distance = this.driving = this.work = 0;
  }

  add(node: Node): void {
    const distance = measure(this.route.vehicle.travel, this.last, node);
    this.serve(node, distance, legDuration * this.route.vehicle.pace);
  }

  /** Adds the route's own stops from `first` to `end - 1`. */
  keep(first: i32, end: i32): void {
    if (first < end) this.add(this.route.nodeAt(first));
    for (let at = first + 1; at < end; at++) {
      const slot = this.route.slots.plus(at);
      this.serve(slot.node, slot.distance, slot.drive);
    }
  }

  /**
   * What the edit adds to the cost if the route goes on at position `to`. It is infinite if a rule is broken, and may be
   * if it is above `bound`. With `checksLoads` false, the caller knows that the loads fit. It leaves `timing` set.
   */
  price(to: i32, bound: f64, checksLoads: bool): f64 {
    const route = this.route;
    const vehicle = route.vehicle;
    this.isOverloaded = false;
    this.pricedCount++;
    this.close(to);
    if (!(route.distance + this.distance <= vehicle.maxDistance)) return Infinity;
    let cost = vehicle.distanceRate * this.distance + vehicle.drivingRate * this.driving;
    if (route.length === 0) cost += vehicle.fixedCost;
    if (uses(RARE_TERMS)) {
      if (route.driving + this.driving > vehicle.maxDriving) return Infinity;
      cost += vehicle.workRate * this.work + this.addedFees();
    }
    const busy = route.driving + route.work + this.driving + this.work;
    if (busy > vehicle.maxBusy) return Infinity;
    const leastWage = vehicle.wage * (busy + vehicle.breakTimeBeside(busy));
    const mostLateness = bound - (cost + leastWage - route.timeCost) + balance.cost;
    if (mostLateness < 0) return Infinity;
    if (!route.isCarefree(busy, this.lastOpen, this.firstClose) && !this.isInTime()) return Infinity;
    collectSegments();
    if (uses(RELATIONS) && this.addsMember() && !keepsRelations()) return Infinity;
    this.isOverloaded = (checksLoads && !this.carries()) || (uses(EMPTY_ENDS) && !this.unloadsInTime());
    if (this.isOverloaded) return Infinity;
    if (!uses(LABELS) || this.skipsLabels) return cost;
    if (!timeEdit(uses(RELEASES) ? route.tripStart(this.from) : this.from, mostLateness)) return Infinity;
    if (uses(FINISH)) cost += finish.of(route, timing.end);
    return cost + timing.cost - route.timeCost + balance.of(route, timing.duration);
  }

  /** A vehicle that must end empty collects nothing on its last trip. */
  unloadsInTime(): bool {
    if (!this.route.vehicle.endsEmpty) return true;
    for (let at = this.end - 1; !this.nodeAt(at).endsTrip; at--) if (this.nodeAt(at).collects) return false;
    return true;
  }

  /** Makes it the edit that changes nothing, on the leg that leaves `from`. */
  beginUnchanged(route: Route, from: i32): void {
    this.begin(route, from);
    this.to = from + 1;
    this.drives[0] = route.slots.plus(from + 1).drive;
  }

  /** The position of the edited route's end. */
  get end(): i32 {
    return this.route.length + 2 + this.from + this.count - this.to;
  }

  /** At a position of the edited route. */
  nodeAt(position: i32): Node {
    const index = position - this.from - 1;
    if (u32(index) < u32(this.count)) return this.nodes[index];
    return this.route.nodeAt(index < 0 ? position : this.to + index - this.count);
  }

  driveTo(position: i32): f64 {
    const index = position - this.from - 1;
    if (u32(index) <= u32(this.count)) return this.drives[index];
    return this.route.slots.plus(index < 0 ? position : this.to + index - this.count).drive;
  }

  private addedFees(): f64 {
    const route = this.route;
    let fees: f64 = 0;
    for (let index = 0; index < this.count; index++) fees += this.nodes[index].feeIn(route);
    for (let at = this.from + 1; at < this.to; at++) fees -= route.nodeAt(at).feeIn(route);
    return fees;
  }

  private addsMember(): bool {
    for (let index = 0; index < this.count; index++) if (this.nodes[index].memberships) return true;
    return false;
  }

  private serve(node: Node, distance: f64, drive: f64): void {
    this.distance += distance;
    if (uses(TIMES)) {
      const setup = node.setupAfter(this.last);
      this.lastOpen = later(this.lastOpen, node.lastOpen);
      this.firstClose = earlier(this.firstClose, node.close);
      this.driving += drive;
      this.work += setup + node.service;
      this.drives[this.count] = drive;
    }
    this.nodes[this.count++] = node;
    this.last = node;
  }

  /** Adds the last leg and takes off what is replaced. */
  private close(to: i32): void {
    const route = this.route;
    const slot = route.slots.plus(to);
    const isTimed = uses(TIMES);
    this.to = to;
    this.distance += measure(route.vehicle.travel, this.last, slot.node);
    if (isTimed) {
      const drive = legDuration * route.vehicle.pace;
      const setup = slot.node.setupAfter(this.last);
      this.drives[this.count] = drive;
      this.driving += drive;
      this.work += setup + slot.node.service;
    }
    for (let at = this.from + 1; at <= to; at++) {
      const old = route.slots.plus(at);
      this.distance -= old.distance;
      if (!isTimed) continue;
      this.driving -= old.drive;
      this.work -= old.node.setupAfter(old.plus(-1).node) + old.node.service;
    }
  }

  /** Whether it keeps the hard windows. That is the last word unless labels time the route. */
  private isInTime(): bool {
    const route = this.route;
    route.schedule();
    let previous = route.nodeAt(this.from);
    clock.start(route.slots.plus(this.from).ready, route.vehicle);
    for (let index = 0; index < this.count; index++) {
      const node = this.nodes[index];
      if (!clock.serve(node, this.drives[index], node.setupAfter(previous), route.vehicle)) return false;
      previous = node;
    }
    const next = route.slots.plus(this.to);
    return clock.time + this.drives[this.count] + next.node.setupAfter(previous) <= next.latest + TOLERANCE;
  }

  /** Later trips are as they were, since an edit holds both ends of a shipment or neither. */
  private carries(): bool {
    const route = this.route;
    let head = prefixAt(route, this.from);
    for (let index = 0; index < this.count; index++) {
      const next = scratchBesides(head);
      loadHead(head, next, route.vehicle, this.nodes[index]);
      head = next;
    }
    return loadsFit(head, suffixAt(route, this.to), route.vehicle);
  }
}

export const edit = changetype<Edit>(memory.data(offsetof<Edit>(), 16));
