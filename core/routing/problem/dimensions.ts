import { type Faults, quote, suggestion } from "../../input/faults.ts";
import { checkLimit } from "../../input/limits.ts";
import type { Notation } from "./input.ts";
import type { LoadJson } from "./schema.ts";

/** Turns loads into vectors of one length. The first capacity in a file, or else its first load, sets their form. */
export class Dimensions {
  readonly form: Notation["loads"];
  private readonly size: number;

  constructor(
    first: LoadJson | undefined,
    name: string,
    private readonly faults: Faults,
  ) {
    this.form = typeof first !== "object" ? "number" : Array.isArray(first) ? "list" : Object.keys(first);
    this.size = typeof first === "object" ? Math.max(1, Object.keys(first).length) : 1;
    checkLimit(name, this.size, "load dimensions");
  }

  load(load: LoadJson | undefined, where: string): number[] {
    return this.vector(load, 0, where);
  }

  capacity(load: LoadJson | undefined, where: string): number[] {
    const capacity = this.vector(load, Infinity, where);
    // An omitted dimension might mean none of it or any amount of it.
    if (load !== undefined && Array.isArray(this.form)) {
      const omitted = this.form.filter((name) => typeof load === "object" && !Object.hasOwn(load, name));
      if (omitted.length > 0) this.faults.add(where, `needs a value for ${omitted.map(quote).join(" and ")} too`);
    }
    return capacity;
  }

  private vector(load: LoadJson | undefined, absent: number, where: string): number[] {
    const vector = new Array<number>(this.size).fill(absent);
    if (load === undefined) return vector;
    const { form } = this;
    if (typeof load === "number" || Array.isArray(load)) {
      const amounts = typeof load === "number" ? [load] : load;
      if (!Array.isArray(form) && amounts.length === this.size) return amounts;
    } else if (Array.isArray(form)) {
      for (const [name, amount] of Object.entries(load)) {
        if (form.includes(name)) vector[form.indexOf(name)] = amount;
        else this.faults.add(where, `the first capacity has no dimension ${quote(name)}${suggestion(name, form)}`);
      }
      return vector;
    }
    const unnamed = this.size === 1 ? "one number" : `a list of ${this.size} numbers`;
    const wanted = Array.isArray(form) ? `numbers by name (${form.map(quote).join(", ")})` : unnamed;
    this.faults.add(where, `all capacities and loads must have one form, which here is ${wanted}`);
    return vector;
  }
}
