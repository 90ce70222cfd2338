import type { ScheduleScore } from "../constraints/list-precedence-makespan.ts";
import type { Move } from "../moves/move.ts";
import { ShopKernel } from "../precedence/shop-kernel.ts";
import type { Search } from "../search/search.ts";
import type { IndexSet } from "../variables/index-set.ts";
import type { MoveSelector } from "./selector.ts";
import { TimetableSelector } from "./timetable.ts";

/** The moves that suit a schedule: those of its timetable, if it has one. */
export function precedenceSelector(search: Search, constraint: ScheduleScore): MoveSelector {
  return constraint.schedule.timetable
    ? new TimetableSelector(search, constraint)
    : new ListPrecedenceSelector(search, constraint);
}

/**
 * The moves of the shop kernel's annealing, one at a time, for the engine to score and judge. It has a kernel of its
 * own, which stays at the committed schedule while the model's follows every trial.
 */
class ListPrecedenceSelector implements MoveSelector, Move {
  readonly draws = 1;
  private readonly kernel: ShopKernel;
  private readonly changed: IndexSet;

  constructor(
    private readonly search: Search,
    { schedule, objective }: ScheduleScore,
  ) {
    this.kernel = new ShopKernel(schedule.graph);
    this.kernel.setObjective(objective);
    this.changed = search.watchOwners();
  }

  next(): Move {
    const { kernel, changed } = this;
    if (changed.size === 0) return this;
    for (let index = 0; index < changed.size; index++) kernel.write(this.search.model.lists, changed.members[index]);
    changed.clear();
    kernel.calls.rebuild();
    kernel.calls.prepareProposals();
    return this;
  }

  apply(): boolean {
    const { model, random } = this.search;
    const length = this.kernel.calls.propose(random.below(2 ** 31));
    const { exchange } = this.kernel;
    // For each list that changes: its owner, its length and its elements.
    for (let at = 0; at < length; at += 2 + exchange[at + 1])
      model.lists.setList(exchange[at], exchange.subarray(at + 2), exchange[at + 1]);
    return length > 0;
  }
}
