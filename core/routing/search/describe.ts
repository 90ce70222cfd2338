import { type InsertionOrder, RANDOM_ORDER_WEIGHT } from "../../engine/model/inserter.ts";
import { remembering } from "../../input/remembering.ts";
import type { ReloadDepot, RoutingProblem, TimeWindow, Vehicle } from "../problem/problem.ts";
import { describeProfile, positionsOf } from "./describe-travel.ts";
import { caresForDuration, hasPricedWindow } from "./features.ts";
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
    const { reloads, servers, weights, carriers } = this.fleet;
    const loads = store(this.wasm, this.exactLoads());
    const nodes = visits.map((visit, index) => {
      const { shipment, windows, latenessCost } = visit;
      const carrier = carriers.get(index);
      const kind = !shipment
        ? VISIT
        : shipment.role === "pickup"
          ? PICKUP
          : carrier === undefined
            ? DELIVERY
            : ON_BOARD;
      const node = this.addNode(index, kind, visit.place, visit.service);
      const last = windows.at(-1);
      this.setWindows(
        node,
        last && latenessCost !== undefined ? windows.with(-1, { ...last, end: Infinity }) : windows,
      );
      calls.setEligible(node, this.bitsOf(carrier === undefined ? servers[index] : [carrier]));
      const ends = kind === PICKUP && shipment ? [index, shipment.partner] : kind === VISIT ? [index] : [];
      const weight = kind === ON_BOARD ? Infinity : ends.reduce((sum, end) => sum + weights[end], 0);
      const prize = ends.reduce((sum, end) => sum + (visits[end].prize ?? 0), 0);
      const due = last && hasPricedWindow(visit) ? last.end : Infinity;
      this.lanes.writeVisit(index, this.wasm.exchange);
      const own = loads + 48 * this.loadPairs * index;
      calls.describeVisit(
        node,
        own,
        weight,
        prize,
        visit.setup,
        this.time(visit.release),
        this.time(due),
        latenessCost ?? 0,
      );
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
        const { fixedCost, distanceCost, drivingCost, durationCost: wage } = vehicle;
        const surcharge = paddingSurcharge(problem, vehicle);
        const cares = timesEveryRoute || caresForDuration(vehicle, problem);
        const timeValue = cares ? wage + HAIR * (wage || this.latenessRate || 1) : 0;
        kinds[kind] = this.addVehicle(kind, vehicle, travelOf(vehicle.profile));
        wasm.calls.setCosts(kinds[kind], fixedCost, distanceCost, drivingCost, wage, surcharge, timeValue);
        this.setShift(kinds[kind], vehicle);
        this.setReloads(kinds[kind], vehicle);
        rewardsWork ||= wage + surcharge < balanceSlope(problem);
      }
      wasm.calls.addRoute(owner, kinds[kind]);
    });
    const wage = leastOf(problem.vehicles, ({ durationCost }) => durationCost);
    wasm.calls.setRates(this.latenessRate, wage, problem.balanceWeight, rewardsWork);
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

  private addVehicle(kind: number, vehicle: Vehicle, travel: Address): Address {
    const { wasm } = this;
    const [start, end] = [vehicle.start, vehicle.end].map((place) => this.addNode(-1, TERMINAL, place, 0));
    this.setWindows(end, [{ start: -Infinity, end: vehicle.shift.end }]);
    const limits = Float64Array.from(
      { length: 2 * this.loadPairs },
      (_, kind) => (vehicle.capacity[kind] ?? 0) * (1 + 1e-15) + TOLERANCE,
    );
    const stored = store(wasm, limits);
    const sharePerLoad = this.lanes.writeVehicle(vehicle, wasm.exchange);
    return wasm.calls.addVehicle(
      kind,
      travel,
      start,
      end,
      stored,
      1 / vehicle.speedFactor,
      sharePerLoad,
      vehicle.frozenStops,
    );
  }

  private setShift(address: Address, { shift, maxDuration, maxDistance, breaks }: Vehicle): void {
    const nodes = breaks.map(({ duration, windows }) => {
      const node = this.addNode(-1, TERMINAL, undefined, duration);
      this.setWindows(node, windows);
      return node;
    });
    this.wasm.exchange.set(nodes);
    this.wasm.calls.setShift(
      address,
      this.time(shift.start),
      Math.min(maxDuration, NEVER),
      Math.min(maxDistance, NEVER),
      nodes.length,
    );
  }

  private setReloads(address: Address, { reloadDepots, maxReloads }: Vehicle): void {
    const stocks = [
      ...new Set(reloadDepots.flatMap((depot: ReloadDepot) => this.fleet.stocks.get(depotKey(depot)) ?? [])),
    ];
    this.wasm.exchange.set(stocks.flatMap(({ first, end }) => [first, end]));
    this.wasm.calls.setReloads(address, Math.min(maxReloads, 2 ** 30), stocks.length);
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
