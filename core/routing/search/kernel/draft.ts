import { balance } from "./balance";
import { charges } from "./charges";
import { BALANCE, DELIVERY, FINISH, FIXED_COSTS, LABELS, LATENESS, LOAD_PROFILES, RELOAD } from "./contract";
import { finish } from "./finish";
import { earlier, Node, problem, uses } from "./problem";
import { completeProfile } from "./profile";
import { Route, RouteState } from "./route";
import { findDues } from "./schedule";
import { prepareProbe } from "./score";
import { MOST_SLOTS, Slot } from "./slot";

/** The most visits or shipments that one step puts back. */
export const MOST_LOOSE = 64;
/** Each may bring a second stop. Beyond those come a route's start and end, and what a copy by fours writes past them. */
const HEADROOM = 2 * MOST_LOOSE + 6;
const MOST_TOUCHED = 3 * MOST_LOOSE;
const SPARE_SLOTS = 4096;

/** Holds every stop that is in no route. It admits nothing, so that no search lists it. */
export const outside = changetype<Route>(memory.data(offsetof<Route>(), 16));

/**
 * The step at hand. It changes only copies of routes, made at the top of a stack of slots, so that dropping it is as
 * cheap as keeping it. When the stack is full, the routes move to a second one.
 */
@unmanaged
class Draft {
  /** What the step has lost so far in hard and in soft score, counting the loose visits as served. */
  hardLoss: f64;
  loss: f64;
  /** The part of `loss` that only steers the search, and is in no score. */
  steering: f64;
  /** The bonus for a route that is all room, for each unit of its capacity. */
  packing: f64;
  /** And so much more for each unit of its fixed cost, up to the second. */
  fixedPacking: f64;
  mostFixedCost: f64;
  /** The bonus for a route that is in use. */
  routeBonus: f64;
  looseCount: i32;
  touchedCount: i32;
  changedCount: i32;
  /** The visits to insert. A shipment is listed by its pickup. */
  loose: StaticArray<Node>;
  touched: StaticArray<Route>;
  /** The routes that kept steps have changed since the host last asked. */
  changed: StaticArray<Route>;
  private movedCount: i32;
  private originals: StaticArray<RouteState>;
  private moved: StaticArray<Node>;
  private origins: StaticArray<Route>;
  private top: Slot;
  private keptTop: Slot;
  private stack: Slot;
  private otherStack: Slot;
  private keptLimit: i32;

  /** False when the problem is too large. */
  prepare(routeCount: i32): bool {
    // No plan has more reloads than visits, beyond those that are frozen.
    const stops = min(problem.stopCount, 2 * problem.visitCount + routeCount);
    this.loose = new StaticArray<Node>(MOST_LOOSE);
    this.touched = new StaticArray<Route>(MOST_TOUCHED);
    this.changed = new StaticArray<Route>(routeCount);
    this.originals = new StaticArray<RouteState>(MOST_TOUCHED);
    for (let at = 0; at < MOST_TOUCHED; at++)
      this.originals[at] = changetype<RouteState>(heap.alloc(offsetof<RouteState>()));
    this.moved = new StaticArray<Node>(2 * stops + 8 * HEADROOM);
    this.origins = new StaticArray<Route>(this.moved.length);
    // While the host loads a plan, a stop may stand in two routes.
    this.keptLimit = 3 * (stops + routeCount) + SPARE_SLOTS;
    // One step may give a route new slots three times: for the ruin, a reshaping and a change of vehicle.
    const stackSize = this.keptLimit + 3 * (stops + min(MOST_TOUCHED, routeCount) * HEADROOM);
    this.top = this.keptTop = this.stack = changetype<Slot>(16);
    this.otherStack = this.stack.plus(stackSize);
    prepareProbe(this.otherStack.plus(stackSize));
    return 2 * stackSize + problem.stopCount + 2 * HEADROOM <= MOST_SLOTS;
  }

  get hasRoom(): bool {
    return this.looseCount < MOST_LOOSE;
  }

  /** Gives the route new, blank slots for `length` stops and whatever the step may add. */
  renew(route: Route, length: i32): void {
    if (!route.isTouched) {
      route.isTouched = true;
      route.countedCost = route.cost;
      route.countedBonus = this.bonusOf(route);
      route.countedDuration = route.duration;
      this.originals[this.touchedCount].copy(route);
      this.touched[this.touchedCount++] = route;
    }
    route.slots = this.top;
    this.top = this.top.plus(length + HEADROOM);
  }

  /** To be called before a route is edited. */
  touch(route: Route): void {
    if (route.isTouched) return;
    if (uses(LABELS | LOAD_PROFILES)) completeProfile(route);
    const slots = route.slots;
    this.renew(route, route.length);
    route.slots.copy(slots, route.length + 2);
  }

