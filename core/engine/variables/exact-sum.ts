const FRACTION_UNITS = 1e9;

/**
 * A running total that depends only on which terms it holds, not on the order in which they came and went.
 * Whole parts and fractions (to nine decimals) are summed apart as integers, so scores never drift and resume is exact.
 */
export class ExactSum {
  private whole = 0;
  private fraction = 0;

  get value(): number {
    return this.whole + this.fraction / FRACTION_UNITS;
  }

  add(term: number): void {
    const whole = Math.floor(term);
    this.whole += whole;
    this.fraction += Math.floor((term - whole) * FRACTION_UNITS + 0.5);
  }

  /** Takes back a term that was added. */
  remove(term: number): void {
    const whole = Math.floor(term);
    this.whole -= whole;
    this.fraction -= Math.floor((term - whole) * FRACTION_UNITS + 0.5);
  }

  clear(): void {
    this.whole = 0;
    this.fraction = 0;
  }
}
