/** Higher is better, and any gain in `hard` outweighs all of `soft`. Penalties are negative. */
export interface Score {
  hard: number;
  soft: number;
}

/** Positive when `a` is the better score. */
export function compareScores(a: Score, b: Score): number {
  if (a.hard !== b.hard) return a.hard > b.hard ? 1 : -1;
  if (a.soft !== b.soft) return a.soft > b.soft ? 1 : -1;
  return 0;
}

/** Soft scores this close are one score summed in two orders. A search that told them apart would follow the rounding. */
export function noiseOf({ soft }: Score): number {
  return 1e-10 * Math.abs(soft);
}

export function isSameScore(a: Score, b: Score): boolean {
  // A plan that is retaken may differ from its recorded score by the noise.
  return a.hard === b.hard && Math.abs(a.soft - b.soft) <= 2 * noiseOf(a);
}

/** Copies in place, so that a search step allocates nothing. */
export function copyScore(from: Score, to: Score): void {
  to.hard = from.hard;
  to.soft = from.soft;
}

export function worstScore(): Score {
  return { hard: -Infinity, soft: -Infinity };
}

export function formatScore({ hard, soft }: Score): string {
  return `${hard}hard/${soft}soft`;
}
