import { IndexSet } from "./index-set.ts";

/** Where the model keeps a variable: a collection, and its items' field. */
export interface VariableName {
  entities: string;
  field: string;
}

/** The entities of one of a model's scalar variables. */
export interface ScalarSpan extends VariableName {
  first: number;
  count: number;
}

/**
 * For each entity, one index into its range of values. Several variables are numbered on, one after the other. It
 * commits and rolls back as the list variable does.
 */
export class ScalarVariable {
  readonly values: Int32Array;
  readonly savedValues: Int32Array;
  readonly touched: IndexSet;
  readonly stale: IndexSet;

  constructor(
    readonly ranges: readonly (readonly unknown[])[],
    readonly spans: readonly ScalarSpan[] = [],
  ) {
    this.values = new Int32Array(ranges.length);
    this.savedValues = new Int32Array(ranges.length);
    this.touched = new IndexSet(ranges.length);
    this.stale = new IndexSet(ranges.length);
  }

  set(entity: number, value: number): void {
    if (this.touched.add(entity)) this.savedValues[entity] = this.values[entity];
    this.stale.add(entity);
    this.values[entity] = value;
  }

  commit(): void {
    this.touched.clear();
  }

  rollback(): void {
    for (let index = 0; index < this.touched.size; index++) {
      const entity = this.touched.members[index];
      this.values[entity] = this.savedValues[entity];
      this.stale.add(entity);
    }
    this.touched.clear();
  }
}
