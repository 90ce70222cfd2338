import type { RouteNetwork } from "../../engine/model/route-network.ts";
import { DistanceTable, NO_ROAD } from "../../engine/variables/distance-table.ts";
import type { RoutingProblem, Vehicle } from "../problem/problem.ts";
import { type Features, featuresOf, measuresInTime } from "./features.ts";
import { Nodes } from "./nodes.ts";
import { TOLERANCE } from "./windows.ts";

/** A routing problem as the search reads it. */
export class Fleet {
  readonly vehicles: readonly Vehicle[];
  readonly features: Features;
  readonly nodes: Nodes;
  /** Each vehicle's legs in what it pays for, distance or time, and what one unit of that costs it. */
  readonly legTables: readonly DistanceTable[];
  readonly legRates: Float64Array;
  /** What a time unit of driving costs beyond that. */
  readonly drivingRates: Float64Array;
  readonly fixedCosts: Float64Array;
  readonly breakTimes: Float64Array;
  /** `owner * dimensions + dimension`, with the tolerance added. */
  readonly capacities: Float64Array;
  /** Every leg is also the time that it takes to drive. */
  readonly legsAreTimes: boolean;
  readonly durationTables: DistanceTable[];
  private readonly speeds: Float64Array;

  /** Without a network, nothing is tabled: that suits a look at one plan. */
  constructor(
    readonly problem: RoutingProblem,
    network?: RouteNetwork,
  ) {
    const { vehicles, profiles } = problem;
    const nowhere = network?.nowhere ?? problem.placeCount;
    this.vehicles = vehicles;
    this.features = featuresOf(problem);
    this.nodes = new Nodes(problem, nowhere);
    this.legTables = network?.tables ?? [];
    this.legRates = Float64Array.from(vehicles, (each) =>
      measuresInTime(each) ? each.drivingCost / each.speedFactor : each.distanceCost,
    );
    this.drivingRates = Float64Array.from(vehicles, (each) => (measuresInTime(each) ? 0 : each.drivingCost));
    this.fixedCosts = Float64Array.from(vehicles, ({ fixedCost }) => fixedCost);
    this.breakTimes = Float64Array.from(vehicles, ({ breaks }) =>
      breaks.reduce((sum, { duration }) => sum + duration, 0),
    );
    this.capacities = Float64Array.from(
      vehicles.flatMap(({ capacity }) => (capacity.length > 0 ? capacity : Infinity)),
      (limit) => limit + TOLERANCE,
    );
    this.speeds = Float64Array.from(vehicles, ({ speedFactor }) => speedFactor);
    const byProfile: DistanceTable[] = [];
    this.durationTables = (this.features.times ? vehicles : []).map(({ profile }, owner) => {
      const measure = (from: number, to: number): number => profiles[profile].duration(from, to);
      const { lines } = profiles[profile];
      const legs = network?.tables[owner];
      // Where the two are the same, one table serves as both, and stays in the processor's cache.
      byProfile[profile] ??=
        legs !== undefined && (lines?.duration.speed === 1 || legs.holds(measure))
          ? legs
          : new DistanceTable(nowhere, lines?.duration ?? measure, network?.storesTables ?? false);
      return byProfile[profile];
    });
    this.legsAreTimes = this.durationTables.every(
      (table, owner) => table === this.legTables[owner] && this.speeds[owner] === 1,
    );
  }

  /** Between nodes, in what the vehicle pays for. */
  leg(owner: number, from: number, to: number): number {
    return this.legTables[owner].between(this.nodes.places[from], this.nodes.places[to]);
  }

  /** Between nodes. It is so long where there is no road that every limit on time is passed. */
  driving(owner: number, from: number, to: number): number {
    return this.durationTables[owner].between(this.nodes.places[from], this.nodes.places[to]) / this.speeds[owner];
  }

  /** From leaving one node to being ready to serve the next. */
  transit(owner: number, from: number, to: number): number {
    return this.driving(owner, from, to) + this.nodes.setupBetween(from, to);
  }

  /** The true distance of a route, for a vehicle whose legs are times. */
  distanceOf(owner: number, stops: ArrayLike<number>, length: number): number {
    const { start, end, profile } = this.vehicles[owner];
    const travel = this.problem.profiles[profile];
    let distance = 0;
    let from = start;
    for (let at = 0; at <= length; at++) {
      const to = at < length ? this.nodes.places[stops[at]] : end;
      if (from !== undefined && to !== undefined) distance += travel.distance(from, to);
      from = to;
    }
    return Math.min(distance, NO_ROAD);
  }
}
