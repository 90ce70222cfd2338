import type { Schedule } from "../precedence/schedule.ts";
import { blame, guarded, HookError } from "../variables/hook-error.ts";
import { IndexSet } from "../variables/index-set.ts";
import { NONE } from "../variables/list-variable.ts";
import type { Variables } from "../variables/variables.ts";
import { type CheckedDefinition, type CheckedSolution, type Entity, itemsOf } from "./definition.ts";

type ShadowFunction = (...parameters: unknown[]) => unknown;

/** Writes the variables and their shadows onto the solution's own objects, where streams and users read them. */
export class ShadowWriter {
  /** Set by a constraint that reads the objects. Until then the search writes nothing. */
  isWatched = false;
  /** The entities are numbered: the owners, the elements, then the scalar variables'. */
  readonly entityCount: number;
  /**
   * The numbers of the entities that the last refresh bore on. A list counts as a whole, with its owner, so that a
   * constraint on one element may read its neighbours' shadows and its owner's.
   */
  readonly changed: IndexSet;
  /** While it is set, a stream that starts gets these stand-ins for its items, which can note what it reads. */
  standIn: ((item: unknown) => unknown) | undefined = undefined;
  /** While it is set, a stream that starts tells it what its filters, keys and terms give. */
  witness: ((lambda: unknown, result: unknown) => void) | undefined = undefined;

  private readonly owners: readonly Entity[];
  private readonly elements: readonly Entity[];
  private readonly entities: readonly Entity[];
  private numbers: Map<unknown, number> | undefined;
  private readonly setRoute: (owner: number, list: number[]) => void;
  private readonly links: Partial<Record<"inverse" | "index" | "previous" | "next", string>>;
  private readonly cascading: [string, ShadowFunction][];
  private readonly aggregates: [string, ShadowFunction][];
  private readonly elementFields: string[];
  private readonly scalarFields: string[];
  /** Each owner's list as last written. */
  private readonly written: number[][];
  private isReset = true;

  constructor(
    private readonly definition: CheckedDefinition,
    private readonly solution: CheckedSolution,
    private readonly variables: Variables,
    private readonly schedule: Schedule | undefined,
  ) {
    const { owners, elements, route, shadows = {} } = definition;
    this.owners = itemsOf(solution, owners);
    this.elements = itemsOf(solution, elements);
    const { spans } = variables.scalars;
    this.scalarFields = spans.flatMap(({ field, count }) => new Array<string>(count).fill(field));
    this.entities = [...this.owners, ...this.elements, ...spans.flatMap(({ entities }) => solution[entities])];
    this.entityCount = this.entities.length;
    this.changed = new IndexSet(this.entityCount);
    this.written = this.owners.map(() => []);
    this.setRoute = guarded("route.set", (owner: number, list: number[]) => route?.set?.(solution, owner, list));
    const { inverse, index, previous, next } = shadows;
    this.links = { inverse, index, previous, next };
    this.cascading = Object.entries(shadows.cascading ?? {}) as [string, ShadowFunction][];
    this.aggregates = Object.entries(shadows.aggregates ?? {}) as [string, ShadowFunction][];
    const fields = [inverse, index, previous, next, ...this.cascading.map(([field]) => field)];
    this.elementFields = fields.filter((field) => field !== undefined);
  }

  /** The lowest number of an entity; `undefined` for a thing that the search never changes. */
  numberOf(thing: unknown): number | undefined {
    this.numbers ??= new Map(this.entities.map((entity, number) => [entity, number] as const).reverse());
    return this.numbers.get(thing);
  }

  reset(): void {
    this.isReset = true;
  }

  /** Writes what the variables mark as stale. */
  refresh(): void {
    const { lists, scalars } = this.variables;
    this.changed.clear();
    if (this.isReset) for (let element = 0; element < this.elements.length; element++) this.clearShadows(element);
    this.isReset = false;
    this.refreshTimes();
    for (let index = 0; index < scalars.stale.size; index++) this.refreshScalar(scalars.stale.members[index]);
    for (let index = 0; index < lists.stale.size; index++) this.refreshList(lists.stale.members[index]);
  }

