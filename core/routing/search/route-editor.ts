import type { IndexSet } from "../../engine/variables/index-set.ts";
import { type ListVariable, NONE } from "../../engine/variables/list-variable.ts";
import type { Nodes } from "./nodes.ts";
import type { Routes } from "./routes.ts";

/** Trying each stop in turn takes the square of a route's length, so a longer route simply loses its last. */
const LONGEST_SEARCHED = 64;

/** Takes stops out of routes, in ways that keep shipments whole and frozen heads as they are. */
export class RouteEditor {
  private readonly lists: ListVariable;
  private readonly nodes: Nodes;

  constructor(private readonly routes: Routes) {
    this.lists = routes.lists;
    this.nodes = routes.fleet.nodes;
  }

  priceOf(owner: number): number {
    return this.routes.pricer.price(owner, this.lists.items[owner], this.lists.lengths[owner]);
  }

  /** What these stops would cost the vehicle; `Infinity` if it may not serve them all. */
  priceFor(owner: number, stops: Int32Array, length: number, capacityFactor = 1): number {
    const { ownership, pricer } = this.routes;
    for (let at = 0; at < length && !ownership.isFree; at++) if (!ownership.allows(stops[at], owner)) return Infinity;
    return pricer.price(owner, stops, length, capacityFactor);
  }

  /** The visits that come out are added to `removed`. */
  eject(stop: number, removed?: IndexSet): void {
    this.lists.unassign(stop);
    if (stop < this.nodes.visitCount) removed?.add(stop);
    this.ejectPartner(stop, removed);
  }

  ejectPartner(stop: number, removed?: IndexSet): void {
    const partner = this.nodes.partners[stop];
    if (partner === NONE || this.isOnBoard(stop)) return;
    if (this.lists.ownerOf[partner] !== NONE) this.lists.unassign(partner);
    removed?.add(partner);
  }

  /** Ejects stops until the route breaks no rule: one that settles it if there is one, or else the last. */
  mend(owner: number): void {
    const { lists } = this;
    while (this.priceOf(owner) === Infinity) {
      const loose = lists.listOf(owner).slice(this.routes.ownership.frozenCounts[owner]);
      const choices = loose.filter((stop) => !this.isOnBoard(stop)).reverse();
      if (choices.length === 0) return;
      const isShort = lists.lengths[owner] <= LONGEST_SEARCHED;
      this.eject((isShort ? choices.find((stop) => this.isSoundWithout(owner, stop)) : undefined) ?? choices[0]);
    }
  }

  /** Drops the reloads that begin or end an empty trip and, if `merges`, those that the route is better without. */
  dropIdleReloads(merges: boolean): void {
    const { lists, routes } = this;
    const { visitCount } = this.nodes;
    for (let index = 0; index < lists.touched.size; index++) {
      const owner = lists.touched.members[index];
      for (let at = lists.lengths[owner] - 1; at >= routes.ownership.frozenCounts[owner]; at--) {
        const stop = lists.items[owner][at];
        if (stop < visitCount) continue;
        const isIdle = routes.nodeAt(owner, at - 1) >= visitCount || routes.nodeAt(owner, at + 1) >= visitCount;
        if (!isIdle && !merges) continue;
        const price = isIdle ? Infinity : this.priceOf(owner);
        lists.remove(owner, at, 1);
        if (!isIdle && this.priceOf(owner) > price) lists.insert(owner, at, stop);
      }
    }
  }

  /** A delivery whose pickup is frozen. */
  private isOnBoard(stop: number): boolean {
    const { ownerOf, positionOf } = this.lists;
    const partner = this.nodes.partners[stop];
    if (partner === NONE || ownerOf[partner] === NONE) return false;
    return positionOf[partner] < this.routes.ownership.frozenCounts[ownerOf[partner]];
  }

  private isSoundWithout(owner: number, stop: number): boolean {
    const kept = this.lists.listOf(owner).filter((each) => each !== stop && each !== this.nodes.partners[stop]);
    return this.routes.pricer.price(owner, kept, kept.length) < Infinity;
  }
}
