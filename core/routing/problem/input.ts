import { quote } from "../../input/faults.ts";
import { TimeScale } from "../../input/times.ts";
import type { ListedPlan } from "./listed-plan.ts";
import type { Break, Rest, RoutingProblem, TravelProfile, Vehicle, Visit } from "./problem.ts";
import type { Position } from "./road-profile.ts";
import type { Roads } from "./roads.ts";
import type { Rounding } from "./rounding.ts";

/** What a reader makes of a routing file: the problem, and what it takes to answer in the file's own terms. */
export interface RoutingInput {
  model: "routing";
  data: RoutingProblem;
  notation: Notation;
  warnings: string[];
  startingPlan?: ListedPlan;
  /** Set when distances come from plane coordinates. */
  rounding?: Rounding;
  /** Set for benchmark files: the place of each node number of a `.sol` file. */
  solNodes?: number[];
  /** The file sets no limit on the fleet, so a plan may name more vehicles than `data` holds. */
  unlimitedFleet?: boolean;
  vroom?: VroomEcho;
  /** Set when a profile has a routing server. */
  roads?: Roads;
}

export interface Notation {
  times: TimeScale;
  places: Place[];
  /** The places' positions are in degrees. */
  isOnGlobe?: boolean;
  /** For each place that is too far from a road to be reached, how many metres. */
  offRoad?: Map<number, number>;
  /** Loads are written as one number, as a list, or as an object with these keys. */
  loads: "number" | "list" | string[];
}

export interface Place {
  id: string;
  /** `[x, y]` or `[lon, lat]`. */
  position?: [number, number];
}

/** What VROOM's output repeats from its input. Visits and vehicles are in the problem's order. */
export interface VroomEcho {
  visits: VroomLabel[];
  vehicles: {
    description?: string;
    start: VroomLabel;
    end: VroomLabel;
    breaks: VroomLabel[];
    /** True distances, where they are known. The vehicle's own profile may measure costs or time in their place. */
    metres?: TravelProfile;
  }[];
}

export interface VroomLabel {
  description?: string;
  location?: [number, number];
  location_index?: number;
}

export const plainNotation: Notation = { times: TimeScale.plain, places: [], loads: "list" };

export type VisitType = "visit" | "pickup" | "delivery" | "position";

export function visitType(visit: Visit): VisitType {
  return visit.shipment?.role ?? (visit.isPosition ? "position" : "visit");
}

/** With a vehicle's id, that of the stop that stands for its position. */
export const POSITION_OF = "position of ";

/** Unique only within a type: both ends of a shipment may bear the shipment's. */
export function writtenId(visit: Visit): string {
  return visit.shipment?.id ?? (visit.isPosition ? visit.id.slice(POSITION_OF.length) : visit.id);
}

export function visitName(visit: Visit): string {
  return `${visitType(visit)} ${quote(writtenId(visit))}`;
}

/** Every place's longitude and latitude, if all have a position that can be taken for one. */
export function degreesOf(places: readonly Place[]): Position[] | undefined {
  const positions = places.flatMap(({ position }) => (position ? [position] : []));
  const areDegrees = positions.every(([lon, lat]) => Math.abs(lon) <= 180 && Math.abs(lat) <= 90);
  return areDegrees && positions.length === places.length ? positions : undefined;
}

/** Of a visit, or of the whole shipment that it is an end of. */
export function orderName(visit: Visit): string {
  return visit.shipment ? `shipment ${quote(writtenId(visit))}` : visitName(visit);
}

/** What a stop of the kind `break` points at. */
export function pauseOf({ breaks, rests }: Vehicle, index: number): Break | Rest {
  return breaks[index] ?? rests[index - breaks.length];
}

export function placeId({ places }: Notation, place: number): string {
  return places[place]?.id ?? String(place);
}

/** What follows an amount in a message, to tell which load dimension it is in. */
export function dimensionSuffix({ loads }: Notation, dimension: number, dimensions: number): string {
  if (Array.isArray(loads)) return ` ${loads[dimension]}`;
  return dimensions > 1 ? ` in dimension ${dimension}` : "";
}
