import type { RoutingProblem, Stop, TimeWindow } from "../../../core/routing/problem/problem.ts";

/** For each time at which the vehicle is free, and each amount of the leg that is driven, the least cost of lateness. */
type States = Map<number, Map<number, number>>;

/**
 * The least cost of one vehicle's route with its stops in this order, or Infinity if no timing keeps the windows,
 * releases, shift and `maxDuration`, or a road is missing. Loads, skills and the other limits are not judged.
 *
 * It tries every whole departure and every whole start of each stop and break, and before a break every amount of
 * driving. So all times must be whole, and a few hundred at most.
 */
export function bruteForceCost(problem: RoutingProblem, vehicleIndex: number, stops: readonly Stop[]): number {
  const vehicle = problem.vehicles[vehicleIndex];
  const profile = problem.profiles[vehicle.profile];
  const steps = [];
  const releases = [-Infinity];
  let [here, fixed, pauses] = [vehicle.start, vehicle.fixedCost, []];
  for (const stop of [...stops, undefined]) {
    if (stop?.kind === "break") {
      pauses.push(vehicle.breaks[stop.index]);
      continue;
    }
    const visit = stop?.kind === "visit" ? problem.visits[stop.index] : undefined;
    const { place, service } = visit ?? (stop ? vehicle.reloadDepots[stop.index] : { place: vehicle.end, service: 0 });
    const isDriven = here !== undefined && place !== undefined;
    if (isDriven && profile.distance(here, place) === Infinity) return Infinity;
    const leg = isDriven ? profile.duration(here, place) / vehicle.speedFactor : 0;
    if (isDriven) fixed += vehicle.distanceCost * profile.distance(here, place) + vehicle.drivingCost * leg;
    if (visit) releases.push(Math.max(releases.pop(), visit.release));
    const opensTrip = stop?.kind === "reload" ? releases.push(-Infinity) - 1 : undefined;
    const setup = visit && place !== here ? visit.setup : 0;
    steps.push({ pauses, leg, setup, service, windows: visit?.windows ?? [], price: visit?.latenessCost, opensTrip });
    [here, pauses] = [place, []];
  }

  const allPauses = steps.flatMap((step) => step.pauses);
  const moments = [...steps, ...allPauses].flatMap(({ windows }) => windows.flatMap(({ start, end }) => [start, end]));
  const known = [vehicle.shift.start, ...releases, ...moments].filter(Number.isFinite);
  const lengths = [...steps.flatMap((s) => [s.leg, s.setup, s.service]), ...allPauses.map((pause) => pause.duration)];
  const limits = [vehicle.shift.end, vehicle.maxDuration].filter(Number.isFinite);
  if (![...known, ...lengths, ...limits].every(Number.isInteger)) throw new Error("the brute force needs whole times");
  // After the last stated time nothing changes, so leaving later than that only adds lateness.
  const lastDeparture = vehicle.frozenStops > 0 ? vehicle.shift.start : Math.max(...known) + 1;
  const horizon = Math.max(...known) + 1 + lengths.reduce((total, length) => total + length, 0);

  let best = Infinity;
  for (let departure = Math.max(vehicle.shift.start, releases[0]); departure <= lastDeparture; departure++) {
    const lastEnd = Math.min(horizon, vehicle.shift.end, departure + vehicle.maxDuration);
    let states: States = new Map([[departure, new Map([[0, 0]])]]);
    for (const step of steps) {
      for (const pause of step.pauses) states = takeBreak(states, step.leg, pause, departure, lastEnd);
      states = serve(states, step, releases[step.opensTrip] ?? -Infinity, departure, lastEnd);
    }
    for (const [end, costs] of states) best = Math.min(best, vehicle.durationCost * (end - departure) + costs.get(0));
  }
  return fixed + best;
}

function takeBreak(states: States, leg: number, { duration, windows }, from: number, to: number): States {
  const next: States = new Map();
  // The least cost of being on the road now, by the amount driven. Each tick, the vehicle drives on or stands still.
  let onRoad = new Array(leg + 1).fill(Infinity);
  for (let now = from; now + duration <= to; now++) {
    onRoad = onRoad.map((cost, driven, before) => Math.min(cost, before[driven - 1] ?? Infinity));
    for (const [driven, cost] of states.get(now) ?? []) onRoad[driven] = Math.min(onRoad[driven], cost);
    if (isOpen(windows, now)) for (const [driven, cost] of onRoad.entries()) keep(next, now + duration, driven, cost);
  }
  return next;
}

function serve(states: States, { leg, setup, service, windows, price }, release: number, from: number, to: number) {
  const ready: States = new Map();
  for (const [time, costs] of states)
    for (const [driven, cost] of costs) keep(ready, time + leg - driven + setup, 0, cost);
  const next: States = new Map();
  let waiting = Infinity;
  for (let start = from; start + service <= to; start++) {
    waiting = Math.min(waiting, ready.get(start)?.get(0) ?? Infinity);
    const late = start - Math.max(...windows.map(({ end }) => end));
    const penalty = isOpen(windows, start) ? 0 : late > 0 && price !== undefined ? late * price : Infinity;
    const leaves = Math.max(start + service, release);
    if (leaves <= to) keep(next, leaves, 0, waiting + penalty);
  }
  return next;
}

function isOpen(windows: readonly TimeWindow[], time: number): boolean {
  return windows.length === 0 || windows.some(({ start, end }) => start <= time && time <= end);
}

function keep(states: States, time: number, driven: number, cost: number): void {
  if (cost >= (states.get(time)?.get(driven) ?? Infinity)) return;
  states.set(time, (states.get(time) ?? new Map()).set(driven, cost));
}
