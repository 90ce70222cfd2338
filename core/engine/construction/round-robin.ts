import type { Phase } from "../search/phase.ts";
import type { Search } from "../search/search.ts";
import { NONE } from "../variables/list-variable.ts";
import { inserterOf } from "./placer.ts";

/** Deals the unassigned elements to the owners in turn, each to the end of a list, without a look at the score. */
export class RoundRobinPhase implements Phase {
  readonly isConstruction = true;

  constructor(private readonly search: Search) {}

  start(): void {}

  step(): boolean {
    const { model } = this.search;
    const { lists, ownership, schedule, constructionKeys: keys } = model;
    const inserter = inserterOf(model);
    // In a schedule, any other order could close a cycle.
    const order = Array.from(schedule?.graph.order ?? lists.ownerOf.keys());
    if (keys !== undefined && schedule === undefined) order.sort((a, b) => keys[a] - keys[b]);
    let turn = 0;
    for (const element of order.filter((each) => each < inserter.wantedCount && lists.ownerOf[each] === NONE)) {
      for (let passed = 0; passed < lists.ownerCount; passed++) {
        const owner = turn++ % lists.ownerCount;
        if (!ownership.allows(element, owner)) continue;
        lists.insert(owner, lists.lengths[owner], element);
        break;
      }
    }
    inserter.mend();
    model.director.score();
    // That can happen behind a starting plan. The insertion that follows then does the work.
    if (schedule?.hasCycle) model.variables.rollback();
    this.search.commit();
    return false;
  }

  save(): unknown {
    return undefined;
  }

  restore(): void {}
}
