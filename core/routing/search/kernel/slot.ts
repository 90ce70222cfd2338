import { GLOBE, LABELS, LOAD_PROFILES, SCHEDULES, TIMES } from "./contract";
import { Node, problem, uses } from "./problem";
import { Segment } from "./segment";

/** The build gives `SLOT_BITS`. */
export const MOST_SLOTS = 1 << SLOT_BITS;
/** The odd part keeps the columns out of each other's cache sets. */
const COLUMN = 4 * MOST_SLOTS + 320;
/** The columns lie at fixed addresses, above the static data. Only the pages that are written take memory. */
const NODES = 1 << 20;
export const XS = NODES + COLUMN;
export const YS = NODES + 2 * COLUMN;
export const ZS = NODES + 3 * COLUMN;
const PREFIXES = NODES + 4 * COLUMN;
const SUFFIXES = NODES + 5 * COLUMN;
// From here on they hold 64-bit numbers.
export const DISTANCES = NODES + 6 * COLUMN;
export const DRIVES = NODES + 8 * COLUMN;
export const READY = NODES + 10 * COLUMN;
export const LATEST = NODES + 12 * COLUMN;
export const DUE = NODES + 14 * COLUMN;
export const COLUMNS_END = NODES + 16 * COLUMN;

/** One position of a route. Each field lies in a column of its own, so that the scan reads it for four positions at once. */
@unmanaged
export class Slot {
  /** Its offset in a column of 32-bit values, and in one of 64-bit values. */
  get narrow(): usize {
    return changetype<usize>(this);
  }

  get wide(): usize {
    return changetype<usize>(this) << 1;
  }

  plus(count: i32): Slot {
    return changetype<Slot>(this.narrow + usize(count << 2));
  }

  minus(other: Slot): i32 {
    return i32(this.narrow - other.narrow) >> 2;
  }

  get node(): Node {
    return load<Node>(this.narrow, NODES);
  }

  set node(node: Node) {
    store<Node>(this.narrow, node, NODES);
    store<i32>(this.narrow, node.scanX, XS);
    store<i32>(this.narrow, node.scanY, YS);
    if (problem.metric === GLOBE) store<i32>(this.narrow, node.scanZ, ZS);
  }

  /** Of the leg that arrives here. */
  get distance(): f64 {
    return load<f64>(this.wide, DISTANCES);
  }

  set distance(distance: f64) {
    store<f64>(this.wide, distance, DISTANCES);
  }

  get drive(): f64 {
    return load<f64>(this.wide, DRIVES);
  }

  set drive(duration: f64) {
    store<f64>(this.wide, duration, DRIVES);
  }

  /** The earliest departure from here, without breaks. */
  get ready(): f64 {
    return load<f64>(this.wide, READY);
  }

  set ready(time: f64) {
    store<f64>(this.wide, time, READY);
  }

  /** The latest start of service here that keeps the rest within its hard windows, without breaks. */
  get latest(): f64 {
    return load<f64>(this.wide, LATEST);
  }

  set latest(time: f64) {
    store<f64>(this.wide, time, LATEST);
  }

  /** A start of service after this adds lateness, here or further on. It is worked out anew after each change. */
  set due(time: f64) {
    store<f64>(this.wide, time, DUE);
  }

  /** The route up to leaving here, and from the start of service here on. */
  get prefix(): Segment {
    return load<Segment>(this.narrow, PREFIXES);
  }

  set prefix(segment: Segment) {
    store<Segment>(this.narrow, segment, PREFIXES);
  }

  get suffix(): Segment {
    return load<Segment>(this.narrow, SUFFIXES);
  }

  set suffix(segment: Segment) {
    store<Segment>(this.narrow, segment, SUFFIXES);
  }

  /** Copies at least one slot to here, lowest first. It writes up to three more. */
  copy(source: Slot, count: i32): void {
    copyFours(this.narrow, source.narrow, (count + 3) >> 2, 16);
  }

  /** Moves `count` slots from here on up by one. It writes up to three more. */
  shiftUp(count: i32): void {
    const last = this.plus((count - 1) & ~3).narrow;
    copyFours(last + 4, last, (count + 3) >> 2, -16);
  }

  /** How far from here on the node stands, among `count` slots; -1 if it is not there. */
  find(node: Node, count: i32): i32 {
    const wanted = i32x4.splat(changetype<i32>(node));
    for (let at = 0; at < count; at += 4) {
      const matches = i32x4.bitmask(i32x4.eq(v128.load(this.plus(at).narrow, NODES), wanted));
      if (matches !== 0) return at + ctz(matches) < count ? at + ctz(matches) : -1;
    }
    return -1;
  }
}

function copyFours(to: usize, from: usize, fours: i32, stride: i32): void {
  const isTimed = uses(TIMES);
  const hasSchedules = uses(SCHEDULES);
  const hasSegments = uses(LABELS | LOAD_PROFILES);
  const metric = problem.metric;
  do {
    v128.store(to, v128.load(from, NODES), NODES);
    v128.store(to, v128.load(from, XS), XS);
    if (metric <= GLOBE) v128.store(to, v128.load(from, YS), YS);
    if (metric === GLOBE) v128.store(to, v128.load(from, ZS), ZS);
    const wideTo = to << 1;
    const wideFrom = from << 1;
    // Both halves are read before either is written, as they may overlap.
    let high = v128.load(wideFrom, DISTANCES + 16);
    v128.store(wideTo, v128.load(wideFrom, DISTANCES), DISTANCES);
    v128.store(wideTo, high, DISTANCES + 16);
    if (isTimed) {
      high = v128.load(wideFrom, DRIVES + 16);
      v128.store(wideTo, v128.load(wideFrom, DRIVES), DRIVES);
      v128.store(wideTo, high, DRIVES + 16);
    }
    if (hasSchedules) {
      high = v128.load(wideFrom, READY + 16);
      v128.store(wideTo, v128.load(wideFrom, READY), READY);
      v128.store(wideTo, high, READY + 16);
      high = v128.load(wideFrom, LATEST + 16);
      v128.store(wideTo, v128.load(wideFrom, LATEST), LATEST);
      v128.store(wideTo, high, LATEST + 16);
    }
    if (hasSegments) {
      v128.store(to, v128.load(from, PREFIXES), PREFIXES);
      v128.store(to, v128.load(from, SUFFIXES), SUFFIXES);
    }
    to += stride;
    from += stride;
  } while (--fours > 0);
}
