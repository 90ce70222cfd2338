import type { Position } from "../problem/road-profile.ts";

/** Google's encoded polyline with five decimals, as VROOM writes it: each point as its step from the one before. */
export function encodePolyline(line: readonly Position[]): string {
  const scaled = line.flatMap(([lon, lat]) => [Math.round(lat * 1e5), Math.round(lon * 1e5)]);
  return scaled.map((value, at) => encodeStep(value - (scaled[at - 2] ?? 0))).join("");
}

/** The sign goes into the lowest bit. Each character then holds five bits, and a sixth if more follow. */
function encodeStep(step: number): string {
  let text = "";
  let bits = step < 0 ? ~(step << 1) : step << 1;
  for (; bits >= 32; bits >>= 5) text += String.fromCharCode(63 + 32 + (bits & 31));
  return text + String.fromCharCode(63 + bits);
}
