/** A change of the variables. A selector fills in one reused instance; a rollback of the variables undoes it. */
export interface Move {
  /**
   * Makes the change in place. It may give up half way and return false, as when it can tell that the soft score
   * would end below `floor`.
   */
  apply(floor: number): boolean;
  /** Added to the soft score that the acceptor sees, to steer the search where the score alone gives no hint. */
  readonly bonus?: number;
}

export function reverse(items: Int32Array, start: number, end: number): void {
  for (let low = start, high = end - 1; low < high; low++, high--) {
    const item = items[low];
    items[low] = items[high];
    items[high] = item;
  }
}
