import { NO_ROAD } from "../../engine/variables/distance-table.ts";
import { NONE } from "../../engine/variables/list-variable.ts";
import type { Shortlist } from "../../engine/variables/shortlist.ts";
import type { Routes } from "./routes.ts";
import { TOLERANCE } from "./windows.ts";

/** Offers the places for a pickup and its delivery in one route. */
export class ShipmentScan {
  /** The detour for the delivery alone at each position, and the least of those from there on. */
  private readonly detours: Float64Array;
  private readonly leastDetours: Float64Array;
  /** The offer at hand. */
  private visit = NONE;
  private base = 0;

  constructor(private readonly routes: Routes) {
    this.detours = new Float64Array(routes.lists.elementCount + 2);
    this.leastDetours = new Float64Array(routes.lists.elementCount + 2);
  }

  /** `visit` is either end; the other goes with it as its companion. */
  offer(visit: number, owner: number, first: number, base: number, shortlist: Shortlist): void {
    const { routes, detours, leastDetours } = this;
    const { fleet, lists } = routes;
    const { partners, isDelivery } = fleet.nodes;
    const pickup = isDelivery[visit] === 1 ? partners[visit] : visit;
    const length = lists.lengths[owner];
    this.visit = visit;
    this.base = base;
    routes.needLoadProfile(owner);
    leastDetours[length + 1] = Infinity;
    for (let position = length; position >= first; position--) {
      detours[position] = this.detour(owner, position, partners[pickup], partners[pickup], 0);
      leastDetours[position] = Math.min(detours[position], leastDetours[position + 1]);
    }
    for (let position = first; position <= length; position++) this.offerFrom(owner, position, pickup, shortlist);
  }

  /** Estimates for a delivery whose pickup is frozen in this route. */
  offerDelivery(delivery: number, owner: number, first: number, shortlist: Shortlist): void {
    const { fleet, timeProfile } = this.routes;
    for (let position = first; position <= this.routes.lists.lengths[owner]; position++) {
      const detour = this.detour(owner, position, delivery, delivery, 0);
      const isInTime = !fleet.features.times || timeProfile.isInTime(this.routes.nodeAt(owner, position - 1), delivery);
      if (isInTime) shortlist.offer(fleet.legRates[owner] * detour, owner, position);
    }
  }

  /** With the pickup at `position`, walks down the route, pushing the times on and trying the delivery at each leg. */
  private offerFrom(owner: number, position: number, pickup: number, shortlist: Shortlist): void {
    const { fleet, lists, loadProfile, timeProfile } = this.routes;
    const { nodes, features } = fleet;
    const delivery = nodes.partners[pickup];
    const rate = fleet.legRates[owner];
    const before = this.routes.nodeAt(owner, position - 1);
    if (!loadProfile.hasRoomFor(owner, before, pickup)) return;
    let time = features.times ? this.leave(owner, before, pickup, timeProfile.ready[before]) : 0;
    if (time === Infinity) return;
    const together = this.detour(owner, position, pickup, delivery, fleet.leg(owner, pickup, delivery));
    const alone = this.detour(owner, position, pickup, pickup, 0);
    for (let at = position, previous = pickup; ; at++) {
      const next = this.routes.nodeAt(owner, at);
      const detour = at === position ? together : alone + this.detours[at];
      if (this.base + rate * detour < shortlist.bound && detour < NO_ROAD / 2) {
        const reached = features.times
          ? this.leave(owner, previous, delivery, time) + fleet.transit(owner, delivery, next)
          : 0;
        if (!features.times || (reached < Infinity && reached <= timeProfile.latestStarts[next] + TOLERANCE)) {
          this.propose(owner, position, at + 1, pickup, detour, shortlist);
        }
      }
      if (at === lists.lengths[owner] || !loadProfile.hasRoomFor(owner, next, pickup)) return;
      if (this.base + rate * (alone + this.leastDetours[at + 1]) >= shortlist.bound) return;
      if (features.times) time = this.leave(owner, previous, next, time);
      if (
        features.times &&
        !(time - nodes.services[next] <= timeProfile.latestStarts[next] + TOLERANCE && time < Infinity)
      )
        return;
      previous = next;
    }
  }

  private propose(
    owner: number,
    pickupAt: number,
    deliveryAt: number,
    pickup: number,
    detour: number,
    shortlist: Shortlist,
  ): void {
    const { fleet } = this.routes;
    const delivery = fleet.nodes.partners[pickup];
    const cost = this.base + fleet.legRates[owner] * detour;
    if (this.visit === pickup) shortlist.offer(cost, owner, pickupAt, delivery, deliveryAt);
    else shortlist.offer(cost, owner, deliveryAt - 1, pickup, pickupAt);
  }

  /** When the vehicle leaves `to`, having left `from` at `time`. */
  private leave(owner: number, from: number, to: number, time: number): number {
    const { fleet } = this.routes;
    return fleet.nodes.firstStart(to, time + fleet.transit(owner, from, to)) + fleet.nodes.services[to];
  }

  /** For entering at `head` and leaving at `tail`, with `between` from one to the other. */
  private detour(owner: number, position: number, head: number, tail: number, between: number): number {
    const { fleet, legs } = this.routes;
    const previous = this.routes.nodeAt(owner, position - 1);
    return (
      fleet.leg(owner, previous, head) +
      between +
      fleet.leg(owner, tail, this.routes.nodeAt(owner, position)) -
      legs[previous]
    );
  }
}
