import { Node, problem } from "./problem";

/** Added to a whole float below it, this leaves the number in the float's low bits. */
const TWO_TO_23: f32 = 8388608;

/** Four straight legs at once. An open end has no coordinates (NaN), which makes its leg 0. */
export function straightLegs(x: v128, y: v128, xs: v128, ys: v128, scale: v128, bias: v128, step: v128): v128 {
  const dx = f32x4.sub(xs, x);
  const dy = f32x4.sub(ys, y);
  const length = f32x4.sqrt(f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy)));
  const steps = f32x4.floor(f32x4.add(f32x4.mul(length, scale), bias));
  const units = f32x4.pmax(f32x4.splat(0), f32x4.mul(steps, step));
  return i32x4.sub(f32x4.add(units, f32x4.splat(TWO_TO_23)), f32x4.splat(TWO_TO_23));
}

/** In the table's row for a place: the legs and transits from another place, and to it. */
@unmanaged
export class Cell {
  legIn: i32;
  legOut: i32;
  transitIn: i32;
  transitOut: i32;
}

export function rowOf(node: Node): usize {
  return problem.table + usize(node.y);
}

export function legBetween(from: Node, to: Node): i32 {
  if (problem.table !== 0) return changetype<Cell>(rowOf(to) + from.x).legIn;
  const dx = reinterpret<f32>(from.x) - reinterpret<f32>(to.x);
  const dy = reinterpret<f32>(from.y) - reinterpret<f32>(to.y);
  const units = floor(sqrt(dx * dx + dy * dy) * problem.scale + problem.bias) * problem.step;
  return isNaN(units) ? 0 : reinterpret<i32>(units + TWO_TO_23) - reinterpret<i32>(TWO_TO_23);
}

export function transitBetween(from: Node, to: Node, leg: i32): i32 {
  return problem.table !== 0 ? changetype<Cell>(rowOf(to) + from.x).transitIn : leg;
}
