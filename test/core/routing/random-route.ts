import { Random } from "../../../core/engine/variables/random.ts";
import { createVehicle, createVisit } from "../../../core/routing/problem/defaults.ts";
import { MatrixProfile } from "../../../core/routing/problem/travel.ts";

/**
 * One vehicle and an order of stops, with a mix of all the rules of timing. Times are whole numbers, multiplied by
 * `unit` and counted from `origin`; costs are the same whatever those are.
 */
export function randomRoute(seed, unit = 1, origin = 0) {
  const random = new Random(seed);
  const span = (least, most) => unit * random.between(least, most);
  const maybe = (share, value) => (random.chance(share) ? value : undefined);
  const windows = (step) => {
    let time = origin + unit * 5 * step;
    return Array.from({ length: random.between(0, 3) }, () => {
      const start = time + span(1, 18);
      time = start + span(0, 12);
      return { start, end: time };
    });
  };
  const distances = Float64Array.from({ length: 16 }, (_, cell) => (cell % 5 === 0 ? 0 : random.between(1, 7)));
  const [visits, breaks] = [[], []];
  const stops = Array.from({ length: random.between(2, 6) }, (_, step) => {
    if (random.chance(0.1)) return { kind: "reload", index: 0 };
    const given = { id: String(step), windows: windows(step) };
    if (random.chance(0.3)) return { kind: "break", index: breaks.push({ ...given, duration: span(0, 4) }) - 1 };
    const visit = createVisit({
      ...given,
      place: random.below(4),
      service: span(0, 3),
      setup: maybe(0.3, span(1, 3)),
      latenessCost: maybe(0.5, random.between(0, 4) / 2 / unit),
      release: maybe(0.15, origin + span(0, 30)),
    });
    return { kind: "visit", index: visits.push(visit) - 1 };
  });
  const vehicle = createVehicle({
    id: "van",
    start: maybe(0.8, 0),
    end: maybe(0.8, 0),
    shift: { start: origin + span(0, 5), end: maybe(0.3, origin + span(35, 80)) ?? Infinity },
    maxDuration: maybe(0.4, span(12, 40)),
    fixedCost: 3,
    drivingCost: 0.25 / unit,
    durationCost: maybe(0.6, random.between(1, 4) / 2 / unit),
    breaks,
    reloadDepots: [{ place: 1, service: span(0, 2) }],
    frozenStops: maybe(0.1, 1),
  });
  const durations = distances.map((distance) => distance * unit);
  const profiles = [new MatrixProfile(4, distances, durations)];
  return {
    problem: { placeCount: 4, profiles, visits, vehicles: [vehicle], balanceWeight: maybe(0.3, 1) ?? 0 },
    stops,
  };
}
