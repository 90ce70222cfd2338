import { type InsertionOrder, RANDOM_ORDER_WEIGHT } from "../../engine/model/inserter.ts";
import { remembering } from "../../input/remembering.ts";
import type { ReloadDepot, RoutingProblem, TimeWindow, Vehicle, Visit } from "../problem/problem.ts";
import { describeTimeline, patienceFor, quickestFactor } from "./describe-rules.ts";
import { describeProfile, positionsOf } from "./describe-travel.ts";
import { caresForDuration, hasOwnTerms, hasPricedWindow } from "./features.ts";
import type { Fleet } from "./fleet.ts";
import { DELIVERY, NEVER, ON_BOARD, PICKUP, RELOAD, TERMINAL, TOLERANCE, VISIT } from "./kernel/contract.ts";
import { type Address, type RoutingWasm, store } from "./kernel-calls.ts";
import type { LoadLanes } from "./load-lanes.ts";
import { balanceSlope, paddingSurcharge } from "./padding.ts";
import { depotKey } from "./solution.ts";

/** The share by which time is overrated, so that of two timings that cost the same the shorter wins. */
const HAIR = 1e-7;
/** A shift that starts longer than this before the first window closes is taken for "any time". */
const LONGEST_LEAD = 1e6;

/** Tells the kernel one problem. */
export class Description {
  private readonly problem: RoutingProblem;
  private readonly positionOf: (place: number) => [number, number, number];
  /** The moment from which the kernel counts, so that its scan keeps enough digits of times such as epoch seconds. */
  private readonly origin: number;
  private readonly latenessRate: number;
  private readonly loadPairs: number;
  /** The address of a bit for each of these vehicles, or for all. */
  private readonly bitsOf = remembering((owners: readonly number[] | undefined): Address => {
    const bits = new Uint8Array(1 + (this.problem.vehicles.length >> 3)).fill(owners ? 0 : 255);
    for (const owner of owners ?? []) bits[owner >> 3] |= 1 << (owner & 7);
    return store(this.wasm, bits);
  });

  constructor(
    private readonly wasm: RoutingWasm,
    private readonly fleet: Fleet,
    private readonly lanes: LoadLanes,
    private readonly metric: number,
  ) {
    const { problem } = fleet;
    const { visits, vehicles } = problem;
    this.problem = problem;
    this.positionOf = positionsOf(problem, metric);
    const firstClose = Math.min(
      leastOf(visits, ({ windows }) => windows[0]?.end),
      leastOf(vehicles, ({ shift }) => shift.end),
    );
    const firstShift = leastOf(vehicles, ({ shift }) => shift.start);
    const lastOpen = -leastOf(visits, ({ windows }) => -(windows[0]?.start ?? -Infinity));
    this.origin = Math.max(firstShift, Math.min(firstClose, lastOpen) - LONGEST_LEAD);
    const rate = leastOf(visits.filter(hasPricedWindow), ({ latenessCost }) => latenessCost);
    this.latenessRate = rate < Infinity ? rate : 0;
    this.loadPairs = Math.ceil(vehicles[0].capacity.length / 2);
  }

  describeStops(): void {
    const { calls } = this.wasm;
    const { visits, vehicles } = this.problem;
    const { reloads, servers, carriers, stated } = this.fleet;
    const loads = store(this.wasm, this.exactLoads());
    const nodes = visits.map((visit, index) => {
      const carrier = carriers.get(index);
      const own = loads + 48 * this.loadPairs * index;
      const node = this.addVisit(index, index, visit, own);
      calls.setEligible(node, this.bitsOf(carrier === undefined ? servers[index] : [carrier]));
      if (hasOwnTerms(visit, stated)) this.setExact(node, this.addVisit(-1, index, stated.visits[index], own), visit);
      const fee = visit.shipment?.role === "delivery" ? 0 : stated.changeCosts?.vehicle;
      if (visit.earlier && fee) calls.setHome(node, visit.earlier.vehicle, fee);
      return node;
    });
    visits.forEach(({ shipment }, index) => {
      if (shipment) calls.setPartner(nodes[index], nodes[shipment.partner]);
    });
    const usersOf = remembering((key: string) =>
      [...vehicles.keys()].filter((owner) => vehicles[owner].reloadDepots.some((depot) => depotKey(depot) === key)),
    );
    reloads.forEach((depot, index) => {
      const node = this.addNode(visits.length + index, RELOAD, depot.place, depot.service);
      calls.setEligible(node, this.bitsOf(usersOf(depotKey(depot))));
    });
  }

