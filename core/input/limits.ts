import { InputError } from "./input-error.ts";

/** The largest problems that are accepted; each fits in the default Lambda. */
export const LIMITS = {
  stops: 50_000,
  vehicles: 50_000,
  "places in a matrix": 3_000,
  "places on roads": 5_001,
  "legs on roads (servers x places x places)": 3 * 5_001 ** 2,
  profiles: 100,
  "load dimensions": 32,
  operations: 200_000,
  "choices of a machine": 1_000_000,
  "machines for one operation": 1_000,
  precedences: 1_000_000,
  "setup times (machines x families x families)": 10_000_000,
  jobs: 200_000,
  machines: 200_000,
  resources: 10_000,
  "crews of one resource": 100,
  "needs of a resource": 1_000_000,
  "rows in a table": 1_000_000,
  "columns in a sheet": 4_000,
  "cells in a workbook": 5_000_000,
  "operations in a workbook's plan": 50_000,
  "MB of an unpacked workbook": 64,
} as const;

export const MAX_FILE_BYTES = 256 * 1024 * 1024;

/** Call it with the size that a header claims, before anything of that size is allocated. */
export function checkLimit(place: string, count: number, what: keyof typeof LIMITS): void {
  if (count <= LIMITS[what]) return;
  const [given, limit] = [count, LIMITS[what]].map((size) => size.toLocaleString("en-US"));
  throw new InputError(`${place}: ${given} ${what} is more than the limit of ${limit}`);
}
