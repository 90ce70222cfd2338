import type { ScheduleScore } from "../../constraints/list-precedence-makespan.ts";
import type { Search } from "../../search/search.ts";
import { PLACING_EFFORT, TIDY_EFFORT, TIDY_EFFORT_AT_BOUND, TIDY_PATIENCE } from "./parameters.ts";

/** Turns the best schedule into the one that a planner would choose among those as good: see kernel/annealing/tidy.ts. */
export function tidyBest(search: Search, { schedule, objective }: ScheduleScore, meetsBound: boolean): void {
  const { lists, director, variables } = search.model;
  const { kernel, timetable } = schedule;
  if (lists.isVoid && !timetable) return;
  search.load(search.best.read());
  kernel.setObjective(objective);
  const effort = meetsBound ? TIDY_EFFORT_AT_BOUND : TIDY_EFFORT;
  const tidy = timetable ? kernel.calls.tidyTimetable : kernel.calls.tidy;
  tidy(search.random.below(2 ** 31), TIDY_PATIENCE * lists.elementCount, timetable ? effort / PLACING_EFFORT : effort);
  schedule.read("last");
  // The kernel does not see a user's constraints.
  if (search.best.isMatchedBy(director.score())) {
    search.commit();
    search.best.retake();
  } else variables.rollback();
}
