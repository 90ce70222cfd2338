import type { Inserter, InsertionOrder, Ruin } from "../../engine/model/inserter.ts";
import type { ModelFacts } from "../../engine/model/model.ts";
import type { Walker } from "../../engine/model/walker.ts";
import { IndexSet } from "../../engine/variables/index-set.ts";
import { type ListVariable, NONE } from "../../engine/variables/list-variable.ts";
import { Neighbours } from "../../engine/variables/neighbours.ts";
import type { Random } from "../../engine/variables/random.ts";
import type { Placement, Shortlist } from "../../engine/variables/shortlist.ts";
import type { Fleet } from "./fleet.ts";
import { costScaleOf, insertionOrders, openingCosts, premiumAt } from "./guidance.ts";
import { NearScan } from "./near-scan.ts";
import { ReloadScan } from "./reload-scan.ts";
import { RouteScan } from "./route-scan.ts";
import { RouteSurgery } from "./route-surgery.ts";
import { RouteWalker } from "./route-walker.ts";
import type { Routes } from "./routes.ts";
import { ShipmentScan } from "./shipment-scan.ts";
import { Trials } from "./trials.ts";

/** The routes of this many nearest visits are the ones worth trying. */
const NEAREST = 20;
/** Up to this many vehicles, all are tried when no near one has room. */
const SMALL_FLEET = 300;
/** With more classes of vehicle, each insertion tries to open a route with only this many. */
const MOST_CLASSES_TRIED = 24;
/** How often a recreate overrates prizes or underrates fixed costs, so that a cluster or a route can get started. */
const BOLD_RATE = 0.3;
/** How often a recreate scans whole routes, which finds the long legs that pass by with both ends far away. */
const WHOLE_ROUTES_RATE = 0.02;
const RECKLESS_RATE = 0.03;

/** Chooses the routes that are worth scanning for a visit. */
export class RouteInserter implements Inserter {
  readonly isExact = true;
  readonly trialCount = 3;
  costsOnlyRise = false;
  readonly wantedCount: number;
  readonly suitsSavings: boolean;
  readonly ruinSize: number;
  readonly orders: InsertionOrder[];

