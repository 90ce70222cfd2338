import { ScheduleScore } from "../../constraints/list-precedence-makespan.ts";
import type { Model } from "../../model/model.ts";
import { ScoreDirector } from "../../model/score-director.ts";
import { ShadowWriter } from "../../model/shadow-writer.ts";
import { NoWaitLine } from "../../precedence/no-wait-line.ts";
import type { ScheduleObjective } from "../../precedence/objective.ts";
import { Schedule } from "../../precedence/schedule.ts";
import type { Search } from "../../search/search.ts";
import type { ScoredAssignment, Snapshot } from "../../search/snapshot.ts";
import type { Limits } from "../../search/termination.ts";
import { ListVariable } from "../../variables/list-variable.ts";
import { ScalarVariable } from "../../variables/scalar-variable.ts";
import { Variables } from "../../variables/variables.ts";
import { NoWaitSearch, type SavedNoWaitSearch } from "./no-wait-search.ts";
import { RELAXED_STEPS_PER_ELEMENT, RELAXED_STEPS_PER_LOOK } from "./parameters.ts";

interface InnerSearch {
  readonly steps: number;
  readonly stopReason: string | undefined;
  readonly best: ScoredAssignment | undefined;
  run(clock: () => number, until: number): void;
  snapshot(): Snapshot | SavedNoWaitSearch;
}

/** The class in solver/solver.ts. That builds on the phases, so they cannot import it. */
export type SolverClass = new (
  model: Model,
  options: { seed: number; limits: Limits },
  snapshot?: Snapshot,
) => InnerSearch;

export interface RelaxationState {
  seed: number;
  limits: Limits;
  firstSecond: number;
  /** All due dates are divided by this. */
  haste: number;
  snapshot?: Snapshot | SavedNoWaitSearch;
}

export interface RelaxedPlan extends ScoredAssignment {
  /** The sum of all ends. */
  ends: number;
  /** The search has ended. */
  isLast: boolean;
}

/** A search of a simpler shop, which is far quicker: one without the timetable's rules, or else a no-wait line. */
export class Relaxation {
  private readonly model: Model;
  private readonly inner: InnerSearch;

  constructor(
    private readonly search: Search,
    constraint: ScheduleScore,
    Solver: SolverClass,
    private readonly state: RelaxationState,
  ) {
    const groups = constraint.objective.groups.map((group) => ({ ...group, due: group.due / state.haste }));
    const objective = { ...constraint.objective, groups };
    const line = NoWaitLine.of(constraint.schedule.graph);
    this.model = relaxed(search.model, constraint, objective);
    this.inner = line
      ? new NoWaitSearch(line, objective, state, state.snapshot as SavedNoWaitSearch | undefined)
      : new Solver(this.model, state, state.snapshot as Snapshot | undefined);
  }

  /** For one that has this share of the budget. */
  static plan({ budget, model, random, seconds: firstSecond }: Search, share: number, haste: number): RelaxationState {
    const isEndless = budget.allowance.seconds === 0;
    const { steps, seconds } = isEndless
      ? { steps: RELAXED_STEPS_PER_ELEMENT * model.lists.elementCount, seconds: Infinity }
      : budget.allowance;
    const limits = {
      ...(steps < Infinity && { steps: Math.floor(share * steps) }),
      ...(seconds < Infinity && { seconds: share * seconds }),
    };
    return { seed: random.below(2 ** 31), limits, firstSecond, haste };
  }

  /** Returns its best plan once it has ended, and now and then before, so that a long job shows its progress. */
  step(): RelaxedPlan | undefined {
    const { search, inner } = this;
    const { steps } = inner;
    inner.run(() => search.seconds - this.state.firstSecond, 0);
    search.steps += Math.min(inner.steps - steps, search.budget.stepsLeft) - 1;
    const isLast = inner.stopReason !== undefined;
    const apart =
      RELAXED_STEPS_PER_LOOK[search.budget.allowance.seconds === 0 ? "endless" : "usual"] *
      search.model.lists.elementCount;
    const best = isLast || Math.floor(inner.steps / apart) > Math.floor(steps / apart) ? inner.best : undefined;
    const { variables, director, schedule } = this.model;
    if (!best || !schedule) return undefined;
    variables.assign(best.assignment);
    director.score();
    return { ...best, isLast, ends: schedule.ends.reduce((sum, end) => sum + end) };
  }

  save(): RelaxationState {
    return { ...this.state, snapshot: this.inner.snapshot() };
  }
}

/** It starts from the model's lists as they stand, and knows none of a user's constraints. */
function relaxed(model: Model, { name, schedule: { graph } }: ScheduleScore, objective: ScheduleObjective): Model {
  const lists = new ListVariable(graph.ownerCount, graph.count);
  const variables = new Variables(lists, new ScalarVariable([]));
  const schedule = new Schedule(graph, lists);
  const shadowWriter = new ShadowWriter({ name, constraints: () => [] }, {}, variables, undefined);
  const start = { lists: model.variables.read().lists };
  const facts = { ...model, lists, variables, schedule, shadowWriter, start, inspect: undefined };
  const constraint = new ScheduleScore(name, facts, schedule, objective);
  return { ...facts, director: new ScoreDirector(variables, shadowWriter, schedule, [constraint]) };
}
