import type { Identified, RouteHooks } from "../engine/variables/hooks.ts";

/** By place, from and then to. `Infinity` where there is no road. */
type Matrix = readonly ArrayLike<number>[];

interface Period {
  start: number;
  end: number;
}

/** What the stock route hooks need of a solution. A vehicle's own matrices stand in for the solution's. */
export interface MatrixSolution {
  distances: Matrix;
  /** By default, the distances. */
  durations?: Matrix;
  vehicles: readonly MatrixVehicle[];
  visits: readonly MatrixVisit[];
}

export interface MatrixVehicle extends Identified {
  /** Indices into the visits. */
  route: number[];
  depot: number;
  capacity?: number;
  /** It leaves at the start, and must be back by the end. */
  shift?: Period;
  distances?: Matrix;
  durations?: Matrix;
}

export interface MatrixVisit extends Identified {
  place: number;
  demand?: number;
  service?: number;
  /** When the service may start. An early vehicle waits. */
  timeWindow?: Period;
}

/** Sums of fractions may pass a limit that they meet by this much. */
const TOLERANCE = 1e-9;

type MatrixHook = "get" | "set" | "depot" | "place" | "metricClass" | "vehicleClass" | "distance" | "feasible";

/** Route hooks for a solution with matrices. They guide the search; the model's constraints still make the score. */
export const matrixRouteHooks: Required<Pick<RouteHooks<MatrixSolution>, MatrixHook>> = {
  get: ({ vehicles }, owner) => vehicles[owner].route,
  set({ vehicles }, owner, route) {
    vehicles[owner].route = route;
  },
  depot: ({ vehicles }, owner) => vehicles[owner].depot,
  place: ({ visits }, element) => visits[element].place,
  metricClass: (solution, owner) => firstWithSame(distancesOf, solution, owner),
  vehicleClass(solution, owner) {
    const { depot, capacity, shift } = solution.vehicles[owner];
    const matrices = [distancesOf, durationsOf].map((matrixOf) => firstWithSame(matrixOf, solution, owner));
    return [...matrices, depot, capacity, shift?.start, shift?.end].join();
  },
  distance: (solution, owner, from, to) => distancesOf(solution, solution.vehicles[owner])[from][to],
  feasible(solution, owner, route) {
    const { visits } = solution;
    const vehicle = solution.vehicles[owner];
    let load = 0;
    let isTimed = vehicle.shift !== undefined;
    for (let at = 0; at < route.length; at++) {
      const visit = visits[route[at]];
      load += visit.demand ?? 0;
      isTimed ||= visit.timeWindow !== undefined;
    }
    return load <= (vehicle.capacity ?? Infinity) + TOLERANCE && (!isTimed || isPunctual(solution, vehicle, route));
  },
};

/** A `crossListDistanceMeter`: from one visit to another, by the solution's own matrix. */
export function matrixCrossListDistance({ distances, visits }: MatrixSolution, from: number, to: number): number {
  return distances[visits[from].place][visits[to].place];
}

/** An `intraListDistanceMeter`: from one visit to another, by their vehicle's matrix. */
export function matrixIntraListDistance(solution: MatrixSolution, owner: number, from: number, to: number): number {
  return matrixRouteHooks.distance(solution, owner, solution.visits[from].place, solution.visits[to].place);
}

/** How far a vehicle drives from its depot and back; 0 if it stays there. */
export function matrixRouteDistance(solution: MatrixSolution, vehicle: MatrixVehicle): number {
  const { route, depot } = vehicle;
  const distances = distancesOf(solution, vehicle);
  let [here, distance] = [depot, 0];
  for (let at = 0; at < route.length; at++) {
    const { place } = solution.visits[route[at]];
    distance += distances[here][place];
    here = place;
  }
  return route.length === 0 ? 0 : distance + distances[here][depot];
}

function isPunctual(solution: MatrixSolution, vehicle: MatrixVehicle, route: readonly number[]): boolean {
  const durations = durationsOf(solution, vehicle);
  let here = vehicle.depot;
  let time = vehicle.shift?.start ?? 0;
  for (let at = 0; at < route.length; at++) {
    const { place, service = 0, timeWindow } = solution.visits[route[at]];
    time = Math.max(time + durations[here][place], timeWindow?.start ?? -Infinity);
    if (time > (timeWindow?.end ?? Infinity) + TOLERANCE) return false;
    time += service;
    here = place;
  }
  return route.length === 0 || time + durations[here][vehicle.depot] <= (vehicle.shift?.end ?? Infinity) + TOLERANCE;
}

function distancesOf(solution: MatrixSolution, vehicle: MatrixVehicle): Matrix {
  return vehicle.distances ?? solution.distances;
}

function durationsOf(solution: MatrixSolution, vehicle: MatrixVehicle): Matrix {
  return vehicle.durations ?? solution.durations ?? distancesOf(solution, vehicle);
}

function firstWithSame(matrixOf: typeof distancesOf, solution: MatrixSolution, owner: number): number {
  const matrix = matrixOf(solution, solution.vehicles[owner]);
  return solution.vehicles.findIndex((vehicle) => matrixOf(solution, vehicle) === matrix);
}
