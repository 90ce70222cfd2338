import type { ScalarVariable } from "../variables/scalar-variable.ts";
import type { Move } from "./move.ts";

/** Gives one entity another value of its range. */
export class ScalarChangeMove implements Move {
  private entity = 0;
  private value = 0;

  constructor(private readonly scalars: ScalarVariable) {}

  set(entity: number, value: number): this {
    this.entity = entity;
    this.value = value;
    return this;
  }

  apply(): boolean {
    if (this.scalars.values[this.entity] === this.value) return false;
    this.scalars.set(this.entity, this.value);
    return true;
  }
}
