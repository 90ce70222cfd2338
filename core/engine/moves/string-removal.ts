import type { ModelFacts } from "../model/model.ts";
import { IndexSet } from "../variables/index-set.ts";
import { NONE } from "../variables/list-variable.ts";
import type { Random } from "../variables/random.ts";

/** How often a string spares a run in its middle, and how likely that run is to grow by one more. */
const SPLIT_RATE = 0.6;
const SPARE_MORE_RATE = 0.97;
/** Without neighbours, this many random elements stand in for them. */
const RANDOM_TRIES = 16;

/** How many elements a ruin removes: on average, or a number drawn from a range. */
export type RuinSize = number | readonly [least: number, most: number];

/** Removes strings of consecutive elements from a few lists around one element (Christiaens and Vanden Berghe, 2020). */
export class StringRemoval {
  readonly removed: IndexSet;
  /** The ruined owners. Only one that holds something can be, as owners are reached through their elements. */
  private readonly owners: IndexSet;
  /** How many of `removed` were unassigned to begin with. */
  recalledCount = 0;
  private readonly meanRemoved: number;

  constructor(
    private readonly facts: ModelFacts,
    private readonly random: Random,
    private readonly size: RuinSize,
    private readonly wantedCount: number,
  ) {
    this.meanRemoved = typeof size === "number" ? size : (size[0] + size[1]) / 2;
    this.removed = new IndexSet(facts.lists.elementCount);
    this.owners = new IndexSet(facts.lists.ownerCount);
  }

  ruinAround(seed: number): void {
    const { random, owners } = this;
    const { lists, neighbours } = this.facts;
    this.removed.clear();
    owners.clear();
    this.recalledCount = 0;
    const seedOwner = lists.ownerOf[seed];
    const longest = Math.min(this.meanRemoved, seedOwner === NONE ? Infinity : lists.lengths[seedOwner]);
    const wanted = typeof this.size === "number" ? undefined : random.between(...this.size);
    const strings = wanted ?? 1 + random.below(Math.max(1, (4 * this.meanRemoved) / (1 + longest) - 1));
    const row = neighbours?.rowOf(seed) ?? 0;
    const tries = neighbours?.count ?? RANDOM_TRIES;
    for (let rank = -1; rank < tries && owners.size < strings; rank++) {
      const element = rank < 0 ? seed : (neighbours?.elements[row + rank] ?? random.below(this.wantedCount));
      const owner = lists.ownerOf[element];
      if (owner === NONE) this.recall(element);
      else if (wanted !== undefined) this.removeString(owner, lists.positionOf[element], wanted - this.takenCount);
      else if (!owners.has(owner)) this.removeString(owner, lists.positionOf[element], longest);
      if (this.takenCount === wanted) break;
    }
  }

  /** Gives an unassigned element another chance. */
  recall(element: number): void {
    if (element < this.wantedCount && this.recalledCount < this.meanRemoved && this.removed.add(element))
      this.recalledCount++;
  }

  private get takenCount(): number {
    return this.removed.size - this.recalledCount;
  }

  private removeString(owner: number, position: number, longest: number): void {
    const { random } = this;
    const first = this.facts.ownership.frozenCounts[owner];
    const end = this.facts.lists.lengths[owner];
    if (first === end || this.facts.ownership.locked[owner] === 1) return;
    const count = 1 + random.below(Math.min(end - first, longest));
    let spared = 0;
    if (count > 1 && count < end - first && random.chance(SPLIT_RATE)) {
      spared = Math.min(
        end - first - count,
        1 + Math.floor(Math.log(1 - random.fraction()) / Math.log(SPARE_MORE_RATE)),
      );
    }
    const span = count + spared;
    const lowest = Math.max(first, position - span + 1);
    const start = random.between(lowest, Math.max(lowest, Math.min(position, end - span)));
    const head = spared > 0 ? random.between(1, count - 1) : count;
    if (spared > 0) this.take(owner, start + head + spared, count - head);
    this.take(owner, start, head);
    this.owners.add(owner);
  }

  private take(owner: number, start: number, count: number): void {
    const { lists } = this.facts;
    const items = lists.items[owner];
    // Companions stay: the inserter drops them when they are no longer of use.
    let end = start + count;
    for (let at = end - 1; at >= start; at--) {
      if (items[at] < this.wantedCount) this.removed.add(items[at]);
      else {
        lists.remove(owner, at + 1, end - at - 1);
        end = at;
      }
    }
    lists.remove(owner, start, end - start);
  }
}
