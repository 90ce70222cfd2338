import type { Random } from "../../engine/variables/random.ts";
import type { Visit } from "../problem/problem.ts";

/** So many visits that follow each other in the day, by their windows. A slice that would pass an end of the day lies at it. */
export function drawTimeSlice(visits: readonly Visit[], size: number, random: Random): number[] {
  const opens = ({ windows }: Visit): number => Math.max(0, windows[0]?.start ?? 0);
  const order = [...visits.keys()].sort((a, b) => opens(visits[a]) - opens(visits[b]));
  const first = Math.max(0, Math.min(random.below(order.length) - (size >> 1), order.length - size));
  return order.slice(first, first + size);
}
