import { type Faults, quote } from "../../input/faults.ts";
import { Ids, itemPlace } from "../../input/ids.ts";
import { checkLimit } from "../../input/limits.ts";
import { degreesOf, type Place } from "./input.ts";
import { readMatrix, shareMissingRoads } from "./matrices.ts";
import type { RoutingProblem, TravelProfile } from "./problem.ts";
import { Roads } from "./roads.ts";
import type { Rounding } from "./rounding.ts";
import type { PlaceJson, ProfileJson, RoutingJson } from "./schema.ts";
import { flatten, GlobeProfile, MatrixProfile, PlaneProfile } from "./travel.ts";

type Coordinates = Exclude<PlaceJson, string | number>;
type Travel = Pick<RoutingProblem, "placeCount" | "points" | "profiles"> & { rounding?: Rounding; roads?: Roads };

/** The places of a JSON problem, listed or written in place, and the travel between them. */
export class Places {
  readonly list: Place[];
  private readonly ids: Ids;
  private readonly byPosition = new Map<string, number>();
  private readonly profiles: [name: string, profile: ProfileJson][];
  private readonly hasMatrix: boolean;
  private surface?: "plane" | "globe";

  constructor(
    json: RoutingJson,
    private readonly name: string,
    private readonly faults: Faults,
  ) {
    this.ids = Ids.of("place", json.places, "places", faults);
    this.profiles = Object.keys(json.profiles).length > 0 ? Object.entries(json.profiles) : [["default", {}]];
    this.hasMatrix = this.profiles.some(([, profile]) => isMatrix(profile));
    if (this.hasMatrix) checkLimit(name, json.places.length, "places in a matrix");
    const needed = !this.profiles.every(([, profile]) => isMatrix(profile));
    this.list = json.places.map((place, index) => {
      const position = this.positionOf(place, needed, itemPlace("places", index, place.id));
      if (position && !this.byPosition.has(this.written(position))) this.byPosition.set(this.written(position), index);
      return { id: place.id, position };
    });
  }

  get isOnGlobe(): boolean {
    return this.surface === "globe";
  }

  /** Equal coordinates are one place, so that setup there is spent once. */
  find(place: PlaceJson, where: string): number {
    if (typeof place !== "object") return this.ids.find(String(place), where);
    if (this.hasMatrix) {
      this.faults.add(where, "with matrices, name a place by its id in places, whose order is that of the rows");
      return 0;
    }
    const position = this.positionOf(place, true, where);
    const id = this.written(position);
    const index = this.byPosition.get(id) ?? this.list.push({ id, position }) - 1;
    this.byPosition.set(id, index);
    return index;
  }

  findProfile(name: string | undefined, where: string): number {
    const names = this.profiles.map(([known]) => known);
    const index = name === undefined ? (names.length === 1 ? 0 : -1) : names.indexOf(name);
    if (index >= 0) return index;
    const cause = name === undefined ? "needs a profile" : `there is no profile ${quote(name)}`;
    this.faults.add(where, `${cause}; choose from ${names.map(quote).join(", ")}`);
    return 0;
  }

  /** Call it once every place has been found. */
  travel(rounding: Rounding, servers: readonly string[]): Travel {
    const degrees = this.isOnGlobe ? degreesOf(this.list) : undefined;
    const stated = this.profiles.map(([name, json]) => {
      return {
        name,
        hasMatrix: isMatrix(json),
        hasSpeed: (json.speedKmh ?? json.speed ?? json.detourFactor) !== undefined,
      };
    });
    const roads = degrees && new Roads(this.name, servers, degrees, stated);
    const positions = Float64Array.from(this.list.flatMap(({ position }) => position ?? [0, 0]));
    const profiles = this.profiles.map(
      ([name, profile], at) => roads?.travelOf(at) ?? this.createProfile(name, profile, positions, rounding),
    );
    const points = this.surface === "globe" ? flatten(positions) : positions;
    return {
      placeCount: this.list.length,
      points: this.hasMatrix || roads?.isUsed ? undefined : points,
      profiles,
      roads,
      rounding: profiles.some((profile) => profile instanceof PlaneProfile) ? rounding : undefined,
    };
  }

  private createProfile(name: string, json: ProfileJson, positions: Float64Array, rounding: Rounding): TravelProfile {
    const path = `profiles.${name}`;
    const refuse = (why: string, ...keys: (keyof ProfileJson)[]): void => {
      for (const key of keys) if (json[key] !== undefined) this.faults.add(`${path}.${key}`, why);
    };
    if (isMatrix(json)) {
      refuse("has no effect on a matrix", "detourFactor");
      if (json.durations) refuse("has no effect beside durations; a vehicle's speedFactor has", "speed", "speedKmh");
      if (json.speed) refuse("give either speed or speedKmh", "speedKmh");
      return this.createMatrixProfile(path, json);
    }
    if (this.surface !== "globe") {
      refuse("is for lat and lon; with x and y, give speed in units of distance a second", "speedKmh");
      return new PlaneProfile(positions, rounding, json.speed, json.detourFactor);
    }
    refuse("is for x and y; with lat and lon, give speedKmh", "speed");
    if (json.speedKmh === undefined) {
      const example = `"profiles": { ${quote(name)}: { "speedKmh": 40 } }`;
      this.faults.add(path, `lat and lon need a speed, as in ${example}, or an OSRM server for this profile (--osrm)`);
    }
    return new GlobeProfile(positions, json.speedKmh ?? 1, json.detourFactor ?? 1);
  }

  private createMatrixProfile(path: string, json: ProfileJson): TravelProfile {
    const size = this.list.length;
    const [distances, durations] = (["distances", "durations"] as const).map((key) => {
      checkLimit(`${this.name}: ${path}.${key}`, json[key]?.length ?? 0, "places in a matrix");
      return json[key] && readMatrix(json[key], size, `${path}.${key}`, this.faults);
    });
    const given = [distances, durations].filter((legs) => legs !== undefined);
    shareMissingRoads(given);
    const speed = json.speedKmh ? json.speedKmh / 3.6 : json.speed;
    return new MatrixProfile(size, given[0], durations ?? (speed ? given[0].map((leg) => leg / speed) : given[0]));
  }

  private positionOf({ x, y, lat, lon }: Coordinates, needed: boolean, where: string): Place["position"] {
    const given = [x, y, lon, lat].filter((value) => value !== undefined);
    const surface = x !== undefined && y !== undefined ? "plane" : lon !== undefined && lat !== undefined && "globe";
    if (given.length === 0 && !needed) return undefined;
    if (!surface || given.length !== 2) this.faults.add(where, "give either x and y, or lat and lon");
    else if (surface !== (this.surface ?? surface))
      this.faults.add(where, "use x and y, or lat and lon, for all places");
    else this.surface = surface;
    return [given[0], given[1]];
  }

  /** People write the latitude first. */
  private written([east, north]: number[] = []): string {
    return this.surface === "globe" ? `${north},${east}` : `${east},${north}`;
  }
}

function isMatrix({ distances, durations }: ProfileJson): boolean {
  return distances !== undefined || durations !== undefined;
}
