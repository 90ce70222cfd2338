import type { Assignment } from "./assignment.ts";
import type { ListVariable } from "./list-variable.ts";
import type { ScalarVariable } from "./scalar-variable.ts";
import { TimeVariable } from "./time-variable.ts";

/** All that a search may change. In a model without a scalar variable, `scalars` has no entities. */
export class Variables {
  constructor(
    readonly lists: ListVariable,
    readonly scalars: ScalarVariable,
    readonly times = new TimeVariable(0),
  ) {}

  commit(): void {
    this.lists.commit();
    this.scalars.commit();
    this.times.commit();
  }

  rollback(): void {
    this.lists.rollback();
    this.scalars.rollback();
    this.times.rollback();
  }

  read(): Assignment {
    const lists = Array.from({ length: this.lists.ownerCount }, (_, owner) => this.lists.listOf(owner));
    return assignmentOf(lists, this.scalars.values, this.times.values);
  }

  assign({ lists, values = [], times = [] }: Assignment): void {
    this.times.set(times);
    for (let owner = 0; owner < lists.length; owner++) this.lists.setList(owner, lists[owner]);
    for (let entity = 0; entity < values.length; entity++) this.scalars.set(entity, values[entity]);
  }
}

export function assignmentOf(lists: number[][], values: Int32Array, times: Float64Array): Assignment {
  return { lists, ...(values.length > 0 && { values: [...values] }), ...(times.length > 0 && { times: [...times] }) };
}
