import type { Ruin } from "../../engine/model/inserter.ts";
import { reverse } from "../../engine/moves/move.ts";
import { NONE } from "../../engine/variables/list-variable.ts";
import type { Random } from "../../engine/variables/random.ts";
import type { RouteEditor } from "./route-editor.ts";
import type { Routes } from "./routes.ts";

/** In a tight plan two tails hardly ever weigh the same, so this much of the capacity is allowed, and then unloaded. */
const MOST_LOAD = 1.2;

/** 2-opt* at a ruin's cuts, where there is now slack. With an unused vehicle as the other, it splits a route. */
export class TailSwap {
  private readonly first: Int32Array;
  private readonly second: Int32Array;

  constructor(
    private readonly routes: Routes,
    private readonly editor: RouteEditor,
  ) {
    this.first = new Int32Array(routes.lists.elementCount);
    this.second = new Int32Array(routes.lists.elementCount);
  }

  /** With `joinsHeads`, head goes to head and tail to tail. It does nothing where a rule would break. */
  apply(owner: number, other: number, joinsHeads: boolean, ruin: Ruin, random: Random): void {
    const { first, second, editor } = this;
    const { lists, ownership } = this.routes;
    if (other === NONE || other === owner || (joinsHeads && ownership.frozenCounts[other] > 0)) return;
    const cut = ruin.cuts[owner];
    const otherCut = lists.lengths[other] === 0 ? 0 : ruin.cuts[other];
    const tail = lists.lengths[owner] - cut;
    const otherTail = lists.lengths[other] - otherCut;
    if (tail < 0 || otherTail < 0) return;
    if (!this.mayJoin(owner, cut, other, otherCut) || !this.mayJoin(other, otherCut, owner, cut)) return;
    lists.copy(owner, 0, cut, first);
    if (joinsHeads) {
      lists.copy(other, 0, otherCut, first, cut);
      reverse(first, cut, cut + otherCut);
      lists.copy(owner, cut, cut + tail, second);
      reverse(second, 0, tail);
      lists.copy(other, otherCut, otherCut + otherTail, second, tail);
    } else {
      lists.copy(other, otherCut, otherCut + otherTail, first, cut);
      lists.copy(other, 0, otherCut, second);
      lists.copy(owner, cut, cut + tail, second, otherCut);
    }
    const length = cut + (joinsHeads ? otherCut : otherTail);
    const otherLength = tail + (joinsHeads ? otherTail : otherCut);
    if (editor.priceFor(owner, first, length, MOST_LOAD) === Infinity) return;
    if (editor.priceFor(other, second, otherLength, MOST_LOAD) === Infinity) return;
    lists.setList(owner, first, length);
    lists.setList(other, second, otherLength);
    this.unload(owner, cut, ruin, random);
    this.unload(other, joinsHeads ? tail : otherCut, ruin, random);
  }

  /** A quick test by the windows on the two sides of the joint, which is where most swaps fail. */
  private mayJoin(owner: number, cut: number, other: number, otherCut: number): boolean {
    const { lists, fleet } = this.routes;
    if (!fleet.features.windows) return true;
    const { opens, closes } = fleet.nodes;
    let opening = -Infinity;
    for (let at = 0; at < cut; at++) opening = Math.max(opening, opens[lists.items[owner][at]]);
    for (let at = otherCut; at < lists.lengths[other]; at++) if (closes[lists.items[other][at]] < opening) return false;
    return true;
  }

  private unload(owner: number, joint: number, { removed }: Ruin, random: Random): void {
    const { lists, pricer, ownership } = this.routes;
    const frozen = ownership.frozenCounts[owner];
    while (lists.lengths[owner] > frozen && !pricer.carries(owner, lists.items[owner], lists.lengths[owner])) {
      const position = Math.max(frozen, Math.min(joint - random.below(2), lists.lengths[owner] - 1));
      this.editor.eject(lists.items[owner][position], removed);
    }
  }
}
