import { mergeWindows } from "../../input/times.ts";
import type { RoutingProblem, TimeWindow, Visit } from "../problem/problem.ts";
import { setsClockBack } from "./features.ts";

/**
 * The problem as the scan and the neighbour lists see it: each visit with the least time that any vehicle spends there,
 * and with windows that hold every legal start. The timeline then applies the rules themselves.
 */
export function withBounds(problem: RoutingProblem): RoutingProblem {
  const loosened = problem.visits.map(forAnyVehicle);
  const runsForward = !setsClockBack(problem);
  const visits = loosened.map((visit) =>
    visit.shipment && runsForward ? withinRide(visit, loosened[visit.shipment.partner]) : visit,
  );
  return visits.every((visit, index) => visit === problem.visits[index]) ? problem : { ...problem, visits };
}

function forAnyVehicle(visit: Visit): Visit {
  const { timesByType, hasSetupInWindow } = visit;
  if (!timesByType && !hasSetupInWindow) return visit;
  const [services, setups] = (["service", "setup"] as const).map((key) =>
    (timesByType ?? [visit]).map((own) => own[key]),
  );
  const lead = hasSetupInWindow ? Math.max(...setups) : 0;
  const windows = mergeWindows(visit.windows.map(({ start, end }) => ({ start, end: end + lead })));
  return Object.assign({}, visit, { service: Math.min(...services), setup: Math.min(...setups), windows });
}

/** Often only one end of a ride has a window, which then says when the other can be (Cordeau, 2006). */
function withinRide(visit: Visit, partner: Visit): Visit {
  const { role, maxRideTime } = visit.shipment ?? {};
  if (maxRideTime === undefined || visit.latenessCost !== undefined) return visit;
  const pickup = role === "pickup" ? visit : partner;
  const longest = maxRideTime + Math.max(...(pickup.timesByType ?? [pickup]).map(({ service }) => service));
  const opens = partner.windows[0]?.start ?? -Infinity;
  const closes = (partner.latenessCost === undefined ? partner.windows.at(-1)?.end : undefined) ?? Infinity;
  const [from, to] =
    role === "pickup" ? [opens - longest, closes - pickup.service] : [opens + pickup.service, closes + longest];
  const own: TimeWindow[] = visit.windows.length > 0 ? visit.windows : [{ start: -Infinity, end: Infinity }];
  const windows = own
    .map(({ start, end }) => ({ start: Math.max(start, from), end: Math.min(end, to) }))
    .filter(({ start, end }) => start <= end);
  return windows.length > 0 && partner.windows.length > 0 ? Object.assign({}, visit, { windows }) : visit;
}
