import { StraightLines } from "../../engine/variables/straight-lines.ts";
import type { GreatCircles, Lines, TravelProfile } from "./problem.ts";
import type { Rounding } from "./rounding.ts";

/** Routing engines write this, the largest 32-bit integer, or more for a leg with no road. */
export const NO_ROAD = 2_147_483_647;

export const EARTH_RADIUS_METRES = 6_371_008.8;
const RADIANS = Math.PI / 180;

/** Straight lines between points (x0, y0, x1, y1, ...). */
export class PlaneProfile implements TravelProfile {
  readonly lines: Lines;

  constructor(points: Float64Array, rounding: Rounding, speed = 1, detourFactor = 1) {
    const stepsPerUnit = { nearest: 1, truncate1: 10, none: 0 }[rounding];
    const lines = (divisor: number): StraightLines =>
      new StraightLines(points, detourFactor, stepsPerUnit, rounding === "nearest" ? 0.5 : 0, divisor);
    this.lines = { distance: lines(1), duration: lines(speed) };
  }

  distance(from: number, to: number): number {
    return this.lines.distance.between(from, to);
  }

  duration(from: number, to: number): number {
    return this.lines.duration.between(from, to);
  }
}

/** Square matrices, row by row. They may be one and the same array. */
export class MatrixProfile implements TravelProfile {
  readonly cost?: TravelProfile["cost"];

  constructor(
    private readonly size: number,
    private readonly distances: Float64Array,
    private readonly durations: Float64Array,
    costs?: Float64Array,
  ) {
    if (costs) this.cost = (from, to) => costs[from * size + to];
  }

  distance(from: number, to: number): number {
    return this.distances[from * this.size + to];
  }

  duration(from: number, to: number): number {
    return this.durations[from * this.size + to];
  }
}

/** Great circles, in metres and seconds, between points in degrees (lon0, lat0, lon1, lat1, ...). */
export class GlobeProfile implements TravelProfile {
  readonly circles: GreatCircles;

  constructor(degrees: Float64Array, speedKmh: number, detourFactor: number) {
    this.circles = { vectors: unitVectors(degrees), radius: EARTH_RADIUS_METRES * detourFactor, speed: speedKmh / 3.6 };
  }

  distance(from: number, to: number): number {
    const { vectors, radius } = this.circles;
    const dx = vectors[3 * from] - vectors[3 * to];
    const dy = vectors[3 * from + 1] - vectors[3 * to + 1];
    const dz = vectors[3 * from + 2] - vectors[3 * to + 2];
    return 2 * radius * Math.asin(Math.min(1, Math.sqrt(dx * dx + dy * dy + dz * dz) / 2));
  }

  duration(from: number, to: number): number {
    return this.distance(from, to) / this.circles.speed;
  }
}

function unitVectors(degrees: Float64Array): Float64Array {
  const vectors = new Float64Array((degrees.length / 2) * 3);
  for (let place = 0; 2 * place < degrees.length; place++) {
    const [lon, lat] = [degrees[2 * place] * RADIANS, degrees[2 * place + 1] * RADIANS];
    vectors.set([Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)], 3 * place);
  }
  return vectors;
}

/** Metres east and north of the first place (azimuthal equidistant), which holds across the date line too. */
export function flatten(degrees: Float64Array): Float64Array {
  const points = new Float64Array(degrees.length);
  const [sinCentre, cosCentre] = [Math.sin(degrees[1] * RADIANS), Math.cos(degrees[1] * RADIANS)];
  for (let at = 0; at < degrees.length; at += 2) {
    const [lon, lat] = [(degrees[at] - degrees[0]) * RADIANS, degrees[at + 1] * RADIANS];
    const east = Math.cos(lat) * Math.sin(lon);
    const north = cosCentre * Math.sin(lat) - sinCentre * Math.cos(lat) * Math.cos(lon);
    const up = sinCentre * Math.sin(lat) + cosCentre * Math.cos(lat) * Math.cos(lon);
    const aside = Math.hypot(east, north);
    const scale = aside === 0 ? 0 : (EARTH_RADIUS_METRES * Math.atan2(aside, up)) / aside;
    points.set([east * scale, north * scale], at);
  }
  return points;
}