  /** With `timesEveryRoute`, each vehicle leaves as late as it can, whether or not that saves anything. */
  describeFleet(timesEveryRoute: boolean): void {
    const { problem, wasm } = this;
    const travelOf = remembering((profile: number) => describeProfile(wasm, problem, profile, this.metric));
    const kinds: Address[] = [];
    let rewardsWork = false;
    problem.vehicles.forEach((vehicle, owner) => {
      const kind = this.fleet.kinds[owner];
      if (kinds[kind] === undefined) {
        const { fixedCost, distanceCost, drivingCost, durationCost: wage, workCost, overtime, breaks } = vehicle;
        const surcharge = paddingSurcharge(problem, vehicle);
        const cares = timesEveryRoute || caresForDuration(vehicle, problem) || breaks.some(({ lapses }) => lapses);
        const timeValue = cares ? wage + HAIR * (wage || this.latenessRate || 1) : 0;
        kinds[kind] = this.addVehicle(kind, vehicle, travelOf(vehicle.profile));
        wasm.calls.setCosts(
          kinds[kind],
          fixedCost,
          distanceCost,
          drivingCost,
          wage,
          surcharge,
          timeValue,
          workCost,
          overtime?.after ?? NEVER,
          overtime?.cost ?? 0,
        );
        this.setShift(kinds[kind], vehicle);
        this.setReloads(kinds[kind], vehicle);
        describeTimeline(wasm, problem, kinds[kind], vehicle, this.origin);
        rewardsWork ||= wage + surcharge < balanceSlope(problem);
      }
      wasm.calls.addRoute(owner, kinds[kind]);
    });
    const wage = leastOf(problem.vehicles, ({ durationCost }) => durationCost);
    wasm.calls.setRates(this.latenessRate, wage, problem.balanceWeight, rewardsWork);
    const dawn = this.time(leastOf(problem.vehicles, ({ shift }) => shift.start));
    wasm.calls.setTimeline(patienceFor(problem), problem.finishWeight ?? 0, dawn);
  }

  describeOrders(orders: readonly InsertionOrder[]): void {
    const { wasm } = this;
    const count = this.problem.visits.length;
    // The order after the last ranks all visits alike, and so is the random one.
    const tickets = [...orders.map(({ weight }) => weight), RANDOM_ORDER_WEIGHT].flatMap((weight, order) =>
      new Array<number>(weight).fill(order),
    );
    wasm.exchange.set(tickets);
    const address = wasm.calls.setOrders(orders.length + 1, tickets.length);
    const ranks = new Uint16Array(wasm.buffer, address, orders.length * count);
    // Ranks have 16 bits.
    const shrink = Math.min(1, 2 ** 16 / count);
    orders.forEach(({ keys }, order) => {
      const rankOf = new Map<number, number>();
      keys.toSorted().forEach((key, rank) => void rankOf.set(key, rank));
      for (let visit = 0; visit < count; visit++)
        ranks[order * count + visit] = shrink * (rankOf.get(keys[visit]) ?? 0);
    });
  }

  /** `index` is -1 for the node that only the timeline sees. */
  private addVisit(index: number, stop: number, visit: Visit, loads: Address): Address {
    const { weights, carriers } = this.fleet;
    const { shipment, windows, latenessCost } = visit;
    const kind = !shipment ? VISIT : shipment.role === "pickup" ? PICKUP : carriers.has(stop) ? ON_BOARD : DELIVERY;
    const node = this.addNode(index, kind, visit.place, visit.service);
    const last = windows.at(-1);
    this.setWindows(node, last && latenessCost !== undefined ? windows.with(-1, { ...last, end: Infinity }) : windows);
    const ends = kind === PICKUP && shipment ? [stop, shipment.partner] : kind === VISIT ? [stop] : [];
    this.lanes.writeVisit(stop, this.wasm.exchange);
    this.wasm.calls.describeVisit(
      node,
      loads,
      kind === ON_BOARD ? Infinity : ends.reduce((sum, end) => sum + weights[end], 0),
      ends.reduce((sum, end) => sum + (this.problem.visits[end].prize ?? 0), 0),
      visit.setup,
      this.time(visit.release),
      this.time(last && hasPricedWindow(visit) ? last.end : Infinity),
      latenessCost ?? 0,
      visit.pickup.some((amount) => amount > 0),
    );
    return node;
  }

  private setExact(node: Address, exact: Address, { shipment, timesByType, hasSetupInWindow, earlier }: Visit): void {
    const { wasm } = this;
    const { time: rate = 0, tolerance = 0 } = this.problem.changeCosts ?? {};
    const times =
      timesByType && store(wasm, Float64Array.from(timesByType.flatMap(({ service, setup }) => [service, setup])));
    wasm.calls.setExact(
      node,
      exact,
      Math.min(NEVER, shipment?.maxRideTime ?? NEVER),
      times ?? 0,
      hasSetupInWindow ?? false,
    );
    if (earlier)
      wasm.calls.setPromise(exact, this.time(earlier.start - tolerance), this.time(earlier.start + tolerance), rate);
  }

