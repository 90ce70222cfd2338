/**
 * What a peer's driver reads, and how its plan becomes a plan file. Baton's reader makes the problem, so that no driver
 * needs one; the referee reads the original file, so a rule that is lost on the way shows as an infeasible plan.
 */

type BenchmarkFeature =
  | "routing"
  | "fractions"
  | "fleet limit"
  | "mixed fleet"
  | "windows"
  | "route duration"
  | "barred visits"
  | "reloads"
  | "shipments";

/** Every driver for days models profiles, loads, windows, shipments, setups and the costs of driving. */
type DayFeature =
  | "day"
  | "skills"
  | "wages"
  | "breaks"
  | "unlike breaks"
  | "shipments with breaks"
  | "reloading vehicles"
  | "reloads with other rules"
  | "releases"
  | "priced lateness"
  | "balance"
  | "duration limits"
  | "distance limits"
  | "distance limits with priced driving"
  | "stop limits"
  | "setups before windows"
  | "several windows for a shipment";

/** What a problem may ask of a solver. No driver models the last two. */
export type Feature = BenchmarkFeature | DayFeature | "prizes" | "shop" | "thousands of stops" | "rare rules";

export interface Exchange {
  /** The first is the kind of problem: `routing`, `day` or `shop`. */
  features: Feature[];
  /** Writes problem.json, where `null` is no limit or none, and for routing distances.bin: doubles, row by row. */
  write(folder: string): void;
  planText(plan: unknown[]): string;
}

/** Every routing peer holds several full matrices. */
export const MOST_NODES = 5000;

export function featuresOf(features: Partial<Record<Feature, boolean>>): Feature[] {
  return (Object.keys(features) as Feature[]).filter((feature) => features[feature]);
}