  private refreshTimes(): void {
    const { schedule, elements } = this;
    const { start: startField, end: endField } = this.definition.shadows ?? {};
    if (schedule === undefined || (startField ?? endField) === undefined) return;
    const { ownerOf } = this.variables.lists;
    for (let index = 0; index < elements.length; index++) {
      const element = elements[index];
      const isTimed = !schedule.hasCycle && (ownerOf[index] !== NONE || schedule.graph.isOwnerless(index));
      const start = isTimed ? schedule.startOf(index) : undefined;
      const end = isTimed ? schedule.ends[index] : undefined;
      const hasMoved =
        (startField !== undefined && element[startField] !== start) ||
        (endField !== undefined && element[endField] !== end);
      if (!hasMoved) continue;
      if (startField !== undefined) element[startField] = start;
      if (endField !== undefined) element[endField] = end;
      this.touchElement(index);
    }
  }

  private refreshScalar(index: number): void {
    const { lists, scalars } = this.variables;
    const entity = this.entities[this.owners.length + this.elements.length + index];
    entity[this.scalarFields[index]] = scalars.ranges[index][scalars.values[index]];
    const number = this.numberOf(entity) as number;
    const element = number - this.owners.length;
    this.changed.add(number);
    // Shadows may read the value, so the lists that it can bear on are worked out again.
    if (element < 0) lists.stale.add(number);
    else if (element < this.elements.length) this.touchElement(element);
    else if (this.cascading.length + this.aggregates.length > 0) lists.stale.addAll();
  }

  private touchElement(element: number): void {
    const { ownerOf, stale } = this.variables.lists;
    this.changed.add(this.owners.length + element);
    if (ownerOf[element] !== NONE) stale.add(ownerOf[element]);
  }

  private refreshList(index: number): void {
    const { lists } = this.variables;
    const owner = this.owners[index];
    const list = lists.listOf(index);
    const field = this.definition.list;
    if (field === undefined) this.setRoute(index, list);
    else owner[field] = list;
    this.changed.add(index);
    if (this.elementFields.length > 0) {
      for (const element of this.written[index]) if (lists.ownerOf[element] === NONE) this.clearShadows(element);
      this.written[index] = list;
      this.link(owner, list);
      if (this.cascading.length > 0) this.cascade(owner, list);
    }
    for (const [field, termOf] of this.aggregates) owner[field] = this.aggregate(field, termOf, owner, list);
  }

  /** Each field has a line of its own: a store that sees only one name is several times faster. */
  private link(owner: Entity, list: number[]): void {
    const { elements, changed } = this;
    const { inverse, index, previous, next } = this.links;
    for (let position = 0; position < list.length; position++) {
      const element = elements[list[position]];
      if (inverse !== undefined) element[inverse] = owner;
      if (index !== undefined) element[index] = position;
      if (previous !== undefined) element[previous] = position > 0 ? elements[list[position - 1]] : undefined;
      if (next !== undefined) element[next] = position + 1 < list.length ? elements[list[position + 1]] : undefined;
      changed.add(this.owners.length + list[position]);
    }
  }

  private cascade(owner: Entity, list: number[]): void {
    const { elements, cascading, solution } = this;
    let previous: Entity | undefined;
    for (let position = 0; position < list.length; position++) {
      const element = elements[list[position]];
      for (let at = 0; at < cascading.length; at++) {
        const field = cascading[at][0];
        try {
          const value = cascading[at][1](solution, element, previous, owner);
          if (Number.isNaN(value)) throw new Error(`it gave NaN for ${element.id}`);
          element[field] = value;
        } catch (error) {
          throw blame(`shadows.cascading.${field}`, error);
        }
      }
      previous = element;
    }
  }

  private aggregate(field: string, termOf: ShadowFunction, owner: Entity, list: number[]): number {
    let sum = 0;
    try {
      for (const element of list) sum += termOf(this.solution, this.elements[element], owner) as number;
    } catch (error) {
      throw blame(`shadows.aggregates.${field}`, error);
    }
    if (Number.isNaN(sum)) throw new HookError(`shadows.aggregates.${field}`, `it gave NaN for ${owner.id}`);
    return sum;
  }

  private clearShadows(element: number): void {
    for (const field of this.elementFields) this.elements[element][field] = undefined;
    this.changed.add(this.owners.length + element);
  }
}
