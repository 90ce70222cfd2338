import type { IndexSet } from "../../model/index-set.ts";
import type { Ruin } from "../../model/inserter.ts";
import { type ListVariable, NONE } from "../../model/list-variable.ts";
import type { Ownership } from "../../model/ownership.ts";
import type { Random } from "../../model/random.ts";
import { reverse } from "../../moves/move.ts";
import type { Fleet } from "./fleet.ts";
import type { Routes } from "./routes.ts";

const TAIL_SWAP_RATE = 0.3;
const MOST_OVERLOAD = 0.2;
const SPLIT_RATE = 0.01;
const VEHICLE_CHANGE_RATE = 0.05;
const VEHICLE_REVIEW_RATE = 0.1;
const MOST_CLASSES_REVIEWED = 6;
/** A route that would lose more visits than this to suit another vehicle keeps its own. */
const MOST_EJECTED = 10;

/** The changes to whole routes that removing and inserting a few visits would never add up to. */
export class RouteSurgery {
  private readonly fleet: Fleet;
  private readonly lists: ListVariable;
  private readonly first: Int32Array;
  private readonly second: Int32Array;
  /** The first class of vehicle to try for each route after this recreate, if any is to be. */
  private reviewFrom = NONE;

  constructor(
    private readonly routes: Routes,
    private readonly ownership: Ownership,
  ) {
    this.fleet = routes.fleet;
    this.lists = routes.lists;
    this.first = new Int32Array(this.lists.elementCount);
    this.second = new Int32Array(this.lists.elementCount);
  }

  /** True when `afterRecreate` may make the plan cheaper. */
  afterRuin({ removed, owners, cuts }: Ruin, random: Random): boolean {
    const { features } = this.fleet;
    const { empties } = this.routes;
    if (features.shipments)
      for (let index = 0; index < removed.size; index++) this.removePartner(removed.members[index], removed);
    if (features.reloads) this.dropIdleReloads(random.chance(0.5));
    empties.catchUp();
    const isMixed = empties.classCount > 1;
    this.reviewFrom = isMixed && random.chance(VEHICLE_REVIEW_RATE) ? random.below(empties.classCount) : NONE;
    if (owners.size > 0) {
      const owner = owners.members[0];
      const other = owners.size > 1 ? owners.members[random.between(1, owners.size - 1)] : NONE;
      const draw = random.fraction();
      if (draw < TAIL_SWAP_RATE) {
        if (other !== NONE)
          this.swapTails(
            owner,
            cuts[owner],
            other,
            cuts[other],
            !features.times && random.chance(0.5),
            removed,
            random,
          );
      } else if (draw < TAIL_SWAP_RATE + SPLIT_RATE) {
        this.swapTails(
          owner,
          cuts[owner],
          empties.firstOf(random.below(empties.classCount)),
          0,
          false,
          removed,
          random,
        );
      } else if (isMixed && draw < TAIL_SWAP_RATE + SPLIT_RATE + VEHICLE_CHANGE_RATE) {
        const empty = random.chance(0.5) ? empties.firstOf(random.below(empties.classCount)) : NONE;
        this.changeVehicle(owner, empty === NONE ? other : empty, removed, random);
      }
    }
    return features.reloads || this.reviewFrom !== NONE;
  }

  afterRecreate(): void {
    const { touched } = this.lists;
    if (this.fleet.features.reloads) this.dropIdleReloads(true);
    for (let index = touched.size - 1; index >= 0 && this.reviewFrom !== NONE; index--)
      this.reviewVehicle(touched.members[index]);
  }

