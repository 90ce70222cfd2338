// The legs between a visit and the stops of a route, as the scan reads them: in 32-bit floats, four lanes at a time.

import { GLOBE, TABLE } from "./contract";
import { Node } from "./problem";
import { Slot, XS, YS } from "./slot";
import { askDistance, askDuration, Travel } from "./travel";

export function samePlaces(at: usize, x: v128, y: v128, hasCells: bool): v128 {
  const sameXs = i32x4.eq(v128.load(at, XS), x);
  return hasCells ? sameXs : v128.and(sameXs, i32x4.eq(v128.load(at, YS), y));
}

/** An open end has no coordinates (NaN), which makes its leg 0. */
export function straightLegs(
  x: v128,
  y: v128,
  z: v128,
  xs: v128,
  ys: v128,
  zs: v128,
  scale: v128,
  bias: v128,
  step: v128,
  metric: i32,
): v128 {
  const dx = f32x4.sub(xs, x);
  const dy = f32x4.sub(ys, y);
  let square = f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy));
  if (metric === GLOBE) square = f32x4.add(square, f32x4.mul(f32x4.sub(zs, z), f32x4.sub(zs, z)));
  let length = f32x4.sqrt(square);
  if (metric === GLOBE) {
    // From the chord to the arc, by the first terms of the series.
    const terms = f32x4.add(f32x4.splat(1.0 / 24), f32x4.mul(square, f32x4.splat(3.0 / 640)));
    length = f32x4.add(length, f32x4.mul(f32x4.mul(length, square), terms));
  }
  return f32x4.pmax(f32x4.splat(0), f32x4.mul(f32x4.floor(f32x4.add(f32x4.mul(length, scale), bias)), step));
}

/** Past a route's end a slot holds some other place, or 0, so any slot can be read. */
export function cellAt(row: usize, slot: Slot, metric: i32, travel: Travel, visit: Node): v128 {
  const offset = load<usize>(slot.narrow, XS);
  return metric === TABLE ? v128.load(row + offset) : askCell(travel.index, i32(offset >> 4), visit.place);
}

function askCell(profile: i32, other: i32, place: i32): v128 {
  return f32x4(
    f32(askDistance(profile, other, place)),
    f32(askDistance(profile, place, other)),
    f32(askDuration(profile, other, place)),
    f32(askDuration(profile, place, other)),
  );
}