  private addVehicle(kind: number, vehicle: Vehicle, travel: Address): Address {
    const { wasm } = this;
    const [start, end] = [vehicle.start, vehicle.end].map((place) => this.addNode(-1, TERMINAL, place, 0));
    this.setWindows(end, [{ start: -Infinity, end: vehicle.shift.end }]);
    const stored = this.storeLimits(vehicle.capacity);
    const sharePerLoad = this.lanes.writeVehicle(vehicle, wasm.exchange);
    return wasm.calls.addVehicle(
      kind,
      travel,
      start,
      end,
      stored,
      quickestFactor(vehicle) / vehicle.speedFactor,
      sharePerLoad,
      vehicle.frozenStops,
    );
  }

  private storeLimits(loads: readonly number[]): Address {
    const limitOf = (_: unknown, kind: number): number => (loads[kind] ?? 0) * (1 + 1e-15) + TOLERANCE;
    return store(this.wasm, Float64Array.from({ length: 2 * this.loadPairs }, limitOf));
  }

  private setShift(address: Address, vehicle: Vehicle): void {
    const { shift, maxDuration, maxDistance, maxDriving, breaks, frozenStops, leavesAtShiftStart = false } = vehicle;
    const nodes = breaks.map(({ duration, windows, lapses = false, maxLoad }) => {
      const node = this.addNode(-1, TERMINAL, undefined, duration);
      this.setWindows(node, windows);
      this.wasm.calls.setBreak(node, lapses, maxLoad ? this.storeLimits(maxLoad) : 0);
      return node;
    });
    this.wasm.exchange.set(nodes);
    this.wasm.calls.setShift(
      address,
      this.time(shift.start),
      frozenStops > 0 || leavesAtShiftStart,
      Math.min(maxDuration, NEVER),
      this.problem.profiles[vehicle.profile].cost ? NEVER : Math.min(maxDistance, NEVER),
      Math.min(maxDriving, NEVER),
      nodes.length,
    );
  }

  private setReloads(address: Address, { reloadDepots, maxReloads, endsEmpty = false }: Vehicle): void {
    const stocks = [
      ...new Set(reloadDepots.flatMap((depot: ReloadDepot) => this.fleet.stocks.get(depotKey(depot)) ?? [])),
    ];
    this.wasm.exchange.set(stocks.flatMap(({ first, end }) => [first, end]));
    this.wasm.calls.setReloads(address, Math.min(maxReloads, 2 ** 30), endsEmpty, stocks.length);
  }

  private addNode(index: number, kind: number, place: number | undefined, service: number): Address {
    const known = place ?? this.problem.placeCount;
    const [x, y, z] = this.positionOf(known);
    return this.wasm.calls.addNode(index, kind, known, x, y, z, service);
  }

  private setWindows(node: Address, windows: readonly TimeWindow[]): void {
    if (windows.length === 0) return;
    const bounds = windows.flatMap(({ start, end }) => [this.time(start), this.time(end)]);
    const several = windows.length > 1 ? store(this.wasm, Float64Array.from(bounds)) : 0;
    this.wasm.calls.setWindows(node, bounds[0], bounds[bounds.length - 1], several, windows.length);
  }

  /** In the layout of `Node.loads`. */
  private exactLoads(): Float64Array {
    const { visits } = this.problem;
    const loads = new Float64Array(this.lanes.areDecisive ? 0 : 6 * this.loadPairs * visits.length);
    for (let visit = 0; visit < visits.length && loads.length > 0; visit++) {
      const { delivery, pickup, shipment } = visits[visit];
      for (let kind = 0; kind < delivery.length; kind++) {
        const at = 6 * (visit * this.loadPairs + (kind >> 1)) + (kind & 1);
        loads[at] = delivery[kind];
        loads[at + 2] = pickup[kind];
        if (shipment) loads[at + 4] = shipment.role === "pickup" ? shipment.amount[kind] : -shipment.amount[kind];
      }
    }
    return loads;
  }

  private time(moment: number): number {
    return Math.max(-NEVER, Math.min(NEVER, moment - this.origin));
  }
}

function leastOf<Item>(items: readonly Item[], numberOf: (item: Item) => number | undefined): number {
  return items.reduce((least, item) => Math.min(least, numberOf(item) ?? Infinity), Infinity);
}
