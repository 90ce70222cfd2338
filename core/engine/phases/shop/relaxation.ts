import { ScheduleScore } from "../../constraints/list-precedence-makespan.ts";
import type { Model } from "../../model/model.ts";
import { ScoreDirector } from "../../model/score-director.ts";
import { ShadowWriter } from "../../model/shadow-writer.ts";
import { Schedule } from "../../precedence/schedule.ts";
import type { Search } from "../../search/search.ts";
import type { ScoredAssignment, Snapshot } from "../../search/snapshot.ts";
import type { Limits, Moment } from "../../search/termination.ts";
import { ListVariable } from "../../variables/list-variable.ts";
import { ScalarVariable } from "../../variables/scalar-variable.ts";
import { Variables } from "../../variables/variables.ts";
import { RELAXED_STEPS_PER_ELEMENT } from "./parameters.ts";

/** What is needed of solver/solver.ts, which itself builds on the phases. */
export type InnerSolver = new (
  model: Model,
  options: { seed: number; limits: Limits },
  snapshot?: Snapshot,
) => {
  readonly steps: number;
  readonly stopReason: string | undefined;
  readonly best: ScoredAssignment | undefined;
  run(clock: () => number, until: number): void;
  snapshot(): Snapshot;
};

interface Plan {
  seed: number;
  limits: Limits;
  firstSecond: number;
}

export interface SavedRelaxation extends Plan {
  snapshot: Snapshot;
}

/** A search of the shop as it would be without the timetable's rules, by the searches on lists, which are far quicker. */
export class Relaxation {
  private readonly solver: InstanceType<InnerSolver>;

  private constructor(
    private readonly search: Search,
    constraint: ScheduleScore,
    Solver: InnerSolver,
    private readonly plan: Plan,
    snapshot?: Snapshot,
  ) {
    this.solver = new Solver(relaxed(search.model, constraint), plan, snapshot);
  }

  /** From the committed lists, for this share of the budget. */
  static begin(search: Search, constraint: ScheduleScore, Solver: InnerSolver, share: number): Relaxation {
    const { allowance }: { allowance: Moment } = search.budget;
    const [steps, seconds] = [allowance.steps, allowance.seconds].map((all) =>
      all < Infinity ? share * all : undefined,
    );
    const limits =
      seconds === 0
        ? { steps: share * RELAXED_STEPS_PER_ELEMENT * search.model.lists.elementCount }
        : { steps, seconds };
    if (limits.steps !== undefined) limits.steps = Math.floor(limits.steps);
    return new Relaxation(search, constraint, Solver, {
      seed: search.random.below(2 ** 31),
      limits,
      firstSecond: search.seconds,
    });
  }

  static restore(
    search: Search,
    constraint: ScheduleScore,
    Solver: InnerSolver,
    { snapshot, ...plan }: SavedRelaxation,
  ): Relaxation {
    return new Relaxation(search, constraint, Solver, plan, snapshot);
  }

  /** Returns its best plan once it has ended. */
  step(): ScoredAssignment | undefined {
    const { search, solver } = this;
    const { steps } = solver;
    solver.run(() => search.seconds - this.plan.firstSecond, 0);
    search.steps += Math.min(solver.steps - steps, search.budget.stepsLeft) - 1;
    return solver.stopReason === undefined ? undefined : solver.best;
  }

  save(): SavedRelaxation {
    return { ...this.plan, snapshot: this.solver.snapshot() };
  }
}

function relaxed(model: Model, { name, schedule: { graph }, objective }: ScheduleScore): Model {
  const lists = new ListVariable(graph.ownerCount, graph.count);
  const variables = new Variables(lists, new ScalarVariable([]));
  const schedule = new Schedule(graph, lists);
  const shadowWriter = new ShadowWriter({ name, constraints: () => [] }, {}, variables, undefined);
  const start = { lists: model.variables.read().lists };
  const facts = { ...model, lists, variables, schedule, shadowWriter, start, inspect: undefined };
  const director = new ScoreDirector(variables, shadowWriter, schedule, [
    new ScheduleScore(name, facts, schedule, objective),
  ]);
  return { ...facts, director };
}
