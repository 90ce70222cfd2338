import { Period } from "./calendar";
import { Group, Membership } from "./cost";

/** What the passes over all operations read, in one cache line. */
@unmanaged
export class Operation {
  end: f64;
  /** The longest path from its start to the end of all. Only the tabu search and the sweep keep it. */
  tail: f64;
  duration: f64;
  /** Its first predecessor and successor: all that a plain operation has. */
  jobBefore: Operation;
  jobAfter: Operation;
  /** Its neighbours on its machine. */
  before: Operation;
  after: Operation;
  machine: Machine;
  position: i32;
  /** Its place in an order that respects all arcs. */
  rank: i32;
  index: i32;
  details: Details;
  mark: u16;
  /** It starts when `jobBefore` and `before` have ended, on whichever machine, and nothing else bears on it. */
  isPlain: bool;
}

@unmanaged
export class Details {
  /** A pinned operation is pinned to this. */
  release: f64;
  setupRelease: f64;
  /** The least waits after `jobBefore` and before `jobAfter`. */
  waitBefore: f64;
  waitAfter: f64;
  /** The setup that precedes it where it now stands. */
  setup: f64;
  /** What each time unit of its delay would cost, and what holds it up. See annealing/critical.ts. */
  flow: f64;
  cause: Operation;
  /** A period of its machine near its end. It only saves looking. */
  period: Period;
  /** What the delay of its cause is expected to cost, until it has been timed again. */
  credit: f64;
  /** The arcs beside `jobBefore` and `jobAfter`. All such lists end in a null pointer. */
  otherPredecessors: Arc;
  otherSuccessors: Arc;
  groups: Membership;
  family: i32;
  pauses: bool;
  isPinned: bool;
  /** It has a pin or a deadline. */
  isDated: bool;
  choices: Choice;
  choiceCount: i32;
  /** It adds to the setup between families. */
  ownSetup: f64;
  deadline: f64;
  /** What it takes while it is on no machine. */
  shortestDuration: f64;
  /** How much later than its pin it starts, and later than its deadline it ends. */
  miss: f64;
  /** The flow that reaches it from beyond the window. */
  outerFlow: f64;
  /** Where changes have a price: its start in the earlier plan or NaN, its machine there or null, and what it now pays. */
  earlierStart: f64;
  changeCost: f64;
  earlierMachine: Machine;
}

@unmanaged
export class Arc {
  wait: f64;
  target: Operation;
  next: Arc;
}

@unmanaged
export class Choice {
  duration: f64;
  machine: Machine;
  next: Choice;
}

@unmanaged
export class Machine {
  /** The ends of its chain of links. They have eight bytes each, for the journal. */
  first: Operation;
  index: i32;
  last: Operation;
  length: i32;
  operations: StaticArray<Operation>;
  /** So many at its head stay as they are. */
  frozenCount: i32;
  /** The same, while a window freezes more. */
  ownFrozenCount: i32;
  /** As they were in the best schedule of the walk. */
  bestLength: i32;
  bestOperations: StaticArray<Operation>;
  /** A row for each family that it comes from, if it has any setups. */
  setups: StaticArray<f64>;
  /** Where a look through its calendar may begin. */
  period: Period;
  /** Its place among the times that the decoder keeps, or -1 if no job needs it. */
  lane: i32;
  hasSetups: bool;
  hasCalendar: bool;
  /** All that it can do is plain. */
  isPlain: bool;
  mark: bool;

  at(position: i32): Operation {
    return u32(position) < u32(this.length) ? this.operations[position] : none;
  }

  setup(from: Operation, to: Operation): f64 {
    return this.hasSetups ? this.setupAfter(from.details.family, to.details) : 0;
  }

  setupAfter(family: i32, to: Details): f64 {
    return this.hasSetups ? this.setups[family * shop.familyCount + to.family] + to.ownSetup : 0;
  }

  /** How many of its operations have a lower rank. */
  countRankedBefore(rank: i32): i32 {
    let low = 0;
    let high = this.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      const isBefore = this.operations[middle].rank < rank;
      low = select(middle + 1, low, isBefore);
      high = select(high, middle, isBefore);
    }
    return low;
  }

  /** How many of its operations have ended by then. */
  countEndedBy(time: f64): i32 {
    let low = 0;
    let high = this.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      const hasEnded = this.operations[middle].end <= time;
      low = select(middle + 1, low, hasEnded);
      high = select(high, middle, hasEnded);
    }
    return low;
  }
}

@unmanaged
class Shop {
  /** The cost of each time unit of setup. */
  setupWeight: f64;
  /** The price of leaving an earlier machine, and of each time unit by which a start moves. */
  moveWeight: f64;
  shiftWeight: f64;
  /** While pins or deadlines are missed, annealing takes each unit of its temperature for so much time. */
  timePerCost: f64;
  /** Where there are calendars: when some machine first stops. */
  firstGap: f64;
  /** Chains of operations and nothing else, as in a textbook. */
  isPlain: bool;
  hasSetups: bool;
  hasCalendars: bool;
  /** No operation has two predecessors or two successors. */
  hasChains: bool;
  isFlexible: bool;
  pricesChanges: bool;
  /** The last family is that of `none`. */
  familyCount: i32;
  operations: StaticArray<Operation>;
  machines: StaticArray<Machine>;
  /** The operations without successors. */
  sinks: StaticArray<Operation>;
  sinkCount: i32;
  dated: StaticArray<Operation>;
  datedCount: i32;
  /** The last is that of the makespan. */
  groups: StaticArray<Group>;
}

export const shop = changetype<Shop>(memory.data(offsetof<Shop>()));
/** Stands before the first operation of a job or machine and after the last. It takes no time. */
export const none = changetype<Operation>(memory.data(offsetof<Operation>(), 16));
/** The machine of an operation that is on none. It lists nothing, and always works. */
export const nowhere = changetype<Machine>(memory.data(offsetof<Machine>()));

/** Negative where the machine cannot do it. */
export function durationOn(operation: Operation, machine: Machine): f64 {
  for (let choice = operation.details.choices; choice; choice = choice.next)
    if (choice.machine === machine) return choice.duration;
  return -1;
}

export function isFrozen(operation: Operation): bool {
  return operation.position < operation.machine.frozenCount;
}

/** Where to begin looking through the machine's calendar for what follows `previous` on it. */
export function periodAfter(previous: Operation, machine: Machine): Period {
  return previous === none ? machine.period : previous.details.period;
}
