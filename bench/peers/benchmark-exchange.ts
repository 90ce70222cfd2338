import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ampleFleetSize, vehicleKind } from "../../core/routing/problem/defaults.ts";
import type { RoutingInput } from "../../core/routing/problem/input.ts";
import type { Vehicle } from "../../core/routing/problem/problem.ts";
import type { Rounding } from "../../core/routing/problem/rounding.ts";
import { type Exchange, featuresOf, MOST_NODES } from "./exchange.ts";

/** What makes distances whole. Unrounded ones keep three decimals, as in PyVRP's own benchmarks. */
const SCALES: Record<Rounding, number> = { nearest: 1, truncate1: 10, none: 1000 };

/** A benchmark file, in which each visit and each depot is a node. A route is a vehicle's number and its nodes. */
export function benchmarkExchange(input: RoutingInput, rounding: Rounding): Exchange {
  const { data, notation, solNodes, unlimitedFleet = false } = input;
  const { visits } = data;
  const places = solNodes ?? [];
  const nodeOf = new Map(places.map((place, node) => [place, node]));
  const fleet = kindsOf(input).map(({ vehicle, numbers, barred }) => ({
    vehicles: numbers.slice(0, ampleFleetSize(visits, vehicle)),
    depot: nodeOf.get(Number(vehicle.start)),
    capacity: vehicle.capacity[0],
    opens: vehicle.shift.start,
    closes: vehicle.shift.end,
    maxDuration: vehicle.maxDuration,
    fixedCost: vehicle.fixedCost,
    distanceCost: vehicle.distanceCost,
    reloadDepots: vehicle.reloadDepots.map(({ place }) => nodeOf.get(place)),
    maxReloads: vehicle.maxReloads,
    barred: barred.map((place) => nodeOf.get(place)),
  }));
  const problem = {
    model: "routing",
    scale: SCALES[rounding],
    nodeCount: places.length,
    points: notation.places[0]?.position ? places.map((place) => notation.places[place].position) : null,
    unlimitedFleet,
    fleet,
    visits: visits.map(({ place, delivery, service, windows, release, prize }) => ({
      node: nodeOf.get(place),
      demand: delivery[0],
      service,
      opens: windows[0]?.start ?? 0,
      closes: windows[0]?.end ?? null,
      release,
      prize: prize ?? null,
    })),
    shipments: visits.flatMap(({ place, shipment }) => {
      if (shipment?.role !== "pickup") return [];
      const [pickup, delivery] = [place, visits[shipment.partner].place].map((end) => nodeOf.get(end));
      return [{ pickup, delivery, amount: shipment.amount[0] }];
    }),
  };
  return {
    features: featuresOf({
      routing: true,
      fractions: rounding !== "nearest",
      "fleet limit": !unlimitedFleet,
      "mixed fleet": fleet.length > 1 || places.length > visits.length + 1 || fleet[0].fixedCost > 0,
      windows: visits.some(({ windows }) => windows.length > 0),
      "route duration": fleet.some(({ maxDuration }) => maxDuration < Infinity),
      "barred visits": fleet.some(({ barred }) => barred.length > 0),
      prizes: visits.some(({ prize }) => prize !== undefined),
      reloads: fleet.some(({ maxReloads }) => maxReloads > 0) || visits.some(({ release }) => release > 0),
      shipments: problem.shipments.length > 0,
      "thousands of stops": places.length > MOST_NODES,
      "rare rules":
        !solNodes ||
        data.vehicles.some(
          ({ maxDistance, distanceCost }) => maxDistance < Infinity || !Number.isInteger(distanceCost),
        ),
    }),
    write(folder) {
      const distances = new Float64Array(places.length ** 2);
      let at = 0;
      for (const from of places) for (const to of places) distances[at++] = data.profiles[0].distance(from, to);
      writeFileSync(join(folder, "distances.bin"), distances);
      writeFileSync(join(folder, "problem.json"), JSON.stringify(problem));
    },
    planText(plan) {
      const routes = (plan as [number, number[]][]).filter(([, nodes]) => nodes.length > 0);
      // Where every visit is optional, a peer may serve none.
      if (routes.length === 0) return "Route #1:\n";
      return routes.map(([vehicle, nodes]) => `Route #${vehicle}: ${nodes.join(" ")}\n`).join("");
    },
  };
}

/** Vehicles that are alike, with their numbers and the places that they may not serve. */
function kindsOf({ data }: RoutingInput): { vehicle: Vehicle; numbers: number[]; barred: number[] }[] {
  const restricted = data.visits.filter(({ allowedVehicles }) => allowedVehicles);
  const kinds = new Map<string, ReturnType<typeof kindsOf>[number]>();
  for (const [at, vehicle] of data.vehicles.entries()) {
    const barred = restricted.filter(({ allowedVehicles }) => !allowedVehicles?.includes(at)).map(({ place }) => place);
    const key = `${vehicleKind(vehicle)}${barred}`;
    if (!kinds.has(key)) kinds.set(key, { vehicle, numbers: [], barred });
    kinds.get(key)?.numbers.push(at + 1);
  }
  return [...kinds.values()];
}
