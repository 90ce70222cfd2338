import { z } from "zod";
import { quote } from "../../input/faults.ts";
import { id, oneOf, preamble } from "../../input/fields.ts";
import { LIMITS } from "../../input/limits.ts";
import { type Moment, moment, parseMoment } from "../../input/times.ts";
import { placeId, type RoutingInput, type VisitType, visitType, writtenId } from "./input.ts";
import type { Stop, Vehicle } from "./problem.ts";

/** A plan as a file lists it, in the user's ids. Nothing says yet that they exist. */
export interface ListedPlan {
  routes: ListedRoute[];
  unassigned: ListedStop[];
  cost?: number;
  /** The file numbers its nodes otherwise than the problem does, as a `.sol` for VRPLIB. */
  renumbered?: boolean;
}

export interface ListedRoute {
  vehicle: string;
  departure?: Moment;
  stops: ListedStop[];
}

export interface ListedStop {
  type: VisitType | "reload" | "break";
  /** For a reload, that of its place. */
  id: string;
  start?: Moment;
}

/** Keys of our own output that are worked out afresh when it is read back. */
function recomputed(...keys: string[]): object {
  return Object.fromEntries(keys.map((key) => [key, z.unknown().optional()]));
}

/** A stop's start is only a promise to keep to, so a plan without a usable one is still a plan. */
function timeIfAny(value: unknown): Moment | undefined {
  return typeof value === "number" || typeof value === "string" ? parseMoment(value) : undefined;
}

export const stopType = z.enum(["visit", "pickup", "delivery", "reload", "break", "start", "end", "position"]);

const listedStops = z
  .array(
    oneOf("a visit's id or a stop", [
      z.string(),
      z.int(),
      z
        .strictObject({
          type: stopType.default("visit"),
          id: id.optional(),
          start: z.unknown().transform(timeIfAny).optional(),
          ...recomputed("place", "distance", "arrival", "setup", "wait", "departure", "lateness", "load"),
          ...recomputed("reason", "message"),
        })
        .refine((stop) => stop.id !== undefined || stop.type === "start" || stop.type === "end", "needs an id"),
    ]),
  )
  .transform((stops) =>
    stops.flatMap((stop): ListedStop[] => {
      if (typeof stop !== "object") return [{ type: "visit", id: String(stop) }];
      return stop.type === "start" || stop.type === "end"
        ? []
        : [{ type: stop.type, id: stop.id ?? "", ...(stop.start && { start: stop.start }) }];
    }),
  );

/** Our JSON result, of which only the order of the stops is needed. Its top level is open, as the relay adds to it. */
export const listedPlan = z.object({
  formatVersion: preamble.formatVersion,
  routes: z.array(
    z.strictObject({
      vehicle: id,
      departure: moment.optional(),
      stops: listedStops,
      ...recomputed("end", "cost", "costs", "totals"),
    }),
  ),
  unassigned: listedStops.default([]),
  cost: z.number().optional(),
});

export function stopName({ type, id }: ListedStop): string {
  return `${type} ${quote(id)}`;
}

interface ResolvedPlan {
  /** One for each vehicle, without what the problem does not know. */
  routes: Stop[][];
  /** Each vehicle's route as it was listed. */
  listed: Map<number, ListedRoute>;
  /** When the plan says that each visit's service starts, where it does. */
  starts: Map<number, number>;
  /** The visits that the plan admits to leaving out. */
  unassigned: Set<number>;
  /** Names of the listed vehicles and stops that the problem does not have. */
  unknown: string[];
  /** Names of the vehicles with a second route. */
  repeated: string[];
}

/** Looks a plan's ids up. A fleet with no limit grows to hold the vehicles that the plan names. */
export function resolvePlan(input: RoutingInput, plan: ListedPlan): ResolvedPlan {
  const { vehicles, visits } = input.data;
  if (input.unlimitedFleet) growFleet(vehicles, plan);
  const vehicleIndex = new Map(vehicles.map(({ id }, index) => [id, index]));
  const visitIndex = new Map(visits.map((visit, index) => [`${visitType(visit)} ${writtenId(visit)}`, index]));
  const findVisit = ({ type, id }: ListedStop): number => visitIndex.get(`${type} ${id}`) ?? -1;
  const find = ({ breaks, reloadDepots }: Vehicle, stop: ListedStop): Stop => {
    const { type: kind, id } = stop;
    if (kind === "break") return { kind, index: breaks.findIndex((pause) => pause.id === id) };
    if (kind !== "reload") return { kind: "visit", index: findVisit(stop) };
    return { kind, index: reloadDepots.findIndex(({ place }) => placeId(input.notation, place) === id) };
  };

  const resolved: ResolvedPlan = {
    routes: vehicles.map(() => []),
    listed: new Map(),
    starts: new Map(),
    unassigned: new Set(plan.unassigned.map(findVisit)),
    unknown: [],
    repeated: [],
  };
  for (const route of plan.routes.filter(({ stops }) => stops.length > 0)) {
    const vehicle = vehicleIndex.get(route.vehicle);
    const name = `vehicle ${quote(route.vehicle)}`;
    if (vehicle === undefined) resolved.unknown.push(name);
    else if (resolved.listed.has(vehicle)) resolved.repeated.push(name);
    else {
      resolved.listed.set(vehicle, route);
      for (const listed of route.stops) {
        const stop = find(vehicles[vehicle], listed);
        const { times } = input.notation;
        if (stop.kind === "visit" && listed.start && times.accepts(listed.start))
          resolved.starts.set(stop.index, times.read(listed.start));
        // Rests follow from the times, and a position from the problem.
        const isImplied =
          listed.type === "position" ||
          (listed.type === "break" && vehicles[vehicle].rests.some(({ id }) => id === listed.id));
        if (stop.index >= 0) resolved.routes[vehicle].push(stop);
        else if (!isImplied) resolved.unknown.push(stopName(listed) + (stop.kind === "visit" ? "" : ` for ${name}`));
      }
    }
  }
  return resolved;
}

function growFleet(vehicles: Vehicle[], plan: ListedPlan): void {
  for (const { vehicle } of plan.routes) {
    const needed = Number(vehicle) <= LIMITS.vehicles ? Number(vehicle) : 0;
    while (vehicles.length < needed) vehicles.push({ ...vehicles[0], id: String(vehicles.length + 1) });
  }
}
