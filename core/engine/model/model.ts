import { InputError } from "../../input/input-error.ts";
import { PrecedenceGraph } from "../precedence/graph.ts";
import { Schedule } from "../precedence/schedule.ts";
import { timeCountOf } from "../precedence/timetable.ts";
import type { Assignment } from "../variables/assignment.ts";
import { guarded, HookError } from "../variables/hook-error.ts";
import { ListVariable } from "../variables/list-variable.ts";
import { Neighbours } from "../variables/neighbours.ts";
import { type Ownership, readOwnership } from "../variables/ownership.ts";
import { type ScalarSpan, ScalarVariable, type VariableName } from "../variables/scalar-variable.ts";
import { TimeVariable } from "../variables/time-variable.ts";
import { Variables } from "../variables/variables.ts";
import {
  type CheckedDefinition,
  type CheckedSolution,
  type CollectionKey,
  type Entity,
  itemsOf,
  type ModelDefinition,
  scalarsOf,
} from "./definition.ts";
import { RouteNetwork } from "./route-network.ts";
import { ScoreDirector } from "./score-director.ts";
import { ShadowWriter } from "./shadow-writer.ts";

/** A definition's hooks read into arrays, and the variables: what a constraint is built on. */
export interface ModelFacts {
  readonly name: string;
  readonly owners: readonly Entity[];
  readonly elements: readonly Entity[];
  readonly variables: Variables;
  readonly lists: ListVariable;
  readonly shadowWriter: ShadowWriter;
  /** What the solution held when it was read. */
  readonly start: Assignment;
  readonly allowsUnassigned: boolean;
  readonly hasScalar: boolean;
  /** Absent in a model of scalar variables alone. */
  readonly listName: VariableName | undefined;
  readonly ownership: Ownership;
  readonly constructionKeys: Float64Array | undefined;
  readonly network: RouteNetwork | undefined;
  readonly neighbours: Neighbours | undefined;
  readonly intraListDistance: ((owner: number, from: number, to: number) => number) | undefined;
  readonly schedule: Schedule | undefined;
}

/** One problem, ready to be searched by one solver at a time. */
export interface Model extends ModelFacts {
  readonly director: ScoreDirector;
  /** Looks for mistakes in a user's model that only show on a whole plan. It throws, or returns warnings. */
  readonly inspect?: () => string[];
}

export function buildModel<Solution, Owners extends CollectionKey<Solution>, Elements extends CollectionKey<Solution>>(
  definition: ModelDefinition<Solution, Owners, Elements>,
  solution: Solution,
): Model {
  // The compiler has matched the definition's field names to the solution; from here on they are only strings.
  return build(definition as unknown as CheckedDefinition, solution as CheckedSolution);
}

function build(definition: CheckedDefinition, solution: CheckedSolution): Model {
  const owners = collectionOf(solution, definition.owners);
  const elements = collectionOf(solution, definition.elements);
  const startingLists = readLists(definition, solution);
  const { scalars, values } = readScalars(definition, solution);
  const lists = new ListVariable(owners.length, elements.length);
  const { rules, startingTimes } = definition.timetable ?? {};
  const variables = new Variables(lists, scalars, new TimeVariable(timeCountOf(rules)));
  const ownership = readOwnership(definition, solution, startingLists, elements.length);
  const { route, constructionElementOrderKey: orderKey, precedenceDurationFn, precedenceSuccessorsFn } = definition;
  const network = route && RouteNetwork.read(route, solution, owners.length, elements.length);
  const graph =
    (precedenceDurationFn || precedenceSuccessorsFn) &&
    PrecedenceGraph.read(definition, solution, ownership, startingLists, elements, rules);
  const schedule = graph && new Schedule(graph, lists, variables.times);
  const keyOf = orderKey && guarded("constructionElementOrderKey", orderKey);
  const facts: ModelFacts = {
    name: definition.name,
    owners,
    elements,
    variables,
    lists,
    shadowWriter: new ShadowWriter(definition, solution, variables, schedule),
    start: { lists: startingLists, values, times: startingTimes },
    allowsUnassigned: definition.allowsUnassigned ?? false,
    hasScalar: scalars.spans.length > 0,
    listName:
      definition.owners === undefined ? undefined : { entities: definition.owners, field: definition.list ?? "route" },
    ownership,
    constructionKeys: keyOf && Float64Array.from(elements, (_, element) => keyOf(solution, element)),
    network,
    neighbours: findNeighbours(definition, solution, network),
    intraListDistance: intraListDistance(definition, solution, network),
    schedule,
  };
  const constraints = guarded("constraints", definition.constraints)(solution).map((each) => each.attach(facts));
  return { ...facts, director: new ScoreDirector(variables, facts.shadowWriter, schedule, constraints) };
}

