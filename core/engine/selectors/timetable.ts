import type { ScheduleScore } from "../constraints/list-precedence-makespan.ts";
import type { Move } from "../moves/move.ts";
import type { Search } from "../search/search.ts";
import type { MoveSelector } from "./selector.ts";

/** The timetable's moves, one at a time, for the engine to score and judge. Each is a walk of one step that takes any loss. */
export class TimetableSelector implements MoveSelector, Move {
  readonly draws = 1;

  constructor(
    private readonly search: Search,
    private readonly constraint: ScheduleScore,
  ) {
    constraint.schedule.kernel.setObjective(constraint.objective);
  }

  next(): Move {
    return this;
  }

  apply(): boolean {
    const { model, random } = this.search;
    const { schedule } = this.constraint;
    model.director.score();
    if (!schedule.isTimetabled) return false;
    schedule.kernel.calls.annealTimetable(
      random.below(2 ** 31),
      1,
      Infinity,
      Infinity,
      random.below(schedule.graph.count),
      0,
    );
    schedule.read("last");
    return true;
  }
}