  /** Takes stops out of a route until it breaks no rule: one that settles it if there is one, or else the last. */
  mend(owner: number): void {
    const { lists, first } = this;
    const frozen = this.ownership.frozenCounts[owner];
    while (this.priceOf(owner) === Infinity) {
      const length = lists.lengths[owner];
      const items = lists.items[owner];
      let choice = NONE;
      for (let at = length - 1; at >= frozen; at--) {
        if (!this.isRemovable(items[at])) continue;
        if (choice === NONE) choice = items[at];
        let count = 0;
        for (let kept = 0; kept < length; kept++) {
          if (kept !== at && items[kept] !== this.fleet.nodes.partners[items[at]]) first[count++] = items[kept];
        }
        if (this.routes.pricer.price(owner, first, count) === Infinity) continue;
        choice = items[at];
        break;
      }
      if (choice === NONE) return;
      lists.unassign(choice);
      this.removePartner(choice);
    }
  }

  /** Not so a delivery whose pickup is frozen. */
  private isRemovable(stop: number): boolean {
    const { ownerOf, positionOf } = this.lists;
    const partner = this.fleet.nodes.partners[stop];
    return (
      partner === NONE ||
      ownerOf[partner] === NONE ||
      positionOf[partner] >= this.ownership.frozenCounts[ownerOf[partner]]
    );
  }

  private removePartner(stop: number, removed?: IndexSet): void {
    const partner = this.fleet.nodes.partners[stop];
    if (partner === NONE || !this.isRemovable(stop)) return;
    if (this.lists.ownerOf[partner] !== NONE) this.lists.unassign(partner);
    removed?.add(partner);
  }

