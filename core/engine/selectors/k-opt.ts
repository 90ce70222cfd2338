import { KOptMove } from "../moves/k-opt.ts";
import type { Move } from "../moves/move.ts";
import { NONE } from "../variables/list-variable.ts";
import type { Sampler } from "./sampler.ts";
import { type MoveSelector, SMALL_MOVE_DRAWS } from "./selector.ts";

/** Each cut after the first is the nearest of this many random ones. */
const CUT_TRIES = 4;
/** Of this many random ways to join the pieces, the shortest is taken; 3-opt has only 7. */
const JOIN_TRIES = 12;

/** Cuts one list at k places near each other. With route hooks, it takes a short way to join them, if feasible. */
export class KOptSelector implements MoveSelector, Move {
  readonly draws = SMALL_MOVE_DRAWS;
  private readonly move: KOptMove;
  private readonly pieces: Int32Array;
  private readonly reversals: Uint8Array;

  constructor(
    private readonly sampler: Sampler,
    private readonly k: number,
    private readonly shortestPiece = 1,
    /** Further cuts are among this many positions nearest to the first; with 0, anywhere. */
    private readonly nearbyCount?: number,
  ) {
    this.move = new KOptMove(sampler.lists, k);
    this.pieces = new Int32Array(k - 1);
    this.reversals = new Uint8Array(k - 1);
  }

  next(): Move | undefined {
    const element = this.sampler.assignedElement();
    if (element === NONE) return undefined;
    this.move.owner = this.sampler.lists.ownerOf[element];
    return this.drawCuts(element) && this.drawJoin() ? this : undefined;
  }

  apply(): boolean {
    const { lists, facts } = this.sampler;
    const { owner } = this.move;
    return this.move.apply() && (facts.network?.isFeasible(owner, lists.listOf(owner)) ?? true);
  }

  /** False when two cuts fall too close together. */
  private drawCuts(element: number): boolean {
    const { lists, random, facts } = this.sampler;
    const { cuts, owner } = this.move;
    const items = lists.items[owner];
    const length = lists.lengths[owner];
    cuts[0] = lists.positionOf[element] + random.below(2);
    const choices = this.nearbyCount === undefined ? undefined : this.positionsNear(element, this.nearbyCount);
    for (let cut = 1; cut < this.k; cut++) {
      let nearest = Infinity;
      cuts[cut] = cuts[0];
      for (let tries = choices ? 1 : random.between(1, CUT_TRIES); tries > 0; tries--) {
        const position = choices ? choices[random.below(choices.length)] : random.between(0, length);
        const distance = facts.intraListDistance?.(owner, element, items[Math.min(position, length - 1)]) ?? 0;
        if (distance > nearest || cuts.lastIndexOf(position, cut - 1) >= 0) continue;
        nearest = distance;
        cuts[cut] = position;
      }
      if (cuts[cut] === cuts[0]) return false;
    }
    cuts.sort();
    for (let cut = 1; cut < this.k; cut++) if (cuts[cut] - cuts[cut - 1] < this.shortestPiece) return false;
    return true;
  }

  private positionsNear(element: number, count: number): number[] {
    const { lists, facts } = this.sampler;
    const { owner, cuts } = this.move;
    const list = lists.listOf(owner);
    const positions = [...list.keys(), list.length].filter((position) => position !== cuts[0]);
    if (count === 0) return positions;
    const distances = [...list, list[list.length - 1]].map(
      (other, position) => facts.intraListDistance?.(owner, element, other) ?? Math.abs(position - cuts[0]),
    );
    return positions.sort((a, b) => distances[a] - distances[b]).slice(0, count);
  }

  /** False when every try gave the list as it is. */
  private drawJoin(): boolean {
    const { pieces, reversals, move } = this;
    const { random } = this.sampler;
    let shortest = Infinity;
    for (let tries = this.k === 2 ? 1 : random.between(1, JOIN_TRIES); tries > 0; tries--) {
      for (let at = 0; at < pieces.length; at++) pieces[at] = at;
      random.shuffle(pieces, pieces.length);
      let changes = false;
      for (let at = 0; at < pieces.length; at++) {
        const isLong = move.cuts[pieces[at] + 1] - move.cuts[pieces[at]] > 1;
        reversals[at] = isLong && (this.k === 2 || random.chance(0.5)) ? 1 : 0;
        changes ||= reversals[at] === 1 || pieces[at] !== at;
      }
      const length = changes ? this.lengthOfJoins() : Infinity;
      if (length >= shortest) continue;
      shortest = length;
      move.pieces.set(pieces);
      move.reversals.set(reversals);
    }
    return shortest < Infinity;
  }

  private lengthOfJoins(): number {
    const { lists, facts } = this.sampler;
    const { network } = facts;
    if (network === undefined) return 0;
    const { cuts, owner } = this.move;
    const table = network.tables[owner];
    let place = this.placeAt(cuts[0] - 1);
    let length = 0;
    for (let at = 0; at < this.pieces.length; at++) {
      const head = network.places[lists.items[owner][cuts[this.pieces[at]]]];
      const tail = network.places[lists.items[owner][cuts[this.pieces[at] + 1] - 1]];
      length += table.between(place, this.reversals[at] === 1 ? tail : head);
      place = this.reversals[at] === 1 ? head : tail;
    }
    return length + table.between(place, this.placeAt(cuts[this.k - 1]));
  }

  private placeAt(position: number): number {
    const { lists, facts } = this.sampler;
    return facts.network?.placeAt(lists, this.move.owner, position) ?? NONE;
  }
}
