import type { ModelFacts } from "../model/model.ts";
import type { RouteNetwork } from "../model/route-network.ts";
import { UNREACHABLE } from "../variables/distance-table.ts";
import { NONE } from "../variables/list-variable.ts";

/** Savings are worked out for each element with this many of its nearest. */
const NEAREST = 32;

/** The empty owners of one metric class, start and end. Their savings are the same, so they are worked out once. */
interface Depot {
  /** Any one of them, to measure with. */
  owner: number;
  isReversible: boolean;
  /** By vehicle class; each list is used from its end. */
  fleets: number[][];
}

/** What it saves to drive from one unassigned element straight to another, largest first. */
export class Savings {
  readonly depots: Depot[];
  /** For each element, the nearest depot that can serve it. Only elements of one home are joined. */
  readonly homes: Int32Array;
  count = 0;
  private readonly froms: Int32Array;
  private readonly tos: Int32Array;
  private readonly order: Float64Array;

  constructor(
    private readonly facts: ModelFacts,
    private readonly network: RouteNetwork,
    wantedCount: number,
  ) {
    this.depots = this.findDepots();
    this.homes = Int32Array.from({ length: wantedCount }, (_, element) => this.findHome(element));
    const nearest = Math.min(NEAREST, facts.neighbours?.count ?? 0);
    this.froms = new Int32Array(wantedCount * nearest);
    this.tos = new Int32Array(wantedCount * nearest);
    const amounts = new Float64Array(wantedCount * nearest);
    for (let from = 0; from < wantedCount; from++) this.addSavingsFrom(from, nearest, amounts);
    // Each key is a coarse amount with the pair's number in its low digits, so that a plain numeric sort does.
    const largest = amounts.reduce((most, amount) => Math.max(most, amount), Number.MIN_VALUE);
    this.order = amounts
      .subarray(0, this.count)
      .map((amount, pair) => Math.round((1 - amount / largest) * 2 ** 24) * this.count + pair);
    this.order.sort();
  }

  fromAt(rank: number): number {
    return this.froms[this.order[rank] % this.count];
  }

  toAt(rank: number): number {
    return this.tos[this.order[rank] % this.count];
  }

  isDrivable(depot: number, route: readonly number[]): boolean {
    return this.depots[depot].fleets.some((fleet) => this.canDrive(fleet, route));
  }

  /** Strikes off, and returns, an owner of the depot that can drive the route. */
  takeOwner(depot: number, route: readonly number[]): number {
    return this.depots[depot].fleets.find((fleet) => this.canDrive(fleet, route))?.pop() ?? NONE;
  }

  /** The owners of a fleet are alike, so its last answers for all. */
  private canDrive(fleet: number[], route: readonly number[]): boolean {
    const { ownership } = this.facts;
    const owner = fleet.at(-1);
    if (owner === undefined) return false;
    const isAllowed = ownership.isFree || route.every((element) => ownership.allows(element, owner));
    return isAllowed && this.network.isFeasible(owner, route);
  }

  private findDepots(): Depot[] {
    const { network } = this;
    const { lists } = this.facts;
    const depots = new Map<string, Map<number, number[]>>();
    for (let owner = 0; owner < lists.ownerCount; owner++) {
      if (lists.lengths[owner] > 0) continue;
      const key = `${network.metricClasses[owner]} ${network.starts[owner]} ${network.ends[owner]}`;
      const fleets = depots.get(key) ?? new Map<number, number[]>();
      const fleet = fleets.get(network.vehicleClasses[owner]) ?? [];
      depots.set(key, fleets.set(network.vehicleClasses[owner], fleet));
      fleet.push(owner);
    }
    return [...depots.values()].map((byClass) => {
      const fleets = [...byClass.values()].map((fleet) => fleet.reverse());
      const [[owner]] = fleets;
      return {
        owner,
        fleets,
        isReversible: network.tables[owner].isSymmetric && network.starts[owner] === network.ends[owner],
      };
    });
  }

  private findHome(element: number): number {
    if (this.facts.lists.ownerOf[element] !== NONE) return NONE;
    let home = NONE;
    let shortest = UNREACHABLE;
    this.depots.forEach(({ owner }, depot) => {
      const trip = this.network.roundTrip(owner, element);
      if (trip >= shortest || !this.isDrivable(depot, [element])) return;
      home = depot;
      shortest = trip;
    });
    return home;
  }

  private addSavingsFrom(from: number, nearest: number, amounts: Float64Array): void {
    const { network, homes } = this;
    const { neighbours } = this.facts;
    if (homes[from] === NONE || neighbours === undefined) return;
    const { owner } = this.depots[homes[from]];
    const table = network.tables[owner];
    const back = table.between(network.places[from], network.ends[owner]);
    for (let at = neighbours.rowOf(from), end = at + nearest; at < end; at++) {
      const to = neighbours.elements[at];
      if (to >= homes.length || homes[to] !== homes[from]) continue;
      const out = table.between(network.starts[owner], network.places[to]);
      const amount = back + out - table.between(network.places[from], network.places[to]);
      if (amount < 0) continue;
      this.froms[this.count] = from;
      this.tos[this.count] = to;
      amounts[this.count++] = amount;
    }
  }
}
