import { IndexSet } from "../../model/index-set.ts";
import type { InsertionOrder, Inserter, Ruin } from "../../model/inserter.ts";
import { type ListVariable, NONE } from "../../model/list-variable.ts";
import type { ModelFacts } from "../../model/model.ts";
import type { Random } from "../../model/random.ts";
import type { Placement, Shortlist } from "../../model/shortlist.ts";
import type { Fleet } from "./fleet.ts";
import { costScaleOf, insertionOrders } from "./guidance.ts";
import { ReloadScan } from "./reload-scan.ts";
import { RouteScan } from "./route-scan.ts";
import { RouteSurgery } from "./route-surgery.ts";
import type { Routes } from "./routes.ts";
import { ShipmentScan } from "./shipment-scan.ts";

const T = (globalThis as any).T ?? {};
/** The routes of this many nearest visits are the ones worth trying. */
const NEAREST = T.near ?? 20;
/** A longer route is tried only beside those visits, at its ends and where it was ruined. */
const LONGEST_SCANNED = T.long ?? 40;
/** Up to this many vehicles, all are tried when no near one has room. */
const SMALL_FLEET = T.smallFleet ?? 300;
/** With more classes of vehicle, each insertion tries to open a route with only this many. */
const MOST_CLASSES_TRIED = 24;
/** How often a recreate overrates prizes or underrates fixed costs, so that a cluster or a route can get started. */
const BOLD_RATE = T.bold ?? 0.3;
const RECKLESS_RATE = 0.03;

/** Chooses the routes that are worth scanning for a visit. */
export class RouteInserter implements Inserter {
  readonly isExact = true;
  readonly trials = 3;
  costsOnlyRise = false;
  readonly wantedCount: number;
  readonly orders: InsertionOrder[];

  private readonly fleet: Fleet;
  private readonly lists: ListVariable;
  private readonly scan: RouteScan;
  private readonly shipments: ShipmentScan;
  private readonly reloads: ReloadScan;
  private readonly surgery: RouteSurgery;
  /** The routes already dealt with for the visit at hand. */
  private readonly settled: IndexSet;
  private readonly hasFixedCosts: boolean;
  private prizeFactor = 1;
  private fixedCostFactor = 1;
  private base = 0;

  constructor(
    private readonly facts: ModelFacts,
    private readonly routes: Routes,
    private readonly weights: Float64Array,
    private readonly prizes: Float64Array,
  ) {
    this.fleet = routes.fleet;
    this.lists = facts.lists;
    this.wantedCount = this.fleet.nodes.visitCount;
    this.orders = insertionOrders(this.fleet, weights, prizes);
    this.scan = new RouteScan(routes);
    this.shipments = new ShipmentScan(routes);
    this.reloads = new ReloadScan(routes);
    this.surgery = new RouteSurgery(routes, facts.ownership);
    this.settled = new IndexSet(facts.lists.ownerCount);
    this.hasFixedCosts = this.fleet.fixedCosts.some((cost) => cost > 0);
  }

  offer(visit: number, shortlist: Shortlist, everywhere: boolean): void {
    const { lists, settled } = this;
    const partner = this.fleet.nodes.partners[visit];
    if (partner !== NONE && lists.ownerOf[partner] !== NONE) {
      const owner = lists.ownerOf[partner];
      this.shipments.offerDelivery(visit, owner, this.facts.ownership.frozenCounts[owner], shortlist);
      return;
    }
    this.base = -this.prizeFactor * (this.prizes[visit] + (partner === NONE ? 0 : this.prizes[partner]));
    if (this.weights[visit] === 0) shortlist.bound = 0;
    settled.clear();
    if (!everywhere) this.offerNear(visit, shortlist);
    const isStuck = shortlist.size === 0 && this.weights[visit] > 0;
    if (everywhere || (isStuck && lists.ownerCount <= SMALL_FLEET)) this.offerEverywhere(visit, shortlist);
    this.offerEmpty(visit, shortlist, everywhere);
    if (isStuck && shortlist.size === 0 && lists.ownerCount > SMALL_FLEET) this.offerEverywhere(visit, shortlist);
  }

  placed(_visit: number, { owner, position, companion }: Placement): void {
    const { features, problem } = this.fleet;
    const needsPrice = features.wholeRouteTests || features.reloads || features.shipments || problem.balanceWeight > 0;
    if (needsPrice || companion !== NONE) this.routes.refresh(owner);
    else this.routes.patch(owner, position);
  }

