import type { Faults } from "../../input/faults.ts";
import { Ids, itemPlace } from "../../input/ids.ts";
import { checkLimit } from "../../input/limits.ts";
import type { ShopClock } from "./clock.ts";
import type { Operation } from "./problem.ts";
import { type Means, readWork } from "./read-work.ts";
import type { JobJson, OperationJson, ShopJson } from "./schema.ts";

/** What an operation says that it waits for. */
interface Link {
  job: number;
  /** Absent for the whole job. */
  operation?: string;
  wait?: number;
  maxWait?: number;
  next: number;
  place: string;
}

export function readOperations(shop: ShopJson, means: Means, clock: ShopClock, faults: Faults): Operation[] {
  const jobIds = Ids.of("job", shop.jobs, "jobs", faults);
  const operations: Operation[] = [];
  const written = shop.jobs.flatMap(({ operations }) => operations);
  const shares = new Map<number, number>();
  const groups = new Map<string, number>();
  const links: Link[] = [];
  let [choiceCount, needCount] = [0, 0];

  const jobs = shop.jobs.map((jobJson, job) => {
    const ids = new Ids("operation", faults);
    const jobPlace = itemPlace("jobs", job, jobJson.id);
    const members = jobJson.operations.map((json, step) => {
      const { id = String(step), pauses = shop.pauses, after, release, sameMachine } = json;
      const [place, next] = [`${jobPlace}.operations[${step}]`, operations.length];
      ids.add(id, next, place);
      const work = readWork(json, jobJson, place, means, faults);
      needCount += (work.needs?.length ?? 0) + (work.setupNeeds?.length ?? 0);
      checkLimit(faults.name, needCount, "needs of a resource");
      choiceCount += work.choices.length;
      checkLimit(faults.name, choiceCount, "choices of a machine");
      if (!after && step > 0) links.push({ job, operation: operations[next - 1].id, next, place });
      for (const entry of after ?? []) {
        const link: Exclude<typeof entry, string | number> =
          typeof entry === "object" ? entry : { operation: String(entry) };
        if (link.job === undefined && link.operation === undefined)
          faults.add(`${place}.after`, "name a job, an operation or both");
        const other = link.job === undefined ? job : jobIds.find(link.job, `${place}.after`);
        links.push({ ...link, job: other, next, place: `${place}.after` });
      }
      const pinnedStart = json.pinnedStart && clock.read(json.pinnedStart);
      const operation: Operation = { id, job, successors: [], pauses, pinnedStart, ...work };
      if (release) operation.release = clock.read(release);
      if (sameMachine !== undefined) {
        operation.sameMachine = groups.get(sameMachine) ?? groups.size;
        groups.set(sameMachine, operation.sameMachine);
      }
      const share = readShare(json, jobJson, place, faults);
      if (share !== undefined) shares.set(next, share);
      operations.push(operation);
      return next;
    });
    return { ids, members };
  });
  // An unknown job would be followed by false complaints about its operations.
  faults.throwIfAny();

  let arcCount = 0;
  const addArc = (index: number, link: Link): void => {
    const { next, wait = written[index].waitAfter ?? 0, maxWait = written[index].maxWaitAfter ?? Infinity } = link;
    const operation = operations[index];
    operation.successors.push(next);
    checkLimit(faults.name, ++arcCount, "precedences");
    if (wait > (operation.waits?.get(next) ?? 0)) operation.waits = (operation.waits ?? new Map()).set(next, wait);
    if (maxWait < (operation.maxWaits?.get(next) ?? Infinity))
      operation.maxWaits = (operation.maxWaits ?? new Map()).set(next, maxWait);
    const share = operation.job === operations[next].job ? shares.get(index) : undefined;
    if (share !== undefined) operation.overlaps = (operation.overlaps ?? new Map()).set(next, share);
  };
  for (const link of links)
    if (link.operation !== undefined) addArc(jobs[link.job].ids.find(link.operation, link.place), link);
  const lastOfJobs = jobs.map(({ members }, job) =>
    members.filter((index) => operations[index].successors.every((next) => operations[next].job !== job)),
  );
  for (const link of links)
    if (link.operation === undefined) for (const index of lastOfJobs[link.job]) addArc(index, link);
  for (const operation of operations) {
    // The copy has no repeats, and none of the spare room that an array keeps once it has been pushed to.
    const { successors } = operation;
    operation.successors = successors.length > 1 ? [...new Set(successors)] : successors.slice();
  }
  return operations;
}

/** The share of the pieces that the next step can start on, where that is not all of them. */
function readShare(json: OperationJson, job: JobJson, place: string, faults: Faults): number | undefined {
  const { quantity = job.quantity, transferBatch = job.transferBatch } = json;
  if (transferBatch === undefined) return undefined;
  if (quantity === undefined) faults.add(place, 'a "transferBatch" needs a "quantity", here or on the job');
  return quantity !== undefined && transferBatch < quantity ? transferBatch / quantity : undefined;
}
