import { Kernel } from "../../engine/kernel/kernel.ts";
import type { InsertionOrder } from "../../engine/model/inserter.ts";
import { type ListVariable, NONE } from "../../engine/variables/list-variable.ts";
import type { Neighbours } from "../../engine/variables/neighbours.ts";
import type { Score } from "../../engine/variables/score.ts";
import { InputError } from "../../input/input-error.ts";
import type { TravelProfile } from "../problem/problem.ts";
import { Description } from "./describe.ts";
import { describeRelations } from "./describe-rules.ts";
import { metricOf, pricedLength } from "./describe-travel.ts";
import { featuresOf } from "./features.ts";
import type { Fleet } from "./fleet.ts";
import { LOAD_PROFILES } from "./kernel/contract.ts";
import { largeCode, smallCode } from "./kernel.built.ts";
import type { RoutingWasm } from "./kernel-calls.ts";
import { LoadLanes } from "./load-lanes.ts";

/** What a kernel needs beyond the problem in order to search. */
export interface Guidance {
  neighbours: Neighbours;
  orders: readonly InsertionOrder[];
}

/** Hears of a place for a visit, and returns the cost below which it wants to hear of more. */
export type PlaceListener = (
  cost: number,
  owner: number,
  position: number,
  companion: number,
  companionPosition: number,
) => number;

/** What a user's rules charge for routes. It must be the same for those whose kinds of stops agree by the `basis`. */
export interface Tariff {
  kinds: Int32Array;
  basis: number;
  /** Higher is worse. */
  chargeFor(owner: number, stops: Int32Array): Score;
}

/** One problem in the routing kernel, which prices routes, finds places and walks. Without guidance it only prices. */
export class RouteKernel {
  readonly features: number;
  readonly calls: RoutingWasm["calls"];
  private readonly wasm: RoutingWasm;
  private listener: PlaceListener = () => -Infinity;
  private tariff: Tariff | undefined;

  constructor(
    readonly fleet: Fleet,
    guidance?: Guidance,
  ) {
    const { problem, reloads, kinds } = fleet;
    const { visits, vehicles, profiles, placeCount } = problem;
    const ask =
      (measure: (profile: TravelProfile, from: number, to: number) => number) =>
      (profile: number, from: number, to: number): number =>
        from === placeCount || to === placeCount ? 0 : measure(profiles[profile], from, to);
    const findNeighbours = (visit: number, address: number): void => {
      const neighbours = guidance?.neighbours as Neighbours;
      const row = neighbours.rowOf(visit);
      new Int32Array(this.wasm.buffer, address).set(neighbours.elements.subarray(row, row + neighbours.count));
    };
    const offerPlace: PlaceListener = (cost, owner, position, companion, at) =>
      this.listener(cost, owner, position, companion, at);
    let hardCharge = 0;
    const askCharge = (owner: number, length: number): number => {
      const { hard, soft } = (this.tariff as Tariff).chargeFor(owner, this.wasm.exchange.subarray(0, length));
      hardCharge = hard;
      return soft;
    };
    const imports = {
      travel: {
        askDistance: ask(pricedLength),
        askDuration: ask((profile, from, to) => profile.duration(from, to)),
      },
      timeline: { askLength: ask((profile, from, to) => profile.distance(from, to)) },
      neighbours: { findNeighbours },
      offers: { offerPlace },
      charges: { askCharge, askHardCharge: () => hardCharge },
    };

    const lanes = new LoadLanes(problem);
    const metric = metricOf(problem, guidance !== undefined);
    const features = featuresOf(fleet) | (lanes.areDecisive ? 0 : LOAD_PROFILES);
    const loadPairs = lanes.areDecisive ? 0 : Math.ceil(vehicles[0].capacity.length / 2);
    const instantiate = (code: string): RoutingWasm | undefined => {
      const wasm: RoutingWasm = new Kernel(code, imports);
      const counts = [visits.length, visits.length + reloads.length, vehicles.length, new Set(kinds).size] as const;
      wasm.exchangeAddress = wasm.calls.create(features, metric, ...counts, guidance?.neighbours.count ?? 0, loadPairs);
      return wasm.exchangeAddress === 0 ? undefined : wasm;
    };
    const wasm = instantiate(smallCode) ?? instantiate(largeCode);
    if (!wasm)
      throw new InputError(`${reloads.length} possible reloads are too many for this many visits; lower maxReloads`);
    this.wasm = wasm;
    this.calls = wasm.calls;
    this.features = features;
    const description = new Description(this.wasm, fleet, lanes, metric);
    description.describeStops();
    describeRelations(wasm, problem);
    description.describeFleet(guidance === undefined);
    if (guidance) description.describeOrders(guidance.orders);
  }

  uses(features: number): boolean {
    return (this.features & features) !== 0;
  }

  /** What these stops would cost the vehicle; `Infinity` if they break a rule. Who may serve which is not asked. */
  price(owner: number, stops: readonly number[]): number {
    this.wasm.exchange.set(stops);
    return this.calls.priceRoute(owner, stops.length);
  }

  /** For each of the vehicle's breaks, how many stops come before it; -1 if it lapses. */
  placeBreaks(owner: number, stops: readonly number[]): number[] | undefined {
    this.wasm.exchange.set(stops);
    return this.calls.timeBreaks(owner, stops.length)
      ? Array.from(this.wasm.exchange.subarray(0, this.fleet.problem.vehicles[owner].breaks.length), (leg) => leg - 1)
      : undefined;
  }

  /** Tells the kernel an owner's list, and returns its price. */
  write(lists: ListVariable, owner: number, isLocked: boolean): number {
    lists.copy(owner, 0, lists.lengths[owner], this.wasm.exchange);
    return this.calls.writeRoute(owner, lists.lengths[owner], isLocked);
  }

  /** Puts what walks have changed into the lists, and returns whether that was anything. */
  readChanges(lists: ListVariable): boolean {
    const { calls } = this;
    let owner = calls.nextChanged();
    const hasChanged = owner !== NONE;
    for (; owner !== NONE; owner = calls.nextChanged())
      lists.setList(owner, this.wasm.exchange, calls.readRoute(owner));
    return hasChanged;
  }

  offerPlaces(visit: number, bound: number, everywhere: boolean, listener: PlaceListener): void {
    this.listener = listener;
    this.calls.offerPlaces(visit, bound, everywhere, visit);
  }

  setTariff(tariff: Tariff): void {
    this.tariff = tariff;
    this.wasm.exchange.set(tariff.kinds);
    this.calls.describeCharges(tariff.basis);
  }

  /** The visits around which to ruin; `undefined` for all. */
  focusOn(visits: ArrayLike<number> | undefined): void {
    this.wasm.exchange.set(visits ?? []);
    this.calls.focusOn(visits?.length ?? 0);
  }

  /** How often each visit has been tried in vain; nothing if none has. It is all that the kernel remembers. */
  saveAbsences(): number[] {
    this.calls.copyAbsences(false);
    const counts = this.wasm.exchange.subarray(0, this.fleet.problem.visits.length);
    return counts.some((count) => count > 0) ? [...counts] : [];
  }

  restoreAbsences(counts: readonly number[]): void {
    this.wasm.exchange.fill(0, 0, this.fleet.problem.visits.length).set(counts);
    this.calls.copyAbsences(true);
  }
}
