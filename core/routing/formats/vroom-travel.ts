import { type Faults, quote } from "../../input/faults.ts";
import { checkLimit } from "../../input/limits.ts";
import { degreesOf, type Place, type TravelLimit, type VroomLabel } from "../problem/input.ts";
import { readMatrix, shareMissingRoads } from "../problem/matrices.ts";
import type { TravelProfile, Vehicle } from "../problem/problem.ts";
import { Roads } from "../problem/roads.ts";
import { flatten, GlobeProfile, MatrixProfile } from "../problem/travel.ts";
import type { VroomJson, VroomVehicle } from "./vroom-schema.ts";

/** What stands in for VROOM's routing engine when a file has no matrices and its profile no server. */
const DETOUR_FACTOR = 1.3;
const speedKmh = (profile: string): number =>
  /bike|cycl/.test(profile) ? 15 : /foot|walk|pedestrian/.test(profile) ? 5 : 50;

type Measure = "durations" | "distances" | "costs";
type Matrices = Partial<Record<Measure, Float64Array>> & { durations: Float64Array };
type Rates = Pick<Vehicle, "profile" | "distanceCost" | "drivingCost" | "durationCost" | "maxDistance" | "maxDuration">;

/** Whether a vehicle's route may spend time on tasks and breaks, and on waiting for them. */
export interface Stays {
  works: boolean;
  waits: boolean;
}

/** The places of a VROOM problem, and the profiles that its vehicles need. */
export class VroomTravel {
  readonly places: Place[] = [];
  readonly warnings = new Set<string>();
  private readonly matrices = new Map<string, Matrices>();
  private readonly byLocation = new Map<string, number>();
  private readonly profileKeys: { name: string; measure: Measure }[] = [];

  constructor(
    { matrices, matrix, vehicles }: VroomJson,
    private readonly name: string,
    private readonly faults: Faults,
  ) {
    if (matrices && matrix) this.warnings.add(`${name}: matrix is not used, as there are matrices`);
    const all = Object.entries(matrices ?? (matrix ? { car: { durations: matrix } } : {}));
    const used = all.filter(([profile]) => vehicles.some((vehicle) => vehicle.profile === profile));
    const given = used.length > 0 ? used : all;
    const size = given[0]?.[1].durations.length ?? 0;
    checkLimit(name, size, "places in a matrix");
    for (const [profile, rows] of given) {
      const read = Object.entries(rows).map(([measure, legs]) => {
        const path = matrices ? `matrices.${profile}.${measure}` : "matrix";
        return [measure, readMatrix(legs, size, path, faults)] as const;
      });
      shareMissingRoads(read.map(([, legs]) => legs));
      this.matrices.set(profile, Object.fromEntries(read) as Matrices);
    }
    for (let place = 0; place < size; place++) this.places.push({ id: String(place) });
  }

  /** `key` is `location`, `start` or `end`, as the file calls it. */
  find({ location, location_index: index }: VroomLabel, key: string, where: string): number {
    if (this.matrices.size === 0 && location) {
      if (Math.abs(location[0]) > 180 || Math.abs(location[1]) > 90) {
        this.faults.add(where, `${key} must be [longitude, latitude] in degrees, found [${location.join(", ")}]`);
      }
      const place =
        this.byLocation.get(String(location)) ?? this.places.push({ id: String(location), position: location }) - 1;
      this.byLocation.set(String(location), place);
      return place;
    }
    if (this.matrices.size === 0) this.faults.add(where, `needs ${key}, as the file has no matrices`);
    else if (index === undefined) this.faults.add(where, `needs ${key}_index, as the file has matrices`);
    else if (index >= this.places.length)
      this.faults.add(where, `${key}_index is ${index}, but the matrices have ${this.places.length} rows`);
    else {
      this.places[index].position ??= location;
      return index;
    }
    return 0;
  }

