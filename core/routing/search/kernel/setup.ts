// The calls by which the host describes the problem, in the order in which they stand here.

import { balance } from "./balance";
import { listBreakRuns } from "./breaks";
import { GLOBE, NEVER, TIMELINE, TOLERANCE } from "./contract";
import { draft, MOST_LOOSE, outside } from "./draft";
import { edit } from "./edit";
import { itinerary } from "./itinerary";
import { Node, problem, Stock } from "./problem";
import { prepareReshaping } from "./reshape";
import { Route } from "./route";
import { prepareScans } from "./scan";
import { prepareSegments } from "./segment";
import { COLUMNS_END } from "./slot";
import { terms } from "./terms";
import { Travel } from "./travel";
import { prepareVehicles, Vehicle, vehicles } from "./vehicle";

const CACHE_LINE = 64;
/** Where legs are not rounded, the scan cuts them to steps this fine. */
const FINEST_STEPS: f64 = f64(u64(1) << 40);

/** Lists of whole numbers pass through here, both ways. */
export let exchange = changetype<StaticArray<i32>>(0);

/** Returns the address of the exchange, or 0 if the problem is too large. */
export function create(
  features: i32,
  metric: i32,
  visitCount: i32,
  stopCount: i32,
  routeCount: i32,
  kindCount: i32,
  neighbourCount: i32,
  loadPairs: i32,
): usize {
  // This keeps the heap clear of the slots' columns.
  heap.alloc(COLUMNS_END);
  problem.features = features;
  problem.metric = metric;
  problem.visitCount = visitCount;
  problem.stopCount = stopCount;
  problem.neighbourCount = neighbourCount;
  problem.loadPairs = loadPairs;
  if (!draft.prepare(routeCount)) return 0;
  problem.nodes = new StaticArray<Node>(stopCount);
  problem.routes = new StaticArray<Route>(routeCount);
  exchange = new StaticArray<i32>(stopCount + 256);
  prepareVehicles(kindCount);
  prepareReshaping();
  prepareScans();
  prepareSegments();
  edit.prepare();
  if (features & TIMELINE) itinerary.prepare();
  terms.prepare(MOST_LOOSE);
  return changetype<usize>(exchange);
}

/** Zeroed memory for the host to fill. */
export function allocate(bytes: usize): usize {
  return (heap.alloc(bytes + CACHE_LINE - 16) + CACHE_LINE - 1) & ~(CACHE_LINE - 1);
}

export function setRates(latenessRate: f64, wage: f64, balanceWeight: f64, rewardsWork: bool): void {
  problem.latenessRate = latenessRate;
  problem.wage = wage;
  balance.weight = balanceWeight;
  balance.rewardsWork = rewardsWork;
}

/** Takes the lottery's tickets from the exchange, and returns the address of the ranks. */
export function setOrders(orderCount: i32, ticketCount: i32): usize {
  problem.orderTickets = new StaticArray<u8>(ticketCount);
  for (let at = 0; at < ticketCount; at++) problem.orderTickets[at] = u8(exchange[at]);
  problem.ranks = new StaticArray<u16>(orderCount * problem.visitCount);
  return changetype<usize>(problem.ranks);
}

export function addTable(index: i32, table: usize, remainders: usize, placeCount: i32): Travel {
  const travel = changetype<Travel>(allocate(offsetof<Travel>()));
  travel.index = index;
  travel.table = table;
  travel.remainders = remainders;
  travel.rowBytes = 16 * placeCount;
  return travel;
}

export function addLines(factor: f64, stepsPerUnit: f64, bias: f64, pace: f64): Travel {
  const travel = changetype<Travel>(allocate(offsetof<Travel>()));
  const steps = stepsPerUnit > 0 ? stepsPerUnit : FINEST_STEPS;
  travel.factor = factor;
  travel.stepsPerUnit = stepsPerUnit;
  travel.bias = bias;
  travel.pace = pace;
  travel.scanScale = f32(factor * steps);
  travel.scanBias = f32(bias);
  travel.scanStep = f32(1 / steps);
  return travel;
}

/** A node with no rule yet. Its `index` is -1 unless it is a stop. Coordinates are measured from the middle of the map. */
export function addNode(index: i32, kind: i32, place: i32, x: f64, y: f64, z: f64, service: f64): Node {
  const node = changetype<Node>(allocate(offsetof<Node>()));
  node.index = index;
  node.kind = kind;
  node.route = outside;
  node.place = place;
  node.x = x;
  node.y = y;
  node.z = z;
  node.scanX = problem.metric <= GLOBE ? reinterpret<i32>(f32(x)) : 16 * place;
  node.scanY = reinterpret<i32>(f32(y));
  node.scanZ = reinterpret<i32>(f32(z));
  node.service = service;
  node.open = node.release = -NEVER;
  node.close = node.due = node.maxRide = NEVER;
  node.exact = node;
  node.windows = changetype<usize>(node) + offsetof<Node>("open");
  node.windowCount = 1;
  if (index >= 0) problem.nodes[index] = node;
  return node;
}

/** Where there are several windows, `windows` is the address of their starts and ends. */
export function setWindows(node: Node, open: f64, close: f64, windows: usize, count: i32): void {
  node.open = open;
  node.close = close;
  if (count <= 1) return;
  node.windows = windows;
  node.windowCount = count;
}

export function setEligible(node: Node, eligible: usize): void {
  node.eligible = eligible;
}

