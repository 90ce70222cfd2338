import type { Placer } from "../construction/placer.ts";
import { type Inserter, RANDOM_ORDER_WEIGHT } from "../model/inserter.ts";
import type { Model } from "../model/model.ts";
import { NONE } from "../variables/list-variable.ts";
import type { Random } from "../variables/random.ts";
import type { Absences } from "./absences.ts";
import type { Move } from "./move.ts";
import { type RuinSize, StringRemoval } from "./string-removal.ts";

/** Ruins the lists around one element, and inserts what came out again, each where it then costs least. */
export class RuinMove implements Move {
  bonus = 0;
  /** The committed plan breaks no hard rule. */
  isFeasible = false;
  /** Every element is required and is priced exactly, and no constraint has a reward or a penalty to give back. */
  risesAsOffered = false;
  private seed = NONE;
  private absentee = NONE;
  private readonly inserter: Inserter;
  private readonly removal: StringRemoval;
  private readonly queue: Int32Array;
  private readonly totalOrderWeight: number;

  constructor(
    private readonly model: Model,
    private readonly random: Random,
    private readonly placer: Placer,
    private readonly absences: Absences,
    size: RuinSize,
  ) {
    this.inserter = placer.inserter;
    this.removal = new StringRemoval(model, random, size, this.inserter.wantedCount);
    this.queue = new Int32Array(model.lists.elementCount);
    this.totalOrderWeight = this.inserter.orders.reduce((sum, { weight }) => sum + weight, RANDOM_ORDER_WEIGHT);
  }

  /** `absentee` is an unassigned element that is to be tried too, wherever it lies. */
  around(seed: number, absentee = NONE): this {
    this.seed = seed;
    this.absentee = absentee;
    return this;
  }

  apply(floor: number): boolean {
    const { model, removal, placer, inserter, queue } = this;
    removal.ruinAround(this.seed);
    if (this.absentee !== NONE) removal.recall(this.absentee);
    // With nothing to gain in hard score, one element too many left out, or too high a cost, settles the matter.
    const hasNothingToGain = removal.recalledCount === 0 && (placer.isExact || this.isFeasible);
    inserter.afterRuin(removal.removed);
    const count = this.fillQueue();
    let canGiveUp = hasNothingToGain && (inserter.costsOnlyRise || this.risesAsOffered);
    let soft = model.director.score().soft;
    for (let index = 0; index < count; index++) {
      if (placer.insert(queue[index])) soft -= placer.cost;
      else if (canGiveUp && placer.isExact) return false;
      canGiveUp &&= placer.isExact || placer.wasAsOffered;
      if (canGiveUp && soft < floor) return false;
    }
    this.bonus = this.absences.bonusFor(queue, count);
    return true;
  }

  private fillQueue(): number {
    const { queue, random } = this;
    const { removed } = this.removal;
    const { orders } = this.inserter;
    const count = removed.size;
    for (let index = 0; index < count; index++) queue[index] = removed.members[index];
    random.shuffle(queue, count);
    let draw = random.fraction() * this.totalOrderWeight;
    for (let index = 0; index < orders.length; index++) {
      draw -= orders[index].weight;
      if (draw >= 0) continue;
      sortByKeys(queue, count, orders[index].keys);
      break;
    }
    if (this.absences.isActive && random.chance(0.5)) sortByKeys(queue, count, this.absences.keys);
    return count;
  }
}

/** A stable insertion sort: the queue is short, and this allocates nothing. */
function sortByKeys(items: Int32Array, count: number, keys: Float64Array): void {
  for (let next = 1; next < count; next++) {
    const item = items[next];
    let at = next;
    for (; at > 0 && keys[items[at - 1]] > keys[item]; at--) items[at] = items[at - 1];
    items[at] = item;
  }
}
