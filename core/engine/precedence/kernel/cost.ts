import { TIME_TOLERANCE } from "./contract";
import { Details, Machine, none, Operation, shop } from "./shop";

/** Operations that are complete together, such as a job. See ../objective.ts. */
@unmanaged
export class Group {
  release: f64;
  due: f64;
  tardinessWeight: f64;
  lateWeight: f64;
  flowWeight: f64;
  /** Only the timetable can hold work back, so only that counts it. */
  earlyWeight: f64;
  /** Its share of the tardiness that breaks ties. */
  weight: f64;
  /** Of a group of several: its cost as last worked out, and whether a trial has moved a member since. */
  cost: f64;
  isStale: bool;
  members: StaticArray<Operation>;
  /** The member that ended last when the flows were traced. */
  cause: Operation;

  get isPriced(): bool {
    return this.tardinessWeight + this.lateWeight + this.flowWeight + this.earlyWeight > 0;
  }

  lastMember(): Operation {
    const members = this.members;
    let last = members.length > 0 ? members[0] : none;
    for (let at = 1; at < members.length; at++) last = select(members[at], last, members[at].end > last.end);
    return last;
  }

  isLateAt(completion: f64): bool {
    return completion > this.due + TIME_TOLERANCE;
  }

  costAt(completion: f64): f64 {
    const late = this.lateWeight + this.tardinessWeight * (completion - this.due);
    return this.flowWeight * (completion - this.release) + select(late, 0.0, this.isLateAt(completion));
  }

  /** Weighted as for breaking ties. */
  tardinessAt(completion: f64): f64 {
    return this.isLateAt(completion) ? this.weight * (completion - this.due) : 0;
  }

  /** What each further time unit would cost. */
  slopeAt(completion: f64): f64 {
    return this.flowWeight + select(this.tardinessWeight, 0.0, completion >= this.due);
  }
}

/** An operation's priced groups. */
@unmanaged
export class Membership {
  group: Group;
  next: Membership;
}

/** By how much a run at these times misses its pin and its deadline. */
export function lateBy(details: Details, start: f64, end: f64): f64 {
  const pin = details.isPinned ? start - details.release : 0;
  const deadline = end - details.deadline;
  return (pin > TIME_TOLERANCE ? pin : 0) + (deadline > TIME_TOLERANCE ? deadline : 0);
}

export function changeCostOf(details: Details, machine: Machine, start: f64): f64 {
  if (isNaN(details.earlierStart)) return 0;
  const hasMoved = changetype<usize>(details.earlierMachine) !== 0 && details.earlierMachine !== machine;
  return shop.moveWeight * f64(hasMoved) + shop.shiftWeight * abs(start - details.earlierStart);
}

export function totalSetup(): f64 {
  let total: f64 = 0;
  if (shop.hasSetups) for (let at = 0; at < shop.operations.length; at++) total += shop.operations[at].details.setup;
  return total;
}

export function totalMiss(): f64 {
  let total: f64 = 0;
  for (let at = 0; at < shop.datedCount; at++) total += shop.dated[at].details.miss;
  return total;
}

/** It brings each group's cost up to date. */
export function totalCost(): f64 {
  let total = shop.setupWeight * totalSetup();
  for (let at = 0; at < shop.groups.length; at++) {
    const group = shop.groups[at];
    group.cost = group.costAt(group.lastMember().end);
    total += group.cost;
  }
  return total;
}