/** Takes its demand and its bulk from the exchange. */
export function describeVisit(
  node: Node,
  loads: usize,
  weight: f64,
  prize: f64,
  setup: f64,
  release: f64,
  due: f64,
  latenessRate: f64,
  collects: bool,
): void {
  node.collects = collects;
  node.demand = v128.load(changetype<usize>(exchange));
  node.bulk = v128.load(changetype<usize>(exchange), 16);
  node.loads = loads;
  node.weight = weight;
  node.prize = prize;
  node.setup = setup;
  node.release = release;
  node.due = due;
  node.latenessRate = latenessRate;
}

export function setPartner(node: Node, partner: Node): void {
  node.partner = partner;
}

/** Takes its capacity and its sure capacity from the exchange. */
export function addVehicle(
  kind: i32,
  travel: Travel,
  start: Node,
  end: Node,
  limits: usize,
  pace: f64,
  sharePerLoad: f32,
  frozenCount: i32,
): Vehicle {
  const vehicle = changetype<Vehicle>(allocate(offsetof<Vehicle>()));
  vehicle.capacity = v128.load(changetype<usize>(exchange));
  vehicle.sureCapacity = v128.load(changetype<usize>(exchange), 16);
  vehicle.sharePerLoad = sharePerLoad;
  vehicle.travel = travel;
  vehicle.start = start;
  vehicle.end = end;
  vehicle.limits = limits;
  vehicle.pace = pace;
  vehicle.frozenCount = frozenCount;
  vehicles[kind] = vehicle;
  return vehicle;
}

export function setCosts(
  vehicle: Vehicle,
  fixedCost: f64,
  distanceRate: f64,
  drivingRate: f64,
  wage: f64,
  surcharge: f64,
  timeValue: f64,
  workRate: f64,
  regularTime: f64,
  overtimeRate: f64,
): void {
  vehicle.fixedCost = fixedCost;
  vehicle.distanceRate = distanceRate;
  vehicle.drivingRate = drivingRate;
  vehicle.wage = wage;
  vehicle.surcharge = surcharge;
  vehicle.timeValue = timeValue;
  vehicle.workRate = workRate;
  vehicle.regularTime = regularTime;
  vehicle.overtimeRate = overtimeRate;
}

/** Takes the addresses of its breaks, which are nodes, from the exchange. Its costs must be set. */
export function setShift(
  vehicle: Vehicle,
  departure: f64,
  hasLeft: bool,
  maxDuration: f64,
  maxDistance: f64,
  maxDriving: f64,
  breakCount: i32,
): void {
  const breaks = new StaticArray<Node>(breakCount);
  vehicle.restOpen = vehicle.restClose = 2 * NEVER;
  for (let at = 0; at < breakCount; at++) {
    const pause = changetype<Node>(exchange[at]);
    breaks[at] = pause;
    if (pause.lapses) vehicle.hasLapses = true;
    else vehicle.breakTime += pause.service;
    // The schedule may count on a break that can lapse, as long as a route that avoids its window gains no time by it.
    const done = max(departure, pause.open) + pause.service;
    if (pause.lapses && done > min(pause.close, vehicle.end.close)) continue;
    if (pause.close === NEVER || pause.service <= vehicle.restDuration) continue;
    vehicle.restOpen = pause.open;
    vehicle.restClose = pause.close + TOLERANCE;
    vehicle.restDuration = pause.service;
  }
  vehicle.breaks = breaks;
  vehicle.breakCount = breakCount;
  vehicle.hasLeft = hasLeft;
  vehicle.maxDriving = maxDriving + TOLERANCE;
  vehicle.breaksAhead = listBreakRuns(breaks, false);
  vehicle.breaksBehind = listBreakRuns(breaks, true);
  vehicle.firstDeparture = departure;
  // Where duration is nothing to it, leaving later cannot help.
  vehicle.lastDeparture = hasLeft || vehicle.timeValue === 0 ? departure : NEVER;
  vehicle.maxDuration = maxDuration + TOLERANCE;
  vehicle.maxDistance = maxDistance + TOLERANCE;
  vehicle.maxBusy = min(maxDuration, vehicle.end.close - departure) - vehicle.breakTime + TOLERANCE;
  vehicle.sharePerTime = vehicle.maxBusy > 2 * TOLERANCE ? 1 / vehicle.maxBusy : 0;
}

/** Takes the first and the end of each depot's stock from the exchange. */
export function setReloads(vehicle: Vehicle, maxReloads: i32, endsEmpty: bool, depotCount: i32): void {
  vehicle.endsEmpty = endsEmpty;
  vehicle.maxReloads = maxReloads;
  vehicle.stocks = new StaticArray<Stock>(depotCount);
  for (let at = 0; at < depotCount; at++) {
    const stock = changetype<Stock>(heap.alloc(offsetof<Stock>()));
    stock.first = exchange[2 * at];
    stock.end = exchange[2 * at + 1];
    vehicle.stocks[at] = stock;
  }
}

export function addRoute(index: i32, vehicle: Vehicle): void {
  const route = changetype<Route>(allocate(offsetof<Route>()));
  route.index = index;
  route.vehicle = vehicle;
  route.byte = index >> 3;
  if (vehicle.lastOfKind) vehicle.lastOfKind.nextOfKind = route;
  else vehicle.firstOfKind = route;
  vehicle.lastOfKind = route;
  problem.routes[index] = route;
  draft.renew(route, 0);
  route.fill(problem.nodes, 0);
  draft.settle();
}
