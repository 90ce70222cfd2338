import { z } from "zod";
import { type CheckedDefinition, type CheckedSolution, itemsOf, scalarsOf } from "../engine/model/definition.ts";
import { guarded } from "../engine/variables/hook-error.ts";
import { Faults, quote } from "../input/faults.ts";
import { id, preamble } from "../input/fields.ts";
import { InputError } from "../input/input-error.ts";
import { validate } from "../input/json.ts";
import { writtenValue } from "./model-plan.ts";

const NAMES_IN_A_WARNING = 5;

/** The part of an own model's plan that says what the search decided. */
export const listedModelPlan = z.object({
  formatVersion: preamble.formatVersion,
  lists: z.array(z.object({ owner: id, elements: z.array(id) })),
  values: z.array(z.object({ id, variable: z.string().optional(), value: z.unknown().optional() })).default([]),
});

/**
 * Writes an earlier plan onto a new solution, in place of the lists that it came with. The problem may have changed
 * since, so what no longer fits it is left out, and the warnings that are returned say so.
 */
export function startFromPlan(
  definition: CheckedDefinition,
  solution: CheckedSolution,
  json: unknown,
  name: string,
): string[] {
  const plan = validate(listedModelPlan, json, name);
  const dropped = [...writeLists(definition, solution, plan.lists, name), ...writeValues(definition, solution, plan)];
  if (dropped.length === 0) return [];
  const more = dropped.length > NAMES_IN_A_WARNING ? ` and ${dropped.length - NAMES_IN_A_WARNING} more` : "";
  return [
    `${name}: left out, as the problem has no place for them: ${dropped.slice(0, NAMES_IN_A_WARNING).join(", ")}${more}`,
  ];
}

type ListedModelPlan = z.output<typeof listedModelPlan>;

function writeLists(
  definition: CheckedDefinition,
  solution: CheckedSolution,
  listed: ListedModelPlan["lists"],
  name: string,
): string[] {
  const [owners, elements] = [definition.owners, definition.elements].map((key) => indicesById(solution, key));
  const lists = itemsOf(solution, definition.owners).map((): number[] => []);
  const ownersOf = guarded("elementOwnerFn", definition.elementOwnerFn ?? (() => undefined));
  const [faults, seen] = [new Faults(name), new Set<string>()];
  const dropped: string[] = [];
  for (const [at, list] of listed.entries()) {
    const owner = owners.get(list.owner);
    if (owner === undefined) dropped.push(`the list of ${quote(list.owner)}`);
    for (const elementId of list.elements) {
      if (seen.has(elementId)) faults.add(`lists[${at}]`, `${quote(elementId)} is listed twice`);
      seen.add(elementId);
      if (owner === undefined) continue;
      const element = elements.get(elementId);
      if (element !== undefined && [ownersOf(solution, element) ?? owner].flat().includes(owner)) {
        lists[owner].push(element);
      } else dropped.push(`${quote(elementId)} with ${quote(list.owner)}`);
    }
  }
  faults.throwIfAny();
  const { list: field, route } = definition;
  for (const [owner, list] of lists.entries()) {
    if (field === undefined) guarded("route.set", () => route?.set?.(solution, owner, list))();
    else itemsOf(solution, definition.owners)[owner][field] = list;
  }
  return dropped;
}

function writeValues(definition: CheckedDefinition, solution: CheckedSolution, { values }: ListedModelPlan): string[] {
  const scalars = scalarsOf(definition).map((scalar) => ({
    ...scalar,
    indices: indicesById(solution, scalar.entities),
  }));
  const dropped: string[] = [];
  for (const { id: entityId, variable, value } of values) {
    // A plan names no variable if its model had only one.
    const scalar = scalars.find(({ entities, field }) => variable === undefined || variable === `${entities}.${field}`);
    const entity = scalar?.indices.get(entityId);
    const range = scalar && entity !== undefined ? guarded("scalar.range", scalar.range)(solution, entity) : [];
    const at = range.findIndex((each) => writtenValue(each) === value);
    if (scalar && entity !== undefined && at >= 0) solution[scalar.entities][entity][scalar.field] = range[at];
    else dropped.push(`the ${variable ?? "value"} of ${quote(entityId)}`);
  }
  return dropped;
}

function indicesById(solution: CheckedSolution, key: string | undefined): Map<string, number> {
  const collection = itemsOf(solution, key);
  if (!Array.isArray(collection)) throw new InputError(`${key}: expected a list`);
  return new Map(collection.map((entity, index) => [String(entity?.id), index]));
}
