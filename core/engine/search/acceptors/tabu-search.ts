import { compareScores, type Score } from "../../variables/score.ts";
import type { Search } from "../search.ts";
import type { Acceptor } from "./acceptor.ts";
import { TabuList } from "./tabu-list.ts";

/**
 * Takes any move that keeps the hard score, unless it restores what a recent step gave up: an element behind a
 * certain other, or a scalar value. A move that beats the best plan is always taken.
 */
export class TabuSearch implements Acceptor {
  private readonly tabu = new TabuList();
  /** What stood before each element in the committed lists: an element or, counting down from -1, an owner. */
  private readonly predecessors: Int32Array;

  /** Something stays tabu for between `tenure` and twice as many steps. */
  constructor(
    private readonly search: Search,
    private readonly tenure: number,
  ) {
    this.predecessors = new Int32Array(search.model.lists.elementCount);
  }

  drawFloor(): number {
    return -Infinity;
  }

  accepts(score: Score): boolean {
    const { current, best, steps } = this.search;
    if (compareScores(score, best.score) > 0) return true;
    if (score.hard < current.hard) return false;
    let changes = 0;
    let isTabu = false;
    this.forEachChange((subject, _before, after) => {
      changes++;
      isTabu ||= this.tabu.forbids(subject, after, steps);
    });
    return changes > 0 && !isTabu;
  }

  beforeCommit(): void {
    const until = this.search.steps + this.search.random.between(this.tenure, 2 * this.tenure);
    this.forEachChange((subject, before) => this.tabu.forbid(subject, before, until));
  }

  save(): unknown {
    return this.tabu.save(this.search.steps);
  }

  restore(state: unknown): void {
    this.tabu.restore(state as number[]);
  }

  /** Subjects are elements and, counting on from them, scalar entities. */
  private forEachChange(visit: (subject: number, before: number, after: number) => void): void {
    const { lists, scalars } = this.search.model.variables;
    const { predecessors } = this;
    const { members, size } = lists.touched;
    const predecessorIn = (items: Int32Array, owner: number, at: number): number =>
      at > 0 ? items[at - 1] : -1 - owner;
    for (let index = 0; index < size; index++) {
      const owner = members[index];
      // An element that was unassigned stood behind itself.
      for (let at = 0; at < lists.lengths[owner]; at++) predecessors[lists.items[owner][at]] = lists.items[owner][at];
    }
    for (let index = 0; index < size; index++) {
      const owner = members[index];
      const saved = lists.savedItems[owner];
      for (let at = 0; at < lists.savedLengths[owner]; at++) {
        predecessors[saved[at]] = predecessorIn(saved, owner, at);
        if (lists.ownerOf[saved[at]] < 0) visit(saved[at], predecessors[saved[at]], saved[at]);
      }
    }
    for (let index = 0; index < size; index++) {
      const owner = members[index];
      const items = lists.items[owner];
      for (let at = 0; at < lists.lengths[owner]; at++) {
        const after = predecessorIn(items, owner, at);
        if (after !== predecessors[items[at]]) visit(items[at], predecessors[items[at]], after);
      }
    }
    for (let index = 0; index < scalars.touched.size; index++) {
      const entity = scalars.touched.members[index];
      visit(lists.elementCount + entity, scalars.savedValues[entity], scalars.values[entity]);
    }
  }
}
