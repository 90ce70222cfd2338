import { InputError } from "../../input/input-error.ts";
import { inserterOf } from "../construction/placer.ts";
import type { Model } from "../model/model.ts";

/** Loads the lists that the problem came with, and refuses what no move could put right. */
export function loadStartingPlan(model: Model): void {
  const { owners, elements, ownership, start, schedule } = model;
  const listed = new Set<number>();
  start.lists.forEach((list, owner) => {
    for (const element of list) {
      const where = `The starting plan gives ${elements[element].id} to ${owners[owner].id}`;
      if (listed.has(element)) throw new InputError(`${where}, and lists it elsewhere too`);
      if (!ownership.allows(element, owner)) throw new InputError(`${where}, which may not hold it`);
      listed.add(element);
    }
  });
  const homeless = elements.find(
    (_, element) => (ownership.candidates[element] ?? owners).length === 0 && !schedule?.graph.isOwnerless(element),
  );
  if (homeless !== undefined && !model.allowsUnassigned) throw new InputError(`No owner may hold ${homeless.id}`);
  model.variables.assign(start);
  model.director.reset();
  model.director.score();
  if (schedule?.hasCycle) {
    const members = schedule.cycle().map((element) => elements[element].id);
    throw new InputError(`The starting plan's order closes a cycle: ${members.join(", ")}`);
  }
  inserterOf(model).mend();
}
