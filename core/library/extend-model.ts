import type { ExtraConstraints } from "../engine/model/constraint.ts";
import { InputError } from "../input/input-error.ts";
import type { ShopSolution } from "../jobshop/search/model.ts";
import type { RoutingSolution as EngineSolution, PlannedVehicle } from "../routing/search/solution.ts";
import { checkedConstraints, checkName } from "./definition-checks.ts";
import type { StockExtension } from "./problem.ts";
import type { RoutingSolution } from "./routing-solution.ts";

interface StockSolutions {
  routing: RoutingSolution;
  jobshop: ShopSolution;
}

/** A stock model with further constraints, to be the default export of a model file. */
export function extendModel<Stock extends keyof StockSolutions>(
  stock: Stock,
  { name, constraints }: { name: string; constraints: ExtraConstraints<StockSolutions[Stock]> },
): StockExtension {
  if (stock !== "routing" && stock !== "jobshop") {
    throw new InputError(`There is no stock model "${stock}" to extend; choose "routing" or "jobshop"`);
  }
  checkName(name);
  const checked = checkedConstraints(constraints);
  if (stock === "jobshop") return { name, extends: stock, constraints: checked };
  const ofRouting = checked as ExtraConstraints<RoutingSolution>;
  return { name, extends: stock, constraints: (solution: EngineSolution) => ofRouting(publicPartOf(solution)) };
}

function publicPartOf({ problem: { profiles }, vehicles, visits, stops }: EngineSolution): RoutingSolution {
  return {
    vehicles,
    visits,
    stops,
    distance: ({ profile }: PlannedVehicle, from, to) => profiles[profile].distance(from, to),
    duration: ({ profile, speedFactor }: PlannedVehicle, from, to) =>
      profiles[profile].duration(from, to) / speedFactor,
  };
}
