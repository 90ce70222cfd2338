// In a huge shop a walk works on one window of the order of all operations, so that no step passes over all of them.
// What comes before it is frozen. What comes well after it is not timed, but priced by its flows.
import { listLinks } from "../schedule";
import { shop } from "../shop";

@unmanaged
class Window {
  /** The ranks from `first` up to `moveEnd` may move, and those up to `end` are timed. */
  first: i32;
  moveEnd: i32;
  end: i32;
}

export const window = changetype<Window>(memory.data(offsetof<Window>()));

export function openAll(): void {
  window.first = 0;
  window.moveEnd = i32.MAX_VALUE;
  window.end = shop.operations.length;
}

/** The machines' arrays then end with the window, though their links go on. */
export function narrow(first: i32, size: i32): void {
  window.first = max(0, first);
  window.moveEnd = first + size;
  window.end = min(window.moveEnd + size, shop.operations.length);
  for (let index = 0; index < shop.machines.length; index++) {
    const machine = shop.machines[index];
    machine.ownFrozenCount = machine.frozenCount;
    machine.frozenCount = max(machine.frozenCount, machine.countRankedBefore(window.first));
    machine.length = max(machine.frozenCount, machine.countRankedBefore(window.end));
  }
}

export function widen(): void {
  for (let index = 0; index < shop.machines.length; index++) {
    const machine = shop.machines[index];
    machine.frozenCount = machine.ownFrozenCount;
    listLinks(machine, i32.MAX_VALUE);
  }
  openAll();
}
