import { InputError } from "../../input/input-error.ts";
import {
  type Constraint,
  type ConstraintDefinition,
  type ConstraintMatch,
  type ConstraintTotal,
  totalOf,
} from "../model/constraint.ts";
import type { ModelFacts } from "../model/model.ts";
import { BREACHES, findBreaches } from "../precedence/breaches.ts";
import { lowerBound } from "../precedence/lower-bound.ts";
import {
  type CompletionGroup,
  completionCost,
  completionOf,
  earlinessCost,
  type ScheduleObjective,
} from "../precedence/objective.ts";
import type { Schedule } from "../precedence/schedule.ts";
import type { IndexSet } from "../variables/index-set.ts";
import { NONE } from "../variables/list-variable.ts";
import type { Score } from "../variables/score.ts";
import { PrecedenceInserter } from "./precedence-inserter.ts";

/**
 * Scores the schedule that follows from the lists and the precedence hooks.
 * Hard: a cycle, wrong owners, missing or repeated elements, and what breaches.ts finds. Soft: the makespan, or the given objective.
 */
export class ListPrecedenceMakespanConstraint implements ConstraintDefinition {
  readonly name: string = "precedence";
  private readonly objective: ScheduleObjective;

  constructor({
    makespanWeight = 1,
    setupWeight = 0,
    groups = [],
    unpricedGroups = [],
    changes,
  }: Partial<ScheduleObjective> = {}) {
    this.objective = { makespanWeight, setupWeight, groups, unpricedGroups, changes };
  }

  /** @internal */
  attach(facts: ModelFacts): Constraint {
    if (facts.schedule !== undefined) return new ScheduleScore(this.name, facts, facts.schedule, this.objective);
    throw new InputError(
      `The model ${facts.name} uses ListPrecedenceMakespanConstraint, which needs precedenceDurationFn and precedenceSuccessorsFn`,
    );
  }
}

export class ScheduleScore implements Constraint {
  readonly inserter: PrecedenceInserter;
  readonly bestPossible: Score;
  /** For each owner, how many elements of its list may not be there. */
  private readonly misplaced: Int32Array;
  private misplacedCount = 0;
  private repeatedCount = 0;
  private isReset = true;
  /** Each element's owner when it was last found to be allowed, which spares asking again. */
  private readonly allowedOwners: Int32Array;

  constructor(
    readonly name: string,
    private readonly facts: ModelFacts,
    readonly schedule: Schedule,
    readonly objective: ScheduleObjective,
  ) {
    this.inserter = new PrecedenceInserter(facts, schedule, objective);
    this.bestPossible = { hard: 0, soft: 0 - lowerBound(schedule, objective) };
    this.misplaced = new Int32Array(facts.lists.ownerCount);
    this.allowedOwners = new Int32Array(facts.lists.elementCount).fill(NONE);
  }

  reset(): void {
    this.misplaced.fill(0);
    this.misplacedCount = 0;
    this.isReset = true;
  }

  refresh(changedOwners: IndexSet): void {
    const { lists, ownership } = this.facts;
    const { allowedOwners } = this;
    for (let index = 0; index < changedOwners.size; index++) {
      const owner = changedOwners.members[index];
      const items = lists.items[owner];
      let misplaced = 0;
      for (let position = lists.lengths[owner] - 1; position >= 0; position--) {
        if (allowedOwners[items[position]] === owner) continue;
        if (ownership.allows(items[position], owner)) allowedOwners[items[position]] = owner;
        else misplaced++;
      }
      this.misplacedCount += misplaced - this.misplaced[owner];
      this.misplaced[owner] = misplaced;
    }
    // No move repeats an element; only lists that come from outside can, and those are scored from scratch.
    if (this.isReset) this.repeatedCount = this.repeated().length;
    this.isReset = false;
  }

