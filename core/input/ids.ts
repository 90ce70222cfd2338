import { type Faults, quote, suggestion } from "./faults.ts";

/** Turns the ids of one kind of thing into indices, and reports those that repeat or are unknown. */
export class Ids {
  private readonly indices = new Map<string, number>();

  constructor(
    private readonly kind: string,
    private readonly faults: Faults,
  ) {}

  static of(kind: string, items: readonly { id: string }[], path: string, faults: Faults): Ids {
    const ids = new Ids(kind, faults);
    for (const [index, { id }] of items.entries()) ids.add(id, index, `${path}[${index}]`);
    return ids;
  }

  add(id: string, index: number, place: string): void {
    if (this.indices.has(id)) this.faults.add(place, `the ${this.kind} id ${quote(id)} is used twice`);
    else this.indices.set(id, index);
  }

  has(id: string): boolean {
    return this.indices.has(id);
  }

  /** An unknown id is a fault, and gives 0 so that reading can go on to the next. */
  find(id: string, place: string): number {
    const index = this.indices.get(id);
    if (index !== undefined) return index;
    const hint = this.faults.full ? "" : suggestion(id, this.indices.keys());
    this.faults.add(place, `there is no ${this.kind} ${quote(id)}${hint}`);
    return 0;
  }
}

/** `jobs[3] (id "oven")`, as a place in a message. */
export function itemPlace(path: string, index: number, id: string): string {
  return `${path}[${index}] (id ${quote(id)})`;
}