  private readonly fleet: Fleet;
  private readonly lists: ListVariable;
  private readonly scan: RouteScan;
  private readonly neighbours: Neighbours;
  private readonly near: NearScan;
  private readonly openingCosts: Float64Array;
  private readonly shipments: ShipmentScan;
  private readonly reloads: ReloadScan;
  private readonly trials: Trials;
  private readonly surgery: RouteSurgery;
  /** The routes already dealt with for the visit at hand. */
  private readonly settled: IndexSet;
  private readonly hasFixedCosts: boolean;
  private routeWalker: RouteWalker | undefined;
  /** How the recreate at hand is to go. */
  private scansRoutes = true;
  private premium = 0;
  private prizeFactor = 1;
  private fixedCostFactor = 1;
  /** Added to each cost for the visit at hand: minus its prize. */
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
    // Savings would fill the vehicles with no regard to priority.
    this.suitsSavings = this.fleet.problem.visits.every(({ priority }) => priority === 0);
    // Around a window, more has to move before anything else fits.
    this.ruinSize = this.fleet.features.windows ? 13 : 11;
    this.scan = new RouteScan(routes);
    this.neighbours = facts.neighbours ?? Neighbours.among(new Int32Array(0), () => 0);
    this.near = new NearScan(routes, this.neighbours, this.scan);
    this.openingCosts = openingCosts(routes);
    this.shipments = new ShipmentScan(routes);
    this.reloads = new ReloadScan(routes);
    this.trials = new Trials(routes);
    this.surgery = new RouteSurgery(routes);
    this.settled = new IndexSet(facts.lists.ownerCount);
    this.hasFixedCosts = this.fleet.fixedCosts.some((cost) => cost > 0);
  }

  offer(visit: number, shortlist: Shortlist, everywhere: boolean): void {
    const { lists, settled } = this;
    const partner = this.fleet.nodes.partners[visit];
    if (partner !== NONE && lists.ownerOf[partner] !== NONE) {
      const owner = lists.ownerOf[partner];
      this.shipments.offerDelivery(
        visit,
        owner,
        this.facts.ownership.frozenCounts[owner],
        this.trials.begin(shortlist),
      );
      this.trials.settle(visit, 0, shortlist);
      return;
    }
    this.base = -this.prizeFactor * (this.prizes[visit] + (partner === NONE ? 0 : this.prizes[partner]));
    if (this.weights[visit] === 0) shortlist.bound = 0;
    settled.clear();
    if (!everywhere) {
      if (!this.scansRoutes) this.offerNearLegs(visit, shortlist);
      if (this.scansRoutes || shortlist.size === 0)
        this.offerNearRoutes(visit, shortlist, this.scansRoutes ? NEAREST : 0);
    }
    const isStuck = shortlist.size === 0 && this.weights[visit] > 0;
    if (everywhere || (isStuck && lists.ownerCount <= SMALL_FLEET)) this.offerEverywhere(visit, shortlist);
    if (this.base + this.openingCosts[visit] - this.scan.slack < shortlist.bound)
      this.offerEmpty(visit, shortlist, everywhere);
    if (isStuck && shortlist.size === 0 && lists.ownerCount > SMALL_FLEET) this.offerEverywhere(visit, shortlist);
  }

  placed(visit: number, { owner, position, companion }: Placement): void {
    const { features, problem } = this.fleet;
    const needsPrice = features.needsTrials || features.shipments || problem.balanceWeight > 0;
    if (needsPrice || companion !== NONE) this.routes.refresh(owner);
    else this.routes.patch(owner, position);
    if (!this.scansRoutes) this.near.noteLeg(visit);
  }

  afterRuin(ruin: Ruin, random: Random, progress: number): void {
    const { features, problem } = this.fleet;
    this.premium = features.prizes ? premiumAt(progress) : 0;
    this.prizeFactor = 1 + this.premium + (features.prizes && random.chance(BOLD_RATE) ? random.fraction() : 0);
    this.fixedCostFactor = this.hasFixedCosts && random.chance(BOLD_RATE) ? random.fraction() : 1;
    // Where each of some visits is out of reach alone, only a recreate that heeds no rule can chain them.
    this.scan.isReckless = ruin.recalledCount > 1 && !features.prizes && random.chance(RECKLESS_RATE);
    const mayGetCheaper = this.surgery.afterRuin(ruin, random);
    this.scansRoutes = features.shipments || features.reloads || random.chance(WHOLE_ROUTES_RATE);
    this.near.begin(ruin);
    this.costsOnlyRise = !features.prizes && problem.balanceWeight === 0 && !mayGetCheaper;
  }

  afterRecreate(): number {
    this.surgery.afterRecreate();
    if (this.premium === 0) return 0;
    const { touched, items, lengths, savedItems, savedLengths } = this.lists;
    let won = 0;
    for (let index = 0; index < touched.size; index++) {
      const owner = touched.members[index];
      for (let at = 0; at < lengths[owner]; at++) won += this.prizes[items[owner][at]];
      for (let at = 0; at < savedLengths[owner]; at++) won -= this.prizes[savedItems[owner][at]];
    }
    return this.premium * won;
  }

  /** Forgets how the last recreate was to go. */
  reset(): void {
    this.scansRoutes = true;
    this.prizeFactor = 1;
    this.fixedCostFactor = 1;
    this.scan.isReckless = false;
  }

  mend(): void {
    for (let owner = 0; owner < this.lists.ownerCount; owner++) this.surgery.editor.mend(owner);
  }

  isRequired(visit: number): boolean {
    return this.weights[visit] > 0;
  }

  costScale(): number {
    return costScaleOf(this.routes);
  }

  walker(): Walker | undefined {
    const { orders, openingCosts, prizes, weights } = this;
    this.routeWalker ??= RouteWalker.create(this.routes, this.neighbours, { orders, openingCosts, prizes, weights });
    return this.routeWalker;
  }

  private get needsTrials(): boolean {
    return this.fleet.features.needsTrials && !this.scan.isReckless;
  }

  private offerNearLegs(visit: number, shortlist: Shortlist): void {
    const { needsTrials, trials, base } = this;
    this.near.offer(visit, base, needsTrials ? trials.begin(shortlist) : shortlist);
    if (needsTrials) trials.settle(visit, base, shortlist);
  }

  /** The whole routes of the nearest visits, and those that this step has ruined: they are the ones with room. */
  private offerNearRoutes(visit: number, shortlist: Shortlist, count: number): void {
    const { settled } = this;
    const { ownerOf, lengths, touched } = this.lists;
    const { neighbours } = this;
    for (let at = neighbours.rowOf(visit), end = at + Math.min(count, neighbours.count); at < end; at++) {
      const owner = ownerOf[neighbours.elements[at]];
      if (owner !== NONE && !settled.has(owner)) this.offerRoute(visit, owner, shortlist);
    }
    for (let index = 0; index < touched.size; index++) {
      const owner = touched.members[index];
      if (!settled.has(owner) && lengths[owner] > 0) this.offerRoute(visit, owner, shortlist);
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

  private offerRoute(visit: number, owner: number, shortlist: Shortlist): void {
    const { fleet } = this;
    this.settled.add(owner);
    if (!this.scan.mayTake(owner, visit)) return;
    const first = this.facts.ownership.frozenCounts[owner];
    const fixedCost = this.lists.lengths[owner] > 0 ? 0 : fleet.fixedCosts[owner];
    const base = this.base + this.fixedCostFactor * fixedCost;
    const { needsTrials } = this;
    const places = needsTrials ? this.trials.begin(shortlist) : shortlist;
    if (fleet.nodes.partners[visit] !== NONE) this.shipments.offer(visit, owner, first, base, places);
    else {
      this.scan.offerRoute(visit, owner, base, places);
      if (fleet.features.reloads) this.reloads.offer(visit, owner, first, base, places);
    }
    if (needsTrials) this.trials.settle(visit, base - fixedCost, shortlist);
  }
}
