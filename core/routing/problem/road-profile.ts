import type { TravelProfile } from "./problem.ts";

/** In degrees. */
export type Position = [lon: number, lat: number];

/** From some places to others, row by row, in whole metres and seconds. `Infinity` where there is no road. */
export interface RoadTable {
  /** For each row, the metres from its place to the nearest road. */
  snaps: Float32Array;
  distances: Float32Array;
  durations: Float32Array;
}

/** Matrices that arrive some rows at a time. Floats of 32 bits halve their size, and are exact up to 16,777 km. */
export class RoadProfile implements TravelProfile {
  readonly snaps: Float32Array;
  private readonly distances: Float32Array;
  private readonly durations: Float32Array;

  constructor(private readonly size: number) {
    this.snaps = new Float32Array(size);
    this.distances = new Float32Array(size * size);
    this.durations = new Float32Array(size * size);
  }

  distance(from: number, to: number): number {
    return this.distances[from * this.size + to];
  }

  duration(from: number, to: number): number {
    return this.durations[from * this.size + to];
  }

  setRows(first: number, { snaps, distances, durations }: RoadTable): void {
    this.snaps.set(snaps, first);
    this.distances.set(distances, first * this.size);
    this.durations.set(durations, first * this.size);
  }

  /** Closes every leg to and from a place. */
  cutOff(place: number): void {
    const { size } = this;
    for (const legs of [this.distances, this.durations]) {
      for (let other = 0; other < size; other++) {
        if (other !== place) legs[place * size + other] = legs[other * size + place] = Infinity;
      }
    }
  }
}
