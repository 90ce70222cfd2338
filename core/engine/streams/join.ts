import { type Bucket, type Conditions, itemsOf, Matcher } from "./matcher.ts";
import { Row, type Sink } from "./row.ts";

/** A left row's pairs, by their right rows. */
type Pairs = Map<Row, Row>;

/** Pairs the rows of two streams. A row that changes loses all its pairs and finds them anew. */
export class Join extends Matcher<Pairs> {
  private readonly newLefts = new Set<Row>();
  private readonly newRights = new Set<Row>();

  /** With `isOrdered`, both sides are one collection, and a pair counts only in that collection's order. */
  constructor(
    conditions: Conditions,
    sink: Sink,
    private readonly isOrdered = false,
  ) {
    super(conditions, sink);
  }

  protected addLeft(row: Row, bucket: Bucket<Pairs> | undefined): void {
    bucket?.lefts.set(row, new Map());
    this.newLefts.add(row);
  }

  protected removeLeft(row: Row, bucket: Bucket<Pairs> | undefined): void {
    for (const pair of bucket?.lefts.get(row)?.values() ?? []) this.sink.drop(pair);
    bucket?.lefts.delete(row);
  }

  protected addedRight(row: Row): void {
    this.newRights.add(row);
  }

  protected removedRight(row: Row, bucket: Bucket<Pairs>): void {
    for (const pairs of bucket.lefts.values()) {
      const pair = pairs.get(row);
      if (pair === undefined) continue;
      pairs.delete(row);
      this.sink.drop(pair);
    }
  }

  protected match(): void {
    const { newLefts, newRights } = this;
    for (const left of newLefts) {
      const bucket = this.bucketOf(left);
      const pairs = bucket?.lefts.get(left);
      if (bucket && pairs) for (const right of bucket.rights) this.pair(left, right, pairs);
    }
    for (const right of newRights) {
      for (const [left, pairs] of this.bucketOf(right)?.lefts ?? []) {
        if (!newLefts.has(left)) this.pair(left, right, pairs);
      }
    }
    newLefts.clear();
    newRights.clear();
  }

  private pair(left: Row, right: Row, pairs: Pairs): void {
    if (this.isOrdered && left.rank >= right.rank) return;
    const items = itemsOf(left, right);
    if (!this.passes(items)) return;
    const pair = new Row(items);
    pairs.set(right, pair);
    this.sink.put(pair);
  }
}
