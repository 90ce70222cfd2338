import { chance } from "../../../engine/kernel/random";
import { charges } from "./charges";
import { edit } from "./edit";
import { MOST_REFUSALS } from "./parameters";
import { Node, problem } from "./problem";
import { Route } from "./route";
import { timing } from "./timing";

/** Tells the host of a place, counting positions from 0, and returns the cost below which it wants to hear of more. */
declare function offerPlace(cost: f64, route: i32, position: i32, companion: i32, companionPosition: i32): f64;

/** The cheapest place found so far for the visit at hand. */
@unmanaged
class Offers {
  /** A place is of interest only if it costs less than this. */
  bound: f64;
  /** Of the best place. */
  timeCost: f64;
  duration: f64;
  end: f64;
  waits: f64;
  route: Route;
  position: i32;
  /** A shipment's delivery or a reload that goes in with it, at a position counted once the visit is in. */
  companion: Node;
  companionPosition: i32;
  /** How much of an unused vehicle's fixed cost counts, and the share of places that are passed over. */
  fixedShare: f32;
  blinkRate: f32;
  /** The host wants each good place, at its exact cost. */
  goToHost: bool;

  begin(bound: f64): void {
    this.bound = bound;
    this.route = changetype<Route>(0);
  }

  /**
   * Where the scan's bounds are loose, they would let the timeline price most places. So it stops after the first few,
   * unless the visit has to go in at any cost.
   */
  isWeary(share: i32): bool {
    const count = timing.timelineCount / share;
    return (
      count >= problem.patience &&
      (!!this.route || (this.bound < Infinity && count >= problem.patience + MOST_REFUSALS))
    );
  }

  blinks(): bool {
    return chance(this.blinkRate);
  }

  /** What is let off an exact price in this route. */
  discountIn(route: Route): f64 {
    return route.length === 0 ? (1 - this.fixedShare) * route.vehicle.fixedCost : 0;
  }

  /** Prices the best place again. Its loads are known to fit. */
  repriceBest(visit: Node): f64 {
    const companion = this.companion;
    const comesFirst = !!companion && this.companionPosition <= this.position;
    const end = companion && !comesFirst ? this.companionPosition - 1 : this.position;
    edit.begin(this.route, this.position - 1);
    if (comesFirst) edit.add(companion);
    edit.add(visit);
    edit.keep(this.position, end);
    if (companion && !comesFirst) edit.add(companion);
    return edit.price(end, Infinity, false);
  }

  /** Offers the edit that was last priced. */
  offer(cost: f64, route: Route, position: i32, companion: Node, companionPosition: i32): void {
    if (charges.guideStep && cost < this.bound) cost += charges.tollAt(route, position, companion, companionPosition);
    if (!(cost < this.bound)) return;
    this.bound = this.goToHost
      ? offerPlace(cost, route.index, position - 1, companion ? companion.index : -1, companionPosition - 1)
      : cost;
    this.timeCost = timing.cost;
    this.duration = timing.duration;
    this.end = timing.end;
    this.waits = timing.waits;
    this.route = route;
    this.position = position;
    this.companion = companion;
    this.companionPosition = companionPosition;
  }
}

export const offers = changetype<Offers>(memory.data(offsetof<Offers>(), 16));
