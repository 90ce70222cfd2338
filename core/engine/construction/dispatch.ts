import type { ScheduleScore } from "../constraints/list-precedence-makespan.ts";
import type { Phase } from "../search/phase.ts";
import type { Search } from "../search/search.ts";
import { compareScores } from "../variables/score.ts";
import { DispatchRules } from "./dispatch-rules.ts";
import { Dispatcher, type DispatchRule } from "./dispatcher.ts";
import { levelledLists } from "./levelled.ts";

/** The passes together handle about this many elements. */
const EFFORT = 300_000;
/** A huge shop gains more from a better mix than from the search. So it gets this share of the budget, at this pace in seconds. */
const AMPLE_EFFORT = { share: 0.1, timePerElement: 1.2e-6 };
const MOST_PASSES = 200;
/** For the makespan alone, the search soon makes up for any difference between rules. */
const MOST_PLAIN_PASSES = 12;

/**
 * Dispatches the whole shop, one pass a step: by the model's construction keys, by each known rule, at one pace
 * for all jobs, and then by small changes to the best mix of rules. A pass replaces the lists only if it scores better.
 */
export class DispatchPhase implements Phase {
  readonly isConstruction = true;
  private rules: DispatchRules | undefined;
  private pass = 0;
  /** The mix of rules that has built the best schedule. */
  private bestMix: number[] = [];

  constructor(
    private readonly search: Search,
    private readonly constraint: ScheduleScore,
  ) {}

  start(): void {
    this.pass = 0;
  }

  step(): boolean {
    const { search, constraint } = this;
    const { model, random } = search;
    const { graph } = constraint.schedule;
    this.rules ??= new DispatchRules(graph, constraint.objective);
    const { rules } = this;
    const isPlain = constraint.objective.groups.length === 0 && !graph.timing.hasSetups;
    const ample = isPlain ? 0 : AMPLE_EFFORT.share * search.budget.affordableSteps(AMPLE_EFFORT.timePerElement);
    const passes = Math.min(
      isPlain ? MOST_PLAIN_PASSES : MOST_PASSES,
      graph.count,
      Math.max(rules.traitCount, Math.max(EFFORT, ample) / graph.count),
    );
    if (this.pass >= passes || (this.pass > 0 && search.isHurried)) return false;
    if (this.pass === 0) {
      this.bestMix = rules.pureMix(0);
      const priorities = model.constructionKeys;
      if (priorities !== undefined) this.tryRule({ priorities, setupAversion: 0, putsPinsFirst: true });
    }
    const spread = random.fraction() ** 2;
    const mix =
      this.pass < rules.traitCount
        ? rules.pureMix(this.pass)
        : this.bestMix.map((weight) => (random.chance(0.5) ? weight : weight + spread * (2 * random.fraction() - 1)));
    if (this.tryRule(rules.ruleFor(mix, random))) this.bestMix = mix;
    if (this.pass === 0 && !search.isHurried) this.tryLists(levelledLists(graph));
    this.pass++;
    return true;
  }

  save(): unknown {
    return { pass: this.pass, bestMix: this.bestMix };
  }

  restore(state: unknown): void {
    ({ pass: this.pass, bestMix: this.bestMix } = state as { pass: number; bestMix: number[] });
  }

  private tryRule(rule: DispatchRule): boolean {
    return this.tryLists(new Dispatcher(this.constraint.schedule, rule).run());
  }

  private tryLists(built: number[][]): boolean {
    const { search } = this;
    const { variables, director, ownership, lists } = search.model;
    const isFirst = lists.assignedCount === 0;
    variables.assign({ lists: built });
    const isBetter =
      isFirst ||
      (ownership.permitsChanges(lists) &&
        compareScores(director.score(), search.current) > 0 &&
        !this.constraint.schedule.hasCycle);
    if (isBetter) search.commit();
    else variables.rollback();
    return isBetter;
  }
}
