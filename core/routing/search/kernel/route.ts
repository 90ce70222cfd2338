import { Node, problem } from "./problem";
import { Slot } from "./slot";

/** What a step may change about a route, apart from the slots themselves. */
@unmanaged
export class Extent {
  room: v128;
  /** The start stands at position 0, the visits at 1 to `length`, and then the end. */
  slots: Slot;
  length: i32;

  copy(other: Extent): void {
    this.room = other.room;
    this.slots = other.slots;
    this.length = other.length;
  }
}

/** One vehicle's route. Every edit returns what it adds to the cost. */
@unmanaged
export class Route extends Extent {
  /** The bits of `Node.needs` that it does not meet. */
  lacks: u32;
  capacity: v128;
  /** The last search for a place that has listed it. */
  listedIn: u64;
  /** What a unit of leg costs. */
  rate: f32;
  fixedCost: f32;
  /** 1 over the first capacity; 0 where it has no limit. */
  sharePerLoad: f32;
  maxDuration: i32;
  start: Node;
  end: Node;
  index: i32;
  /** Where the ruin took visits out. */
  cut: i32;
  lastCut: i32;
  isTouched: bool;
  isChanged: bool;

  get isOverloaded(): bool {
    return i32x4.bitmask(this.room) !== 0;
  }

  mayTake(visit: Node): i32 {
    return i32((i32x4.bitmask(i32x4.sub(this.room, visit.demand)) | (this.lacks & visit.needs)) === 0);
  }

  /**
   * What the walk is paid for the room in this route. It grows with the square, so that room gathers in a few routes,
   * which can then empty or shrink. Without it a hot search spreads the room out, and freezes with a trip too many.
   */
  get roomBonus(): f64 {
    const share = f64(i32x4.extract_lane(this.room, 0)) * this.sharePerLoad;
    return problem.packing * share * share;
  }

  insert(position: i32, visit: Node): f64 {
    const slot = this.slots.plus(position);
    const next = slot.plus(1);
    const following = slot.node;
    const oldLeg = slot.leg;
    slot.shiftUp(this.length + 2 - position);
    slot.node = visit;
    const detour = slot.link(slot.plus(-1).node, visit) + next.link(visit, following) - oldLeg;
    this.room = i32x4.sub(this.room, visit.demand);
    return f64(this.rate) * detour + (this.length++ === 0 ? this.fixedCost : 0);
  }

  remove(position: i32, count: i32): f64 {
    const slot = this.slots.plus(position);
    const next = slot.plus(count);
    const following = next.node;
    let room = this.room;
    let saved: i64 = next.leg;
    for (let at = slot; at !== next; at = at.plus(1)) {
      room = i32x4.add(room, at.node.demand);
      saved += at.leg;
    }
    this.room = room;
    this.length -= count;
    slot.copy(next, this.length + 2 - position);
    if (this.length === 0)
      return this.fill(changetype<StaticArray<Node>>(0), 0) - f64(this.rate) * f64(saved) - this.fixedCost;
    saved -= slot.link(slot.plus(-1).node, following);
    return -f64(this.rate) * f64(saved);
  }

  /** Writes the route anew, and returns its whole cost. An unused vehicle drives nowhere. */
  fill(visits: StaticArray<Node>, length: i32): f64 {
    let slot = this.slots;
    let previous = this.start;
    let room = this.capacity;
    let legs: i64 = 0;
    slot.node = previous;
    for (let at = 0; at <= length; at++) {
      const node = at < length ? visits[at] : this.end;
      slot = slot.plus(1);
      slot.node = node;
      legs += slot.link(previous, node);
      room = i32x4.sub(room, node.demand);
      previous = node;
    }
    this.room = room;
    this.length = length;
    if (length > 0) return f64(this.rate) * f64(legs) + this.fixedCost;
    slot.leg = 0;
    slot.transit = 0;
    return 0;
  }

  cost(): f64 {
    let legs: i64 = 0;
    for (let at = 1; at <= this.length + 1; at++) legs += this.slots.plus(at).leg;
    return f64(this.rate) * f64(legs) + (this.length > 0 ? this.fixedCost : 0);
  }

  /**
   * Mends the times after the legs that arrive at positions `first` to `last` have changed. A wait soon absorbs a
   * delay, so most of the route is left alone. False when a rule is broken.
   */
  retime(first: i32, last: i32): bool {
    if (!problem.isTimed) return true;
    const slots = this.slots;
    const end = this.length + 1;
    let isOnTime = true;
    slots.ready = this.start.open;
    let time = slots.plus(first - 1).ready;
    for (let at = first; at <= end; at++) {
      const slot = slots.plus(at);
      const node = slot.node;
      time += slot.transit;
      if (time > node.close) {
        isOnTime = false;
        time = node.close;
      }
      time = max(time, node.open) + node.service;
      if (at >= last && time === slot.ready && at < end) break;
      slot.ready = time;
    }
    slots.plus(end).latest = this.end.close;
    time = slots.plus(last).latest;
    for (let at = last - 1; at >= 0; at--) {
      const slot = slots.plus(at);
      const node = slot.node;
      time = min(time - slot.plus(1).transit - node.service, node.close);
      if (at < first && time === slot.latest && at > 0) break;
      slot.latest = time;
    }
    return (!problem.limitsDurations || this.recountBusy()) && isOnTime;
  }

  /** False when the route is too long, even if it leaves as late as it may. */
  private recountBusy(): bool {
    let slot = this.slots;
    let busy = 0;
    slot.busy = 0;
    for (let at = 0; at <= this.length; at++) {
      slot = slot.plus(1);
      busy += slot.transit + slot.node.service;
      slot.busy = busy;
    }
    return max(busy, slot.ready - this.slots.latest) <= this.maxDuration;
  }
}
