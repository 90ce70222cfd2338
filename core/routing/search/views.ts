import { BY_COUNTS, BY_ORDER, BY_PRESENCE } from "./kernel/contract.ts";
import type { Likeness, LoneRoute } from "./lone-route.ts";
import type { Tariff } from "./route-kernel.ts";

/** What a user's charge for a route is taken to depend on, beside its vehicle. */
export interface View {
  likeness: Likeness;
  basis: number;
}

/** The fewer routes a view tells apart, the more of their charges the kernel remembers. The last tells all apart. */
export const VIEWS: readonly View[] = [
  { likeness: "results", basis: BY_PRESENCE },
  { likeness: "results", basis: BY_COUNTS },
  { likeness: "fields", basis: BY_PRESENCE },
  { likeness: "fields", basis: BY_COUNTS },
  { likeness: "none", basis: BY_COUNTS },
  { likeness: "none", basis: BY_ORDER },
];

/** Routes that the view does not tell apart are all charged as one that stands for them, whichever is asked for first. */
export function tariffIn({ likeness, basis }: View, lone: LoneRoute): Tariff {
  const kinds = lone.kindsOfStops(likeness);
  const members = Array.from(kinds, (): number[] => []);
  for (const [stop, kind] of kinds.entries()) members[kind].push(stop);
  const standIn = (stops: Int32Array): number[] => {
    const sorted = stops.map((stop) => kinds[stop]).sort();
    const route: number[] = [];
    for (let at = 0, rank = 0; at < sorted.length; at++) {
      rank = at > 0 && sorted[at] === sorted[at - 1] ? rank + 1 : 0;
      if (rank === 0 || basis === BY_COUNTS) route.push(members[sorted[at]][rank]);
    }
    return route;
  };
  return {
    kinds,
    basis,
    chargeFor: (owner, stops) => lone.chargeFor(owner, basis === BY_ORDER ? stops : standIn(stops)),
  };
}
