import { Group } from "../cost";
import { exchange } from "../describe";
import { allocate } from "../memory";
import { Operation, shop } from "../shop";

/** Operations that arcs or a due date tie together. The decoder places them one after another. */
@unmanaged
export class Job {
  index: i32;
  /** Each after its predecessors; none is frozen. */
  operations: StaticArray<Operation>;
  groups: StaticArray<Group>;
  /** On a production line: see line.ts. */
  offsets: StaticArray<f32>;
  offsetBytes: i32;
  release: f32;
  length: f32;
  group: Group;
}

@unmanaged
class Jobs {
  byIndex: StaticArray<Job>;
  /** The order that is being searched. */
  order: StaticArray<Job>;
}

export const jobs = changetype<Jobs>(memory.data(offsetof<Jobs>()));

export function prepareJobs(count: i32): void {
  jobs.byIndex = new StaticArray<Job>(count);
  jobs.order = new StaticArray<Job>(count);
}

/** Takes the operations from the exchange. */
export function addJob(index: i32, size: i32): void {
  const job = allocate<Job>();
  job.index = index;
  job.operations = new StaticArray<Operation>(size);
  for (let at = 0; at < size; at++) job.operations[at] = shop.operations[exchange[at]];
  job.groups = new StaticArray<Group>(listGroups(job, false));
  listGroups(job, true);
  jobs.byIndex[index] = job;
  if (job.groups.length > 0) job.group = job.groups[0];
}

/** Counts the priced groups of the job's operations, each once and without the makespan. */
function listGroups(job: Job, stores: bool): i32 {
  let count = 0;
  for (let pass = 0; pass < 2; pass++) {
    for (let at = 0; at < job.operations.length; at++) {
      for (let membership = job.operations[at].details.groups; membership; membership = membership.next) {
        const group = membership.group;
        if (group === shop.groups[shop.groups.length - 1]) continue;
        if (pass === 0 && !group.isStale) {
          if (stores) job.groups[count] = group;
          count++;
        }
        group.isStale = pass === 0;
      }
    }
  }
  return count;
}
