import {
  FEES,
  LATENESS,
  LOAD_PROFILES,
  NEVER,
  RARE_TERMS,
  RELEASES,
  RELOAD,
  RELOADS,
  SCHEDULES,
  TIMELINE,
  TIMES,
} from "./contract";
import { earlier, later, Node, uses } from "./problem";
import { pullBack, pushForward } from "./schedule";
import { Slot } from "./slot";
import { legDuration, measure } from "./travel";
import { Vehicle } from "./vehicle";

/** All that a step may change about a route, apart from the slots themselves. */
@unmanaged
export class RouteState {
  /** The vehicle's capacity less the visits' demands, and its sure capacity less their bulk. */
  room: v128;
  sureRoom: v128;
  /** The start stands at position 0, the stops at 1 to `length`, and then the end. */
  slots: Slot;
  length: i32;
  distance: f64;
  driving: f64;
  /** Service and setups. */
  work: f64;
  /** Where labels time the route: its wage and lateness, and its duration. */
  timeCost: f64;
  duration: f64;
  /** The slots up to this position have their prefixes, and this many before the end their suffixes, if of this epoch. */
  prefixEnd: i32;
  suffixCount: i32;
  epoch: i32;
  reloadCount: i32;
  /** No stop's last window opens after the first, and none closes before the second. Removals leave them as they are. */
  lastOpen: f64;
  firstClose: f64;
  /** The legs that arrive at this position, and at this many before the end, are the outermost that `schedule` has not seen. */
  protected firstChange: i32;
  protected lastChange: i32;
  /** For the visits that it has taken from other vehicles. */
  fees: f64;
  /** Where the timeline times the route: when it ends, and how long it waits. */
  end: f64;
  waits: f64;

  copy(other: RouteState): void {
    const to = changetype<usize>(this);
    const from = changetype<usize>(other);
    v128.store(to, v128.load(from));
    v128.store(to, v128.load(from, 16), 16);
    v128.store(to, v128.load(from, 32), 32);
    v128.store(to, v128.load(from, 48), 48);
    v128.store(to, v128.load(from, 64), 64);
    v128.store(to, v128.load(from, 80), 80);
    v128.store(to, v128.load(from, 96), 96);
    v128.store(to, v128.load(from, 112), 112);
    v128.store(to, v128.load(from, 128), 128);
  }
}

/** One vehicle's route. An edit keeps the sums up to date, and notes what `schedule` has to look at. */
@unmanaged
export class Route extends RouteState {
  vehicle: Vehicle;
  /** Its byte and bit in `Node.eligible`. The bit is 0 while the route is broken, or held by another chain. */
  byte: u32;
  bit: u32;
  index: i32;
  /** The last search for a place that has listed it. */
  listedIn: u64;
  nextOfKind: Route;
  /** What the draft has counted for it so far. */
  countedCost: f64;
  countedBonus: f64;
  countedDuration: f64;
  isTouched: bool;
  isChanged: bool;

  nodeAt(position: i32): Node {
    return this.slots.plus(position).node;
  }

  /** The stop must be in the route. It has seldom moved far. */
  positionOf(stop: Node): i32 {
    const near = max(0, min(stop.position, this.length) - 16);
    const offset = this.slots.plus(near).find(stop, min(32, this.length + 1 - near));
    stop.position = offset >= 0 ? near + offset : this.slots.find(stop, this.length + 1);
    return stop.position;
  }

  get cost(): f64 {
    if (this.length === 0) return 0;
    const vehicle = this.vehicle;
    const cost = vehicle.fixedCost + vehicle.distanceRate * this.distance;
    if (!uses(TIMES)) return cost;
    const timed = cost + vehicle.drivingRate * this.driving + this.timeCost;
    return uses(RARE_TERMS) ? timed + vehicle.workRate * this.work + this.fees : timed;
  }

  /** New work up to this much may fill a wait, and so leave the duration as it is. */
  get idleTime(): f64 {
    if (uses(TIMELINE) && this.length > 0) return this.waits;
    const busy = this.driving + this.work;
    return this.duration - busy - this.vehicle.breakTimeBeside(busy);
  }

