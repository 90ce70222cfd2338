import { quote } from "../../input/faults.ts";
import { checkLimit } from "../../input/limits.ts";
import type { RoutingProblem, TravelProfile } from "../problem/problem.ts";
import type { Rounding } from "../problem/rounding.ts";
import { flatten, MatrixProfile, NO_ROAD, PlaneProfile } from "../problem/travel.ts";
import type { VrplibFile } from "./vrplib-file.ts";

type Travel = Pick<RoutingProblem, "points" | "profiles"> & { rounding?: Rounding };

/** TSPLIB's distance functions (Reinelt, 1995) of the differences in x and y. Each fixes its own rounding. */
const FORMULAS: Record<string, (dx: number, dy: number) => number> = {
  CEIL_2D: (dx, dy) => Math.ceil(Math.sqrt(dx * dx + dy * dy)),
  ATT: (dx, dy) => Math.ceil(Math.sqrt((dx * dx + dy * dy) / 10)),
  MAN_2D: (dx, dy) => Math.round(Math.abs(dx) + Math.abs(dy)),
  MAX_2D: (dx, dy) => Math.round(Math.max(Math.abs(dx), Math.abs(dy))),
};

/** The columns that each row of a layout lists. A symmetric triangle by columns is the other triangle by rows. */
const LAYOUTS: Record<string, (row: number, size: number) => [first: number, end: number]> = {
  FULL_MATRIX: (_, size) => [0, size],
  LOWER_ROW: (row) => [0, row],
  UPPER_COL: (row) => [0, row],
  LOWER_DIAG_ROW: (row) => [0, row + 1],
  UPPER_DIAG_COL: (row) => [0, row + 1],
  UPPER_ROW: (row, size) => [row + 1, size],
  LOWER_COL: (row, size) => [row + 1, size],
  UPPER_DIAG_ROW: (row, size) => [row, size],
  LOWER_DIAG_COL: (row, size) => [row, size],
};

const UNROUNDED_TYPES = ["EXACT_2D", "FLOAT_2D"];

export function weightType(file: VrplibFile): string {
  return file.header("EDGE_WEIGHT_TYPE")?.value.toUpperCase() ?? (file.section("EDGE_WEIGHT") ? "EXPLICIT" : "EUC_2D");
}

export function readTravel(file: VrplibFile, size: number, points?: Float64Array, wanted?: Rounding): Travel {
  const type = weightType(file);
  if (type === "EXPLICIT") return { profiles: [readWeights(file, size)] };
  const known = ["EUC_2D", ...UNROUNDED_TYPES, "GEO", ...Object.keys(FORMULAS)];
  if (!known.includes(type)) {
    file.header("EDGE_WEIGHT_TYPE")?.line.fail(`${quote(type)} is not supported; use ${known.join(", ")} or EXPLICIT`);
  }
  file
    .section("EDGE_WEIGHT")
    ?.line.fail(`these weights would be ignored, as EDGE_WEIGHT_TYPE is ${type}, not EXPLICIT`);
  if (!points) file.fail(`${type} needs a NODE_COORD_SECTION`);
  if (type === "GEO") return geoTravel(points);

  const formula = FORMULAS[type];
  if (formula) {
    const distance = (from: number, to: number): number =>
      formula(points[2 * from] - points[2 * to], points[2 * from + 1] - points[2 * to + 1]);
    return { points, profiles: [{ distance, duration: distance }] };
  }
  const rounding = wanted ?? (type === "EUC_2D" ? usualRounding(file) : "none");
  return { points, profiles: [new PlaneProfile(points, rounding)], rounding };
}

/** The file does not say, so follow what the published sets of the same shape do. */
function usualRounding(file: VrplibFile): Rounding {
  if (/^A?TSP\b/i.test(file.header("TYPE")?.value ?? "")) return "nearest";
  if (file.section("NODE_COORD")?.body.includes(".") || file.section("VEHICLES_UNIT_DISTANCE_COST")) return "none";
  return file.section("TIME_WINDOW") ? "truncate1" : "nearest";
}

/** Latitude and longitude as degrees and minutes (DDD.MM), with TSPLIB's own values for pi and the Earth's radius. */
function geoTravel(written: Float64Array): Travel {
  const degrees = written.map((value) => Math.trunc(value) + (5 * (value - Math.trunc(value))) / 3);
  // biome-ignore lint/suspicious/noApproximativeNumericConstant: published tour lengths depend on these digits.
  const radians = degrees.map((value) => (3.141592 * value) / 180);
  const distance = (from: number, to: number): number => {
    if (from === to) return 0;
    const longitudes = Math.cos(radians[2 * from + 1] - radians[2 * to + 1]);
    const [apart, together] = [
      Math.cos(radians[2 * from] - radians[2 * to]),
      Math.cos(radians[2 * from] + radians[2 * to]),
    ];
    const cosine = 0.5 * ((1 + longitudes) * apart - (1 - longitudes) * together);
    return Math.floor(6378.388 * Math.acos(Math.max(-1, Math.min(1, cosine))) + 1);
  };
  const longitudeFirst = degrees.map((_, at) => degrees[at ^ 1]);
  return { points: flatten(longitudeFirst), profiles: [{ distance, duration: distance }] };
}

function readWeights(file: VrplibFile, size: number): TravelProfile {
  checkLimit(file.name, size, "places in a matrix");
  const section = file.section("EDGE_WEIGHT") ?? file.fail("EXPLICIT weights need an EDGE_WEIGHT_SECTION");
  const header = file.header("EDGE_WEIGHT_FORMAT") ?? file.fail("EXPLICIT weights need an EDGE_WEIGHT_FORMAT");
  const format = header.value.toUpperCase();
  const layout =
    LAYOUTS[format] ?? header.line.fail(`${quote(format)} is not supported; use ${Object.keys(LAYOUTS).join(", ")}`);
  const spans = Array.from({ length: size }, (_, row) => layout(row, size));
  const needed = spans.reduce((total, [first, end]) => total + end - first, 0);

  const legs = new Float64Array(size * size);
  let [found, row, column] = [0, 0, spans[0][0]];
  for (const line of file.lines("EDGE_WEIGHT")) {
    line.forEachWord((word) => {
      const weight = line.notNegative(line.toNumber(word), "a weight");
      if (found++ >= needed) return;
      while (column >= spans[row][1]) column = spans[++row][0];
      const leg = weight < NO_ROAD ? weight : row === column ? 0 : Infinity;
      legs[row * size + column] = leg;
      if (format !== "FULL_MATRIX") legs[column * size + row] = leg;
      column++;
    });
  }
  if (found !== needed) section.line.fail(`${format} for ${size} nodes needs ${needed} weights, found ${found}`);
  return new MatrixProfile(size, legs, legs);
}
