import { call, type Lambda } from "./row.ts";

/** A tree of maps, one level for each part of a key. Keys are equal as a `Map` sees it. */
export class KeyIndex<Value> {
  value: Value | undefined = undefined;
  private branches: Map<unknown, KeyIndex<Value>> | undefined = undefined;

  constructor(
    private readonly parent?: KeyIndex<Value>,
    private readonly key?: unknown,
  ) {}

  /** The leaf for these items, or none if a part of their key is `undefined`. */
  leafFor(keys: readonly Lambda[], items: unknown[], depth = 0): KeyIndex<Value> | undefined {
    if (depth === keys.length) return this;
    const key = call(keys[depth], items);
    if (key === undefined) return undefined;
    if (Number.isNaN(key)) throw new Error("a key is NaN");
    this.branches ??= new Map();
    let branch = this.branches.get(key);
    if (branch === undefined) {
      branch = new KeyIndex(this, key);
      this.branches.set(key, branch);
    }
    const leaf = branch.leafFor(keys, items, depth + 1);
    if (leaf === undefined) branch.release();
    return leaf;
  }

  path(): unknown[] {
    return this.parent === undefined ? [] : [...this.parent.path(), this.key];
  }

  /** Forgets a key that is out of use. Keys such as arrival times would otherwise pile up without end. */
  release(): void {
    this.value = undefined;
    if (this.branches?.size) return;
    if (this.parent?.branches?.delete(this.key)) this.parent.release();
  }
}