  afterRuin(ruin: Ruin, random: Random): void {
    const { features, problem } = this.fleet;
    this.prizeFactor = features.prizes && random.chance(BOLD_RATE) ? 1 + (T.pf ?? 1) * random.fraction() : 1;
    this.fixedCostFactor = this.hasFixedCosts && random.chance(BOLD_RATE) ? random.fraction() : 1;
    // Where each of some visits is out of reach alone, only a recreate that heeds no rule can chain them.
    this.scan.isReckless = ruin.recalledCount > 1 && !features.prizes && random.chance(RECKLESS_RATE);
    const mayGetCheaper = this.surgery.afterRuin(ruin, random);
    this.costsOnlyRise = !features.prizes && problem.balanceWeight === 0 && !mayGetCheaper;
  }

  afterRecreate(): void {
    this.surgery.afterRecreate();
  }

  mend(): void {
    this.prizeFactor = 1;
    this.fixedCostFactor = 1;
    this.scan.isReckless = false;
    for (let owner = 0; owner < this.lists.ownerCount; owner++) this.surgery.mend(owner);
  }

  isRequired(visit: number): boolean {
    return this.weights[visit] > 0;
  }

  costScale(): number {
    return costScaleOf(this.routes);
  }

  private offerNear(visit: number, shortlist: Shortlist): void {
    const { lists, settled } = this;
    const { ownerOf, lengths, touched } = lists;
    const { neighbours } = this.facts;
    if (neighbours === undefined) return;
    const { elements } = neighbours;
    const row = neighbours.rowOf(visit);
    const scansAll = this.fleet.features.shipments || this.fleet.features.reloads;
    for (let at = row, end = row + Math.min(NEAREST, neighbours.count); at < end; at++) {
      const owner = ownerOf[elements[at]];
      if (owner === NONE || settled.has(owner)) continue;
      if (lengths[owner] <= LONGEST_SCANNED || scansAll) this.offerRoute(visit, owner, shortlist);
      else if (this.mayTake(owner, visit)) this.offerBeside(visit, owner, lists.positionOf[elements[at]], shortlist);
      else settled.add(owner);
    }
    // The routes that this step has ruined are the ones with room.
    for (let index = 0; index < touched.size; index++) {
      const owner = touched.members[index];
      if (settled.has(owner) || lengths[owner] === 0) continue;
      if (lengths[owner] <= (T.long2 ?? 3) * LONGEST_SCANNED || scansAll || shortlist.size === 0) this.offerRoute(visit, owner, shortlist);
      else if (this.mayTake(owner, visit)) {
        this.offerBeside(visit, owner, 0, shortlist);
        this.offerBeside(visit, owner, lengths[owner] - 1, shortlist);
      }
    }
  }

  private offerEverywhere(visit: number, shortlist: Shortlist): void {
    const { lengths, ownerCount } = this.lists;
    for (let owner = 0; owner < ownerCount; owner++) {
      if (lengths[owner] > 0 && !this.settled.has(owner)) this.offerRoute(visit, owner, shortlist);
    }
  }

  private offerEmpty(visit: number, shortlist: Shortlist, everywhere: boolean): void {
    const { empties } = this.routes;
    const { classCount } = empties;
    // To a user's constraint, vehicles of one class may differ.
    if (everywhere) {
      for (let owner = 0; owner < this.lists.ownerCount; owner++) {
        if (this.lists.lengths[owner] === 0) this.offerRoute(visit, owner, shortlist);
      }
      return;
    }
    const first = classCount > 1 ? shortlist.random.below(classCount) : 0;
    for (let tried = 0; tried < classCount && (tried < MOST_CLASSES_TRIED || shortlist.size === 0); tried++) {
      const owner = empties.firstOf((first + tried) % classCount);
      if (owner !== NONE) this.offerRoute(visit, owner, shortlist);
    }
  }

  private mayTake(owner: number, visit: number): boolean {
    return this.scan.hasRoom(owner, visit) && this.facts.ownership.allows(visit, owner);
  }

  private offerRoute(visit: number, owner: number, shortlist: Shortlist): void {
    const { fleet } = this;
    this.settled.add(owner);
    if (!this.mayTake(owner, visit)) return;
    const first = this.facts.ownership.frozenCounts[owner];
    const length = this.lists.lengths[owner];
    const base = length > 0 ? this.base : this.base + this.fixedCostFactor * fleet.fixedCosts[owner];
    if (fleet.nodes.partners[visit] !== NONE) {
      this.shipments.offer(visit, owner, first, base, shortlist);
      return;
    }
    this.scan.offer(visit, owner, first, length, base, shortlist);
    if (fleet.features.reloads) this.reloads.offer(visit, owner, first, base, shortlist);
  }

  private offerBeside(visit: number, owner: number, position: number, shortlist: Shortlist): void {
    const first = Math.max(position, this.facts.ownership.frozenCounts[owner]);
    if (first <= position + 1) this.scan.offer(visit, owner, first, position + 1, this.base, shortlist);
  }
}