  addScore(score: Score): void {
    const { lists } = this.facts;
    const { schedule, objective } = this;
    const missing = Math.max(0, schedule.graph.ownedCount - (lists.assignedCount - this.repeatedCount));
    score.hard -= missing + this.repeatedCount + this.misplacedCount;
    if (schedule.hasCycle) {
      score.hard -= 1;
      return;
    }
    findBreaches(schedule, lists, (_, amount) => {
      score.hard -= amount;
    });
    let cost = objective.makespanWeight * schedule.makespan;
    for (let index = 0; index < objective.groups.length; index++) cost += this.groupCost(objective.groups[index]);
    if (objective.changes)
      for (let element = 0; element < lists.elementCount; element++) cost += this.changeCost(element);
    score.soft -= cost + this.setupCost();
  }

  explain(): ConstraintTotal[] {
    const { lists, elements, owners, ownership } = this.facts;
    const { schedule, objective } = this;
    const ids = (members: number[]): string[] => members.map((element) => String(elements[element].id));
    const hard = (items: string[], amount = 1): ConstraintMatch => ({ items, score: { hard: -amount, soft: 0 } });
    const soft = (items: string[], cost: number): ConstraintMatch[] =>
      cost === 0 || schedule.hasCycle ? [] : [{ items, score: { hard: 0, soft: -cost } }];
    const wrongOwners = owners.flatMap(({ id }, owner) =>
      ids(lists.listOf(owner).filter((element) => !ownership.allows(element, owner))).map((each) =>
        hard([each, `${id}`]),
      ),
    );
    const missing = [...elements.keys()].filter(
      (element) => lists.ownerOf[element] === NONE && !schedule.graph.isOwnerless(element),
    );
    const breaches = new Map(BREACHES.map((rule): [string, ConstraintMatch[]] => [rule, []]));
    if (!schedule.hasCycle) {
      findBreaches(schedule, lists, (rule, amount, element, other) => {
        breaches.get(rule)?.push(hard(ids(other === undefined ? [element] : [other, element]), amount));
      });
    }
    const totals = [
      totalOf("precedence cycle", schedule.hasCycle ? [hard(ids(schedule.cycle()))] : []),
      totalOf("wrong owner", wrongOwners),
      totalOf(
        "missing element",
        ids(missing).map((id) => hard([id])),
      ),
      totalOf(
        "repeated element",
        ids(this.repeated()).map((id) => hard([id])),
      ),
      ...[...breaches].map(([rule, matches]) => totalOf(rule, matches)),
      totalOf("makespan", soft([], objective.makespanWeight * schedule.makespan)),
      totalOf(
        "completion",
        objective.groups.flatMap((group) => soft([group.id], this.groupCost(group))),
      ),
      totalOf("setup", soft([], this.setupCost())),
      totalOf(
        "changes",
        [...elements.keys()].flatMap((element) => soft(ids([element]), this.changeCost(element))),
      ),
    ];
    return totals.filter(({ matches }) => matches.length > 0);
  }

  private groupCost(group: CompletionGroup): number {
    const completion = completionOf(group, this.schedule.ends);
    return completionCost(group, completion) + (this.schedule.isTimetabled ? earlinessCost(group, completion) : 0);
  }

  private changeCost(element: number): number {
    const { changes } = this.objective;
    const earlier = changes?.earlier[element];
    if (!changes || !earlier) return 0;
    const owner = this.facts.lists.ownerOf[element];
    const moved = (earlier.owner ?? owner) === owner ? 0 : changes.owner;
    return moved + changes.time * Math.abs(this.schedule.startOf(element) - earlier.start);
  }

  private setupCost(): number {
    if (this.objective.setupWeight === 0) return 0;
    const { schedule } = this;
    let sum = 0;
    for (let element = 0; element < schedule.graph.count; element++) sum += schedule.setupOf(element);
    return this.objective.setupWeight * sum;
  }

  private repeated(): number[] {
    const { lists, owners } = this.facts;
    return owners.flatMap((_, owner) =>
      lists.listOf(owner).filter((element, at) => lists.ownerOf[element] !== owner || lists.positionOf[element] !== at),
    );
  }
}
