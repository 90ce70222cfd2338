const SLOTS = 1 << 13;

/** Pairs of numbers that are forbidden for a while. Of two pairs that share a slot, the older is forgotten. */
export class TabuList {
  /** For each slot: the pair, and the last step in which it is forbidden. */
  private readonly entries = new Float64Array(3 * SLOTS).fill(-1);

  forbid(first: number, second: number, until: number): void {
    const at = slotOf(first, second);
    this.entries[at] = first;
    this.entries[at + 1] = second;
    this.entries[at + 2] = until;
  }

  forbids(first: number, second: number, step: number): boolean {
    const at = slotOf(first, second);
    return this.entries[at + 2] >= step && this.entries[at] === first && this.entries[at + 1] === second;
  }

  clear(): void {
    this.entries.fill(-1);
  }

  save(step: number): number[] {
    const live: number[] = [];
    for (let at = 0; at < this.entries.length; at += 3) {
      if (this.entries[at + 2] >= step) live.push(...this.entries.subarray(at, at + 3));
    }
    return live;
  }

  restore(live: readonly number[]): void {
    for (let at = 0; at < live.length; at += 3) this.forbid(live[at], live[at + 1], live[at + 2]);
  }
}

function slotOf(first: number, second: number): number {
  return 3 * (Math.imul(Math.imul(first, 40503) + second, 0x9e3779b1) >>> 19);
}
