import type { Constraint } from "../engine/model/constraint.ts";
import { type CheckedDefinition, scalarsOf } from "../engine/model/definition.ts";
import type { Model } from "../engine/model/model.ts";
import { StreamConstraint } from "../engine/streams/stream-constraint.ts";
import { HookError } from "../engine/variables/hook-error.ts";
import { quote } from "../input/faults.ts";

/**
 * Finds constraints that read a field which no item has, and nothing that the search changes: most likely a shadow
 * that was never declared. It may also be optional data that this problem leaves out, so it is an error only where no
 * constraint at all can tell one plan from another, and otherwise a warning.
 */
export function findBlindConstraints(definition: CheckedDefinition, model: Model): string[] {
  // `route.set` may write any field.
  if (definition.owners !== undefined && definition.list === undefined) return [];
  const { cascading = {}, aggregates = {}, ...links } = definition.shadows ?? {};
  const changing = new Set<unknown>([
    definition.list,
    ...Object.values(links),
    ...Object.keys({ ...cascading, ...aggregates }),
    ...scalarsOf(definition).map(({ field }) => field),
  ]);
  model.director.score();
  const readings = model.director.constraints.map((constraint) => readingOf(constraint, model, changing));
  const faults = readings.flatMap(({ name, seesPlan, absent }) => {
    if (seesPlan || absent.length === 0) return [];
    const cause =
      `it reads ${absent.map(quote).join(" and ")}, which no item has, and nothing that the search changes. ` +
      "If that is a shadow, declare it in `shadows`";
    return [{ hook: `constraint "${name}"`, cause }];
  });
  if (faults.length > 0 && !readings.some(({ seesPlan }) => seesPlan))
    throw new HookError(faults[0].hook, faults[0].cause);
  return faults.map(({ hook, cause }) => `The ${hook} has no effect: ${cause}`);
}

interface Reading {
  name: string;
  seesPlan: boolean;
  absent: string[];
}

/** Runs the stream once on proxies. The objects themselves stay as they are, and as fast. */
function readingOf(constraint: Constraint, { shadowWriter }: Model, changing: Set<unknown>): Reading {
  const { name } = constraint;
  const seeing = { name, seesPlan: true, absent: [] };
  if (!(constraint instanceof StreamConstraint)) return seeing;
  const isPresent = new Map<string, boolean>();
  const proxies = new Map<unknown, object>();
  const handler: ProxyHandler<object> = {
    get(item, field) {
      if (changing.has(field)) throw new Error("It sees the plan, so the rest need not run");
      if (typeof field === "string") isPresent.set(field, isPresent.get(field) || field in item);
      return standIn(Reflect.get(item, field));
    },
  };
  const standIn = (item: unknown): unknown => {
    if (shadowWriter.numberOf(item) === undefined) return item;
    if (!proxies.has(item)) proxies.set(item, new Proxy(item as object, handler));
    return proxies.get(item);
  };
  shadowWriter.standIn = standIn;
  try {
    constraint.explain();
  } catch {
    // Or else a lambda has choked on a proxy, and nothing can be told.
    return seeing;
  } finally {
    shadowWriter.standIn = undefined;
  }
  return { name, seesPlan: false, absent: [...isPresent.keys()].filter((field) => !isPresent.get(field)) };
}
