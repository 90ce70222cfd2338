import { type Faults, quote } from "../../input/faults.ts";
import { LARGEST_NUMBER } from "../../input/fields.ts";
import type { Ids } from "../../input/ids.ts";
import { brief, tidy } from "../../input/numbers.ts";
import type { Choice, Need, Operation, Resource } from "./problem.ts";
import { fullCapacity, isWithin } from "./resources.ts";
import type { JobJson, OperationJson } from "./schema.ts";

/** What an operation can name. */
export interface Means {
  machineIds: Ids;
  resourceIds: Ids;
  resources: Resource[];
}

type Work = Pick<Operation, "choices" | "duration" | "family" | "keepsFamily" | "setup" | "needs" | "setupNeeds">;
type Timed = Pick<OperationJson, "duration" | "durationPerPiece">;

const MACHINE_KEYS = ["setup", "setupNeeds", "sameMachine", "keepsFamily", "family", "pinnedMachine"] as const;

/** Where an operation can run, how long it takes there, and what it holds meanwhile. */
export function readWork(json: OperationJson, job: JobJson, place: string, means: Means, faults: Faults): Work {
  const { quantity = job.quantity, family = job.family, keepsFamily, setup } = json;
  let lacksQuantity = false;
  const durationOf = (own: Timed, where: string): number => {
    const { duration = json.duration, durationPerPiece = json.durationPerPiece } = own;
    if (durationPerPiece === undefined) {
      if (duration === undefined) faults.add(`${place}.duration`, `is required${where}`);
      return duration ?? 0;
    }
    lacksQuantity = quantity === undefined;
    const total = tidy((duration ?? 0) + (quantity ?? 0) * durationPerPiece);
    if (total > LARGEST_NUMBER) faults.add(`${place}.durationPerPiece`, `all pieces take more than ${LARGEST_NUMBER}`);
    return total;
  };

  let work: Work;
  if (json.machine === undefined && json.machines === undefined) {
    work = { choices: [], duration: durationOf(json, "") };
    for (const key of MACHINE_KEYS) if (json[key]) faults.add(`${place}.${key}`, 'needs a "machine" or "machines"');
  } else {
    const choices = readChoices(json, place, means.machineIds, durationOf, faults);
    work = keepsFamily ? { choices, keepsFamily } : { choices, family };
    if (keepsFamily && json.family !== undefined) faults.add(place, 'give either "family" or "keepsFamily"');
  }
  if (lacksQuantity) faults.add(`${place}.durationPerPiece`, 'needs a "quantity", here or on the job');
  if (setup) work.setup = setup;
  for (const key of ["needs", "setupNeeds"] as const) {
    const needs = json[key] && readNeeds(json[key], `${place}.${key}`, means, faults);
    if (needs?.length) work[key] = needs;
  }
  return work;
}

function readChoices(
  json: OperationJson,
  place: string,
  machineIds: Ids,
  durationOf: (own: Timed, where: string) => number,
  faults: Faults,
): Choice[] {
  const { machine: only, machines = only === undefined ? [] : [only], pinnedMachine } = json;
  if (only !== undefined && json.machines) faults.add(place, 'give either "machine" or "machines"');
  const choices = new Map<string, Choice>();
  for (const entry of machines) {
    const own: Timed & { machine: string } = typeof entry === "object" ? entry : { machine: String(entry) };
    const { machine: id } = own;
    if (choices.has(id)) faults.add(`${place}.machines`, `the machine ${quote(id)} is listed twice`);
    const duration = durationOf(own, ` for the machine ${quote(id)}`);
    choices.set(id, { machine: machineIds.find(id, `${place}.machine${json.machines ? "s" : ""}`), duration });
  }
  if (pinnedMachine === undefined) return [...choices.values()];
  const pinned = choices.get(pinnedMachine);
  if (!pinned) faults.add(`${place}.pinnedMachine`, `${quote(pinnedMachine)} is not one of this operation's machines`);
  return pinned ? [pinned] : [];
}

function readNeeds(json: Record<string, number>, place: string, means: Means, faults: Faults): Need[] {
  const { resourceIds, resources } = means;
  return Object.entries(json).flatMap(([id, units]) => {
    const resource = resourceIds.find(id, place);
    if (!resourceIds.has(id) || units === 0) return [];
    const most = fullCapacity(resources[resource]);
    if (!isWithin(units, most))
      faults.add(place, `needs ${brief(units)} of the resource ${quote(id)}, whose capacity is ${brief(most)}`);
    return { resource, units };
  });
}
