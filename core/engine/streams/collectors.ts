import { ExactSum } from "../variables/exact-sum.ts";

/** Sums are given to six decimals, so that ten times 0.1 is not above a capacity of 1. */
const PRECISION = 1e6;

type Tuple = readonly unknown[];

/** One group's result, kept up to date as terms come and go. It is read only while the group has a row. */
export interface Tally {
  add(term: unknown): void;
  remove(term: unknown): void;
  readonly value: number;
}

export interface Collector<Items extends Tuple> {
  readonly term: (...items: Items) => unknown;
  /** @internal Without it, the terms are summed. */
  readonly tally?: () => Tally;
}

export function count(): Collector<Tuple> {
  return { term: () => 1 };
}

export function sum<Items extends Tuple>(term: (...items: NoInfer<Items>) => number): Collector<Items> {
  return { term };
}

export function min<Items extends Tuple>(term: (...items: NoInfer<Items>) => number): Collector<Items> {
  return { term, tally: () => new Extreme(Math.min) };
}

export function max<Items extends Tuple>(term: (...items: NoInfer<Items>) => number): Collector<Items> {
  return { term, tally: () => new Extreme(Math.max) };
}

/** How many different keys there are, as a `Map` sees them. `undefined` is none. */
export function countDistinct<Items extends Tuple>(key: (...items: NoInfer<Items>) => unknown): Collector<Items> {
  return { term: key, tally: () => new Distinct() };
}

export class Sum implements Tally {
  private readonly total = new ExactSum();

  get value(): number {
    const { value } = this.total;
    return Number.isInteger(value) ? value : Math.round(value * PRECISION) / PRECISION;
  }

  add(term: number): void {
    this.total.add(checkedTerm(term, "a sum"));
  }

  remove(term: number): void {
    this.total.remove(term);
  }
}

class Distinct implements Tally {
  protected readonly counts = new Map<unknown, number>();

  get value(): number {
    return this.counts.size;
  }

  add(key: unknown): void {
    if (key !== undefined) this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
  }

  remove(key: unknown): void {
    const left = (this.counts.get(key) ?? 0) - 1;
    if (left > 0) this.counts.set(key, left);
    else this.counts.delete(key);
  }
}

class Extreme extends Distinct {
  /** `undefined` from when the extreme term leaves until the value is next read. */
  private known: number | undefined = undefined;

  constructor(private readonly pick: (a: number, b: number) => number) {
    super();
  }

  override get value(): number {
    this.known ??= ([...this.counts.keys()] as number[]).reduce((a, b) => this.pick(a, b));
    return this.known;
  }

  override add(term: number): void {
    super.add(checkedTerm(term, "a min or max"));
    if (this.known !== undefined) this.known = this.pick(this.known, term);
  }

  override remove(term: number): void {
    super.remove(term);
    if (term === this.known && !this.counts.has(term)) this.known = undefined;
  }
}

function checkedTerm(term: number, of: string): number {
  if (Number.isFinite(term)) return term;
  throw new Error(`a term of ${of} is ${term}, not a finite number`);
}
