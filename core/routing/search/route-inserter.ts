import { Inserter, type InsertionOrder } from "../../engine/model/inserter.ts";
import type { ModelFacts } from "../../engine/model/model.ts";
import type { IndexSet } from "../../engine/variables/index-set.ts";
import { NONE } from "../../engine/variables/list-variable.ts";
import type { Shortlist } from "../../engine/variables/shortlist.ts";
import type { Visit } from "../problem/problem.ts";
import { hasManyWindows } from "./features.ts";
import { DIAL_A_RIDE, RELATIONS, RELOADS, SHIPMENTS } from "./kernel/contract.ts";
import { FIXED_COST_HEAT, RIDES, SHIPMENT_HEAT, WINDOW_HEAT } from "./parameters.ts";
import type { RouteKernel } from "./route-kernel.ts";
import { straysOf } from "./split-relations.ts";

/** Trying each stop in turn takes the square of a route's length, so a longer route simply loses its last. */
const LONGEST_SEARCHED = 64;

/** Puts the engine's questions about places to the kernel, and keeps shipments whole when the engine takes stops out. */
export class RouteInserter extends Inserter {
  override readonly isExact = true;
  override readonly suitsSavings: boolean;
  private readonly visits: readonly Visit[];
  private readonly hasManyWindows: boolean;
  private readonly shipmentShare: number;

  constructor(
    private readonly facts: ModelFacts,
    private readonly kernel: RouteKernel,
    orders: readonly InsertionOrder[],
  ) {
    const { visits } = kernel.fleet.problem;
    super(visits.length, orders);
    this.visits = visits;
    this.hasManyWindows = hasManyWindows(kernel.fleet.problem);
    this.shipmentShare = visits.filter(({ shipment }) => shipment).length / Math.max(1, visits.length);
    // Savings would fill the vehicles with no regard to priority, and know nothing of time, of a second stop or of relations.
    this.suitsSavings =
      visits.every(({ priority }) => priority === 0) &&
      !this.hasManyWindows &&
      !kernel.uses(SHIPMENTS | RELOADS | RELATIONS);
  }

  offer(visit: number, shortlist: Shortlist, everywhere: boolean): void {
    if (this.kernel.fleet.alternatives.get(visit)?.some((rival) => this.isServedInstead(rival, visit))) return;
    const { prize: own = 0, shipment } = this.visits[visit];
    const isPaired = shipment !== undefined && !this.kernel.fleet.carriers.has(visit);
    const prize = own + (isPaired ? (this.visits[shipment.partner].prize ?? 0) : 0);
    if (!this.isRequired(visit)) shortlist.bound = 0;
    this.kernel.offerPlaces(visit, shortlist.bound + prize, everywhere, (cost, owner, position, companion, at) => {
      // The kernel places a shipment by its pickup.
      if (companion === visit && shipment) shortlist.offer(cost - prize, owner, at - 1, shipment.partner, position);
      else shortlist.offer(cost - prize, owner, position, companion, at);
      return shortlist.bound + prize;
    });
  }

  override afterRuin(removed: IndexSet): void {
    const { lists } = this.facts;
    for (let index = 0; index < removed.size; index++) this.ejectPartner(removed.members[index], removed);
    for (let index = 0; index < lists.touched.size; index++) this.dropIdleReloads(lists.touched.members[index]);
  }

  /** From each broken route, it ejects a stop that settles the matter if there is one, or else the last, and so on. */
  override mend(): void {
    const { lists, ownership } = this.facts;
    this.mendRelations();
    for (let owner = 0; owner < lists.ownerCount; owner++) {
      while (lists.lengths[owner] > 0 && this.kernel.price(owner, lists.listOf(owner)) === Infinity) {
        const route = lists.listOf(owner);
        const choices = route
          .slice(ownership.frozenCounts[owner])
          .filter((stop) => !this.kernel.fleet.carriers.has(stop))
          .reverse()
          .sort((a, b) => Number(this.isLastUnloading(a)) - Number(this.isLastUnloading(b)));
        if (choices.length === 0) break;
        const settles = (stop: number): boolean =>
          this.kernel.price(
            owner,
            route.filter((each) => each !== stop && each !== this.visits[stop]?.shipment?.partner),
          ) < Infinity;
        const stop = (route.length <= LONGEST_SEARCHED ? choices.find(settles) : undefined) ?? choices[0];
        if (this.isLastUnloading(stop) && !settles(stop)) break;
        lists.unassign(stop);
        this.ejectPartner(stop);
        if (this.kernel.fleet.problem.vehicles[owner].endsEmpty) this.dropIdleReloads(owner);
      }
    }
  }

