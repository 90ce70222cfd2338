import type { Assignment } from "./assignment.ts";
import { IndexSet } from "./index-set.ts";
import { assignmentOf, type Variables } from "./variables.ts";

const EMPTY = new Int32Array(0);

/** A copy of the variables, such as the best plan. Taking it again costs only what has changed since. */
export class VariablesCopy {
  private readonly items: Int32Array[];
  private readonly lengths: Int32Array;
  private readonly values: Int32Array;
  private readonly times: Float64Array;
  private readonly changedOwners: IndexSet;
  private readonly changedEntities: IndexSet;

  constructor(private readonly variables: Variables) {
    const { ownerCount } = variables.lists;
    this.items = new Array<Int32Array>(ownerCount).fill(EMPTY);
    this.lengths = new Int32Array(ownerCount);
    this.values = new Int32Array(variables.scalars.values.length);
    this.times = variables.times.values.slice();
    this.changedOwners = new IndexSet(ownerCount);
    this.changedEntities = new IndexSet(this.values.length);
    this.changedOwners.addAll();
    this.changedEntities.addAll();
  }

  /** Must be called before each commit, which forgets what was touched. */
  noteChanges(): void {
    const owners = this.variables.lists.touched;
    const entities = this.variables.scalars.touched;
    for (let index = 0; index < owners.size; index++) this.changedOwners.add(owners.members[index]);
    for (let index = 0; index < entities.size; index++) this.changedEntities.add(entities.members[index]);
  }

  /** Copies what was noted as changed. */
  take(): void {
    const { lists, scalars } = this.variables;
    for (let index = 0; index < this.changedOwners.size; index++) {
      const owner = this.changedOwners.members[index];
      const length = lists.lengths[owner];
      if (length > this.items[owner].length) this.items[owner] = new Int32Array(2 * length);
      lists.copy(owner, 0, length, this.items[owner]);
      this.lengths[owner] = length;
    }
    for (let index = 0; index < this.changedEntities.size; index++) {
      const entity = this.changedEntities.members[index];
      this.values[entity] = scalars.values[entity];
    }
    if (this.times.length > 0) this.times.set(this.variables.times.values);
    this.changedOwners.clear();
    this.changedEntities.clear();
  }

  read(): Assignment {
    return assignmentOf(
      this.items.map((items, owner) => Array.from(items.subarray(0, this.lengths[owner]))),
      this.values,
      this.times,
    );
  }

  /** Holds this assignment from now on, whatever the variables hold. */
  write({ lists, values = [], times = [] }: Assignment): void {
    lists.forEach((list, owner) => {
      this.items[owner] = list.length === 0 ? EMPTY : Int32Array.from(list);
      this.lengths[owner] = list.length;
    });
    this.values.set(values);
    this.times.set(times);
    this.changedOwners.addAll();
    this.changedEntities.addAll();
  }
}
