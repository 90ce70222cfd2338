import { exceeds } from "../../input/numbers.ts";
import type { RoutingProblem, Stop, Vehicle } from "../problem/problem.ts";
import { loadsAlong } from "./loads.ts";
import { firstStart, hasFixedDeparture, latenessAt, listTasks, withoutBreaks } from "./tasks.ts";
import { arrivalAfter, NO_TRAFFIC } from "./traffic.ts";

/** One way to get through the head of a route. */
interface Progress {
  time: number;
  missedWindows: number;
  /** At visits with hard windows. */
  lateness: number;
  /** For each break taken, the position of the stop that it comes before; -1 if it has lapsed. */
  positions: number[];
}

/**
 * The same visits and reloads, with the vehicle's breaks placed afresh. If any placing keeps all hard windows, this one
 * does, and ends earliest. Otherwise it misses few.
 */
export function placeBreaks(problem: RoutingProblem, vehicle: Vehicle, stops: readonly Stop[]): Stop[] {
  const { breaks, shift, traffic = NO_TRAFFIC } = vehicle;
  const route = withoutBreaks(stops);
  if (breaks.length === 0) return route;
  const { tasks, release } = listTasks(problem, vehicle, route);
  const departure = hasFixedDeparture(vehicle) ? shift.start : Math.max(shift.start, release);
  // The best way so far for each number of breaks taken.
  let ways: Progress[] = [{ time: departure, missedWindows: 0, lateness: 0, positions: [] }];
  for (const { lapses, windows } of breaks) {
    const closes = windows.at(-1)?.end ?? Infinity;
    if (!lapses || closes === Infinity || (hasFixedDeparture(vehicle) && exceeds(closes, departure))) break;
    const { time, positions } = ways[ways.length - 1];
    ways.push({ ...ways[0], time: Math.max(time, closes), positions: [...positions, -1] });
  }
  const loads = breaks.some(({ maxLoad }) => maxLoad) ? loadsAlong(problem, vehicle, route) : [];
  for (const [at, task] of tasks.entries()) {
    const next: Progress[] = [];
    for (const way of ways.toReversed()) {
      let { time, missedWindows, positions } = way;
      let arrival = arrivalAfter(traffic, time, task.leg);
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
        const { windows, duration, maxLoad = [] } = breaks[taken];
        missedWindows += Number(maxLoad.some((most, dimension) => exceeds(loads[at][dimension], most)));
        const begins = firstStart(windows, time);
        missedWindows += Number(latenessAt(windows, begins) > 0);
        [time, arrival] = [begins + duration, Math.max(arrival, begins) + duration];
        positions = [...positions, at];
      }
    }
    ways = next;
  }
  const mayEnd = ({ time, positions }: Progress): boolean =>
    breaks.slice(positions.length).every(({ lapses, windows }) => lapses && !exceeds(time, windows[0].start));
  const { positions } = ways.filter(mayEnd).reduce((best, way) => (isAhead(way, best) ? way : best));
  for (const [index, at] of [...positions.entries()].reverse())
    if (at >= 0) route.splice(at, 0, { kind: "break", index });
  return route;
}

function isAhead(a: Progress, b: Progress): boolean {
  return (a.missedWindows - b.missedWindows || a.lateness - b.lateness || a.time - b.time) < -1e-9;
}

/** The stops, and an unloading after them at each depot in turn if the vehicle would otherwise not end empty. */
export function waysToEnd({ visits }: RoutingProblem, vehicle: Vehicle, stops: readonly Stop[]): Stop[][] {
  const last = stops.findLast(
    ({ kind, index }) => kind === "reload" || (kind === "visit" && visits[index].pickup.some((amount) => amount > 0)),
  );
  if (!vehicle.endsEmpty || last?.kind !== "visit" || vehicle.reloadDepots.length === 0) return [[...stops]];
  return vehicle.reloadDepots.map((_, index) => [...stops, { kind: "reload", index }]);
}
