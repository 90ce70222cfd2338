// The order is changed by giving tasks keys and sorting by them. What they wait for, or what waits for them, goes along.
import { larger, smaller } from "../memory";
import { mergeSort } from "../merge-sort";
import { Task, timetable } from "./task";

let scratch = changetype<StaticArray<Task>>(0);

/** Sorts the positions from `first` up to `end`. The sort is stable, so it is enough that no key is below a predecessor's. */
export function sortByKeys(first: i32, end: i32): void {
  const order = timetable.order;
  for (let position = first; position < end; position++) {
    const task = order[position];
    for (let link = task.predecessors; link; link = link.nextIn)
      if (link.from.position >= first) task.key = larger(task.key, link.from.key);
  }
  sortAsKeyed(first, end);
}

/** Before `sortByKeys`, where the keys are positions: a task that moves forward takes its predecessors along. */
export function dragPredecessors(first: i32, end: i32): void {
  for (let position = end - 1; position >= first; position--) {
    const task = timetable.order[position];
    if (task.key < f64(position))
      for (let link = task.predecessors; link; link = link.nextIn) link.from.key = smaller(link.from.key, task.key);
  }
}

export function sortByStarts(): void {
  const order = timetable.order;
  for (let position = 0; position < order.length; position++) order[position].key = order[position].start;
  sortInBlocks();
}

/** All by their keys, but that a block stays together, and frozen work ahead on its machine. */
export function sortInBlocks(): void {
  const order = timetable.order;
  for (let position = 0; position < order.length; position++) {
    const task = order[position];
    for (let link = task.predecessors; link; link = link.nextIn) if (link.isTight) task.key = link.from.key;
    const lastFrozen = task.mode.station.lastFrozen;
    if (lastFrozen && !task.isFrozen) task.key = larger(task.key, lastFrozen.key);
  }
  sortByKeys(0, order.length);
}

export function sortAsKeyed(first: i32, end: i32): void {
  const order = timetable.order;
  if (!scratch) scratch = new StaticArray<Task>(order.length);
  mergeSort<Task>(order, scratch, first, end, offsetof<Task>("key"), 1);
  for (let position = first; position < end; position++) order[position].position = position;
}
