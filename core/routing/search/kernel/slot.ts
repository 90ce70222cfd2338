import { legBetween, transitBetween } from "./legs";
import { Node, problem } from "./problem";

export const MOST_SLOTS = 1 << 20;
/** The odd part keeps the columns out of each other's cache sets. */
const COLUMN = 4 * MOST_SLOTS + 576;
const NODES = 0;
export const XS = COLUMN;
export const YS = 2 * COLUMN;
/** Of the leg that arrives at the slot. */
export const LEGS = 3 * COLUMN;
export const TRANSITS = 4 * COLUMN;
/** The earliest departure from the slot, and the latest arrival at it that keeps the rest on time. */
export const READY = 5 * COLUMN;
export const LATEST = 6 * COLUMN;
/** Driving and service from the start until leaving the slot. It is kept only where durations are limited. */
export const BUSY = 7 * COLUMN;
export const ALL_COLUMNS = 8 * COLUMN;

/** One position of a route. Each field lies in a column of its own, so that one load reads it for four positions. */
@unmanaged
export class Slot {
  get address(): usize {
    return changetype<usize>(this);
  }

  plus(count: i32): Slot {
    return changetype<Slot>(this.address + usize(count << 2));
  }

  minus(other: Slot): i32 {
    return i32(this.address - other.address) >> 2;
  }

  get node(): Node {
    return load<Node>(this.address, NODES);
  }

  set node(node: Node) {
    store<Node>(this.address, node, NODES);
    store<i32>(this.address, node.x, XS);
    store<i32>(this.address, node.y, YS);
  }

  get leg(): i32 {
    return load<i32>(this.address, LEGS);
  }

  set leg(units: i32) {
    store<i32>(this.address, units, LEGS);
  }

  get transit(): i32 {
    return load<i32>(this.address, TRANSITS);
  }

  set transit(ticks: i32) {
    store<i32>(this.address, ticks, TRANSITS);
  }

  get ready(): i32 {
    return load<i32>(this.address, READY);
  }

  set ready(ticks: i32) {
    store<i32>(this.address, ticks, READY);
  }

  get latest(): i32 {
    return load<i32>(this.address, LATEST);
  }

  set latest(ticks: i32) {
    store<i32>(this.address, ticks, LATEST);
  }

  set busy(ticks: i32) {
    store<i32>(this.address, ticks, BUSY);
  }

  /** Measures the leg that arrives here. */
  link(from: Node, to: Node): i32 {
    const leg = legBetween(from, to);
    this.leg = leg;
    if (problem.isTimed) this.transit = transitBetween(from, to, leg);
    return leg;
  }

  copyFour(source: Slot, isTimed: bool): void {
    v128.store(this.address, v128.load(source.address, NODES), NODES);
    v128.store(this.address, v128.load(source.address, XS), XS);
    v128.store(this.address, v128.load(source.address, YS), YS);
    v128.store(this.address, v128.load(source.address, LEGS), LEGS);
    if (!isTimed) return;
    v128.store(this.address, v128.load(source.address, TRANSITS), TRANSITS);
    v128.store(this.address, v128.load(source.address, READY), READY);
    v128.store(this.address, v128.load(source.address, LATEST), LATEST);
    if (problem.limitsDurations) v128.store(this.address, v128.load(source.address, BUSY), BUSY);
  }

  /** Copies at least one slot to here, lowest first. It writes up to three more. */
  copy(source: Slot, count: i32): void {
    const isTimed = problem.isTimed;
    let at = 0;
    do {
      this.plus(at).copyFour(source.plus(at), isTimed);
      at += 4;
    } while (at < count);
  }

  /** Moves `count` slots from here on up by one. It writes up to three more. */
  shiftUp(count: i32): void {
    const isTimed = problem.isTimed;
    let at = (count - 1) & ~3;
    do {
      this.plus(at + 1).copyFour(this.plus(at), isTimed);
      at -= 4;
    } while (at >= 0);
  }

  /** How far from here on the node stands. It must be there. */
  find(node: Node): i32 {
    const wanted = i32x4.splat(changetype<i32>(node));
    let at = 0;
    let matches = 0;
    do {
      matches = i32x4.bitmask(i32x4.eq(v128.load(this.plus(at).address, NODES), wanted));
      at += 4;
    } while (matches === 0);
    return at - 4 + ctz(matches);
  }
}
