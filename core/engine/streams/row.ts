import type { ShadowWriter } from "../model/shadow-writer.ts";

/** A user's function of a row's items, whose types the compiler has checked. */
export type Lambda<Result = unknown> = (...items: unknown[]) => Result;

/** One tuple on its way down a stream. Only one step ever keeps a row, so that step's notes lie on the row itself. */
export class Row {
  weight = 0;
  note: unknown = undefined;

  /** `rank` is the position in the collection, for a row that comes straight from one. */
  constructor(
    readonly items: unknown[],
    readonly rank = 0,
  ) {}
}

export interface Sink {
  /** The row is new, or its items have changed. */
  put(row: Row): void;
  /** The row is no longer there, if it ever was. It calls no lambda, since the items may no longer suit them. */
  drop(row: Row): void;
}

/** Sends down what the shadowWriter's last refresh changed; the first call sends everything. */
export type Pump = () => void;

/** A stream's steps, which can be set up afresh any number of times. */
export type Pipeline = (shadowWriter: ShadowWriter, sink: Sink) => Pump;

/** The lambda itself, unless somebody wants to hear of its results. */
export function witnessed({ witness }: ShadowWriter, lambda: Lambda): Lambda {
  if (witness === undefined) return lambda;
  return (...items) => {
    const result = lambda(...items);
    witness(lambda, result);
    return result;
  };
}

/** Spreading is several times slower than a plain call. */
export function call<Result>(lambda: Lambda<Result>, items: unknown[]): Result {
  if (items.length === 1) return lambda(items[0]);
  return items.length === 2 ? lambda(items[0], items[1]) : lambda(...items);
}