  /** It passes a limit, whatever the order of its stops. A missing road makes its distance infinite. */
  get isOverfull(): bool {
    const vehicle = this.vehicle;
    return (
      i32x4.bitmask(this.room) !== 0 ||
      this.distance > vehicle.maxDistance ||
      this.driving + this.work > vehicle.maxBusy ||
      (uses(RARE_TERMS) && this.driving > vehicle.maxDriving) ||
      this.reloadCount > vehicle.maxReloads
    );
  }

  /** By the problem's rules, whatever state the route is in. */
  isAllowed(node: Node): bool {
    return (load<u8>(node.eligible + this.byte) & (1 << (this.index & 7))) !== 0;
  }

  admits(node: Node): bool {
    return (load<u8>(node.eligible + this.byte) & this.bit) !== 0;
  }

  /** 0 or 1, without a branch. */
  mayTake(visit: Node): i32 {
    return i32(i32x4.bitmask(i32x4.sub(this.room, visit.demand)) === 0) & i32(this.admits(visit));
  }

  /** With this much more, it could carry everything at once. Otherwise the loads have to be followed along the route. */
  surelyHolds(bulk: v128): bool {
    return !uses(LOAD_PROFILES) || i32x4.bitmask(i32x4.sub(this.sureRoom, bulk)) === 0;
  }

  /** The position of the start or reload at which the trip begins that leaves `position`. */
  tripStart(position: i32): i32 {
    while (!this.nodeAt(position).endsTrip) position--;
    return position;
  }

  /** The release of the trip that leaves the depot at `position`. */
  releaseAfter(position: i32): f64 {
    let release = this.vehicle.firstDeparture;
    for (let slot = this.slots.plus(position + 1); !slot.node.endsTrip; slot = slot.plus(1))
      release = later(release, slot.node.release);
    return release;
  }

  /** A missing road, even for a moment between two edits, spoils the running sums. */
  private resum(): void {
    this.distance = this.driving = 0;
    for (let at = 1; at <= this.length + 1; at++) {
      this.distance += this.slots.plus(at).distance;
      if (uses(TIMES)) this.driving += this.slots.plus(at).drive;
    }
  }

  insert(position: i32, node: Node): void {
    const slot = this.slots.plus(position);
    const previous = slot.plus(-1).node;
    const following = slot.node;
    if (this.length > 0) this.unlink(slot, previous);
    slot.shiftUp(this.length + 2 - position);
    slot.node = node;
    this.link(slot, previous, node);
    this.link(slot.plus(1), node, following);
    this.count(node);
    node.position = position;
    this.length++;
    this.noteChange(position, position + 1);
  }

  remove(position: i32, count: i32): void {
    if (count === this.length) {
      this.fill(changetype<StaticArray<Node>>(0), 0);
      return;
    }
    const slot = this.slots.plus(position);
    const next = slot.plus(count);
    const following = next.node;
    for (let at = slot; at !== next; at = at.plus(1)) {
      this.unlink(at, at.plus(-1).node);
      this.discount(at.node);
    }
    this.unlink(next, next.plus(-1).node);
    this.length -= count;
    slot.copy(next, this.length + 2 - position);
    this.link(slot, slot.plus(-1).node, following);
    this.noteChange(position, position);
  }

  /** Writes the route anew. An unused vehicle drives nowhere. */
  fill(nodes: StaticArray<Node>, length: i32): void {
    const vehicle = this.vehicle;
    let slot = this.slots;
    let previous = vehicle.start;
    slot.node = previous;
    this.room = vehicle.capacity;
    this.sureRoom = vehicle.sureCapacity;
    this.distance = this.driving = this.work = this.timeCost = this.duration = this.fees = 0;
    this.end = -NEVER;
    this.reloadCount = 0;
    this.lastOpen = vehicle.firstDeparture;
    this.firstClose = vehicle.end.close;
    this.length = length;
    for (let at = 0; at < length; at++) {
      const node = nodes[at];
      slot = slot.plus(1);
      slot.node = node;
      node.position = at + 1;
      this.link(slot, previous, node);
      this.count(node);
      previous = node;
    }
    slot = slot.plus(1);
    slot.node = vehicle.end;
    if (length > 0) this.link(slot, previous, vehicle.end);
    else {
      slot.distance = 0;
      slot.drive = 0;
      if (this.bit !== 0) vehicle.noteUnused(this);
    }
    this.firstChange = 1;
    this.lastChange = 0;
    this.forgetSegments();
  }