  override isRequired(visit: number): boolean {
    return this.kernel.fleet.weights[visit] > 0 || this.kernel.fleet.carriers.has(visit);
  }

  /**
   * Between the mean cost of a leg from stop to stop and the cost per stop with the trips from the depot. With windows it
   * is higher, the more so on long routes: changing their order of visits means passing dearer plans.
   */
  override costScale(): number {
    const { lengths, assignedCount } = this.facts.lists;
    const { calls, fleet } = this.kernel;
    let [inner, whole, routes] = [0, 0, 0];
    lengths.forEach((length, owner) => {
      const travel = length > 0 ? calls.travelCost(owner, false) : Infinity;
      if (!(travel < Infinity)) return;
      inner += calls.travelCost(owner, true);
      // A fixed cost that is set huge, to get the fewest vehicles, says nothing of what a small change costs.
      whole += travel + Math.min(fleet.problem.vehicles[owner].fixedCost, FIXED_COST_HEAT * travel);
      routes++;
    });
    const legs = assignedCount - routes;
    const perStop = whole / Math.max(1, assignedCount);
    const scale = inner > 0 ? Math.sqrt((inner / legs) * perStop) : perStop;
    const { stops, least, most } = WINDOW_HEAT;
    const windowHeat = this.hasManyWindows ? Math.min(most, Math.max(least, legs / Math.max(1, routes) / stops)) : 1;
    const shipmentHeat = this.kernel.uses(DIAL_A_RIDE) ? RIDES.heat : SHIPMENT_HEAT;
    return scale * windowHeat * (1 + (shipmentHeat - 1) * this.shipmentShare);
  }

  /** A delivery may be asked for while its own pickup is in a route. */
  private isServedInstead(rival: number, visit: number): boolean {
    return this.facts.lists.ownerOf[rival] !== NONE && rival !== this.visits[visit].shipment?.partner;
  }

  /** What is frozen or on board decides where the others have to be. */
  private mendRelations(): void {
    const { lists, ownership } = this.facts;
    const { problem, carriers } = this.kernel.fleet;
    const isFixed = (visit: number): boolean =>
      carriers.has(visit) ||
      (lists.ownerOf[visit] !== NONE &&
        lists.listOf(lists.ownerOf[visit]).indexOf(visit) < ownership.frozenCounts[lists.ownerOf[visit]]);
    for (const relation of problem.relations ?? []) {
      if (straysOf(relation, lists).length === 0) continue;
      const visits = relation.visits.toSorted((a, b) => Number(isFixed(b)) - Number(isFixed(a)));
      for (const stray of straysOf({ ...relation, visits }, lists).filter((visit) => !isFixed(visit))) {
        if (lists.ownerOf[stray] !== NONE) lists.unassign(stray);
        this.ejectPartner(stray);
      }
    }
  }

  private isLastUnloading(stop: number): boolean {
    const { ownerOf, items, lengths } = this.facts.lists;
    const owner = ownerOf[stop];
    const isLastReload = stop >= this.wantedCount && items[owner][lengths[owner] - 1] === stop;
    return isLastReload && this.kernel.fleet.problem.vehicles[owner].endsEmpty === true;
  }

  private ejectPartner(stop: number, removed?: IndexSet): void {
    const { lists } = this.facts;
    const partner = this.visits[stop]?.shipment?.partner;
    if (partner === undefined || this.kernel.fleet.carriers.has(stop)) return;
    if (lists.ownerOf[partner] !== NONE) lists.unassign(partner);
    removed?.add(partner);
  }

  /** Those that begin or end an empty trip. */
  private dropIdleReloads(owner: number): void {
    const { lists, ownership } = this.facts;
    const isVisit = (at: number): boolean =>
      at >= 0 && at < lists.lengths[owner] && lists.items[owner][at] < this.wantedCount;
    for (let at = lists.lengths[owner] - 1; at >= ownership.frozenCounts[owner]; at--)
      if (!isVisit(at) && !(isVisit(at - 1) && (isVisit(at + 1) || this.isLastUnloading(lists.items[owner][at]))))
        lists.remove(owner, at, 1);
  }
}
