// Judges a whole route from scratch. This is the price that the model's constraint counts.

import { DELIVERY, EMPTY_ENDS, LABELS, ON_BOARD, PICKUP, RELATIONS, RELOAD, RELOADS, SHIPMENTS } from "./contract";
import { edit } from "./edit";
import { Node, problem, uses } from "./problem";
import { prefixAt } from "./profile";
import { keepsRelations } from "./relations";
import { Route } from "./route";
import { collectSegments } from "./segment";
import { Slot } from "./slot";
import { timeRoute } from "./timing";

/** A route that belongs to no vehicle, on which any vehicle's stops can be tried. */
export const probe = changetype<Route>(memory.data(offsetof<Route>(), 16));
let isOnBoard = changetype<StaticArray<bool>>(0);

export function prepareProbe(slots: Slot): void {
  probe.slots = slots;
  isOnBoard = new StaticArray<bool>(problem.stopCount);
}

export function fillProbe(route: Route, nodes: StaticArray<Node>, length: i32): Route {
  probe.vehicle = route.vehicle;
  probe.byte = route.byte;
  probe.index = route.index;
  probe.fill(nodes, length);
  return probe;
}

/** Of a route that has just been filled: its cost, or infinity if it breaks a rule. Who may serve a visit is left aside. */
export function scoreRoute(route: Route): f64 {
  const isOnTime = route.findLate() === 0;
  if (route.length === 0) return 0;
  const isSound =
    isOnTime &&
    !route.isOverfull &&
    keepsOrder(route) &&
    suitsOrder(route) &&
    (!uses(LABELS) || timeRoute(route, route.length));
  return isSound ? route.cost : Infinity;
}

/** Whether its loads and relations allow this order of its stops. Taking stops out never spoils that. */
export function suitsOrder(route: Route): bool {
  if (uses(EMPTY_ENDS | RELATIONS)) {
    edit.beginUnchanged(route, 0);
    if (!edit.unloadsInTime() || (uses(RELATIONS) && !keepsRelations())) return false;
  }
  collectSegments();
  return route.surelyHolds(i32x4.splat(0)) || !prefixAt(route, route.length).isOverloaded;
}

/** Each shipment is whole and picked up first, and each reload is at one of the vehicle's own depots. */
function keepsOrder(route: Route): bool {
  if (!uses(SHIPMENTS | RELOADS)) return true;
  let faults = 0;
  for (let at = 1; at <= route.length; at++) {
    const node = route.nodeAt(at);
    if (node.kind === PICKUP) {
      isOnBoard[node.index] = true;
      faults++;
    } else if (node.kind === DELIVERY || node.kind === ON_BOARD) faults += isOnBoard[node.partner.index] ? -1 : 1;
    else if (node.kind === RELOAD && !route.isAllowed(node)) faults++;
  }
  for (let at = 1; at <= route.length; at++) isOnBoard[route.nodeAt(at).index] = false;
  return faults === 0 && route.reloadCount < route.length;
}
