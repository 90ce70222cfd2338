/** What the passes over all operations read, in one cache line. Times are whole ticks. */
@unmanaged
export class Operation {
  end: i64;
  /** The longest path from its start to the end of all. */
  tail: i64;
  duration: i64;
  /** Its first predecessor and successor: all that a plain shop has. */
  jobBefore: Operation;
  jobAfter: Operation;
  /** Its neighbours on its machine. */
  before: Operation;
  after: Operation;
  machine: Machine;
  position: i32;
  /** Its place in an order that respects all arcs. */
  rank: i32;
  mark: i32;
  index: i32;
  details: Details;
}

@unmanaged
export class Details {
  release: i64;
  /** The setup that precedes it where it now stands. */
  setup: i64;
  family: i32;
  /** Linked lists, which end in a null pointer. */
  predecessors: Arc;
  successors: Arc;
  choices: Choice;
}

@unmanaged
export class Arc {
  wait: i64;
  target: Operation;
  next: Arc;
}

@unmanaged
export class Choice {
  duration: i64;
  machine: Machine;
  next: Choice;
}

@unmanaged
export class Machine {
  index: i32;
  length: i32;
  operations: StaticArray<Operation>;
  /** As they were in the best schedule of the walk. */
  bestLength: i32;
  bestOperations: StaticArray<Operation>;
  /** A row for each family that it comes from. */
  setups: StaticArray<i64>;

  at(position: i32): Operation {
    return u32(position) < u32(this.length) ? this.operations[position] : none;
  }

  setup(from: Operation, to: Operation): i64 {
    return shop.hasSetups ? this.setups[from.details.family * shop.familyCount + to.details.family] : 0;
  }
}

@unmanaged
class Shop {
  /** Chains of operations and nothing else: no releases, waits or setups. */
  isPlain: bool;
  hasSetups: bool;
  isFlexible: bool;
  /** The last family is that of `none`. */
  familyCount: i32;
  operations: StaticArray<Operation>;
  machines: StaticArray<Machine>;
  /** The operations without successors. */
  sinks: StaticArray<Operation>;
  sinkCount: i32;
}

export const shop = changetype<Shop>(memory.data(offsetof<Shop>()));
/** Stands before the first operation of a job or machine and after the last. It takes no time. */
export const none = changetype<Operation>(memory.data(offsetof<Operation>(), 16));
