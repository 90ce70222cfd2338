import { type Faults, quote } from "../../input/faults.ts";
import { checkLimit } from "../../input/limits.ts";
import type { Place, VroomLabel } from "../problem/input.ts";
import { readMatrix, shareMissingRoads } from "../problem/matrices.ts";
import type { TravelProfile, Vehicle } from "../problem/problem.ts";
import { flatten, GlobeProfile, MatrixProfile } from "../problem/travel.ts";
import type { VroomJson, VroomVehicle } from "./vroom-schema.ts";

/** What stands in for VROOM's routing engine when a file has no matrices. */
const DETOUR_FACTOR = 1.3;
const speedKmh = (profile: string): number =>
  /bike|cycl/.test(profile) ? 15 : /foot|walk|pedestrian/.test(profile) ? 5 : 50;

type Measure = "durations" | "distances" | "costs";
type Matrices = Partial<Record<Measure, Float64Array>> & { durations: Float64Array };
type Rates = Pick<Vehicle, "profile" | "distanceCost" | "drivingCost" | "maxDistance">;

/** The places of a VROOM problem, and the profiles that its vehicles need. */
export class VroomTravel {
  readonly places: Place[] = [];
  readonly warnings = new Set<string>();
  private readonly matrices = new Map<string, Matrices>();
  private readonly byLocation = new Map<string, number>();
  private readonly profileKeys: { name: string; measure: Measure }[] = [];

  constructor(
    { matrices, matrix }: VroomJson,
    private readonly name: string,
    private readonly faults: Faults,
  ) {
    if (matrices && matrix) faults.add("matrix", "give either matrix or matrices");
    const given = Object.entries(matrices ?? (matrix ? { car: { durations: matrix } } : {}));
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
   * the vehicle has a matrix of costs or a limit on its travel time.
   */
  rates(vehicle: VroomVehicle, where: string): Rates {
    const { profile: name, costs, max_distance, max_travel_time, speed_factor } = vehicle;
    const matrices = this.matrices.get(name);
    if (this.matrices.size > 0 && !matrices)
      this.faults.add(where, `there is no matrix for its profile ${quote(name)}`);
    const needsDistance = Boolean(costs.per_km) || max_distance !== undefined;
    if (matrices && needsDistance && !matrices.distances)
      this.faults.add(where, "per_km and max_distance need a distances matrix");
    if (matrices?.costs && (costs.per_hour ?? 3600) !== 3600)
      this.faults.add(where, "per_hour cannot go with a costs matrix");
    const needs = [
      matrices?.costs && "a costs matrix",
      max_travel_time !== undefined && "max_travel_time",
      needsDistance && "per_km or max_distance",
    ].filter(Boolean);
    if (needs.length > 1) this.faults.add(where, `${needs.join(" together with ")} is not supported`);

    const drivingCost = (costs.per_hour ?? 3600) / 3600;
    if (matrices?.costs)
      return { profile: this.profile(name, "costs"), distanceCost: 1, drivingCost: 0, maxDistance: Infinity };
    if (max_travel_time !== undefined || (matrices && !matrices.distances)) {
      const maxDistance = (max_travel_time ?? Infinity) * speed_factor;
      return { profile: this.profile(name, "durations"), distanceCost: 0, drivingCost, maxDistance };
    }
    const distanceCost = (costs.per_km ?? 0) / 1000;
    return {
      profile: this.profile(name, "distances"),
      distanceCost,
      drivingCost,
      maxDistance: max_distance ?? Infinity,
    };
  }

  /** Call it once every place and every vehicle's rates have been found. `metres` matches `profiles`. */
  travel(): { profiles: TravelProfile[]; metres: (TravelProfile | undefined)[]; points?: Float64Array } {
    if (this.matrices.size > 0) {
      const create = (name: string, measure: Measure): TravelProfile | undefined => {
        const matrices = this.matrices.get(name);
        return matrices?.[measure] && new MatrixProfile(this.places.length, matrices[measure], matrices.durations);
      };
      return {
        profiles: this.profileKeys.flatMap(({ name, measure }) => create(name, measure) ?? []),
        metres: this.profileKeys.map(({ name }) => create(name, "distances")),
      };
    }
    const degrees = Float64Array.from(this.places.flatMap(({ position }) => position ?? []));
    const metres = this.profileKeys.map(({ name }) => {
      const how = `${DETOUR_FACTOR} times the great circle, at ${speedKmh(name)} km/h`;
      this.warnings.add(
        `${this.name}: there are no matrices and Baton calls no routing engine, so ${quote(name)} travels ${how}`,
      );
      return new GlobeProfile(degrees, speedKmh(name), DETOUR_FACTOR);
    });
    const profiles = metres.map((globe, at): TravelProfile => {
      const duration = globe.duration.bind(globe);
      return this.profileKeys[at].measure === "distances" ? globe : { distance: duration, duration };
    });
    return { profiles, metres, points: flatten(degrees) };
  }

  private profile(name: string, measure: Measure): number {
    const index = this.profileKeys.findIndex((key) => key.name === name && key.measure === measure);
    if (index >= 0) return index;
    checkLimit(this.name, this.profileKeys.push({ name, measure }), "profiles");
    return this.profileKeys.length - 1;
  }
}
