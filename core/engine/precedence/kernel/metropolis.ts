import { bits } from "../../kernel/random";
import { compareMiss, record } from "./record";
import { shop } from "./shop";

const QUANTILE_BITS = 10;
const quantiles = new StaticArray<f32>(1 << QUANTILE_BITS);
for (let at = 0; at < quantiles.length; at++) quantiles[at] = -Mathf.log((f32(at) + 0.5) / f32(quantiles.length));

/** The greatest loss that simulated annealing takes in one step. From a table, as a logarithm would take as long as the step. */
export function drawLimit(temperature: f64): f64 {
  return temperature * quantiles[bits() >> (32 - QUANTILE_BITS)];
}

/** Once all pins, deadlines and longest waits are kept, they stay kept. Until then the annealing is of the misses. */
export function isTaken(addedMiss: f64, addedCost: f64, limit: f64): bool {
  const misses = compareMiss(addedMiss);
  if (misses === 0) return addedCost <= limit;
  return misses < 0 || (record.currentMiss > 0 && addedMiss <= limit * shop.timePerCost);
}
