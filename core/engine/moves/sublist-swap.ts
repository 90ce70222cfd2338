import type { ListVariable } from "../variables/list-variable.ts";
import type { Move } from "./move.ts";
import { SubList } from "./sublist.ts";

/** Two runs of elements trade places. They may differ in size, and one may be empty. */
export class SubListSwapMove implements Move {
  readonly first = new SubList();
  readonly second = new SubList();
  private readonly earlyRun: Int32Array;
  private readonly lateRun: Int32Array;

  constructor(private readonly lists: ListVariable) {
    this.earlyRun = new Int32Array(lists.elementCount);
    this.lateRun = new Int32Array(lists.elementCount);
  }

  apply(): boolean {
    const { lists, first, second, earlyRun, lateRun } = this;
    const early = first.start <= second.start ? first : second;
    const late = early === first ? second : first;
    if (early.size + late.size === 0 || (early.owner === late.owner && early.end > late.start)) return false;
    lists.copy(early.owner, early.start, early.end, earlyRun);
    lists.copy(late.owner, late.start, late.end, lateRun);
    // In this order, positions stay right when both runs are in one list.
    lists.remove(late.owner, late.start, late.size);
    lists.replace(early.owner, early.start, early.end, lateRun, late.size);
    const position = early.owner === late.owner ? late.start + late.size - early.size : late.start;
    lists.replace(late.owner, position, position, earlyRun, early.size);
    return true;
  }
}
