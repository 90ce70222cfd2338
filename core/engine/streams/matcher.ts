import { KeyIndex } from "./key-index.ts";
import { call, type Lambda, type Row, type Sink } from "./row.ts";

/** When a row on the left goes with one on the right. */
export interface Conditions {
  leftKeys: Lambda[];
  rightKeys: Lambda[];
  tests: Lambda[];
}

/** The rows of both sides that share a key, each with what the step keeps for it. */
export class Bucket<Kept> {
  readonly lefts = new Map<Row, Kept>();
  readonly rights = new Set<Row>();

  constructor(readonly leaf: KeyIndex<Bucket<Kept>>) {}
}

/**
 * Files the rows of two streams by key, for a join or an existence test. Rows are matched only in `flush`, once both
 * sides are up to date, so that no lambda sees a row that its own filters would now refuse.
 */
export abstract class Matcher<Kept> {
  readonly left: Sink = {
    put: (row) => {
      this.left.drop(row);
      this.addLeft(row, this.file(row, this.conditions.leftKeys));
    },
    drop: (row) => this.removeLeft(row, this.unfile(row)),
  };

  readonly right: Sink = {
    put: (row) => {
      this.right.drop(row);
      const bucket = this.file(row, this.conditions.rightKeys);
      if (bucket === undefined) return;
      bucket.rights.add(row);
      this.addedRight(row, bucket);
    },
    drop: (row) => {
      const bucket = this.unfile(row);
      if (bucket?.rights.delete(row)) this.removedRight(row, bucket);
    },
  };

  private readonly index = new KeyIndex<Bucket<Kept>>();
  private readonly vacated = new Set<Bucket<Kept>>();

  constructor(
    protected readonly conditions: Conditions,
    protected readonly sink: Sink,
  ) {}

  flush(): void {
    this.match();
    for (const { lefts, rights, leaf } of this.vacated) if (lefts.size + rights.size === 0) leaf.release();
    this.vacated.clear();
  }

  protected abstract addLeft(row: Row, bucket: Bucket<Kept> | undefined): void;
  protected abstract removeLeft(row: Row, bucket: Bucket<Kept> | undefined): void;
  protected abstract addedRight(row: Row, bucket: Bucket<Kept>): void;
  protected abstract removedRight(row: Row, bucket: Bucket<Kept>): void;
  protected abstract match(): void;

  protected bucketOf(row: Row): Bucket<Kept> | undefined {
    return row.note as Bucket<Kept> | undefined;
  }

  protected passes(items: unknown[]): boolean {
    for (const test of this.conditions.tests) if (!call(test, items)) return false;
    return true;
  }

  private file(row: Row, keys: Lambda[]): Bucket<Kept> | undefined {
    const leaf = this.index.leafFor(keys, row.items);
    if (leaf === undefined) return undefined;
    leaf.value ??= new Bucket(leaf);
    row.note = leaf.value;
    return leaf.value;
  }

  private unfile(row: Row): Bucket<Kept> | undefined {
    const bucket = this.bucketOf(row);
    row.note = undefined;
    if (bucket !== undefined) this.vacated.add(bucket);
    return bucket;
  }
}

export function itemsOf(left: Row, right: Row): unknown[] {
  const [first, second] = [left.items, right.items];
  return first.length + second.length === 2 ? [first[0], second[0]] : [...first, ...second];
}
