import type { ShadowWriter } from "../model/shadow-writer.ts";
import { type Collector, Sum, type Tally } from "./collectors.ts";
import { KeyIndex } from "./key-index.ts";
import { call, type Lambda, Row, type Sink } from "./row.ts";

interface Group {
  readonly leaf: KeyIndex<Group>;
  /** The keys, then the results. */
  readonly row: Row;
  readonly tallies: Tally[];
  size: number;
  isStirred: boolean;
}

/** What a row has added to which group. */
interface Membership {
  group: Group | undefined;
  readonly terms: unknown[];
}

/** Gathers rows by key, and sends on one row for each group that has any. */
export class Grouping implements Sink {
  private readonly index = new KeyIndex<Group>();
  private readonly stirred: Group[] = [];
  /** For each of the shadowWriter's entities, the groups that have it in their key, and so change when it does. */
  private readonly watchers: (Set<Group> | undefined)[];

  constructor(
    private readonly keys: readonly Lambda[],
    private readonly collectors: readonly Collector<unknown[]>[],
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
    for (let at = 0; at < this.collectors.length; at++) {
      const term = call(this.collectors[at].term, row.items);
      membership.terms[at] = term;
      group.tallies[at].add(term);
    }
    group.size++;
    this.stir(group);
  }

  drop(row: Row): void {
    const membership = row.note as Membership | undefined;
    const group = membership?.group;
    if (membership === undefined || group === undefined) return;
    for (let at = 0; at < group.tallies.length; at++) group.tallies[at].remove(membership.terms[at]);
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

  private send({ row, tallies }: Group): void {
    for (let at = 0; at < tallies.length; at++) row.items[this.keys.length + at] = tallies[at].value;
    this.sink.put(row);
  }

  private stir(group: Group): void {
    if (!group.isStirred) this.stirred.push(group);
    group.isStirred = true;
  }

  private open(leaf: KeyIndex<Group>): Group {
    const tallies = this.collectors.map(({ tally }) => tally?.() ?? new Sum());
    const group: Group = { leaf, row: new Row(leaf.path()), tallies, size: 0, isStirred: false };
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
