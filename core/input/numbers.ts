/** Drops the noise that sums of binary fractions leave, so that 0.1 + 0.2 is written as 0.3. */
export function tidy(value: number): number {
  if (Number.isInteger(value)) return value + 0;
  return Number(Math.abs(value) < 1e9 ? value.toPrecision(12) : value.toFixed(3));
}

/** Whether a limit is passed by more than rounding can explain. */
export function exceeds(value: number, limit: number): boolean {
  return value - limit > 1e-6 + 1e-14 * Math.abs(limit);
}

export function sum<Item>(items: readonly Item[], value: (item: Item) => number): number {
  return items.reduce((total, item) => total + value(item), 0);
}

/** A number for a planner, to whom two decimals are enough unless it is small. */
export function rounded(value: number): number {
  return Number(Math.abs(value) < 10 ? brief(value) : value.toFixed(2));
}

/** A number for a message: short, unless that would hide a small value. */
export function brief(value: number): string {
  return String(Math.abs(value) < 1 ? Number(value.toPrecision(4)) : Number(value.toFixed(3)));
}
