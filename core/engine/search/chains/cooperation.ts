/** Which of a job's parallel chains a search is. */
export interface Chain {
  index: number;
  count: number;
}

/** How chains help one another between segments. None waits: a share may be stale, missing, or from a dead chain. */
export interface Cooperation<Share = unknown> {
  readonly kind: string;
  /** The other chains divide all the work among them, so this one adds nothing. */
  readonly isSpare?: boolean;
  start?(): void;
  /** Plain JSON data for the others, made after a segment's search. */
  share(): Share;
  /** Takes in the others' latest shares, before a segment's search. */
  meet(shares: readonly Share[]): void;
  save?(): unknown;
  restore?(state: unknown): void;
}
