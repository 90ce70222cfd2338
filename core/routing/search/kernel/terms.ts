import { draft } from "./draft";
import { Node } from "./problem";

/** What the host has asked of the walk at hand. */
@unmanaged
class Terms {
  /** How much more than they are worth prizes count, as a share. */
  prizePremium: f64;
  /** What each absence of a required visit counts in soft score (Christiaens and Vanden Berghe, 2020). */
  absenceValue: f64;
  longestString: i32;
  /** Some visit is in no route, or may come to be. */
  hasLeftOut: bool;
  hasLongRoutes: bool;
  private triedCount: i32;
  private tried: StaticArray<Node>;

  prepare(most: i32): void {
    this.tried = new StaticArray<Node>(most);
  }

  /** Counts a visit as left out or, with a `sign` of -1, as brought in. */
  countLeftOut(visit: Node, sign: f64): void {
    draft.hardLoss += sign * visit.weight;
    draft.loss += sign * visit.prize;
    draft.steer(sign * (this.prizePremium * visit.prize + this.absenceValue * visit.absences));
  }

  noteTried(visit: Node): void {
    this.tried[this.triedCount++] = visit;
  }

  /** After a step. A required visit that keeps being left out so earns a growing bonus for getting in. */
  countAbsences(): void {
    for (; this.triedCount > 0; this.triedCount--) this.tried[this.triedCount - 1].absences++;
  }
}

export const terms = changetype<Terms>(memory.data(offsetof<Terms>(), 16));
