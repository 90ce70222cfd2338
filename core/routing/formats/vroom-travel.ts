import { type Faults, quote } from "../../input/faults.ts";
import { checkLimit } from "../../input/limits.ts";
import { degreesOf, type Place, type VroomLabel } from "../problem/input.ts";
import { readMatrix, shareMissingRoads } from "../problem/matrices.ts";
import type { TravelProfile, Vehicle } from "../problem/problem.ts";
import { Roads } from "../problem/roads.ts";
import { flatten, GlobeProfile, MatrixProfile } from "../problem/travel.ts";
import type { VroomJson, VroomVehicle } from "./vroom-schema.ts";

/** What stands in for VROOM's routing engine when a file has no matrices and its profile no server. */
const DETOUR_FACTOR = 1.3;
const speedKmh = (profile: string): number =>
  /bike|cycl/.test(profile) ? 15 : /foot|walk|pedestrian/.test(profile) ? 5 : 50;

interface Matrices {
  durations: Float64Array;
  distances?: Float64Array;
  costs?: Float64Array;
}

type Rates = Pick<Vehicle, "profile" | "distanceCost" | "drivingCost" | "workCost" | "maxDistance" | "maxDriving">;

/** The places of a VROOM problem, and the profiles that its vehicles need. */
export class VroomTravel {
  readonly places: Place[] = [];
  readonly warnings = new Set<string>();
  private readonly matrices = new Map<string, Matrices>();
  private readonly byLocation = new Map<string, number>();
  private readonly profileNames: string[] = [];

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
      this.matrices.set(profile, { durations: read[0][1], ...Object.fromEntries(read) });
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

  rates(vehicle: VroomVehicle, where: string): Rates {
    const { profile: name, costs } = vehicle;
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

    return {
      profile: this.profile(name),
      distanceCost: matrices?.costs ? 1 : per_km / 1000,
      drivingCost: matrices?.costs ? 0 : per_hour / 3600,
      workCost: per_task_hour / 3600,
      maxDistance: (hasDistances ? vehicle.max_distance : undefined) ?? Infinity,
      maxDriving: vehicle.max_travel_time ?? Infinity,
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
    const stated = this.profileNames.map((name) => ({ name, hasMatrix: this.matrices.size > 0 }));
    const roads = positions && new Roads(this.name, servers, positions, stated);
    if (this.matrices.size > 0) {
      const all = this.profileNames.flatMap((name) => this.matrices.get(name) ?? []);
      const profiles = all.map(
        ({ durations, distances, costs }) =>
          new MatrixProfile(this.places.length, distances ?? costs ?? durations, durations, costs),
      );
      return { profiles, metres: profiles.map((profile, at) => all[at].distances && profile), roads };
    }
    const degrees = Float64Array.from(this.places.flatMap(({ position }) => position ?? []));
    const metres = this.profileNames.map((name, at) => {
      const byRoad = roads?.travelOf(at);
      if (byRoad) return byRoad;
      const how = `${DETOUR_FACTOR} times the great circle, at ${speedKmh(name)} km/h`;
      this.warnings.add(
        `${this.name}: there are no matrices and no routing engine (--osrm), so ${quote(name)} travels ${how}`,
      );
      return new GlobeProfile(degrees, speedKmh(name), DETOUR_FACTOR);
    });
    return { profiles: metres, metres, points: roads?.isUsed ? undefined : flatten(degrees), roads };
  }

  private profile(name: string): number {
    if (!this.profileNames.includes(name)) checkLimit(this.name, this.profileNames.push(name), "profiles");
    return this.profileNames.indexOf(name);
  }
}