  forgetSegments(): void {
    this.prefixEnd = this.suffixCount = -1;
  }

  /** With this much driving and work, it keeps windows from `open` to `close` and its own in any order of stops. */
  isCarefree(busy: f64, open: f64, close: f64): bool {
    return (
      !uses(SCHEDULES) ||
      (!uses(RELEASES | LATENESS) && later(open, this.lastOpen) + busy <= earlier(close, this.firstClose))
    );
  }

  /** The first position that is late, or 0. */
  findLate(): i32 {
    return this.isCarefree(this.driving + this.work, -NEVER, NEVER) ? 0 : this.schedule();
  }

  /** Brings the earliest and latest times up to date. Returns the first position that is late, or 0. */
  schedule(): i32 {
    return this.firstChange === i32.MAX_VALUE ? 0 : this.reschedule();
  }

  private reschedule(): i32 {
    const end = this.length + 1;
    const isWhole = uses(RELEASES);
    const first = isWhole ? 1 : min(this.firstChange, end);
    const last = isWhole ? end : max(first, end - this.lastChange);
    const late = pushForward(this, first, last);
    if (late > 0) {
      // Some times are overwritten and others not, so the next pass must not stop early.
      this.lastChange = 0;
      return late;
    }
    pullBack(this, first, last);
    this.firstChange = this.lastChange = i32.MAX_VALUE;
    return 0;
  }

  private noteChange(first: i32, last: i32): void {
    const untouched = this.length + 1 - last;
    if (isNaN(this.distance)) this.resum();
    this.firstChange = min(this.firstChange, first);
    this.lastChange = min(this.lastChange, untouched);
    // A stop's release holds up its whole trip, from the leg that leaves the depot on.
    this.prefixEnd = min(this.prefixEnd, uses(RELEASES) ? this.tripStart(first - 1) : first - 1);
    this.suffixCount = min(this.suffixCount, untouched);
  }

  /** Measures the leg that arrives at the slot. */
  private link(slot: Slot, from: Node, to: Node): void {
    const distance = measure(this.vehicle.travel, from, to);
    slot.distance = distance;
    this.distance += distance;
    if (!uses(TIMES)) return;
    const drive = legDuration * this.vehicle.pace;
    slot.drive = drive;
    this.driving += drive;
    this.work += to.setupAfter(from) + to.service;
  }

  private unlink(slot: Slot, from: Node): void {
    this.distance -= slot.distance;
    if (!uses(TIMES)) return;
    this.driving -= slot.drive;
    this.work -= slot.node.setupAfter(from) + slot.node.service;
  }

  private count(node: Node): void {
    this.room = i32x4.sub(this.room, node.demand);
    if (uses(LOAD_PROFILES)) this.sureRoom = i32x4.sub(this.sureRoom, node.bulk);
    if (uses(RELOADS | FEES)) this.countRare(node, 1);
    if (!uses(SCHEDULES)) return;
    this.lastOpen = later(this.lastOpen, node.lastOpen);
    this.firstClose = earlier(this.firstClose, node.close);
  }

  private discount(node: Node): void {
    this.room = i32x4.add(this.room, node.demand);
    if (uses(LOAD_PROFILES)) this.sureRoom = i32x4.add(this.sureRoom, node.bulk);
    if (uses(RELOADS | FEES)) this.countRare(node, -1);
  }

  private countRare(node: Node, sign: i32): void {
    if (node.kind === RELOAD) this.reloadCount += sign;
    else if (uses(FEES)) this.fees += sign * node.feeIn(this);
  }
}
