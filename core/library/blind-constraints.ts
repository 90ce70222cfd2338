import type { Constraint } from "../engine/model/constraint.ts";
import { type CheckedDefinition, type CheckedSolution, scalarsOf } from "../engine/model/definition.ts";
import type { Model } from "../engine/model/model.ts";
import { StreamConstraint } from "../engine/streams/stream-constraint.ts";
import { HookError } from "../engine/variables/hook-error.ts";
import { quote } from "../input/faults.ts";
import { type Reader, readSolution } from "./read-solution.ts";

export type ReadingDefinition = CheckedDefinition & { read: Reader<CheckedSolution> };

/**
 * Finds constraints that read a field which no item has, and nothing that the search changes: most likely a shadow
 * that was never declared. It may also be optional data that this problem leaves out. So it is a warning, unless no
 * constraint at all can tell one plan from another, and nothing suggests that the field is data.
 */
export function findBlindConstraints(definition: ReadingDefinition, model: Model, input: unknown): string[] {
  // `route.set` may write any field.
  if (definition.owners !== undefined && definition.list === undefined) return [];
  const { cascading = {}, aggregates = {}, ...links } = definition.shadows ?? {};
  const scalars = scalarsOf(definition).map(({ field }) => field);
  const onOwners = new Set<unknown>([definition.list, ...Object.keys(aggregates), ...scalars]);
  const onOthers = new Set<unknown>([...Object.values(links), ...Object.keys(cascading), ...scalars]);
  const [owners, elements] = [new Set<unknown>(model.owners), new Set<unknown>(model.elements)];
  const changes: Changes = (item, field) =>
    (owners.has(item) && onOwners.has(field)) || ((elements.has(item) || !owners.has(item)) && onOthers.has(field));
  model.director.score();
  const readings = model.director.constraints.map((constraint) => readingOf(constraint, model, changes));
  const faults = readings.flatMap(({ constraint, seesPlan, absent }) => {
    if (seesPlan || absent.length === 0) return [];
    const cause =
      `it reads ${absent.map(quote).join(" and ")}, which no item has, and nothing that the search changes. ` +
      "If that is a shadow, declare it in `shadows`";
    return [{ hook: `constraint "${constraint.name}"`, cause, constraint, absent }];
  });
  const mayBeData = ({ constraint, absent }: (typeof faults)[number]): boolean =>
    readingOf(constraint, model, changes, absent).seesPlan || absent.some((field) => takesIn(definition, input, field));
  const mistake = readings.some(({ seesPlan }) => seesPlan) ? undefined : faults.find((fault) => !mayBeData(fault));
  if (mistake) throw new HookError(mistake.hook, mistake.cause);
  return faults.map(({ hook, cause }) => `The ${hook} has no effect: ${cause}`);
}

/** Whether the model's `read` would look at this field, or pass it on, if the problem's items had it. */
function takesIn({ read, name }: ReadingDefinition, input: unknown, field: string): boolean {
  let isTaken = false;
  const get = (): undefined => {
    isTaken = true;
  };
  const offer = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(offer);
    if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) !== Object.prototype) return value;
    const copy = Object.fromEntries(Object.entries(value).map(([key, each]) => [key, offer(each)]));
    return Object.defineProperty(copy, field, { get, set: () => {}, enumerable: true });
  };
  try {
    const solution = readSolution(read, offer(input), name);
    const items = Object.values(solution).filter(Array.isArray).flat();
    return isTaken || items.some((item) => typeof item === "object" && item !== null && field in item);
  } catch {
    // A strict schema refuses a key that it does not know.
    return isTaken;
  }
}

/** Whether the search changes this field of the item. */
type Changes = (item: object, field: unknown) => boolean;

interface Reading {
  constraint: Constraint;
  seesPlan: boolean;
  absent: string[];
}

/** Runs the stream once on proxies, on which the `feigned` fields are set. The objects themselves stay as they are, and as fast. */
function readingOf(
  constraint: Constraint,
  { shadowWriter }: Model,
  changes: Changes,
  feigned: readonly unknown[] = [],
): Reading {
  const seeing = { constraint, seesPlan: true, absent: [] };
  if (!(constraint instanceof StreamConstraint)) return seeing;
  const isPresent = new Map<string, boolean>();
  const proxies = new Map<unknown, object>();
  const handler: ProxyHandler<object> = {
    get(item, field) {
      if (changes(item, field)) throw new Error("It sees the plan, so the rest need not run");
      if (typeof field === "string") isPresent.set(field, isPresent.get(field) || field in item);
      return feigned.includes(field) ? 1 : standIn(Reflect.get(item, field));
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
  return { constraint, seesPlan: false, absent: [...isPresent.keys()].filter((field) => !isPresent.get(field)) };
}
