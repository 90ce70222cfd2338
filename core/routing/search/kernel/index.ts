import { MOST_SPARES, NEVER } from "../../../engine/kernel/contract";
import { draft, outside } from "./draft";
import { Node, problem } from "./problem";
import { setSpareCount, spares } from "./recreate";
import { Route } from "./route";
import { OPEN } from "./ruin";
import { prepareTailSwaps } from "./tail-swap";

export { walk } from "./walk";

/** Lists of indices pass through here, both ways. */
let exchange = changetype<StaticArray<i32>>(0);
let visits = changetype<StaticArray<Node>>(0);

/** Returns the address of the exchange, or 0 if the problem is too large. */
export function create(visitCount: i32, routeCount: i32, neighbourCount: i32, isTimed: bool): usize {
  problem.visitCount = visitCount;
  problem.neighbourCount = neighbourCount;
  problem.isTimed = isTimed;
  problem.nodes = new StaticArray<Node>(visitCount + 2 * routeCount);
  problem.routes = new StaticArray<Route>(routeCount);
  exchange = new StaticArray<i32>(max(visitCount, 64));
  visits = new StaticArray<Node>(visitCount);
  problem.focus = new StaticArray<Node>(visitCount);
  prepareTailSwaps();
  return draft.prepare(routeCount) ? changetype<usize>(exchange) : 0;
}

export function useLines(scale: f32, bias: f32, step: f32): void {
  problem.scale = scale;
  problem.bias = bias;
  problem.step = step;
}

/** Returns the address of the cells, row by row. */
export function useTable(placeCount: i32): usize {
  problem.rowBytes = 16 * placeCount;
  problem.table = heap.alloc(problem.rowBytes * placeCount);
  return problem.table;
}

/** Takes the lottery's tickets from the exchange, and returns the address of the ranks. */
export function useOrders(orderCount: i32, ticketCount: i32): usize {
  problem.orderTickets = new StaticArray<u8>(ticketCount);
  for (let at = 0; at < ticketCount; at++) problem.orderTickets[at] = u8(exchange[at]);
  problem.ranks = new StaticArray<u16>(orderCount * problem.visitCount);
  return changetype<usize>(problem.ranks);
}

export function addNode(index: i32, place: i32, x: f32, y: f32, open: i32, close: i32, service: i32): void {
  const node = changetype<Node>(heap.alloc(offsetof<Node>()));
  node.index = index;
  node.route = outside;
  node.x = problem.table !== 0 ? 16 * place : reinterpret<i32>(x);
  node.y = problem.table !== 0 ? i32(problem.rowBytes) * place : reinterpret<i32>(y);
  node.open = open;
  node.close = close;
  node.service = service;
  problem.nodes[index] = node;
}

/** Takes its demand from the exchange. */
export function describeVisit(index: i32, needs: u32, prize: f32, openingCost: f32): void {
  const visit = problem.nodes[index];
  visit.demand = v128.load(changetype<usize>(exchange));
  visit.needs = needs | OPEN;
  visit.prize = prize;
  visit.openingCost = openingCost;
  if (prize < f32.POSITIVE_INFINITY) problem.hasPrizes = true;
}

/** Takes its capacity from the exchange. */
export function addRoute(index: i32, lacks: u32, rate: f32, fixedCost: f32, maxDuration: i32): void {
  const route = changetype<Route>(heap.alloc(offsetof<Route>()));
  route.index = index;
  route.capacity = v128.load(changetype<usize>(exchange));
  route.sharePerLoad = exchange[0] > 0 && exchange[0] < NEVER ? f32(1) / f32(exchange[0]) : 0;
  route.lacks = lacks;
  route.rate = rate;
  route.fixedCost = fixedCost;
  route.maxDuration = maxDuration;
  route.start = problem.nodes[problem.visitCount + 2 * index];
  route.end = problem.nodes[problem.visitCount + 2 * index + 1];
  problem.routes[index] = route;
  if (maxDuration < NEVER && problem.isTimed) problem.limitsDurations = true;
  if (fixedCost > 0) problem.hasFixedCosts = true;
}

/** Takes the visits from the exchange. */
export function writeRoute(index: i32, length: i32, isLocked: bool): void {
  const route = problem.routes[index];
  for (let at = 1; at <= route.length; at++) {
    const visit = route.slots.plus(at).node;
    if (visit.route === route) visit.route = outside;
  }
  for (let at = 0; at < length; at++) {
    visits[at] = problem.nodes[exchange[at]];
    visits[at].route = route;
  }
  route.lacks = (route.lacks & ~OPEN) | (isLocked ? OPEN : 0);
  draft.renew(route, length);
  route.fill(visits, length);
  route.retime(1, length + 1);
  draft.keep();
}

/** Puts the visits in the exchange, and returns how many they are. */
export function readRoute(index: i32): i32 {
  const route = problem.routes[index];
  for (let at = 0; at < route.length; at++) exchange[at] = route.slots.plus(at + 1).node.index;
  return route.length;
}

/** A route that has changed since it was last named here, or -1. */
export function nextChanged(): i32 {
  if (draft.changedCount === 0) return -1;
  const route = draft.changed[--draft.changedCount];
  route.isChanged = false;
  return route.index;
}

/** Takes the visits from the exchange. None means all. */
export function focusOn(count: i32): void {
  problem.focusCount = count;
  for (let at = 0; at < count; at++) problem.focus[at] = problem.nodes[exchange[at]];
}

/** Takes the unused vehicles' indices from the exchange. */
export function offerSpares(count: i32): void {
  setSpareCount(min(count, MOST_SPARES));
  for (let at = 0; at < min(count, MOST_SPARES); at++) spares[at] = problem.routes[exchange[at]];
}
