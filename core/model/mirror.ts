import type { Schedule } from "../precedence/schedule.ts";
import type { CheckedDefinition, CheckedSolution, Entity } from "./definition.ts";
import { blame, guarded } from "./hook-error.ts";
import { NONE } from "./list-variable.ts";
import type { Variables } from "./variables.ts";

type ShadowFunction = (...parameters: unknown[]) => unknown;

/** Writes the variables and their shadows onto the solution's own objects, where streams and users read them. */
export class Mirror {
  /** Set by a constraint that reads the objects. Until then the search writes nothing. */
  isWatched = false;
  /** The objects whose fields the last refresh changed; one may stand here twice. */
  readonly changed: Entity[] = [];
  changedCount = 0;

  private readonly owners: readonly Entity[];
  private readonly elements: readonly Entity[];
  private readonly writeList: (owner: number, list: number[]) => void;
  private readonly cascading: [string, ShadowFunction][];
  private readonly aggregates: [string, ShadowFunction][];
  private readonly elementFields: string[];
  /** Each owner's list as last written. */
  private readonly written: number[][];
  private isReset = true;

  constructor(
    private readonly definition: CheckedDefinition,
    private readonly solution: CheckedSolution,
    private readonly variables: Variables,
    private readonly schedule: Schedule | undefined,
  ) {
    const { list: field, route, shadows = {} } = definition;
    this.owners = solution[definition.owners];
    this.elements = solution[definition.elements];
    this.written = this.owners.map(() => []);
    this.writeList = guarded("route.set", (owner: number, list: number[]) => {
      if (field === undefined) route?.set?.(solution, owner, list);
      else this.owners[owner][field] = list;
    });
    this.cascading = Object.entries(shadows.cascading ?? {}) as [string, ShadowFunction][];
    this.aggregates = Object.entries(shadows.aggregates ?? {}) as [string, ShadowFunction][];
    const links = [shadows.inverse, shadows.index, shadows.previous, shadows.next];
    this.elementFields = [...links.filter((link) => link !== undefined), ...this.cascading.map(([name]) => name)];
  }

  reset(): void {
    this.isReset = true;
  }

  /** Writes what the variables mark as stale. */
  refresh(): void {
    const { lists, scalars } = this.variables;
    this.changedCount = 0;
    if (this.isReset) for (const element of this.elements) this.clearShadows(element);
    this.isReset = false;
    this.refreshStarts();
    for (let index = 0; index < scalars.stale.size; index++) this.refreshScalar(scalars.stale.members[index]);
    for (let index = 0; index < lists.stale.size; index++) this.refreshList(lists.stale.members[index]);
  }

  private refreshStarts(): void {
    const { schedule, elements } = this;
    const field = this.definition.shadows?.start;
    if (schedule === undefined || field === undefined) return;
    for (let index = 0; index < elements.length; index++) {
      const isTimed = !schedule.hasCycle && this.variables.lists.ownerOf[index] !== NONE;
      const start = isTimed ? schedule.startOf(index) : undefined;
      if (write(elements[index], field, start) > 0) this.changed[this.changedCount++] = elements[index];
    }
  }

  private refreshScalar(index: number): void {
    const { lists, scalars } = this.variables;
    const { scalar, owners, elements } = this.definition;
    if (scalar === undefined) return;
    const entity = this.solution[scalar.entities][index];
    entity[scalar.field] = scalars.ranges[index][scalars.values[index]];
    this.changed[this.changedCount++] = entity;
    // Shadows may read the value, so the lists that it can bear on are worked out again.
    if (scalar.entities === owners) lists.stale.add(index);
    else if (scalar.entities !== elements) this.staleAllIfComputed();
    else if (lists.ownerOf[index] !== NONE) lists.stale.add(lists.ownerOf[index]);
  }

  private staleAllIfComputed(): void {
    if (this.cascading.length + this.aggregates.length > 0) this.variables.lists.stale.addAll();
  }

  private refreshList(index: number): void {
    const { lists } = this.variables;
    const owner = this.owners[index];
    const list = lists.listOf(index);
    this.writeList(index, list);
    this.changed[this.changedCount++] = owner;
    if (this.elementFields.length > 0) {
      for (const element of this.written[index]) {
        if (lists.ownerOf[element] === NONE) this.clearShadows(this.elements[element]);
      }
      this.written[index] = list;
      for (let position = 0; position < list.length; position++) this.refreshElement(owner, list, position);
    }
    for (const [field, termOf] of this.aggregates) {
      let sum = 0;
      try {
        for (const element of list) sum += termOf(this.solution, this.elements[element], owner) as number;
      } catch (error) {
        throw blame(`shadows.aggregates.${field}`, error);
      }
      owner[field] = sum;
    }
  }

  private refreshElement(owner: Entity, list: number[], position: number): void {
    const { shadows = {} } = this.definition;
    const element = this.elements[list[position]];
    const previous = position > 0 ? this.elements[list[position - 1]] : undefined;
    const next = position + 1 < list.length ? this.elements[list[position + 1]] : undefined;
    let changes = write(element, shadows.inverse, owner) + write(element, shadows.index, position);
    changes += write(element, shadows.previous, previous) + write(element, shadows.next, next);
    for (const [field, compute] of this.cascading) {
      try {
        changes += write(element, field, compute(this.solution, element, previous, owner));
      } catch (error) {
        throw blame(`shadows.cascading.${field}`, error);
      }
    }
    if (changes > 0) this.changed[this.changedCount++] = element;
  }

  private clearShadows(element: Entity): void {
    for (const field of this.elementFields) element[field] = undefined;
    this.changed[this.changedCount++] = element;
  }
}

/** Returns 1 when the field exists and its value changed. */
function write(entity: Entity, field: string | undefined, value: unknown): number {
  if (field === undefined || entity[field] === value) return 0;
  entity[field] = value;
  return 1;
}
