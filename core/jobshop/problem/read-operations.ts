import { type Faults, quote } from "../../input/faults.ts";
import { Ids, itemPlace } from "../../input/ids.ts";
import { checkLimit } from "../../input/limits.ts";
import type { ShopClock } from "./clock.ts";
import type { Choice, Operation } from "./problem.ts";
import type { OperationJson, ShopJson } from "./schema.ts";

/** What an operation says that it waits for. */
interface Link {
  job: number;
  /** Absent for the whole job. */
  operation?: string;
  wait?: number;
  next: number;
  place: string;
}

export function readOperations(shop: ShopJson, machineIds: Ids, clock: ShopClock, faults: Faults): Operation[] {
  const jobIds = Ids.of("job", shop.jobs, "jobs", faults);
  const operations: Operation[] = [];
  const waitsAfter: number[] = [];
  const links: Link[] = [];
  let choiceCount = 0;

  const jobs = shop.jobs.map((jobJson, job) => {
    const ids = new Ids("operation", faults);
    const jobPlace = itemPlace("jobs", job, jobJson.id);
    const members = jobJson.operations.map((json, step) => {
      const { id = String(step), family = jobJson.family, pauses = shop.pauses, after } = json;
      const [place, next] = [`${jobPlace}.operations[${step}]`, operations.length];
      ids.add(id, next, place);
      const choices = readChoices(json, place, machineIds, faults);
      choiceCount += choices.length;
      checkLimit(faults.name, choiceCount, "choices of a machine");
      if (!after && step > 0) links.push({ job, operation: operations[next - 1].id, next, place });
      for (const entry of after ?? []) {
        const link: Exclude<typeof entry, string | number> =
          typeof entry === "object" ? entry : { operation: String(entry) };
        if (link.job === undefined && link.operation === undefined)
          faults.add(`${place}.after`, "name a job, an operation or both");
        const other = link.job === undefined ? job : jobIds.find(link.job, `${place}.after`);
        links.push({ job: other, operation: link.operation, wait: link.wait, next, place: `${place}.after` });
      }
      const pinnedStart = json.pinnedStart && clock.read(json.pinnedStart);
      operations.push({ id, job, choices, successors: [], family, pauses, pinnedStart });
      waitsAfter.push(json.waitAfter ?? 0);
      return next;
    });
    return { ids, members };
  });
  // An unknown job would be followed by false complaints about its operations.
  faults.throwIfAny();

  let arcCount = 0;
  const addArc = (index: number, { next, wait = waitsAfter[index] }: Link): void => {
    const operation = operations[index];
    operation.successors.push(next);
    checkLimit(faults.name, ++arcCount, "precedences");
    if (wait > (operation.waits?.get(next) ?? 0)) operation.waits = (operation.waits ?? new Map()).set(next, wait);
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

function readChoices(json: OperationJson, place: string, machineIds: Ids, faults: Faults): Choice[] {
  const { machine: only, machines = only === undefined ? [] : [only], pinnedMachine } = json;
  if ((only === undefined) === (json.machines === undefined)) faults.add(place, 'give either "machine" or "machines"');
  const choices = new Map<string, Choice>();
  for (const entry of machines) {
    const { machine: id, duration = json.duration } = typeof entry === "object" ? entry : { machine: String(entry) };
    if (choices.has(id)) faults.add(`${place}.machines`, `the machine ${quote(id)} is listed twice`);
    if (duration === undefined) faults.add(`${place}.duration`, `is required for the machine ${quote(id)}`);
    choices.set(id, {
      machine: machineIds.find(id, `${place}.machine${json.machines ? "s" : ""}`),
      duration: duration ?? 0,
    });
  }
  if (pinnedMachine === undefined) return [...choices.values()];
  const pinned = choices.get(pinnedMachine);
  if (!pinned) faults.add(`${place}.pinnedMachine`, `${quote(pinnedMachine)} is not one of this operation's machines`);
  return pinned ? [pinned] : [];
}
