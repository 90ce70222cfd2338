import { TIME_TOLERANCE } from "../contract";
import { changeCostOf, Group, lateBy } from "../cost";
import { larger } from "../memory";
import { shop } from "../shop";
import { overstay } from "./place";
import { Task, timetable } from "./task";

/** The priced groups of several members, the makespan's among them. Any other is part of its one member's cost. */
let sharedGroups = changetype<StaticArray<Group>>(0);
let sharedCount = 0;

/** After the objective has been described. */
export function preparePrices(): void {
  sharedGroups = new StaticArray<Group>(shop.groups.length);
  for (let at = 0; at < shop.groups.length; at++) {
    const group = shop.groups[at];
    if (group.isPriced && group.members.length > 1) sharedGroups[sharedCount++] = group;
  }
}

/** Works out the task's own cost and miss from its times. */
export function price(task: Task): void {
  const details = task.details;
  let cost = shop.setupWeight * task.setup + changeCostOf(details, task.mode.station.machine, task.start);
  for (let membership = details.groups; membership; membership = membership.next)
    if (membership.group.members.length === 1) cost += costAt(membership.group, task.end);
  task.cost = cost;
  let miss = details.isDated ? lateBy(details, task.start, task.end) : 0;
  if (timetable.hasMaxWaits) for (let link = task.predecessors; link; link = link.nextIn) miss += overstay(link);
  task.miss = miss + f64(task.mode.station !== task.leader.mode.station);
}

export function sharedCost(): f64 {
  let total: f64 = 0;
  for (let at = 0; at < sharedCount; at++) total += costAt(sharedGroups[at], completionOf(sharedGroups[at]));
  return total;
}

export function completionOf(group: Group): f64 {
  let completion: f64 = 0;
  for (let at = 0; at < group.members.length; at++) completion = larger(completion, taskOf(group, at).end);
  return completion;
}

export function makespan(): f64 {
  return completionOf(shop.groups[shop.groups.length - 1]);
}

function costAt(group: Group, completion: f64): f64 {
  const early = group.due - completion;
  return group.costAt(completion) + (early > TIME_TOLERANCE ? group.earlyWeight * early : 0);
}

function taskOf(group: Group, member: i32): Task {
  return timetable.tasks[group.members[member].index];
}
