import type { RoutingProblem, TravelProfile } from "../problem/problem.ts";
import { GLOBE, HOST, PLANE, TABLE } from "./kernel/contract.ts";
import type { Address, RoutingWasm } from "./kernel-calls.ts";

/** Tables of this many legs in all take 400 to 600 MB. Past that, the kernel asks the profiles for each leg. */
const MOST_TABLED_LEGS = 5001 ** 2;
/** A formula that the kernel does not know is tabled only up to this many places. */
const MOST_TABLED_POINTS = 3000;

type Position = [x: number, y: number, z: number];

/** What the kernel takes for a leg's distance. */
export function pricedLength(profile: TravelProfile, from: number, to: number): number {
  return profile.cost ? profile.cost(from, to) : profile.distance(from, to);
}

/** How the kernel is to find legs. For a look at one plan, it asks for the few that it needs. */
export function metricOf({ profiles, placeCount, points }: RoutingProblem, isSearching: boolean): number {
  if (!isSearching) return HOST;
  if (profiles.every(({ lines }) => lines !== undefined)) return PLANE;
  if (profiles.every(({ circles }) => circles !== undefined)) return GLOBE;
  const isSmall = profiles.length * placeCount ** 2 <= MOST_TABLED_LEGS && !(points && placeCount > MOST_TABLED_POINTS);
  return isSmall ? TABLE : HOST;
}

/** Returns the profile's address. The place after the last is "nowhere": an open end, at 0 from all. */
export function describeProfile(wasm: RoutingWasm, problem: RoutingProblem, index: number, metric: number): Address {
  const { calls } = wasm;
  const profile = problem.profiles[index];
  const { lines, circles } = profile;
  if (metric === PLANE && lines) {
    const { factor, stepsPerUnit, bias } = lines.distance;
    return calls.addLines(factor, stepsPerUnit, bias, 1 / lines.duration.speed);
  }
  if (metric === GLOBE && circles) return calls.addLines(circles.radius, 0, 0, 1 / circles.speed);
  return metric === TABLE ? fillTable(wasm, profile, index, problem.placeCount) : calls.addTable(index, 0, 0, 0);
}

/** Each place's coordinates. They are measured from the middle of the map, where the scan's floats keep the most digits. */
export function positionsOf({ profiles, placeCount }: RoutingProblem, metric: number): (place: number) => Position {
  const [axes, values] = metric === PLANE ? [2, profiles[0].lines?.distance.points] : [3, profiles[0].circles?.vectors];
  if (metric > GLOBE || values === undefined) return () => [0, 0, 0];
  const middles = Array.from({ length: axes }, (_, axis) => {
    const sorted = Float64Array.from({ length: placeCount }, (_, place) => values[axes * place + axis]).sort();
    const middle = sorted[placeCount >> 1];
    // Rounded legs must come out just as the profile has them, so only an exact subtraction will do.
    return metric === GLOBE || sorted.every((value) => value - middle + middle === value) ? middle : 0;
  });
  const along = (place: number, axis: number): number =>
    place === placeCount ? Number.NaN : axis < axes ? values[axes * place + axis] - middles[axis] : 0;
  return (place) => [along(place, 0), along(place, 1), along(place, 2)];
}

/** The layout is that of `Travel` in kernel/travel.ts. Two floats together keep 14 digits of any leg. */
function fillTable(wasm: RoutingWasm, profile: TravelProfile, index: number, placeCount: number): Address {
  const size = placeCount + 1;
  const table = wasm.calls.allocate(16 * size * size);
  // Memory that is never written takes no room.
  const remainders = wasm.calls.allocate(8 * size * size);
  const cells = new Float32Array(wasm.buffer, table, 4 * size * size);
  const rests = new Float32Array(wasm.buffer, remainders, 2 * size * size);
  let losesDigits = false;
  for (let from = 0; from < placeCount; from++) {
    for (let to = 0; to < placeCount; to++) {
      const distance = pricedLength(profile, from, to);
      const duration = profile.duration(from, to);
      const inward = 4 * (to * size + from);
      const outward = 4 * (from * size + to);
      cells[inward] = cells[outward + 1] = distance;
      cells[inward + 2] = cells[outward + 3] = duration;
      if (cells[inward] === distance && cells[inward + 2] === duration) continue;
      rests[inward / 2] = distance - cells[inward] || 0;
      rests[inward / 2 + 1] = duration - cells[inward + 2] || 0;
      losesDigits = true;
    }
  }
  return wasm.calls.addTable(index, table, losesDigits ? remainders : 0, size);
}
