// Capacitated routing: the stock route hooks guide the search, and two streams make the score.
// baton solve examples/models/vans.json --model examples/models/vans.ts
import { defineModel, forEach, matrixRouteDistance, matrixRouteHooks } from "baton-solver";
import { z } from "zod";

const amount = z.number().nonnegative();
const index = z.int().nonnegative();

const fleet = z
  .strictObject({
    distances: z.array(z.array(amount)),
    vehicles: z.array(
      z
        .strictObject({ id: z.string(), depot: index, capacity: amount, route: z.array(index).default(() => []) })
        .transform((vehicle) => ({ ...vehicle, load: 0 })),
    ),
    visits: z.array(z.strictObject({ id: z.string(), place: index, demand: amount })),
  })
  .refine(({ distances }) => distances.every((row) => row.length === distances.length), {
    path: ["distances"],
    error: "must be square",
  });

export default defineModel({
  name: "vans",
  read: fleet,
  owners: "vehicles",
  elements: "visits",
  route: matrixRouteHooks,
  shadows: { aggregates: { load: (_, visit) => visit.demand } },
  constraints: (solution) => [
    forEach(solution.vehicles)
      .filter(({ load, capacity }) => load > capacity)
      .penalize("hard", ({ load, capacity }) => load - capacity)
      .named("capacity"),
    forEach(solution.vehicles)
      .penalize("soft", (vehicle) => matrixRouteDistance(solution, vehicle))
      .named("distance"),
  ],
});
