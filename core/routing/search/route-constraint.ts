import { type Constraint, type ConstraintMatch, type ConstraintTotal, totalOf } from "../../engine/model/constraint.ts";
import type { ModelFacts } from "../../engine/model/model.ts";
import type { KernelSearch } from "../../engine/phases/kernel-search.ts";
import { ExactSum } from "../../engine/variables/exact-sum.ts";
import type { IndexSet } from "../../engine/variables/index-set.ts";
import { NONE } from "../../engine/variables/list-variable.ts";
import type { Score } from "../../engine/variables/score.ts";
import { remembering } from "../../input/remembering.ts";
import { paddingSurcharge } from "./padding.ts";
import type { RouteInserter } from "./route-inserter.ts";
import type { RouteKernel } from "./route-kernel.ts";
import { SplitRelations } from "./split-relations.ts";

/** One figure for each route, and their total. */
class Tally {
  readonly values: Float64Array;
  private readonly sum = new ExactSum();

  constructor(count: number) {
    this.values = new Float64Array(count);
  }

  get total(): number {
    return this.sum.value;
  }

  set(owner: number, value: number): void {
    this.sum.remove(this.values[owner]);
    this.sum.add(value);
    this.values[owner] = value;
  }
}

/**
 * Hard: routes and relations that break a rule, and required visits left out. Soft: the routes' costs, lost prizes, imbalance, the finish.
 * The kernel prices each changed route from scratch, and so is always left with the lists as they stand.
 */
export class RouteConstraint implements Constraint {
  readonly name = "routes";
  private readonly weights: Float64Array;
  private readonly prizes: Float64Array;
  private readonly allPrizes = new ExactSum();
  private readonly surcharges: Float64Array;
  private readonly finishes: Float64Array;
  private readonly relations: SplitRelations;
  private readonly tallies: Record<"broken" | "cost" | "weight" | "prize" | "duration" | "square" | "surcharge", Tally>;

  constructor(
    private readonly facts: ModelFacts,
    private readonly kernel: RouteKernel,
    readonly inserter: RouteInserter,
    readonly kernelSearch: KernelSearch,
  ) {
    const { problem, weights, kinds } = kernel.fleet;
    const { elementCount, ownerCount } = facts.lists;
    this.weights = Float64Array.from({ length: elementCount }, (_, stop) => weights[stop] ?? 0);
    this.prizes = this.weights.map((_, stop) => problem.visits[stop]?.prize ?? 0);
    for (const [stop, prize] of this.prizes.entries()) if (kernel.fleet.isCounted(stop)) this.allPrizes.add(prize);
    this.finishes = new Float64Array(problem.finishWeight ? ownerCount : 0);
    this.relations = new SplitRelations(problem, facts.lists);
    const surchargeOf = remembering((kind: number) => paddingSurcharge(problem, problem.vehicles[kinds.indexOf(kind)]));
    this.surcharges = Float64Array.from(problem.balanceWeight > 0 ? kinds : [], surchargeOf);
    const tally = (): Tally => new Tally(ownerCount);
    this.tallies = {
      broken: tally(),
      cost: tally(),
      weight: tally(),
      prize: tally(),
      duration: tally(),
      square: tally(),
      surcharge: tally(),
    };
  }

  /** There is nothing to forget: a refresh replaces all that is known of a route. */
  reset(): void {}

  refresh(changedOwners: IndexSet): void {
    for (let index = 0; index < changedOwners.size; index++) this.refreshRoute(changedOwners.members[index]);
  }

  addScore(score: Score): void {
    const { broken, weight, cost, prize, surcharge } = this.tallies;
    const { ruleWeight } = this.kernel.fleet;
    score.hard -= ruleWeight * (broken.total + this.relations.broken.size) + (ruleWeight - 1 - weight.total);
    score.soft -=
      cost.total + (this.allPrizes.value - prize.total) + this.balanceCost + surcharge.total + this.finishCost;
  }

  explain(): ConstraintTotal[] {
    const { weights, prizes } = this;
    const { broken, cost, surcharge } = this.tallies;
    const { lists, owners, elements } = this.facts;
    const match = (items: string[], hard: number, soft: number): ConstraintMatch[] =>
      hard === 0 && soft === 0 ? [] : [{ items, score: { hard: 0 - hard, soft: 0 - soft } }];
    const byVehicle = ({ values }: Tally, hard: number, soft: number): ConstraintMatch[] =>
      owners.flatMap(({ id }, owner) => match([`${id}`], hard * values[owner], soft * values[owner]));
    const { fleet } = this.kernel;
    const leftOut = [...elements.keys()].filter(
      (stop) =>
        fleet.isCounted(stop) && (fleet.alternatives.get(stop) ?? [stop]).every((each) => lists.ownerOf[each] === NONE),
    );
    const split = (fleet.problem.relations ?? []).filter((relation) => this.relations.broken.has(relation));
    const totals = [
      totalOf("broken route", byVehicle(broken, fleet.ruleWeight, 0)),
      totalOf(
        "broken relation",
        split.flatMap(({ visits }) =>
          match(
            visits.map((stop) => `${elements[stop].id}`),
            fleet.ruleWeight,
            0,
          ),
        ),
      ),
      totalOf(
        "unassigned visit",
        leftOut.flatMap((stop) => match([`${elements[stop].id}`], weights[stop], prizes[stop])),
      ),
      totalOf("route cost", byVehicle(cost, 0, 1)),
      totalOf("balance", match([], 0, this.balanceCost)),
      totalOf("finish", match([], 0, this.finishCost)),
      totalOf("surcharge against padding", byVehicle(surcharge, 0, 1)),
    ];
    return totals.filter(({ matches }) => matches.length > 0);
  }

  private get finishCost(): number {
    return (this.kernel.fleet.problem.finishWeight ?? 0) * this.finishes.reduce((last, end) => Math.max(last, end), 0);
  }

  private get balanceCost(): number {
    const { balanceWeight } = this.kernel.fleet.problem;
    if (balanceWeight === 0) return 0;
    const count = this.facts.lists.ownerCount;
    const mean = this.tallies.duration.total / count;
    return balanceWeight * Math.sqrt(Math.max(0, this.tallies.square.total / count - mean * mean));
  }

  private refreshRoute(owner: number): void {
    const { tallies, kernel } = this;
    const { lists, ownership } = this.facts;
    const price = kernel.write(lists, owner, ownership.locked[owner] === 1);
    const isBroken = price === Infinity;
    tallies.broken.set(owner, isBroken ? 1 : 0);
    tallies.cost.set(owner, isBroken ? 0 : price);
    const items = lists.items[owner];
    let weight = 0;
    let prize = 0;
    for (let at = 0; at < lists.lengths[owner]; at++) {
      weight += this.weights[items[at]];
      prize += this.prizes[items[at]];
    }
    tallies.weight.set(owner, weight);
    tallies.prize.set(owner, prize);
    this.relations.refresh(owner);
    if (this.finishes.length > 0) this.finishes[owner] = isBroken ? 0 : kernel.calls.finishOf(owner);
    if (kernel.fleet.problem.balanceWeight === 0) return;
    const duration = kernel.calls.durationOf(owner);
    tallies.duration.set(owner, duration);
    tallies.square.set(owner, duration * duration);
    tallies.surcharge.set(owner, this.surcharges[owner] * duration);
  }
}