  /** Counts what a touched route has come to cost. It must be timed. */
  account(route: Route): void {
    const cost = route.cost;
    const bonus = this.bonusOf(route);
    this.loss += cost - route.countedCost;
    this.steer(route.countedBonus - bonus);
    route.countedCost = cost;
    route.countedBonus = bonus;
    if (charges.guideStep) charges.account(route);
    if (uses(FINISH)) this.loss += finish.recount();
    if (!uses(BALANCE)) return;
    const before = route.countedDuration;
    this.loss += balance.shift(before, route.duration) + route.vehicle.surcharge * (route.duration - before);
    route.countedDuration = route.duration;
  }

  steer(loss: f64): void {
    this.loss += loss;
    this.steering += loss;
  }

  move(node: Node, route: Route): void {
    this.moved[this.movedCount] = node;
    this.origins[this.movedCount++] = node.route;
    node.route = route;
  }

  /** A reload goes back to its stock, and a delivery comes back with its pickup. */
  loosen(node: Node): void {
    if (node.kind !== RELOAD && node.kind !== DELIVERY) this.loose[this.looseCount++] = node;
    this.move(node, outside);
  }

  putIn(route: Route, position: i32, node: Node): void {
    this.touch(route);
    route.insert(position, node);
    this.move(node, route);
  }

  refill(route: Route, nodes: StaticArray<Node>, length: i32): void {
    this.renew(route, length);
    route.fill(nodes, length);
    for (let at = 0; at < length; at++) if (nodes[at].route !== route) this.move(nodes[at], route);
  }

  /** The step has put everything back where it was. */
  get isIdle(): bool {
    for (let at = 0; at < this.touchedCount; at++) {
      const route = this.touched[at];
      const original = this.originals[at];
      if (route.length !== original.length) return false;
      for (let position = 1; position <= route.length; position++)
        if (route.nodeAt(position) !== original.slots.plus(position).node) return false;
    }
    return true;
  }

  keep(): void {
    for (let at = 0; at < this.touchedCount; at++) {
      const route = this.touched[at];
      if (!route.isChanged) this.changed[this.changedCount++] = route;
      route.isChanged = true;
    }
    this.settle();
  }

  /** Keeps what the host has written, which it need not be told of. */
  settle(): void {
    if (this.top.minus(this.stack) > this.keptLimit) this.compact();
    this.keptTop = this.top;
    balance.keep();
    this.clear();
  }

  drop(): void {
    for (let at = 0; at < this.touchedCount; at++) this.touched[at].copy(this.originals[at]);
    for (let at = this.movedCount - 1; at >= 0; at--) this.moved[at].route = this.origins[at];
    this.top = this.keptTop;
    if (uses(BALANCE)) balance.drop();
    if (uses(FINISH)) finish.recount();
    this.clear();
  }

  /**
   * What the walk is paid for the room in a route. It grows with the square, so that room gathers in a few routes,
   * which can then empty or shrink. Without it a hot search spreads the room out, and freezes with a trip too many.
   */
  private bonusOf(route: Route): f64 {
    const vehicle = route.vehicle;
    const free = f64(i32x4.extract_lane(route.room, 0));
    const room = free * vehicle.sharePerLoad;
    // By load, not by share: or leaving a small vehicle idle would pay as well as a large one, and only large ones would drive.
    let bonus = this.packing * free * room;
    if (route.length > 0) bonus += this.routeBonus;
    if (!uses(FIXED_COSTS)) return bonus;
    const time = 1 - (route.driving + route.work) * vehicle.sharePerTime;
    const unused = vehicle.sharePerLoad > 0 ? earlier(room, time) : time;
    return bonus + this.fixedPacking * earlier(vehicle.fixedCost, this.mostFixedCost) * unused * unused;
  }

  private clear(): void {
    for (let at = 0; at < this.touchedCount; at++) {
      const route = this.touched[at];
      route.isTouched = false;
      if (route.length === 0) route.vehicle.noteUnused(route);
    }
    this.hardLoss = this.loss = this.steering = 0;
    this.looseCount = this.touchedCount = this.movedCount = 0;
  }

  private compact(): void {
    let top = this.otherStack;
    this.otherStack = this.stack;
    this.stack = top;
    for (let index = 0; index < problem.routes.length; index++) {
      const route = problem.routes[index];
      // The host is still describing the fleet.
      if (!route) break;
      top.copy(route.slots, route.length + 2);
      route.slots = top;
      if (uses(LATENESS)) findDues(route);
      top = top.plus(route.length + 2);
    }
    this.top = top;
  }
}

export const draft = changetype<Draft>(memory.data(offsetof<Draft>(), 16));
