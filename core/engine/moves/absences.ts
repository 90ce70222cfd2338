import { type ListVariable, NONE } from "../variables/list-variable.ts";

/** After this share of the budget, the score alone decides who is left out. */
const LAST_PROGRESS = 0.6;

/**
 * While required elements are unassigned, trading one for another leaves the hard score as it is, and the soft score
 * only keeps the awkward ones out. So an element that keeps being left out earns a growing bonus for getting in
 * (after the absence counters of Christiaens and Vanden Berghe, 2020).
 */
export class Absences {
  isActive = false;
  /** What a turn of waiting is worth in soft score. */
  turnValue = 0;
  /** Minus the number of turns that each element has waited, so that the longest waiting sort first. */
  readonly keys: Float64Array;
  /** The unassigned elements when the move began. */
  private readonly waiting: number[] = [];
  private readonly isWaiting: Uint8Array;

  constructor(
    private readonly lists: ListVariable,
    private readonly isRequired: (element: number) => boolean,
  ) {
    this.keys = new Float64Array(lists.elementCount);
    this.isWaiting = new Uint8Array(lists.elementCount);
  }

  /** Counts a turn for all who are left out, and returns how many they are. */
  takeTurn(wantedCount: number, progress: number): number {
    const { waiting, isWaiting } = this;
    const { ownerOf } = this.lists;
    for (const element of waiting) isWaiting[element] = 0;
    waiting.length = 0;
    for (let at = ownerOf.indexOf(NONE); at >= 0 && at < wantedCount; at = ownerOf.indexOf(NONE, at + 1)) {
      if (!this.isRequired(at)) continue;
      waiting.push(at);
      isWaiting[at] = 1;
      this.keys[at]--;
    }
    this.isActive = waiting.length > 0 && progress < LAST_PROGRESS;
    return waiting.length;
  }

  waitingAt(index: number): number {
    return this.waiting[index];
  }

  /** For the turns waited by those who got in, less those of the ones who were put out. */
  bonusFor(elements: Int32Array, count: number): number {
    if (!this.isActive) return 0;
    let bonus = 0;
    for (let index = 0; index < count; index++) {
      const element = elements[index];
      const isOut = this.lists.ownerOf[element] === NONE ? 1 : 0;
      bonus += this.keys[element] * (isOut - this.isWaiting[element]);
    }
    return bonus * this.turnValue;
  }
}
