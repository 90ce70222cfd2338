import { NONE } from "./list-variable.ts";

/** The times that a model plans beside its lists, or `NONE` for each that is not planned. They change all at once. */
export class TimeVariable {
  readonly values: Float64Array;
  /** They have changed since the score director last looked. */
  isStale = false;
  private readonly saved: Float64Array;
  private isTouched = false;

  constructor(count: number) {
    this.values = new Float64Array(count).fill(NONE);
    this.saved = new Float64Array(count);
  }

  set(times: ArrayLike<number>): void {
    if (this.values.length === 0) return;
    if (!this.isTouched) this.saved.set(this.values);
    this.isTouched = this.isStale = true;
    this.values.fill(NONE, times.length).set(times);
  }

  commit(): void {
    this.isTouched = false;
  }

  rollback(): void {
    if (!this.isTouched) return;
    this.values.set(this.saved);
    this.isTouched = false;
    this.isStale = true;
  }
}
