// `npm test` tries few random cases, to stay quick. PROPERTY_SCALE multiplies them, and PROPERTY_SEED draws others.
const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);
const SEED = Number(process.env.PROPERTY_SEED ?? 1);

export const rounds = (count) => Math.ceil(count * SCALE);

export const seeds = (count) => Array.from({ length: rounds(count) }, (_, at) => (SEED - 1) * 1e6 + at);

/** For fast-check. */
export const runs = (count) => ({ seed: SEED, numRuns: rounds(count), endOnFailure: true });
