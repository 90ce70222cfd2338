/** Chris Doty-Humphrey's sfc32: fast, seedable, and its whole state is four integers. */
export class Random {
  private readonly state = new Int32Array(4);

  /** Generators with one seed and different streams are independent. */
  constructor(seed: number, stream = 0) {
    this.state.set([seed, Math.floor(seed / 2 ** 32), 0x9e3779b9 ^ Math.imul(stream, 0x85ebca6b), 1]);
    for (let round = 0; round < 15; round++) this.fraction();
  }

  /** Uniform in [0, 1). */
  fraction(): number {
    const { state } = this;
    const b = state[1];
    const c = state[2];
    const result = (state[0] + b + state[3]++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + result;
    return (result >>> 0) / 2 ** 32;
  }

  /** A whole number from 0 to `bound - 1`. */
  below(bound: number): number {
    return (this.fraction() * bound) | 0;
  }

  /** A whole number from `low` to `high`, both included. */
  between(low: number, high: number): number {
    return low + this.below(high - low + 1);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  /** Shuffles the first `count` items. */
  shuffle(items: Int32Array, count: number): void {
    for (let last = count - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const item = items[last];
      items[last] = items[other];
      items[other] = item;
    }
  }

  save(): number[] {
    return Array.from(this.state);
  }

  restore(state: readonly number[]): void {
    this.state.set(state);
  }
}
