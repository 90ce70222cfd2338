import pMap from "p-map";
import { InputError } from "../../input/input-error.ts";
import type { RoutingInput } from "../problem/input.ts";
import type { Stop } from "../problem/problem.ts";
import type { Position } from "../problem/road-profile.ts";
import type { RoadServers } from "../problem/roads.ts";
import { listTasks } from "./tasks.ts";

const ROUTES_AT_ONCE = 4;

/** The way that a plan's routes take by road. */
export interface RouteLines {
  byVehicle: ReadonlyMap<number, Position[]>;
  /** Why they could not be fetched. */
  warning?: string;
}

export const NO_LINES: RouteLines = { byVehicle: new Map() };

/** A plan is worth more than its drawing, so a server that fails here only leaves a warning. */
export async function fetchRouteLines(
  input: RoutingInput,
  routes: Stop[][],
  servers: RoadServers,
  signal: AbortSignal,
): Promise<RouteLines> {
  const { data, roads } = input;
  const byVehicle = new Map<number, Position[]>();
  const fetchLine = async (stops: Stop[], vehicle: number): Promise<void> => {
    const server = roads?.servers[data.vehicles[vehicle].profile];
    if (!roads || server === undefined || !stops.some(({ kind }) => kind === "visit")) return;
    const through = placesOf(input, vehicle, stops).map((place) => roads.positions[place]);
    byVehicle.set(vehicle, await servers.route(server, through, signal));
  };
  try {
    await pMap(routes, fetchLine, { concurrency: ROUTES_AT_ONCE });
    return { byVehicle };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...NO_LINES, warning: `The routes are not drawn along the roads. ${error.message}` };
  }
}

/** In the order driven. There are at least two, as a line needs. */
export function placesOf({ data }: RoutingInput, index: number, stops: readonly Stop[]): number[] {
  const vehicle = data.vehicles[index];
  const places = [vehicle.start, ...listTasks(data, vehicle, stops).tasks.map(({ place }) => place)]
    .filter((place) => place !== undefined)
    .filter((place, at, all) => place !== all[at - 1]);
  return places.length > 1 ? places : [places[0], places[0]];
}