  /** Drops the reloads that begin or end an empty trip and, if `merges`, those that the route is better without. */
  private dropIdleReloads(merges: boolean): void {
    const { lists, routes } = this;
    const { visitCount } = this.fleet.nodes;
    for (let index = 0; index < lists.touched.size; index++) {
      const owner = lists.touched.members[index];
      for (let at = lists.lengths[owner] - 1; at >= this.ownership.frozenCounts[owner]; at--) {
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

  /** 2-opt* at the ruin's cuts, where there is now slack. With `joinsHeads`, head goes to head and tail to tail. */
  private swapTails(
    owner: number,
    cut: number,
    other: number,
    otherCut: number,
    joinsHeads: boolean,
    removed: IndexSet,
    random: Random,
  ): void {
    const { lists, first, second } = this;
    if (other === NONE || other === owner || cut > lists.lengths[owner] || otherCut > lists.lengths[other]) return;
    if (
      this.fleet.features.times &&
      !(this.mayJoin(owner, cut, other, otherCut) && this.mayJoin(other, otherCut, owner, cut))
    )
      return;
    const tail = lists.lengths[owner] - cut;
    const otherTail = lists.lengths[other] - otherCut;
    lists.copy(owner, 0, cut, first);
    if (joinsHeads) {
      lists.copy(other, 0, otherCut, first, cut);
      reverse(first, cut, cut + otherCut);
      lists.copy(owner, cut, cut + tail, second);
      reverse(second, 0, tail);
      lists.copy(other, otherCut, otherCut + otherTail, second, tail);
    } else {
      lists.copy(other, otherCut, otherCut + otherTail, first, cut);
      lists.copy(other, 0, otherCut, second);
      lists.copy(owner, cut, cut + tail, second, otherCut);
    }
    const length = cut + (joinsHeads ? otherCut : otherTail);
    const otherLength = tail + (joinsHeads ? otherTail : otherCut);
    if (joinsHeads && this.ownership.frozenCounts[other] > 0) return;
    if (!this.nearlyFits(owner, first, length) || !this.nearlyFits(other, second, otherLength)) return;
    lists.setList(owner, first, length);
    lists.setList(other, second, otherLength);
    this.unload(owner, cut, removed, random);
    this.unload(other, joinsHeads ? tail : otherCut, removed, random);
  }

  /** A quick test by the windows at the joint, which is where most swaps fail. */
  private mayJoin(owner: number, cut: number, other: number, otherCut: number): boolean {
    const { opens, closes } = this.fleet.nodes;
    let opening = -Infinity;
    let closing = Infinity;
    for (let at = 0; at < cut; at++) opening = Math.max(opening, opens[this.lists.items[owner][at]]);
    for (let at = otherCut; at < this.lists.lengths[other]; at++)
      closing = Math.min(closing, closes[this.lists.items[other][at]]);
    return opening <= closing;
  }

  /** In a tight plan, two tails hardly ever weigh the same. So a little too much is allowed, and then unloaded. */
  private nearlyFits(owner: number, stops: Int32Array, length: number): boolean {
    return (
      this.mayHold(owner, stops, length) && this.routes.pricer.price(owner, stops, length, 1 + MOST_OVERLOAD) < Infinity
    );
  }

  private unload(owner: number, joint: number, removed: IndexSet, random: Random): void {
    const { lists } = this;
    const frozen = this.ownership.frozenCounts[owner];
    while (
      lists.lengths[owner] > frozen &&
      !this.routes.pricer.carries(owner, lists.items[owner], lists.lengths[owner])
    ) {
      this.eject(
        lists.items[owner][Math.max(frozen, Math.min(joint - random.below(2), lists.lengths[owner] - 1))],
        removed,
      );
    }
  }

  private eject(stop: number, removed: IndexSet): void {
    this.lists.unassign(stop);
    if (stop < this.fleet.nodes.visitCount) removed.add(stop);
    this.removePartner(stop, removed);
  }

  /** Two vehicles trade routes, and shed at random what they then cannot do. */
  private changeVehicle(owner: number, other: number, removed: IndexSet, random: Random): void {
    const { lists, first, second } = this;
    const { classes } = this.routes.empties;
    const { frozenCounts } = this.ownership;
    if (other === NONE || classes[owner] === classes[other] || frozenCounts[owner] + frozenCounts[other] > 0) return;
    const length = lists.lengths[owner];
    const otherLength = lists.lengths[other];
    lists.copy(owner, 0, length, first);
    lists.copy(other, 0, otherLength, second);
    lists.setList(owner, second, otherLength);
    lists.setList(other, first, length);
    this.shed(owner, removed, random);
    this.shed(other, removed, random);
  }

  private shed(owner: number, removed: IndexSet, random: Random): void {
    const { lists } = this;
    for (const stop of lists.listOf(owner))
      if (lists.ownerOf[stop] === owner && !this.ownership.allows(stop, owner)) this.eject(stop, removed);
    const from = random.below(lists.lengths[owner]);
    for (let left = MOST_EJECTED; left > 0 && this.priceOf(owner) === Infinity; left--) {
      this.eject(lists.items[owner][Math.min(from, lists.lengths[owner] - 1)], removed);
    }
  }

  /** Hands the route to an unused vehicle that drives it for less. */
  private reviewVehicle(owner: number): void {
    const { lists, first } = this;
    const { empties } = this.routes;
    const length = lists.lengths[owner];
    if (length === 0 || this.ownership.frozenCounts[owner] > 0) return;
    lists.copy(owner, 0, length, first);
    let cheapest = owner;
    let least = this.priceOf(owner);
    for (let tried = 0; tried < Math.min(empties.classCount, MOST_CLASSES_REVIEWED); tried++) {
      const empty = empties.firstOf((this.reviewFrom + tried) % empties.classCount);
      const price =
        empty !== NONE && this.mayHold(empty, first, length)
          ? this.routes.pricer.price(empty, first, length)
          : Infinity;
      if (price >= least) continue;
      cheapest = empty;
      least = price;
    }
    if (cheapest === owner) return;
    lists.remove(owner, 0, length);
    lists.setList(cheapest, first, length);
    empties.catchUp();
  }

  private priceOf(owner: number): number {
    return this.routes.pricer.price(owner, this.lists.items[owner], this.lists.lengths[owner]);
  }

  private mayHold(owner: number, stops: Int32Array, length: number): boolean {
    for (let at = 0; at < length && !this.ownership.isFree; at++)
      if (!this.ownership.allows(stops[at], owner)) return false;
    return true;
  }
}
