import type { RoutingProblem, Stop, Vehicle } from "../problem/problem.ts";
import { firstStart, latenessAt, listTasks, withoutBreaks } from "./tasks.ts";

/** One way to get through the head of a route. */
interface Progress {
  time: number;
  missedWindows: number;
  /** At visits with hard windows. */
  lateness: number;
  /** For each break taken, the position of the stop that it comes before. */
  positions: number[];
}

/**
 * The same visits and reloads, with the vehicle's breaks placed afresh. If any placing keeps all hard windows, this one
 * does, and ends earliest. Otherwise it misses few.
 */
export function placeBreaks(problem: RoutingProblem, vehicle: Vehicle, stops: readonly Stop[]): Stop[] {
  const { breaks, shift, frozenStops } = vehicle;
  const route = withoutBreaks(stops);
  if (breaks.length === 0) return route;
  const { tasks, release } = listTasks(problem, vehicle, route);
  const departure = frozenStops > 0 ? shift.start : Math.max(shift.start, release);
  // The best way so far for each number of breaks taken.
  let ways: Progress[] = [{ time: departure, missedWindows: 0, lateness: 0, positions: [] }];
  for (const [at, task] of tasks.entries()) {
    const next: Progress[] = [];
    for (const way of ways.toReversed()) {
      let { time, missedWindows, positions } = way;
      let arrival = time + task.leg;
      for (let taken = positions.length; ; taken++) {
        const start = firstStart(task.windows, arrival + task.setup);
        const late = task.latenessCost === undefined ? latenessAt(task.windows, start) : 0;
        const longer = {
          time: Math.max(start + task.service, task.release),
          missedWindows: missedWindows + Number(late > 0),
          lateness: way.lateness + late,
          positions,
        };
        if (!next[taken] || isAhead(longer, next[taken])) next[taken] = longer;
        if (taken === breaks.length) break;
        const { windows, duration } = breaks[taken];
        const begins = firstStart(windows, time);
        missedWindows += Number(latenessAt(windows, begins) > 0);
        [time, arrival] = [begins + duration, Math.max(arrival, begins) + duration];
        positions = [...positions, at];
      }
    }
    ways = next;
  }
  for (const [index, at] of ways[breaks.length].positions.entries()) {
    route.splice(at + index, 0, { kind: "break", index });
  }
  return route;
}

function isAhead(a: Progress, b: Progress): boolean {
  return (a.missedWindows - b.missedWindows || a.lateness - b.lateness || a.time - b.time) < -1e-9;
}
