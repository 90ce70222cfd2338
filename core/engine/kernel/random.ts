let state: u64 = 0;

export function seed(value: u32): void {
  state = u64(value) * 0x9e3779b97f4a7c15;
}

/** The high half of Knuth's 64-bit linear congruential generator. */
export function bits(): u32 {
  state = state * 6364136223846793005 + 1442695040888963407;
  return u32(state >> 32);
}

/** A whole number from 0 to `bound - 1`. */
export function below(bound: i32): i32 {
  return i32((u64(bits()) * u64(u32(bound))) >> 32);
}

export function between(low: i32, high: i32): i32 {
  return low + below(high - low + 1);
}

/** Uniform in (0, 1]. */
export function fraction(): f32 {
  return f32((bits() >> 8) + 1) * f32(1.0 / 16777216);
}

export function chance(probability: f32): bool {
  return fraction() <= probability;
}
