import type { IndexSet } from "../../engine/variables/index-set.ts";
import { NONE } from "../../engine/variables/list-variable.ts";
import type { Random } from "../../engine/variables/random.ts";
import type { RouteEditor } from "./route-editor.ts";
import type { Routes } from "./routes.ts";

const MOST_CLASSES_REVIEWED = 6;
/** A route that would lose more stops than this to suit another vehicle is left broken, which loses the step. */
const MOST_EJECTED = 10;

/** Gives whole routes to vehicles of another class. */
export class VehicleChange {
  private readonly first: Int32Array;
  private readonly second: Int32Array;

  constructor(
    private readonly routes: Routes,
    private readonly editor: RouteEditor,
  ) {
    this.first = new Int32Array(routes.lists.elementCount);
    this.second = new Int32Array(routes.lists.elementCount);
  }

  /** Two vehicles trade routes, and shed at random what they then cannot do. */
  trade(owner: number, other: number, removed: IndexSet, random: Random): void {
    const { first, second } = this;
    const { lists, empties, ownership } = this.routes;
    if (other === NONE || empties.classes[owner] === empties.classes[other]) return;
    if (ownership.frozenCounts[owner] + ownership.frozenCounts[other] > 0) return;
    const length = lists.lengths[owner];
    const otherLength = lists.lengths[other];
    lists.copy(owner, 0, length, first);
    lists.copy(other, 0, otherLength, second);
    lists.setList(owner, second, otherLength);
    lists.setList(other, first, length);
    this.shed(owner, removed, random);
    this.shed(other, removed, random);
  }

  /** Hands the route to an unused vehicle that drives it for less, trying a few classes from `firstClass` on. */
  review(owner: number, firstClass: number): void {
    const { first, editor } = this;
    const { lists, empties, ownership } = this.routes;
    const length = lists.lengths[owner];
    if (length === 0 || ownership.frozenCounts[owner] > 0) return;
    lists.copy(owner, 0, length, first);
    let cheapest = owner;
    let least = editor.priceOf(owner);
    for (let tried = 0; tried < Math.min(empties.classCount, MOST_CLASSES_REVIEWED); tried++) {
      const empty = empties.firstOf((firstClass + tried) % empties.classCount);
      const price = empty === NONE ? Infinity : editor.priceFor(empty, first, length);
      if (price >= least) continue;
      cheapest = empty;
      least = price;
    }
    if (cheapest === owner) return;
    lists.remove(owner, 0, length);
    lists.setList(cheapest, first, length);
    empties.catchUp();
  }

  private shed(owner: number, removed: IndexSet, random: Random): void {
    const { editor } = this;
    const { lists, ownership } = this.routes;
    for (const stop of lists.listOf(owner)) {
      if (lists.ownerOf[stop] === owner && !ownership.allows(stop, owner)) editor.eject(stop, removed);
    }
    const from = random.below(lists.lengths[owner]);
    for (let left = MOST_EJECTED; left > 0 && editor.priceOf(owner) === Infinity; left--) {
      editor.eject(lists.items[owner][Math.min(from, lists.lengths[owner] - 1)], removed);
    }
  }
}
