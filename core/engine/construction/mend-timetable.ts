import type { Schedule } from "../precedence/schedule.ts";
import type { Phase } from "../search/phase.ts";
import type { Search } from "../search/search.ts";
import type { Assignment } from "../variables/assignment.ts";
import { compareScores, type Score } from "../variables/score.ts";

/** Beyond this many elements it would take seconds. */
const MOST_FOR_LOOKING_AHEAD = 20_000;

/** Lists may break longest waits, or part what must share an owner. This lets the timetable reorder them, in one step. */
export class MendTimetablePhase implements Phase {
  readonly isConstruction = true;

  constructor(
    private readonly search: Search,
    private readonly schedule: Schedule,
  ) {}

  start(): void {}

  step(): boolean {
    mendTimetable(this.search, this.schedule, this.search.model.variables.read());
    return false;
  }

  save(): undefined {}

  restore(): void {}
}

/**
 * Lets the timetable place the plan, as it comes and by looking ahead, and commits a result that is no worse than the
 * committed plan. Returns the better result's score and the sum of its ends; nothing if the plan is not whole.
 */
export function mendTimetable(
  search: Search,
  schedule: Schedule,
  plan: Assignment,
): { score: Score; ends: number } | undefined {
  const { variables, director } = search.model;
  let best: { score: Score; ends: number } | undefined;
  for (const looksAhead of search.isHurried || schedule.graph.count > MOST_FOR_LOOKING_AHEAD
    ? [false]
    : [false, true]) {
    variables.assign(plan);
    director.score();
    if (schedule.isTimetabled) {
      schedule.kernel.calls.mendTimetable(looksAhead);
      schedule.read("last");
      const score = { ...director.score() };
      if (!best || compareScores(score, best.score) > 0)
        best = { score, ends: schedule.ends.reduce((sum, end) => sum + end) };
      if (compareScores(score, search.current) >= 0) search.commit();
    }
    variables.rollback();
  }
  return best;
}
