import { findCycle } from "../../engine/precedence/topological-order.ts";
import { Faults, listSome, quote } from "../../input/faults.ts";
import { Ids } from "../../input/ids.ts";
import { compiled, lengthOf, validate } from "../../input/json.ts";
import { checkLimit } from "../../input/limits.ts";
import { sum } from "../../input/numbers.ts";
import { doubtsAbout } from "./doubts.ts";
import { nameAt, type ShopInput } from "./input.ts";
import { shareChoices } from "./machine-groups.ts";
import { MAKESPAN_ONLY, type ShopProblem, type Terms } from "./problem.ts";
import { readOperations } from "./read-operations.ts";
import { readCalendars, readClock } from "./read-times.ts";
import { type ShopJson, shopSchema } from "./schema.ts";
import { familiesOf, Setups } from "./setups.ts";

export function readShopJson(value: Record<string, unknown>, name: string): ShopInput {
  checkLimit(name, lengthOf(value.machines), "machines");
  checkLimit(name, lengthOf(value.jobs), "jobs");
  checkLimit(name, lengthOf(value.resources), "resources");
  const jobs = Array.isArray(value.jobs) ? value.jobs : [];
  const operationCount = sum(jobs, (job) => lengthOf(job?.operations));
  checkLimit(name, operationCount, "operations");
  const json = validate(compiled(shopSchema), value, name);

  const faults = new Faults(name);
  const machineIds = Ids.of("machine", json.machines, "machines", faults);
  const clock = readClock(json, faults);
  const resourceIds = Ids.of("resource", json.resources, "resources", faults);
  const { calendars, resources } = readCalendars(json, clock, faults);
  const now = json.now && clock.read(json.now);
  const data: ShopProblem = {
    clock,
    now: now !== undefined && now >= 0 ? now : undefined,
    objective: readObjective(json, faults),
    setups: readSetups(json, machineIds, faults),
    machines: json.machines.map(({ id, initialFamily }, at) => ({ id, initialFamily, calendar: calendars[at] })),
    jobs: json.jobs.map(({ id, weight, release, due, deadline }) => ({
      id,
      weight,
      release: release && clock.read(release),
      due: due && clock.read(due),
      ...(deadline && { deadline: clock.read(deadline) }),
    })),
    operations: readOperations(json, { machineIds, resourceIds, resources }, clock, faults),
  };
  if (resources.length > 0) data.resources = resources;
  if (json.changeCosts) data.changeCosts = { machine: json.changeCosts.machine, time: json.changeCosts.perHour / 3600 };
  faults.throwIfAny();

  const cycle = findCycle(operationCount, (index) => data.operations[index].successors).map((index) =>
    nameAt(data, index),
  );
  if (cycle.length > 0) faults.add("", `these wait for one another in a cycle: ${listSome(cycle, ", then ")}`);
  shareChoices(data, faults);
  faults.throwIfAny();
  if (data.setups) {
    const cells = data.machines.length * familiesOf(data.operations).length ** 2;
    checkLimit(name, cells, "setup times (machines x families x families)");
  }
  const warnings = doubtsAbout(json, data).map((doubt) => `${name}: ${doubt}`);
  return { model: "jobshop", data, warnings, startingPlan: json.startingPlan };
}

function readObjective({ objective = "makespan" }: ShopJson, faults: Faults): Terms {
  if (typeof objective === "string") return { ...MAKESPAN_ONLY, makespan: 0, [objective]: 1 };
  if (!Object.values(objective).some(Boolean)) faults.add("objective", "give at least one term a weight above 0");
  return objective;
}

function readSetups({ setups: rules }: ShopJson, machineIds: Ids, faults: Faults): Setups | undefined {
  if (rules.length === 0) return undefined;
  const setups = new Setups();
  const describe = (family?: string): string => (family === undefined ? "any family" : quote(family));
  for (const [at, { machines = [undefined], from, to, duration }] of rules.entries()) {
    for (const id of machines) {
      const machine = id === undefined ? undefined : machineIds.find(id, `setups[${at}].machines`);
      if (setups.add(machine, from, to, duration) || (id !== undefined && !machineIds.has(id))) continue;
      const where = id === undefined ? "" : ` on the machine ${quote(id)}`;
      faults.add(`setups[${at}]`, `the setup from ${describe(from)} to ${describe(to)}${where} is given twice`);
    }
  }
  return setups;
}
