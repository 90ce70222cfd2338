import type { ShadowWriter } from "../model/shadow-writer.ts";
import { ExactSum } from "../variables/exact-sum.ts";
import { KeyIndex } from "./key-index.ts";
import { call, type Lambda, Row, type Sink } from "./row.ts";

/** Sums are given to six decimals, so that ten times 0.1 is not above a capacity of 1. */
const PRECISION = 1e6;

interface Group {
  readonly leaf: KeyIndex<Group>;
  /** The keys, then the sums. */
  readonly row: Row;
  readonly sums: ExactSum[];
  size: number;
  isStirred: boolean;
}

/** What a row has added to which group. */
interface Membership {
  group: Group | undefined;
  readonly terms: number[];
}

/** Gathers rows by key, and sends on one row for each group that has any. */
export class Grouping implements Sink {
  private readonly index = new KeyIndex<Group>();
  private readonly stirred: Group[] = [];
  /** For each of the shadowWriter's entities, the groups that have it in their key, and so change when it does. */
  private readonly watchers: (Set<Group> | undefined)[];

  constructor(
    private readonly keys: readonly Lambda[],
    private readonly terms: readonly Lambda<number>[],
    private readonly shadowWriter: ShadowWriter,
    private readonly sink: Sink,
  ) {
    this.watchers = new Array(shadowWriter.entityCount).fill(undefined);
  }

  put(row: Row): void {
    this.drop(row);
    const leaf = this.index.leafFor(this.keys, row.items);
    if (leaf === undefined) return;
    const group = leaf.value ?? this.open(leaf);
    row.note ??= { group, terms: [] } satisfies Membership;
    const membership = row.note as Membership;
    membership.group = group;
    for (let at = 0; at < this.terms.length; at++) {
      const term = call(this.terms[at], row.items);
      if (!Number.isFinite(term)) throw new Error(`a term of a sum is ${term}, not a finite number`);
      membership.terms[at] = term;
      group.sums[at].add(term);
    }
    group.size++;
    this.stir(group);
  }

  drop(row: Row): void {
    const membership = row.note as Membership | undefined;
    const group = membership?.group;
    if (membership === undefined || group === undefined) return;
    for (let at = 0; at < group.sums.length; at++) group.sums[at].remove(membership.terms[at]);
    membership.group = undefined;
    group.size--;
    this.stir(group);
  }

  flush(): void {
    const { changed } = this.shadowWriter;
    for (let index = 0; index < changed.size; index++) {
      const watchers = this.watchers[changed.members[index]];
      if (watchers !== undefined) for (const group of watchers) this.stir(group);
    }
    for (const group of this.stirred) {
      group.isStirred = false;
      if (group.size === 0) this.close(group);
      else this.send(group);
    }
    this.stirred.length = 0;
  }

  private send({ row, sums }: Group): void {
    for (let at = 0; at < sums.length; at++) {
      const { value } = sums[at];
      row.items[this.keys.length + at] = Number.isInteger(value) ? value : Math.round(value * PRECISION) / PRECISION;
    }
    this.sink.put(row);
  }

  private stir(group: Group): void {
    if (!group.isStirred) this.stirred.push(group);
    group.isStirred = true;
  }

  private open(leaf: KeyIndex<Group>): Group {
    const sums = this.terms.map(() => new ExactSum());
    const group: Group = { leaf, row: new Row(leaf.path()), sums, size: 0, isStirred: false };
    for (const entity of this.entitiesOf(group)) {
      this.watchers[entity] ??= new Set();
      this.watchers[entity].add(group);
    }
    leaf.value = group;
    return group;
  }

  private close(group: Group): void {
    for (const entity of this.entitiesOf(group)) this.watchers[entity]?.delete(group);
    group.leaf.release();
    this.sink.drop(group.row);
  }

  private entitiesOf({ row }: Group): number[] {
    return row.items.flatMap((item) => this.shadowWriter.numberOf(item) ?? []);
  }
}
