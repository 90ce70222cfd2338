import { Faults, listSome } from "../formats/faults.ts";
import { Ids, itemPlace } from "../formats/ids.ts";
import { lengthOf, validate } from "../formats/json.ts";
import { checkLimit } from "../formats/limits.ts";
import { sum } from "../formats/numbers.ts";
import { nameAt, type ShopInput } from "./input.ts";
import { findCycle } from "./precedence.ts";
import type { Operation, ShopProblem } from "./problem.ts";
import { type PredecessorJson, shopSchema } from "./schema.ts";

export function readShopJson(value: Record<string, unknown>, name: string): ShopInput {
  checkLimit(name, lengthOf(value.machines), "machines");
  checkLimit(name, lengthOf(value.jobs), "jobs");
  if (Array.isArray(value.jobs))
    checkLimit(
      name,
      sum(value.jobs, (job) => lengthOf(job?.operations)),
      "operations",
    );
  const { machines, jobs, startingPlan } = validate(shopSchema, value, name);

  const faults = new Faults(name);
  const machineIds = Ids.of("machine", machines, "machines", faults);
  const jobIds = Ids.of("job", jobs, "jobs", faults);
  const operations: Operation[] = [];
  const links: { job: number; after: PredecessorJson[]; next: number; where: string }[] = [];

  const jobOperations = jobs.map((json, job) => {
    const ids = new Ids("operation", faults);
    const jobPlace = itemPlace("jobs", job, json.id);
    for (const [step, { id = String(step), machine, duration, after }] of json.operations.entries()) {
      const where = `${jobPlace}.operations[${step}]`;
      const index = operations.length;
      ids.add(id, index, where);
      operations.push({
        id,
        job,
        choices: [{ machine: machineIds.find(machine, `${where}.machine`), duration }],
        successors: [],
      });
      if (after) links.push({ job, after, next: index, where: `${where}.after` });
      else if (step > 0) operations[index - 1].successors.push(index);
    }
    return { ids, last: operations.length - 1 };
  });

  for (const { job, after, next, where } of links) {
    const predecessors = after.map((link) => {
      if (typeof link !== "object") return jobOperations[job].ids.find(String(link), where);
      const { ids, last } = jobOperations[jobIds.find(link.job, where)];
      return link.operation === undefined ? last : ids.find(link.operation, where);
    });
    for (const predecessor of new Set(predecessors)) operations[predecessor].successors.push(next);
  }
  faults.throwIfAny();

  const data: ShopProblem = { machines, jobs: jobs.map(({ id }) => ({ id })), operations };
  const cycle = findCycle(operations).map((index) => nameAt(data, index));
  if (cycle.length > 0) faults.add("", `these wait for one another in a cycle: ${listSome(cycle, ", then ")}`);
  faults.throwIfAny();
  return { model: "jobshop", data, warnings: [], startingPlan };
}