function collectionOf(solution: CheckedSolution, name: string | undefined): readonly Entity[] {
  const collection = itemsOf(solution, name);
  if (!Array.isArray(collection)) throw new InputError(`${name}: expected a list`);
  const seen = new Set<unknown>();
  collection.forEach(({ id }, index) => {
    if (id === undefined) throw new InputError(`${name}[${index}]: it has no id`);
    if (seen.has(id)) throw new InputError(`${name}[${index}]: the id ${JSON.stringify(id)} is used twice`);
    seen.add(id);
  });
  return collection;
}

function readLists({ owners, elements, list: field, route }: CheckedDefinition, solution: CheckedSolution): number[][] {
  const count = itemsOf(solution, elements).length;
  const listOf = guarded("route.get", (owner: Entity, index: number) =>
    field === undefined ? route?.get?.(solution, index) : (owner[field] as number[] | undefined),
  );
  return itemsOf(solution, owners).map((owner, index) => {
    const list = [...(listOf(owner, index) ?? [])];
    const stray = list.findIndex((element) => !Number.isInteger(element) || element < 0 || element >= count);
    if (stray >= 0) throw new InputError(`${owners}[${index}]: ${list[stray]} is not an index into ${elements}`);
    return list;
  });
}

function readScalars(
  definition: CheckedDefinition,
  solution: CheckedSolution,
): { scalars: ScalarVariable; values: number[] } {
  const ranges: (readonly unknown[])[] = [];
  const values: number[] = [];
  const spans = scalarsOf(definition).map(({ entities, field, range: rangeOf }): ScalarSpan => {
    const first = ranges.length;
    for (const [index, entity] of collectionOf(solution, entities).entries()) {
      const range = guarded("scalar.range", rangeOf)(solution, index);
      if (!(range?.length > 0)) throw new HookError("scalar.range", `it gave no values for ${entity.id}`);
      const value = range.indexOf(entity[field]);
      if (value < 0 && entity[field] !== undefined)
        throw new InputError(`${entities}[${index}].${field}: ${JSON.stringify(entity[field])} is not in its range`);
      ranges.push(range);
      values.push(Math.max(value, 0));
    }
    return { entities, field, first, count: ranges.length - first };
  });
  return { scalars: new ScalarVariable(ranges, spans), values };
}

function findNeighbours(
  { crossListDistanceMeter: meter, elements }: CheckedDefinition,
  solution: CheckedSolution,
  network: RouteNetwork | undefined,
): Neighbours | undefined {
  if (meter !== undefined) {
    const measure = guarded("crossListDistanceMeter", (from: number, to: number) => meter(solution, from, to));
    return Neighbours.among(Int32Array.from(itemsOf(solution, elements).keys()), measure);
  }
  return network?.tables.length ? network.neighboursAmong(network.places.length) : undefined;
}

function intraListDistance(
  { intraListDistanceMeter: meter }: CheckedDefinition,
  solution: CheckedSolution,
  network: RouteNetwork | undefined,
): ModelFacts["intraListDistance"] {
  if (meter !== undefined)
    return guarded("intraListDistanceMeter", (owner, from, to) => meter(solution, owner, from, to));
  return network && ((owner, from, to) => network.tables[owner].between(network.places[from], network.places[to]));
}
