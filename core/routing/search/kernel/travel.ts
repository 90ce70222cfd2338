import { GLOBE, PLANE, TABLE } from "./contract";
import { Node, problem } from "./problem";

/** One profile's legs. */
@unmanaged
export class Travel {
  index: i32;
  /** In the row of each place, a cell for each other: the distances from and to that one, then the durations. */
  table: usize;
  /** Where 32 bits lose digits, what the legs from the other place lack: a distance and a duration. Otherwise 0. */
  remainders: usize;
  rowBytes: usize;
  /** Without a table, a length is multiplied by `factor` and, after adding `bias`, cut to whole steps if there are any. */
  factor: f64;
  stepsPerUnit: f64;
  bias: f64;
  /** The time for one unit of distance. */
  pace: f64;
  /** The same for the scan, where a leg is `floor(length * scanScale + scanBias) * scanStep`. */
  scanScale: f32;
  scanBias: f32;
  scanStep: f32;

  rowOf(node: Node): usize {
    return this.table + this.rowBytes * usize(node.place);
  }
}

export declare function askDistance(profile: i32, from: i32, to: i32): f64;
export declare function askDuration(profile: i32, from: i32, to: i32): f64;

/** Of the leg last measured. */
export let legDuration: f64 = 0;

/** Returns a leg's exact distance, and sets `legDuration`. Both are infinite where there is no road. */
export function measure(travel: Travel, from: Node, to: Node): f64 {
  if (problem.metric === PLANE) {
    const dx = from.x - to.x;
    const dy = from.y - to.y;
    let distance = sqrt(dx * dx + dy * dy) * travel.factor;
    const steps = travel.stepsPerUnit;
    if (steps === 1) distance = floor(distance + travel.bias);
    else if (steps > 0) distance = floor(distance * steps + travel.bias) / steps;
    if (isNaN(distance)) distance = 0;
    legDuration = distance * travel.pace;
    return distance;
  }
  if (problem.metric !== TABLE) return measureSlowly(travel, from, to);
  const offset = travel.rowBytes * usize(to.place) + usize(from.scanX);
  let distance = f64(load<f32>(travel.table + offset));
  let duration = f64(load<f32>(travel.table + offset, 8));
  if (travel.remainders !== 0) {
    distance += load<f32>(travel.remainders + (offset >> 1));
    duration += load<f32>(travel.remainders + (offset >> 1), 4);
  }
  legDuration = duration;
  return distance;
}

function measureSlowly(travel: Travel, from: Node, to: Node): f64 {
  if (problem.metric !== GLOBE) {
    legDuration = askDuration(travel.index, from.place, to.place);
    return askDistance(travel.index, from.place, to.place);
  }
  const dx = from.x - to.x;
  const dy = from.y - to.y;
  const dz = from.z - to.z;
  const sine = sqrt(dx * dx + dy * dy + dz * dz) / 2;
  const square = sine * sine;
  // Within some 250 km, four terms of the series give every digit.
  const angle =
    sine < 0.02 ? sine * (1 + square * (1.0 / 6 + square * (3.0 / 40 + (square * 15) / 336))) : Math.asin(min(1, sine));
  const distance = isNaN(sine) ? 0 : 2 * angle * travel.factor;
  legDuration = distance * travel.pace;
  return distance;
}
