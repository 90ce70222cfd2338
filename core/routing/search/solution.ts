import type { ReloadDepot, RoutingProblem, Vehicle, Visit } from "../problem/problem.ts";

/** The routing model's solution: what a constraint that extends the model reads. */
export interface RoutingSolution {
  readonly problem: RoutingProblem;
  readonly vehicles: PlannedVehicle[];
  readonly visits: PlannedVisit[];
  /** What the routes index into: the visits, and after them a stock of reloads to draw on. */
  readonly stops: (PlannedVisit | PlannedReload)[];
}

export interface PlannedVehicle extends Vehicle {
  route: number[];
}

interface Placed {
  /** `undefined` while the stop is in no route. */
  vehicle: PlannedVehicle | undefined;
  position: number | undefined;
}

export interface PlannedVisit extends Visit, Placed {}

export interface PlannedReload extends ReloadDepot, Placed {
  id: number;
}

/** How the engine finds its way about the solution. */
export const ROUTE_LISTS = {
  owners: "vehicles",
  elements: "stops",
  list: "route",
  allowsUnassigned: true,
  shadows: { inverse: "vehicle", index: "position" },
} as const;

/** Equal for depots that are alike, whichever vehicles list them. */
export function depotKey({ place, service }: ReloadDepot): string {
  return `${place} ${service}`;
}

/** Any vehicle may use any reload at one of its depots, and no plan needs more of them than there are visits. */
export function reloadStock({ vehicles, visits, startingRoutes = [] }: RoutingProblem): ReloadDepot[] {
  const wanted = new Map<string, { depot: ReloadDepot; count: number }>();
  for (const { reloadDepots, maxReloads } of vehicles) {
    for (const depot of reloadDepots) {
      const key = depotKey(depot);
      wanted.set(key, { depot, count: (wanted.get(key)?.count ?? 0) + maxReloads });
    }
  }
  const most = visits.length + startingRoutes.flat().filter(({ kind }) => kind === "reload").length;
  return [...wanted.values()].flatMap(({ depot, count }) => new Array<ReloadDepot>(Math.min(count, most)).fill(depot));
}

export function createSolution(problem: RoutingProblem): RoutingSolution {
  const unplaced: Placed = { vehicle: undefined, position: undefined };
  // In Node 20, an object that begins with a spread is slow to make and large.
  const visits = problem.visits.map((visit) => Object.assign({}, visit, unplaced));
  // Visits' ids are strings, so a number cannot clash with one.
  const reloads = reloadStock(problem).map((depot, id) => ({ ...depot, id, ...unplaced }));
  const vehicles = problem.vehicles.map((vehicle): PlannedVehicle => ({ ...vehicle, route: [] }));
  const used = new Set<number>();
  problem.startingRoutes?.forEach((stops, owner) => {
    const { route, reloadDepots, frozenStops } = vehicles[owner];
    for (const { kind, index } of stops) {
      const isFrozen = route.length < frozenStops;
      if (kind === "visit" && (isFrozen || isEligible(problem, owner, index))) route.push(index);
      if (kind !== "reload") continue;
      const reload = reloads.findIndex(
        (each) => !used.has(each.id) && depotKey(each) === depotKey(reloadDepots[index]),
      );
      if (reload >= 0) route.push(visits.length + reload);
      used.add(reload);
    }
    // What is already on board has to be delivered.
    for (const stop of route.slice(0, frozenStops)) {
      const partner = visits[stop]?.shipment?.partner;
      if (partner === undefined || route.includes(partner)) continue;
      for (const other of vehicles) other.route = other.route.filter((each) => each !== partner);
      vehicles[owner].route.push(partner);
    }
  });
  return { problem, vehicles, visits, stops: [...visits, ...reloads] };
}

/** By skills, allowed vehicles and pins, at both ends of a shipment. */
export function isEligible({ visits, vehicles }: RoutingProblem, owner: number, visit: number): boolean {
  const suits = ({ skills, allowedVehicles, pinnedVehicle = owner }: Visit): boolean =>
    pinnedVehicle === owner &&
    (allowedVehicles?.includes(owner) ?? true) &&
    skills.every((skill) => vehicles[owner].skills.includes(skill));
  return suits(visits[visit]) && suits(visits[visits[visit].shipment?.partner ?? visit]);
}
