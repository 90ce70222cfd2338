// A move is a few operations, each with a new machine and a new place in the order of all operations. The machines'
// sequences follow from that order. So a move that keeps each operation between its fixed neighbours closes no cycle.
import { allocate, journal } from "../memory";
import { assign, listLinks, schedule } from "../schedule";
import { Details, durationOn, isFrozen, Machine, none, nowhere, Operation, periodAfter, shop } from "../shop";
import { window } from "./window";

const MOST_MOVED = 256;
/** So small that a whole move fits between two ranks. */
export const NEXT_KEY: f64 = 1.0 / 2048;

@unmanaged
export class Entry {
  /** Its new place, between two ranks or at its own. */
  key: f64;
  /** About when it will start, which guides what is dragged along. */
  start: f64;
  operation: Operation;
  machine: Machine;
  home: Machine;
  oldRank: i32;
  /** The last operation before it that does not move. */
  anchor: Operation;
}

@unmanaged
class Draft {
  /** What the linking adds to all setups. */
  addedSetup: f64;
  /** Once linked, they stand in the order of their keys. An operation's `mark` is one more than its index here. */
  entries: StaticArray<Entry>;
  size: i32;
  /** The operations that stay, but have got another neighbour before them. */
  relinked: StaticArray<Operation>;
  relinkedCount: i32;

  prepare(): void {
    this.entries = new StaticArray<Entry>(MOST_MOVED);
    for (let at = 0; at < MOST_MOVED; at++) this.entries[at] = allocate<Entry>();
    this.relinked = new StaticArray<Operation>(2 * MOST_MOVED);
  }

  /** False when the operation cannot go there. */
  add(operation: Operation, machine: Machine, key: f64, start: f64): bool {
    if (operation.mark !== 0 || this.size === MOST_MOVED || isFrozen(operation)) return false;
    if (max(key, operation.rank) >= window.moveEnd) return false;
    if (machine !== operation.machine && durationOn(operation, machine) < 0) return false;
    if (machine.frozenCount > 0 && key <= machine.operations[machine.frozenCount - 1].rank) return false;
    const entry = this.entries[this.size++];
    entry.operation = operation;
    entry.machine = machine;
    entry.home = operation.machine;
    entry.oldRank = operation.rank;
    entry.key = key;
    entry.start = start;
    operation.mark = u16(this.size);
    return true;
  }

  keyOf(operation: Operation): f64 {
    return operation.mark === 0 ? f64(operation.rank) : this.entries[operation.mark - 1].key;
  }

  /** Changes the links and setups, but not the machines' arrays or the order. The moved operations get rank -1. */
  link(): void {
    const entries = this.entries;
    this.sortByKeys();
    this.addedSetup = 0;
    this.relinkedCount = 0;
    for (let at = 0; at < this.size; at++) entries[at].anchor = anchorOf(entries[at].machine, entries[at].key);
    for (let at = 0; at < this.size; at++) {
      const operation = entries[at].operation;
      operation.rank = -1;
      if (operation.machine !== nowhere) this.join(operation.machine, operation.before, operation.after);
    }
    for (let at = 0; at < this.size; at++) {
      const entry = entries[at];
      const machine = entry.machine;
      if (machine === nowhere) continue;
      let previous = entry.anchor;
      let next = previous === none ? machine.first : previous.after;
      for (; next.mark !== 0; next = next.after) previous = next;
      if (machine !== entry.home) {
        assign(entry.operation, machine);
        entry.operation.details.period = periodAfter(previous, machine);
      }
      this.join(machine, previous, entry.operation);
      this.join(machine, entry.operation, next);
    }
  }

  /** Forgets a move that was never linked. */
  clear(): void {
    for (let at = 0; at < this.size; at++) this.entries[at].operation.mark = 0;
    this.size = 0;
  }

  undo(): void {
    journal.undo();
    for (let at = 0; at < this.size; at++) {
      const entry = this.entries[at];
      const operation = entry.operation;
      operation.rank = entry.oldRank;
      if (entry.machine === entry.home) continue;
      assign(operation, entry.home);
      operation.details.period = periodAfter(operation.before.mark === 0 ? operation.before : none, entry.home);
    }
    this.clear();
  }

  /** Brings the machines' arrays and the order up to date. */
  commit(): void {
    const entries = this.entries;
    journal.forget();
    this.markMachines();
    for (let at = 0; at < this.size; at++) {
      if (entries[at].home.mark) listLinks(entries[at].home, window.end);
      if (entries[at].machine.mark) listLinks(entries[at].machine, window.end);
    }
    this.reorder();
    this.clear();
  }

  markMachines(): void {
    for (let at = 0; at < this.size; at++) {
      this.entries[at].home.mark = true;
      this.entries[at].machine.mark = true;
    }
  }

  private sortByKeys(): void {
    const entries = this.entries;
    for (let sorted = 1; sorted < this.size; sorted++) {
      const entry = entries[sorted];
      let at = sorted;
      for (; at > 0 && entries[at - 1].key > entry.key; at--) entries[at] = entries[at - 1];
      entries[at] = entry;
    }
  }

  private join(machine: Machine, previous: Operation, next: Operation): void {
    if (previous === none) {
      journal.save(machine, offsetof<Machine>("first"));
      machine.first = next;
    } else {
      // Both links lie in the same eight bytes.
      journal.save(previous, offsetof<Operation>("before"));
      previous.after = next;
    }
    if (next === none) return;
    journal.save(next, offsetof<Operation>("before"));
    next.before = previous;
    if (next.mark === 0) this.relinked[this.relinkedCount++] = next;
    if (!shop.hasSetups) return;
    const details = next.details;
    const setup = machine.setup(previous, next);
    journal.save(details, offsetof<Details>("setup"));
    this.addedSetup += setup - details.setup;
    details.setup = setup;
  }

  private reorder(): void {
    const entries = this.entries;
    const order = schedule.order;
    const stretch = schedule.scratch;
    let first = i32(ceil(max(entries[0].key, 0)));
    let last = i32(min(entries[this.size - 1].key, f64(order.length - 1)));
    for (let at = 0; at < this.size; at++) {
      first = min(first, entries[at].oldRank);
      last = max(last, entries[at].oldRank);
    }
    let count = 0;
    let rank = first;
    for (let at = 0; at <= this.size; at++) {
      const end = at < this.size ? min(last + 1, i32(ceil(entries[at].key))) : last + 1;
      for (; rank < end; rank++) if (order[rank].mark === 0) stretch[count++] = order[rank];
      if (at < this.size) stretch[count++] = entries[at].operation;
    }
    for (let at = 0; at < count; at++) {
      order[first + at] = stretch[at];
      stretch[at].rank = first + at;
    }
  }
}

export const draft = changetype<Draft>(memory.data(offsetof<Draft>()));

function anchorOf(machine: Machine, key: f64): Operation {
  const operations = machine.operations;
  let low = machine.countRankedBefore(i32(ceil(key)));
  while (low > 0 && operations[low - 1].mark !== 0) low--;
  return machine.at(low - 1);
}
