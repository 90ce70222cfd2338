import { z } from "zod";
import type { Faults } from "../../input/faults.ts";
import { describeValue } from "../../input/json.ts";
import { NO_ROAD } from "./travel.ts";

/** The legs are checked by `readMatrix`: a schema would be slow on millions of them. */
export const matrix = z.array(z.custom<unknown[]>(Array.isArray, "expected a row, as a list of numbers"));

/** Row by row in one array, with `Infinity` where there is no road. */
export function readMatrix(rows: unknown[][], size: number, path: string, faults: Faults): Float64Array {
  const legs = new Float64Array(size * size);
  if (rows.length !== size) {
    faults.add(path, `expected ${size} rows, one for each place, found ${rows.length}`);
    return legs;
  }
  for (const [from, row] of rows.entries()) {
    if (row.length !== size) {
      faults.add(`${path}[${from}]`, `expected ${size} numbers, one for each place, found ${row.length}`);
      continue;
    }
    for (let to = 0; to < size; to++) {
      const leg = row[to] ?? NO_ROAD;
      if (typeof leg !== "number" || leg < 0) {
        faults.add(`${path}[${from}][${to}]`, `expected a number from 0, or null, found ${describeValue(leg)}`);
        break;
      }
      // Staying at a place needs no road.
      legs[from * size + to] = leg < NO_ROAD ? leg : from === to ? 0 : Infinity;
    }
  }
  return legs;
}

/** A leg that has no road in one of a profile's matrices has none in any. */
export function shareMissingRoads(matrices: Float64Array[]): void {
  for (const legs of matrices) {
    for (let at = legs.indexOf(Infinity); at >= 0; at = legs.indexOf(Infinity, at + 1)) {
      for (const other of matrices) other[at] = Infinity;
    }
  }
}
