import { type Constraint, type ConstraintMatch, type ConstraintTotal, totalOf } from "../../engine/model/constraint.ts";
import type { ModelFacts } from "../../engine/model/model.ts";
import { ExactSum } from "../../engine/variables/exact-sum.ts";
import type { IndexSet } from "../../engine/variables/index-set.ts";
import { NONE } from "../../engine/variables/list-variable.ts";
import type { Score } from "../../engine/variables/score.ts";
import type { RoutingProblem } from "../problem/problem.ts";
import { RouteInserter } from "./route-inserter.ts";
import type { Routes } from "./routes.ts";

/** The hard penalty for leaving each visit out: one unit of priority outweighs any number of visits. */
export function absenceWeights({ visits }: RoutingProblem): number[] {
  return visits.map(({ priority, prize }) => (prize === undefined ? 1 : 0) + priority * (visits.length + 1));
}

/** The hard penalty for a broken rule, which outweighs serving everyone. */
export function ruleWeight(problem: RoutingProblem): number {
  return absenceWeights(problem).reduce((sum, weight) => sum + weight, 1);
}

/** Hard: routes that break a rule, and required visits left out. Soft: the routes' costs, lost prizes, imbalance. */
export class RouteConstraint implements Constraint {
  readonly name = "routes";
  readonly inserter: RouteInserter;
  private readonly weights: Float64Array;
  private readonly prizes: Float64Array;
  private readonly ruleWeight: number;
  /** Every stop is a visit of weight 1, so that counting them is enough. */
  private readonly isUniform: boolean;
  private readonly servedWeights: Float64Array;
  private readonly wonPrizes: Float64Array;
  private servedWeight = 0;
  private readonly lostPrizes = new ExactSum();

  constructor(
    private readonly facts: ModelFacts,
    private readonly routes: Routes,
  ) {
    const { problem, nodes } = routes.fleet;
    this.weights = new Float64Array(nodes.stopCount);
    this.weights.set(absenceWeights(problem));
    this.prizes = this.weights.map((_, stop) => problem.visits[stop]?.prize ?? 0);
    this.ruleWeight = ruleWeight(problem);
    this.isUniform = this.weights.every((weight) => weight === 1);
    this.servedWeights = new Float64Array(facts.lists.ownerCount);
    this.wonPrizes = new Float64Array(facts.lists.ownerCount);
    this.inserter = new RouteInserter(facts, routes, this.weights, this.prizes);
  }

  reset(): void {
    this.routes.reset();
    this.inserter.reset();
    this.servedWeights.fill(0);
    this.wonPrizes.fill(0);
    this.servedWeight = 0;
    this.lostPrizes.clear();
    for (const prize of this.prizes) this.lostPrizes.add(prize);
  }

  refresh(changedOwners: IndexSet): void {
    for (let index = 0; index < changedOwners.size; index++) {
      this.routes.refresh(changedOwners.members[index]);
      if (!this.isUniform) this.countServed(changedOwners.members[index]);
    }
  }

  addScore(score: Score): void {
    const { routes, ruleWeight } = this;
    const served = this.isUniform ? routes.lists.assignedCount : this.servedWeight;
    score.hard -= ruleWeight * routes.brokenCount + (ruleWeight - 1 - served);
    score.soft -= routes.totalPrice.value + this.lostPrizes.value + routes.balanceCost();
  }

  explain(): ConstraintTotal[] {
    const { routes, weights, prizes } = this;
    const { lists, owners, elements } = this.facts;
    const match = (items: string[], hard: number, soft: number): ConstraintMatch[] =>
      hard === 0 && soft === 0 ? [] : [{ items, score: { hard: 0 - hard, soft: 0 - soft } }];
    const byVehicle = (penalty: (price: number) => [hard: number, soft: number]): ConstraintMatch[] =>
      owners.flatMap(({ id }, owner) => match([`${id}`], ...penalty(routes.prices[owner])));
    const leftOut = [...elements.keys()].filter((stop) => lists.ownerOf[stop] === NONE);
    const totals = [
      totalOf(
        "broken route",
        byVehicle((price) => [price === Infinity ? this.ruleWeight : 0, 0]),
      ),
      totalOf(
        "unassigned visit",
        leftOut.flatMap((stop) => match([`${elements[stop].id}`], weights[stop], prizes[stop])),
      ),
      totalOf(
        "route cost",
        byVehicle((price) => [0, price === Infinity ? 0 : price]),
      ),
      totalOf("balance", match([], 0, routes.balanceCost())),
    ];
    return totals.filter(({ matches }) => matches.length > 0);
  }

  private countServed(owner: number): void {
    const { lists } = this.routes;
    const items = lists.items[owner];
    let weight = 0;
    let prize = 0;
    for (let at = 0; at < lists.lengths[owner]; at++) {
      weight += this.weights[items[at]];
      prize += this.prizes[items[at]];
    }
    this.servedWeight += weight - this.servedWeights[owner];
    this.servedWeights[owner] = weight;
    this.lostPrizes.add(this.wonPrizes[owner]);
    this.lostPrizes.remove(prize);
    this.wonPrizes[owner] = prize;
  }
}
