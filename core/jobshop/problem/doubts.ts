import { listSome, quote } from "../../input/faults.ts";
import { nameAt } from "./input.ts";
import { machineGroups } from "./machine-groups.ts";
import type { Operation, ShopProblem } from "./problem.ts";
import type { OperationJson, ShopJson } from "./schema.ts";
import { familiesOf } from "./setups.ts";

/** The operations of no family, on a machine where some setup takes time from a family but none from nothing. */
function setupErasers({ operations, machines, setups }: ShopProblem): number[] {
  if (!setups) return [];
  const made = machines.map(() => new Set<string | undefined>());
  for (const { family, choices, keepsFamily } of operations)
    for (const { machine } of keepsFamily ? [] : choices) made[machine].add(family);
  const loses = made.map((families, machine) => {
    const sources = [machines[machine].initialFamily, ...families];
    const isErased = (to: string | undefined): boolean =>
      setups.between(machine, undefined, to) === 0 && sources.some((from) => setups.between(machine, from, to) > 0);
    return families.has(undefined) && [...families].some(isErased);
  });
  return [...operations.keys()].filter(
    (index) =>
      operations[index].family === undefined &&
      !operations[index].keepsFamily &&
      operations[index].choices.some(({ machine }) => loses[machine]),
  );
}

/** What is sound, but may be a slip. */
export function doubtsAbout(json: ShopJson, problem: ShopProblem): string[] {
  const { jobs, operations, objective, setups } = problem;
  const doubts: string[] = [];
  const hasDues = jobs.some(({ due }) => due !== undefined);
  if (hasDues && json.objective === undefined) {
    doubts.push('the due dates do not bear on the makespan; set "objective" to "tardiness" to meet them');
  }
  if (!hasDues && objective.tardiness + objective.lateJobs > 0)
    doubts.push("the objective counts late jobs, but no job has a due date");
  if (!hasDues && objective.earliness > 0) doubts.push("the objective counts earliness, but no job has a due date");
  if (!setups && objective.setupTime > 0 && !operations.some(({ setup }) => setup))
    doubts.push('the objective counts setup time, but there are no "setups"');

  const made = new Set(familiesOf(operations));
  if (!setups && made.size > 0) doubts.push('the families have no effect, as there are no "setups"');
  const initial = new Set(json.machines.map(({ initialFamily }) => initialFamily));
  const named = new Set(json.setups.flatMap(({ from, to }) => [from, to]));
  const unknown = [...named.values(), ...initial.values()]
    .filter((family) => family !== undefined)
    .filter((family) => !made.has(family) && !(named.has(family) && initial.has(family)));
  if (unknown.length > 0) doubts.push(`no operation is of these families: ${listSome(unknown.map(quote))}`);
  const erasers = setupErasers(problem).map((index) => nameAt(problem, index));
  if (erasers.length > 0) {
    doubts.push(
      `these have no family, so they leave their machine set up for nothing, and the next setup may be too short; give them a family or "keepsFamily", or give a setup without "from": ${listSome(erasers)}`,
    );
  }
  const crews = json.resources.flatMap(({ capacity }) => (typeof capacity === "number" ? [] : capacity));
  const used = new Set([...json.machines, ...json.resources, ...crews].map(({ calendar }) => calendar));
  const unused = json.calendars.filter(({ id }) => !used.has(id)).map(({ id }) => quote(id));
  if (unused.length > 0) doubts.push(`no machine names these calendars: ${listSome(unused)}`);
  return [...doubts, ...idleKeys(json, problem)];
}

/** Keys of operations and jobs that can have no effect. */
function idleKeys(json: ShopJson, problem: ShopProblem): string[] {
  const { operations, resources = [], setups } = problem;
  const doubts: string[] = [];
  const note = (doubt: string, names: string[]): void => {
    if (names.length > 0) doubts.push(`${doubt}: ${listSome(names)}`);
  };
  const written = json.jobs.flatMap((job) => job.operations);
  const where = (test: (operation: Operation, its: OperationJson) => unknown): string[] =>
    operations.flatMap((operation, index) => (test(operation, written[index]) ? nameAt(problem, index) : []));
  const countsPieces = (its: OperationJson, job: number): boolean =>
    (its.transferBatch ?? json.jobs[job].transferBatch) !== undefined ||
    [its, ...(its.machines ?? [])].some((each) => typeof each === "object" && each.durationPerPiece !== undefined);

  const needed = new Set(
    operations.flatMap(({ needs = [], setupNeeds = [] }) => [...needs, ...setupNeeds].map(({ resource }) => resource)),
  );
  note(
    "no operation needs these resources",
    resources.flatMap(({ id }, at) => (needed.has(at) ? [] : quote(id))),
  );
  note(
    '"setupNeeds" has no effect, as these have no setup',
    where(({ setupNeeds, setup, family }) => setupNeeds && !setup && !(setups && family !== undefined)),
  );
  note(
    '"keepsFamily" has no effect, as there are no "setups"',
    where(({ keepsFamily }) => keepsFamily && !setups),
  );
  note('"quantity" has no effect without a "durationPerPiece" or a "transferBatch"', [
    ...json.jobs.flatMap(({ id, quantity, operations }, job) =>
      quantity === undefined || operations.some((its) => countsPieces(its, job)) ? [] : `job ${quote(id)}`,
    ),
    ...where(({ job }, its) => its.quantity !== undefined && !countsPieces(its, job)),
  ]);
  // On a job's last step it is harmless, and a table that fills whole columns always has it.
  const isOnlyStep = ({ job }: Operation): boolean => json.jobs[job].operations.length === 1;
  note(
    '"maxWaitAfter" has no effect, as nothing follows these',
    where(
      (operation, its) => its.maxWaitAfter !== undefined && isOnlyStep(operation) && operation.successors.length === 0,
    ),
  );
  note(
    '"transferBatch" has no effect, as these are their job\'s only step',
    where(
      (operation, its) =>
        (its.transferBatch ?? json.jobs[operation.job].transferBatch) !== undefined && isOnlyStep(operation),
    ),
  );
  note(
    'no other operation has the "sameMachine" of these',
    machineGroups(problem).flatMap((group) => (group.length === 1 ? nameAt(problem, group[0]) : [])),
  );
  return doubts;
}
