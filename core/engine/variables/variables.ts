import type { Assignment } from "./assignment.ts";
import type { ListVariable } from "./list-variable.ts";
import type { ScalarVariable } from "./scalar-variable.ts";

/** All that a search may change. In a model without a scalar variable, `scalars` has no entities. */
export class Variables {
  constructor(
    readonly lists: ListVariable,
    readonly scalars: ScalarVariable,
  ) {}

  commit(): void {
    this.lists.commit();
    this.scalars.commit();
  }

  rollback(): void {
    this.lists.rollback();
    this.scalars.rollback();
  }

  read(): Assignment {
    const lists = Array.from({ length: this.lists.ownerCount }, (_, owner) => this.lists.listOf(owner));
    return withValues(lists, this.scalars.values);
  }

  assign({ lists, values = [] }: Assignment): void {
    for (let owner = 0; owner < lists.length; owner++) this.lists.setList(owner, lists[owner]);
    for (let entity = 0; entity < values.length; entity++) this.scalars.set(entity, values[entity]);
  }
}

export function withValues(lists: number[][], values: Int32Array): Assignment {
  return values.length === 0 ? { lists } : { lists, values: Array.from(values) };
}
