import { IndexSet } from "./index-set.ts";

/** In place of an owner, an element or a position: there is none. */
export const NONE = -1;

const FIRST_CAPACITY = 16;

/**
 * Each owner's ordered list of elements, changed in place. A list is saved when it is first touched, so that
 * `rollback` costs only as much as the lists that changed since `commit`.
 */
export class ListVariable {
  /** `items[owner]` is valid up to `lengths[owner]`. Any change may replace the array. */
  readonly items: Int32Array[];
  readonly lengths: Int32Array;
  readonly ownerOf: Int32Array;
  readonly positionOf: Int32Array;
  /** The sum of all lengths. */
  assignedCount = 0;

  /** The owners changed since the last commit, and their lists as they were then. */
  readonly touched: IndexSet;
  readonly savedItems: Int32Array[];
  readonly savedLengths: Int32Array;
  /** The owners changed since the score director last looked. */
  readonly stale: IndexSet;
  private savedAssignedCount = 0;

  constructor(
    readonly ownerCount: number,
    readonly elementCount: number,
  ) {
    this.items = Array.from({ length: ownerCount }, () => new Int32Array(FIRST_CAPACITY));
    this.savedItems = Array.from({ length: ownerCount }, () => new Int32Array(FIRST_CAPACITY));
    this.lengths = new Int32Array(ownerCount);
    this.savedLengths = new Int32Array(ownerCount);
    this.ownerOf = new Int32Array(elementCount).fill(NONE);
    this.positionOf = new Int32Array(elementCount);
    this.touched = new IndexSet(ownerCount);
    this.stale = new IndexSet(ownerCount);
  }

  /** There is nothing to list, or nobody to hold it. */
  get isVoid(): boolean {
    return this.elementCount === 0 || this.ownerCount === 0;
  }

  insert(owner: number, position: number, element: number): void {
    const items = this.edit(owner, this.lengths[owner] + 1);
    const { positionOf } = this;
    for (let at = this.lengths[owner]++; at > position; at--) {
      const shifted = items[at - 1];
      items[at] = shifted;
      positionOf[shifted] = at;
    }
    items[position] = element;
    positionOf[element] = position;
    this.ownerOf[element] = owner;
    this.assignedCount++;
  }

  /** Leaves `count` elements from `position` on unassigned. */
  remove(owner: number, position: number, count: number): void {
    const items = this.edit(owner, 0);
    const { ownerOf, positionOf } = this;
    const length = this.lengths[owner] - count;
    for (let at = position; at < position + count; at++) ownerOf[items[at]] = NONE;
    for (let at = position; at < length; at++) {
      const shifted = items[at + count];
      items[at] = shifted;
      positionOf[shifted] = at;
    }
    this.lengths[owner] = length;
    this.assignedCount -= count;
  }

  unassign(element: number): void {
    this.remove(this.ownerOf[element], this.positionOf[element], 1);
  }

  /**
   * Puts the first `count` of `elements` in the place of positions `start` to `end - 1`. They may still stand in
   * another list, provided that the caller goes on to replace them there.
   */
  replace(owner: number, start: number, end: number, elements: ArrayLike<number>, count: number): void {
    const oldLength = this.lengths[owner];
    const length = oldLength + count - (end - start);
    const items = this.edit(owner, length);
    const { ownerOf, positionOf } = this;
    for (let at = start; at < end; at++) if (ownerOf[items[at]] === owner) ownerOf[items[at]] = NONE;
    if (length !== oldLength && end < oldLength) items.copyWithin(start + count, end, oldLength);
    for (let at = 0; at < count; at++) {
      items[start + at] = elements[at];
      ownerOf[elements[at]] = owner;
    }
    const last = length === oldLength ? end : length;
    for (let at = start; at < last; at++) positionOf[items[at]] = at;
    this.lengths[owner] = length;
    this.assignedCount += length - oldLength;
  }

  setList(owner: number, elements: ArrayLike<number>, count = elements.length): void {
    this.replace(owner, 0, this.lengths[owner], elements, count);
  }

  /** Copies positions `start` to `end - 1` into `target` from `offset` on. */
  copy(owner: number, start: number, end: number, target: Int32Array, offset = 0): void {
    const items = this.items[owner];
    for (let at = start; at < end; at++) target[offset + at - start] = items[at];
  }

  listOf(owner: number): number[] {
    const items = this.items[owner];
    const list: number[] = [];
    for (let at = 0; at < this.lengths[owner]; at++) list.push(items[at]);
    return list;
  }

  commit(): void {
    this.touched.clear();
    this.savedAssignedCount = this.assignedCount;
  }

  rollback(): void {
    const { touched, ownerOf, positionOf, lengths } = this;
    // When every element had a list, the second loop reaches all that the first would.
    if (this.savedAssignedCount !== this.elementCount) {
      for (let index = 0; index < touched.size; index++) {
        const owner = touched.members[index];
        const items = this.items[owner];
        for (let at = lengths[owner] - 1; at >= 0; at--) ownerOf[items[at]] = NONE;
      }
    }
    for (let index = 0; index < touched.size; index++) {
      const owner = touched.members[index];
      const items = this.savedItems[owner];
      const length = this.savedLengths[owner];
      this.savedItems[owner] = this.items[owner];
      this.items[owner] = items;
      lengths[owner] = length;
      for (let at = 0; at < length; at++) {
        const element = items[at];
        ownerOf[element] = owner;
        positionOf[element] = at;
      }
      this.stale.add(owner);
    }
    touched.clear();
    this.assignedCount = this.savedAssignedCount;
  }

  /** The owner's items, saved for a rollback and with room for `capacity`. */
  private edit(owner: number, capacity: number): Int32Array {
    this.stale.add(owner);
    if (capacity > this.items[owner].length) this.grow(owner, 2 * capacity);
    const items = this.items[owner];
    if (this.touched.add(owner)) {
      const saved = this.savedItems[owner];
      const length = this.lengths[owner];
      for (let at = 0; at < length; at++) saved[at] = items[at];
      this.savedLengths[owner] = length;
    }
    return items;
  }

  private grow(owner: number, capacity: number): void {
    for (const arrays of [this.items, this.savedItems]) {
      const larger = new Int32Array(capacity);
      larger.set(arrays[owner]);
      arrays[owner] = larger;
    }
  }
}
