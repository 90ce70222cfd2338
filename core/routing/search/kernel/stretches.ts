// A long route is scanned only where it passes near the visit, and where the ruin has left gaps.

import { neighboursOf } from "./neighbours";
import { LONG_ROUTE, NEAREST_ON_LONG_ROUTE } from "./parameters";
import { Node, problem } from "./problem";
import { Route } from "./route";
import { cutAt, cutCount } from "./ruin";
import { MOST_LISTED, scanStretch } from "./scan";

const MOST_MARKS = 64;
/** Stretches closer than this are scanned as one. */
const LEAST_GAP = 6;

const longRoutes = changetype<StaticArray<Route>>(memory.data(4 * MOST_LISTED));
/** Positions, in order, each with a leg on either side that is worth a look. */
const marks = changetype<StaticArray<i32>>(memory.data(4 * MOST_MARKS));
let markCount = 0;

/** Lists each long route once for each of its stretches, after the short ones. Returns the new count. */
export function listStretches(visit: Node, routes: StaticArray<Route>, count: i32): i32 {
  let listed = 0;
  let longCount = 0;
  for (let index = 0; index < count; index++) {
    if (routes[index].length < LONG_ROUTE) routes[listed++] = routes[index];
    else longRoutes[longCount++] = routes[index];
  }
  for (let index = 0; index < longCount && listed + MOST_MARKS <= MOST_LISTED; index++) {
    const route = longRoutes[index];
    markNear(visit, route);
    for (let at = 0; at < markCount; at++) {
      const first = marks[at];
      while (at + 1 < markCount && marks[at + 1] - marks[at] < LEAST_GAP) at++;
      scanStretch(listed, first, min(marks[at] + 1, route.length + 1));
      routes[listed++] = route;
    }
  }
  return listed;
}

function markNear(visit: Node, route: Route): void {
  const neighbours = neighboursOf(visit);
  markCount = 0;
  mark(route, 1);
  mark(route, route.length + 1);
  for (let index = 0; index < min(cutCount, MOST_MARKS / 2); index++)
    if (cutAt(index).route === route) mark(route, cutAt(index).position);
  for (let rank = 0, found = 0; rank < problem.neighbourCount && found < NEAREST_ON_LONG_ROUTE; rank++) {
    if (neighbours[rank].route !== route) continue;
    mark(route, route.positionOf(neighbours[rank]));
    found++;
  }
}

function mark(route: Route, position: i32): void {
  const open = max(position, route.vehicle.frozenCount + 1);
  let at = markCount++;
  for (; at > 0 && marks[at - 1] > open; at--) marks[at] = marks[at - 1];
  marks[at] = open;
}
