import type { ScheduleScore } from "../../constraints/list-precedence-makespan.ts";
import { mendTimetable } from "../../construction/mend-timetable.ts";
import type { Temperatures } from "../../search/cooling.ts";
import type { Phase } from "../../search/phase.ts";
import type { Search } from "../../search/search.ts";
import type { ScoredAssignment } from "../../search/snapshot.ts";
import { compareScores } from "../../variables/score.ts";
import { LONGEST_WALK, RELAXED_SHARES, SLACK_RULES, WALKS_PER_RUN, WARM_START } from "./parameters.ts";
import { type InnerSolver, Relaxation, type SavedRelaxation } from "./relaxation.ts";
import { TimetableLevel } from "./timetable-level.ts";

interface State {
  relaxation: SavedRelaxation | undefined;
  relaxations: number;
  origin: Origin;
  level: unknown;
}

/** The point of the budget at which annealing began, and the point of its cooling from which it went. */
interface Origin {
  progress: number;
  cooled: number;
}

/**
 * The search for a shop with a timetable. It opens by searching the lists as if there were none. If the timetable's rules
 * then cost next to nothing, that search goes on for most of the budget, so that a rule which hardly binds hardly hurts.
 * The rest goes to simulated annealing on the timetable.
 */
export class TimetablePhase implements Phase {
  readonly isConstruction = false;
  private readonly level: TimetableLevel;
  private readonly mayRelax: boolean;
  private relaxation: Relaxation | undefined;
  private relaxations = 0;
  private origin: Origin = { progress: 0, cooled: 0 };

  constructor(
    private readonly search: Search,
    private readonly constraint: ScheduleScore,
    temperatures: Temperatures,
    private readonly Solver: InnerSolver,
  ) {
    this.level = new TimetableLevel(search, constraint, temperatures);
    // Temperatures in a config ask for one cooling, and the lists' searches would change everything.
    const isPrescribed = (temperatures.starting ?? temperatures.ending) !== undefined;
    const pricesChanges = constraint.schedule.timetable?.rules.elements.some(({ earlier }) => earlier);
    this.mayRelax = !isPrescribed && !pricesChanges && !search.model.lists.isVoid;
  }

  start(): void {
    const { search } = this;
    this.relaxations = 0;
    this.origin = { progress: 0, cooled: 0 };
    this.relaxation = this.mayRelax && search.budget.progress === 0 ? this.relax() : undefined;
    this.level.start();
  }

  step(): boolean {
    const { search, origin } = this;
    if (this.relaxation) {
      const found = this.relaxation.step();
      if (found) this.adopt(found);
      return true;
    }
    const { progress, stepsLeft } = search.budget;
    // A search that cools in cycles begins its progress anew.
    if (progress < origin.progress) origin.progress = 0;
    const cooled = origin.cooled + ((1 - origin.cooled) * (progress - origin.progress)) / (1 - origin.progress);
    this.level.walk(Math.min(Math.ceil(search.steps / WALKS_PER_RUN), stepsLeft, LONGEST_WALK), cooled);
    return true;
  }

  save(): State {
    const { relaxations, origin } = this;
    return { relaxation: this.relaxation?.save(), relaxations, origin: { ...origin }, level: this.level.save() };
  }

  restore(state: unknown): void {
    const { relaxation, relaxations, origin, level } = state as State;
    this.relaxation = relaxation && Relaxation.restore(this.search, this.constraint, this.Solver, relaxation);
    this.relaxations = relaxations;
    this.origin = { ...origin };
    this.level.restore(level);
  }

  private relax(): Relaxation | undefined {
    const share = RELAXED_SHARES.at(this.relaxations++);
    return share === undefined ? undefined : Relaxation.begin(this.search, this.constraint, this.Solver, share);
  }

  private adopt({ assignment, score: relaxed }: ScoredAssignment): void {
    const { search, constraint } = this;
    const { variables, director } = search.model;
    variables.assign(assignment);
    mendTimetable(search, constraint.schedule);
    const { hard, soft } = director.score();
    const areSlack = hard >= relaxed.hard && relaxed.soft - soft <= SLACK_RULES * Math.abs(soft);
    if (compareScores(director.score(), search.current) >= 0) search.commit();
    else variables.rollback();
    this.relaxation = areSlack ? this.relax() : undefined;
    this.origin = { progress: search.budget.progress, cooled: areSlack ? WARM_START.slack : WARM_START.binding };
    this.level.start();
  }
}
