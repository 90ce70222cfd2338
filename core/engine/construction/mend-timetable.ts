import type { Schedule } from "../precedence/schedule.ts";
import type { Phase } from "../search/phase.ts";
import type { Search } from "../search/search.ts";
import { compareScores } from "../variables/score.ts";

/** Lists may break longest waits, or part what must share an owner. This lets the timetable reorder them, in one step. */
export class MendTimetablePhase implements Phase {
  readonly isConstruction = true;

  constructor(
    private readonly search: Search,
    private readonly schedule: Schedule,
  ) {}

  start(): void {}

  step(): boolean {
    const { search } = this;
    if (mendTimetable(search, this.schedule) && compareScores(search.model.director.score(), search.current) >= 0)
      search.commit();
    else search.model.variables.rollback();
    return false;
  }

  save(): undefined {}

  restore(): void {}
}

/** Changes the variables without committing them. False if the plan is not whole. */
export function mendTimetable({ model }: Search, schedule: Schedule): boolean {
  model.director.score();
  if (!schedule.isTimetabled) return false;
  schedule.kernel.calls.mendTimetable();
  schedule.read("last");
  return true;
}
