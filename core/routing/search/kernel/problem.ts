import { RELOAD, SETUPS, SEVERAL_WINDOWS, TOLERANCE } from "./contract";
import { Membership } from "./relations";
import { Route } from "./route";

/** A visit, a reload, or a vehicle's start or end. What a plain problem reads fills the first cache line. */
@unmanaged
export class Node {
  /** Its delivery, in the four scarcest kinds of load, as whole numbers that are rounded down. */
  demand: v128;
  route: Route;
  /** The address of a bit for each route that may hold it. */
  eligible: usize;
  /** The bits of the 32-bit coordinates that the scan reads. Without coordinates, `scanX` is the offset in a table's row. */
  scanX: i32;
  scanY: i32;
  /** NaN at an open end. */
  x: f64;
  y: f64;
  index: i32;
  kind: i32;
  neighbours: StaticArray<Node>;
  /** No unused vehicle serves it for less, apart from its fixed cost. */
  openingCost: f32;
  /** Where in its route it was last seen. */
  position: i32;

  /** What leaving it out costs in hard and in soft score. The pickup holds both for its whole shipment. */
  weight: f64;
  prize: f64;
  /** The start of its first window, and the end of its last unless lateness has a price. */
  open: f64;
  close: f64;
  service: f64;
  setup: f64;
  place: i32;
  /** The address of the start and end of each window. */
  windows: usize;
  windowCount: i32;
  partner: Node;

  /** All that it brings on board, rounded up. */
  bulk: v128;
  release: f64;
  due: f64;
  latenessRate: f64;
  z: f64;
  scanZ: i32;
  /** The address of its delivery, pickup and change in shipments, for each pair of kinds of load. Of a break: its limits. */
  loads: usize;
  /** How often it has been tried in vain while it was left out. */
  absences: i32;
  /** Whether any vehicle can serve it alone, once that is known. */
  prospect: i32;
  isListedAbsent: bool;
  /** It loads something that stays on board to the end of its trip. */
  collects: bool;
  /** Of a break: a route that lies outside its windows need not take it. */
  lapses: bool;
  hasSetupInWindow: bool;
  /** The same stop as the timeline sees it. Where that is another node, this one's windows and times are only bounds. */
  exact: Node;

  memberships: Membership;
  /** One of these is to be served. It is among them. */
  alternatives: StaticArray<Node>;
  /** Any route but the one with this index pays the fee. */
  home: i32;
  /** The address of a service and a setup for each type of vehicle, or 0. */
  timesByType: usize;
  fee: f64;
  /** At both ends of a shipment. */
  maxRide: f64;
  /** Each time unit by which service starts outside these two costs the rate. */
  promiseFrom: f64;
  promiseTo: f64;
  promiseRate: f64;

  get endsTrip(): bool {
    return this.kind >= RELOAD;
  }

  get lastOpen(): f64 {
    return uses(SEVERAL_WINDOWS) ? this.openOf(this.windowCount - 1) : this.open;
  }

  openOf(window: i32): f64 {
    return load<f64>(this.windows + (window << 4));
  }

  closeOf(window: i32): f64 {
    return load<f64>(this.windows + (window << 4), 8);
  }

  /** When service starts if it could at `time`, which is not past the last window. */
  firstStart(time: f64): f64 {
    if (!uses(SEVERAL_WINDOWS)) return later(time, this.open);
    let window = 0;
    while (window + 1 < this.windowCount && time > this.closeOf(window) + TOLERANCE) window++;
    return later(time, this.openOf(window));
  }

  /** The latest start of service up to `time`. */
  lastStart(time: f64): f64 {
    if (!uses(SEVERAL_WINDOWS)) return earlier(time, this.close);
    let window = this.windowCount - 1;
    while (window > 0 && time < this.openOf(window) - TOLERANCE) window--;
    return earlier(time, this.closeOf(window));
  }

  feeIn(route: Route): f64 {
    return route.index === this.home ? 0 : this.fee;
  }

  setupAfter(previous: Node): f64 {
    return uses(SETUPS) && previous.place !== this.place ? this.setup : 0;
  }
}

/** The reloads at one depot, which are the nodes from `first` to `end - 1`. */
@unmanaged
export class Stock {
  first: i32;
  end: i32;
}

@unmanaged
class Problem {
  features: i32;
  metric: i32;
  visitCount: i32;
  /** Visits and reloads. */
  stopCount: i32;
  neighbourCount: i32;
  /** Loads are worked out for two kinds at a time. */
  loadPairs: i32;
  /** How many places the timeline prices for a visit once one will do. */
  patience: i32;
  /** The lowest price of lateness, and the lowest wage. */
  latenessRate: f64;
  wage: f64;
  nodes: StaticArray<Node>;
  routes: StaticArray<Route>;
  /** Each insertion order's rank for each visit, and a lottery among the orders. */
  ranks: StaticArray<u16>;
  orderTickets: StaticArray<u8>;
}

export const problem = changetype<Problem>(memory.data(offsetof<Problem>(), 16));

/** Whether the problem has any of these features. */
export function uses(features: i32): bool {
  return (problem.features & features) !== 0;
}

/** WebAssembly's own `max` and `min` branch on NaN, and take several times as long. */
export function later(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function earlier(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}
