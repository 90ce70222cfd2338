import { type Bucket, type Conditions, itemsOf, Matcher } from "./matcher.ts";
import { Row, type Sink } from "./row.ts";

/** Passes on the left rows that have a match on the right, or those that have none. It keeps each one's copy. */
export class Exists extends Matcher<Row> {
  /** The copies of rows without a key, which match nothing. */
  private readonly keyless = new Map<Row, Row>();
  private readonly newLefts = new Set<Row>();
  /** The buckets whose right side has changed, and whether it was empty before. */
  private readonly stirred = new Map<Bucket<Row>, boolean>();

  constructor(
    conditions: Conditions,
    sink: Sink,
    private readonly wantsMatch: boolean,
  ) {
    super(conditions, sink);
  }

  protected addLeft(row: Row, bucket: Bucket<Row> | undefined): void {
    (bucket?.lefts ?? this.keyless).set(row, new Row(row.items));
    this.newLefts.add(row);
  }

  protected removeLeft(row: Row, bucket: Bucket<Row> | undefined): void {
    const copies = bucket?.lefts ?? this.keyless;
    const copy = copies.get(row);
    if (copy !== undefined) this.sink.drop(copy);
    copies.delete(row);
  }

  protected addedRight(_row: Row, bucket: Bucket<Row>): void {
    if (!this.stirred.has(bucket)) this.stirred.set(bucket, bucket.rights.size === 1);
  }

  protected removedRight(_row: Row, bucket: Bucket<Row>): void {
    if (!this.stirred.has(bucket)) this.stirred.set(bucket, false);
  }

  protected match(): void {
    for (const [{ lefts, rights }, wasEmpty] of this.stirred) {
      // With keys alone, all that matters is whether the bucket has any right row.
      if (this.conditions.tests.length === 0 && wasEmpty === (rights.size === 0)) continue;
      for (const left of lefts.keys()) this.newLefts.add(left);
    }
    for (const left of this.newLefts) {
      const bucket = this.bucketOf(left);
      const copy = (bucket?.lefts ?? this.keyless).get(left);
      if (copy === undefined) continue;
      if (this.hasMatch(left, bucket) === this.wantsMatch) this.sink.put(copy);
      else this.sink.drop(copy);
    }
    this.stirred.clear();
    this.newLefts.clear();
  }

  private hasMatch(left: Row, bucket: Bucket<Row> | undefined): boolean {
    for (const right of bucket?.rights ?? []) if (this.passes(itemsOf(left, right))) return true;
    return false;
  }
}
