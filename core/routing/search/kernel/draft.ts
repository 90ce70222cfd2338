import { Node, problem } from "./problem";
import { Extent, Route } from "./route";
import { ALL_COLUMNS, MOST_SLOTS, Slot } from "./slot";

/** The most visits that one step puts back, and so the most that a route can grow. */
export const MOST_LOOSE = 48;
/** A route's start and end, and what a copy by fours writes past them. */
const MARGIN = 6;
const MOST_TOUCHED = 2 * MOST_LOOSE;
const SPARE_SLOTS = 4096;

/** Holds every visit that is in no route. It lacks everything, so that no search lists it. */
export const outside = changetype<Route>(memory.data(offsetof<Route>(), 16));

/**
 * The step at hand. It changes only copies of routes, made at the top of a stack of slots, so that dropping it is as
 * cheap as keeping it. When the stack is full, the routes move to a second one.
 */
@unmanaged
class Draft {
  /** What the step has added to the cost so far, counting the prizes of loose visits as won. */
  loss: f64;
  looseCount: i32;
  touchedCount: i32;
  movedCount: i32;
  changedCount: i32;
  loose: StaticArray<Node>;
  touched: StaticArray<Route>;
  /** The routes that kept steps have changed since the host last asked. */
  changed: StaticArray<Route>;
  private originals: StaticArray<Extent>;
  private moved: StaticArray<Node>;
  private origins: StaticArray<Route>;
  private top: Slot;
  private keptTop: Slot;
  private stack: Slot;
  private otherStack: Slot;
  private keptLimit: i32;

  /** False when the problem is too large. */
  prepare(routeCount: i32): bool {
    const visitCount = problem.visitCount;
    this.loose = new StaticArray<Node>(MOST_LOOSE);
    this.touched = new StaticArray<Route>(MOST_TOUCHED);
    this.changed = new StaticArray<Route>(routeCount);
    this.originals = new StaticArray<Extent>(MOST_TOUCHED);
    for (let at = 0; at < MOST_TOUCHED; at++) this.originals[at] = changetype<Extent>(heap.alloc(offsetof<Extent>()));
    this.moved = new StaticArray<Node>(visitCount + 2 * MOST_LOOSE);
    this.origins = new StaticArray<Route>(visitCount + 2 * MOST_LOOSE);
    // While the host loads a plan, a visit may stand in two routes.
    this.keptLimit = 3 * (visitCount + routeCount) + SPARE_SLOTS;
    const stackSize = this.keptLimit + 2 * visitCount + (MOST_TOUCHED + 2) * (MOST_LOOSE + MARGIN);
    this.stack = changetype<Slot>(heap.alloc(ALL_COLUMNS));
    this.otherStack = this.stack.plus(stackSize);
    this.top = this.stack;
    this.keptTop = this.stack;
    outside.lacks = u32.MAX_VALUE;
    return 2 * stackSize <= MOST_SLOTS;
  }

  /** Gives the route new, blank slots for `length` visits and whatever the step may add. */
  renew(route: Route, length: i32): void {
    if (!route.isTouched) {
      route.isTouched = true;
      this.originals[this.touchedCount].copy(route);
      this.touched[this.touchedCount++] = route;
    }
    route.slots = this.top;
    this.top = this.top.plus(length + MOST_LOOSE + MARGIN);
  }

  /** To be called before a route is edited. */
  touch(route: Route): void {
    if (route.isTouched) return;
    const slots = route.slots;
    this.renew(route, route.length);
    route.slots.copy(slots, route.length + 2);
  }

  private move(visit: Node, route: Route): void {
    this.moved[this.movedCount] = visit;
    this.origins[this.movedCount++] = visit.route;
    visit.route = route;
  }

  loosen(visit: Node): void {
    this.loose[this.looseCount++] = visit;
    this.move(visit, outside);
  }

  takeOut(route: Route, position: i32, count: i32): void {
    for (let at = 0; at < count; at++) this.loosen(route.slots.plus(position + at).node);
    const bonus = route.roomBonus;
    this.loss += route.remove(position, count) + bonus - route.roomBonus;
  }

  putIn(route: Route, position: i32, visit: Node): void {
    this.touch(route);
    const bonus = route.roomBonus;
    this.loss += route.insert(position, visit) + bonus - route.roomBonus;
    visit.route = route;
  }

  refill(route: Route, visits: StaticArray<Node>, length: i32): void {
    const before = route.cost() - route.roomBonus;
    this.renew(route, length);
    this.loss += route.fill(visits, length) - route.roomBonus - before;
    for (let at = 0; at < length; at++) this.move(visits[at], route);
  }

  keep(): void {
    for (let at = 0; at < this.touchedCount; at++) {
      const route = this.touched[at];
      route.isTouched = false;
      if (!route.isChanged) this.changed[this.changedCount++] = route;
      route.isChanged = true;
    }
    if (this.top.minus(this.stack) > this.keptLimit) this.compact();
    this.keptTop = this.top;
    this.clear();
  }

  drop(): void {
    for (let at = 0; at < this.touchedCount; at++) {
      const route = this.touched[at];
      route.isTouched = false;
      route.copy(this.originals[at]);
    }
    for (let at = this.movedCount - 1; at >= 0; at--) this.moved[at].route = this.origins[at];
    this.top = this.keptTop;
    this.clear();
  }

  private clear(): void {
    this.loss = 0;
    this.looseCount = 0;
    this.touchedCount = 0;
    this.movedCount = 0;
  }

  private compact(): void {
    let top = this.otherStack;
    this.otherStack = this.stack;
    this.stack = top;
    for (let index = 0; index < problem.routes.length; index++) {
      const route = problem.routes[index];
      // The host is still loading the first plan.
      if (!route.slots) break;
      top.copy(route.slots, route.length + 2);
      route.slots = top;
      top = top.plus(route.length + 2);
    }
    this.top = top;
  }
}

export const draft = changetype<Draft>(memory.data(offsetof<Draft>(), 16));
