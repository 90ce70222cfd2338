/** A set of small integers, in the order they were added, that never allocates. */
export class IndexSet {
  readonly members: Int32Array;
  size = 0;
  private readonly isMember: Uint8Array;

  constructor(capacity: number) {
    this.members = new Int32Array(capacity);
    this.isMember = new Uint8Array(capacity);
  }

  has(index: number): boolean {
    return this.isMember[index] === 1;
  }

  /** True when the index is new. */
  add(index: number): boolean {
    if (this.isMember[index] === 1) return false;
    this.isMember[index] = 1;
    this.members[this.size++] = index;
    return true;
  }

  addAll(): void {
    for (let index = 0; index < this.members.length; index++) this.add(index);
  }

  clear(): void {
    for (let at = 0; at < this.size; at++) this.isMember[this.members[at]] = 0;
    this.size = 0;
  }
}