  /**
   * A vehicle has one measure of a leg beside its duration, with a price and a limit. That is the distance, unless
   * the vehicle has a matrix of costs or a limit on its travel time. `travelLimit` is the rule that holds that limit.
   */
  rates(vehicle: VroomVehicle, { works, waits }: Stays, where: string): Rates & { travelLimit?: TravelLimit } {
    const { profile: name, costs, speed_factor, time_window: [opens, closes] = [0, Infinity] } = vehicle;
    const { per_hour = 3600, per_km = 0, per_task_hour = 0 } = costs;
    const refuse = (cause: string): void => this.faults.add(where, cause);
    const matrices = this.matrices.get(name);
    if (this.matrices.size > 0 && !matrices) refuse(`there is no matrix for its profile ${quote(name)}`);
    const hasDistances = !matrices || matrices.distances !== undefined;
    if (per_km && !hasDistances) refuse("per_km needs a distances matrix");
    if (vehicle.max_distance !== undefined && !hasDistances) {
      this.warnings.add(`${this.name}: max_distance is not used, as ${quote(name)} has no distances matrix`);
    }
    if (matrices?.costs && (per_hour !== 3600 || per_km)) refuse("per_hour and per_km cannot go with a costs matrix");

    const maxDistance = (hasDistances ? vehicle.max_distance : undefined) ?? Infinity;
    const maxTravel = vehicle.max_travel_time ?? Infinity;
    const other = matrices?.costs ? "costs" : per_km || maxDistance < Infinity ? "distances" : undefined;
    if (matrices?.costs && maxDistance < Infinity) refuse("a costs matrix together with max_distance is not supported");
    // A route that only drives takes as long as its travel, and none travels for longer than its shift.
    const limitsDuration = other && !works && !waits;
    if (other && !limitsDuration && maxTravel < closes - opens) {
      const rival = other === "costs" ? "a costs matrix" : "per_km or max_distance";
      refuse(`max_travel_time together with ${rival} is not supported, where routes do more than drive`);
    }

    // Time that is neither driving nor waiting is spent on tasks, breaks among them.
    const durationCost = works ? per_task_hour / 3600 : 0;
    const drivingCost = (matrices?.costs ? 0 : per_hour / 3600) - durationCost;
    if (durationCost > 0 && (waits || drivingCost < 0)) {
      const what = waits ? "time windows of jobs or breaks" : matrices?.costs ? "a costs matrix" : "a lower per_hour";
      refuse(`per_task_hour together with ${what} is not supported`);
    }
    const measure = other ?? (maxTravel < Infinity || !hasDistances ? "durations" : "distances");
    return {
      profile: this.profile(name, measure),
      distanceCost: measure === "costs" ? 1 : per_km / 1000,
      drivingCost,
      durationCost,
      maxDistance: measure === "durations" ? maxTravel * speed_factor : maxDistance,
      maxDuration: limitsDuration ? maxTravel : Infinity,
      travelLimit: measure === "durations" ? "maxDistance" : limitsDuration ? "maxDuration" : undefined,
    };
  }

  /** Call it once every place and every vehicle's rates have been found. `metres` matches `profiles`. */
  travel(servers: readonly string[]): {
    profiles: TravelProfile[];
    metres: (TravelProfile | undefined)[];
    points?: Float64Array;
    roads?: Roads;
  } {
    const positions = degreesOf(this.places);
    const stated = this.profileKeys.map(({ name }) => ({ name, hasMatrix: this.matrices.size > 0 }));
    const roads = positions && new Roads(this.name, servers, positions, stated);
    if (this.matrices.size > 0) {
      const create = (name: string, measure: Measure): TravelProfile | undefined => {
        const matrices = this.matrices.get(name);
        return matrices?.[measure] && new MatrixProfile(this.places.length, matrices[measure], matrices.durations);
      };
      return {
        profiles: this.profileKeys.flatMap(({ name, measure }) => create(name, measure) ?? []),
        metres: this.profileKeys.map(({ name }) => create(name, "distances")),
        roads,
      };
    }
    const degrees = Float64Array.from(this.places.flatMap(({ position }) => position ?? []));
    const metres = this.profileKeys.map(({ name }, at) => {
      const byRoad = roads?.travelOf(at);
      if (byRoad) return byRoad;
      const how = `${DETOUR_FACTOR} times the great circle, at ${speedKmh(name)} km/h`;
      this.warnings.add(
        `${this.name}: there are no matrices and no routing engine (--osrm), so ${quote(name)} travels ${how}`,
      );
      return new GlobeProfile(degrees, speedKmh(name), DETOUR_FACTOR);
    });
    const profiles = metres.map((globe, at): TravelProfile => {
      const duration = globe.duration.bind(globe);
      return this.profileKeys[at].measure === "distances" ? globe : { distance: duration, duration };
    });
    return { profiles, metres, points: roads?.isUsed ? undefined : flatten(degrees), roads };
  }

  private profile(name: string, measure: Measure): number {
    const index = this.profileKeys.findIndex((key) => key.name === name && key.measure === measure);
    if (index >= 0) return index;
    checkLimit(this.name, this.profileKeys.push({ name, measure }), "profiles");
    return this.profileKeys.length - 1;
  }
}
