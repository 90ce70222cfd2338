import type { ScheduleScore } from "../../constraints/list-precedence-makespan.ts";
import { mendTimetable } from "../../construction/mend-timetable.ts";
import type { Temperatures } from "../../search/cooling.ts";
import type { Phase } from "../../search/phase.ts";
import type { Search } from "../../search/search.ts";
import { LONGEST_WALK, MILD_DELAY, RELAXED_SHARE, SLACK_COST, WALKS_PER_RUN, WARM_START } from "./parameters.ts";
import { Relaxation, type RelaxationState, type RelaxedPlan, type SolverClass } from "./relaxation.ts";
import { TimetableLevel } from "./timetable-level.ts";

interface State {
  relaxation: RelaxationState | undefined;
  isProbing: boolean;
  origin: Origin;
  level: unknown;
}

/** The point of the budget at which annealing began, and the point of its cooling from which it went. */
interface Origin {
  progress: number;
  cooled: number;
}

/**
 * The search for a shop with a timetable. It probes by searching the lists as if there were none, and sees what the
 * timetable's rules then cost. Where that is little, the lists get most of the budget, so that a rule which hardly binds
 * hardly hurts. Where the rules delay everything, the lists are searched with due dates that are as much sooner, which
 * settles which jobs to give up. The rest of the budget goes to simulated annealing on the timetable.
 */
export class TimetablePhase implements Phase {
  readonly isConstruction = false;
  private readonly level: TimetableLevel;
  private readonly mayRelax: boolean;
  private relaxation: Relaxation | undefined;
  private isProbing = false;
  private origin: Origin = { progress: 0, cooled: 0 };

  constructor(
    private readonly search: Search,
    private readonly constraint: ScheduleScore,
    temperatures: Temperatures,
    private readonly Solver: SolverClass,
  ) {
    this.level = new TimetableLevel(search, constraint, temperatures);
    // Temperatures in a config ask for one cooling.
    this.mayRelax = (temperatures.starting ?? temperatures.ending) === undefined && !search.model.lists.isVoid;
  }

  start(): void {
    this.isProbing = true;
    this.origin = { progress: 0, cooled: 0 };
    this.relaxation = this.mayRelax ? this.relax(RELAXED_SHARE.probe) : undefined;
    this.level.start();
  }

  step(): boolean {
    const { search, origin } = this;
    if (this.relaxation) {
      const found = this.relaxation.step();
      if (found?.isLast) this.adopt(found);
      else if (found) mendTimetable(search, this.constraint.schedule, found.assignment);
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
    const { isProbing, origin } = this;
    return { relaxation: this.relaxation?.save(), isProbing, origin: { ...origin }, level: this.level.save() };
  }

  restore(state: unknown): void {
    const { relaxation, isProbing, origin, level } = state as State;
    this.relaxation = relaxation && new Relaxation(this.search, this.constraint, this.Solver, relaxation);
    this.isProbing = isProbing;
    this.origin = { ...origin };
    this.level.restore(level);
  }

  private relax(share: number, haste = 1): Relaxation {
    return new Relaxation(this.search, this.constraint, this.Solver, Relaxation.plan(this.search, share, haste));
  }

  private adopt({ assignment, score, ends }: RelaxedPlan): void {
    const { search } = this;
    const { schedule, objective } = this.constraint;
    const mended = mendTimetable(search, schedule, assignment) ?? { score, ends };
    const { hard, soft } = mended.score;
    const areSlack = hard >= score.hard && score.soft - soft <= SLACK_COST * Math.abs(soft);
    const delay = mended.ends / (ends || 1);
    this.relaxation = undefined;
    if (this.isProbing) {
      const hasDues = objective.groups.some(({ due }) => due < Infinity);
      if (areSlack) this.relaxation = this.relax(RELAXED_SHARE.slack);
      else if (hasDues && hard >= score.hard)
        this.relaxation = delay < MILD_DELAY ? this.relax(RELAXED_SHARE.mild) : this.relax(RELAXED_SHARE.severe, delay);
    }
    this.isProbing = false;
    this.origin = { progress: search.budget.progress, cooled: areSlack ? WARM_START.slack : WARM_START.binding };
    this.level.start();
  }
}
