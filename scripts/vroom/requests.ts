import { Random } from "../../core/engine/variables/random.ts";

type Json = Record<string, unknown>;

const TYPES = ["van", "truck"];

/** A small VROOM request. Each draws which keys it uses, so that the rare ones also come without one another. */
export function randomRequest(seed: number): Json {
  const random = new Random(seed);
  const between = (least: number, most: number): number => random.between(least, most);
  const chance = (share: number): boolean => random.chance(share);
  const times = <Item>(length: number, make: (at: number) => Item): Item[] =>
    Array.from({ length }, (_, at) => make(at));
  const used = new Map<string, boolean>();
  /** A key that this share of the requests use, and then most of their items. */
  const key = (name: string, share: number, make: () => unknown): Json => {
    if (!used.has(name)) used.set(name, chance(share));
    return used.get(name) && chance(0.7) ? { [name]: make() } : {};
  };

  const [jobCount, shipmentCount, dimensions] = [between(4, 14), chance(0.4) ? between(1, 3) : 0, between(0, 2)];
  const points = times(2 + jobCount + 2 * shipmentCount, () => [between(0, 1000), between(0, 1000)]);
  const matrix = (scale: number): number[][] =>
    points.map(([x, y], from) =>
      points.map(([u, v], to) => (from === to ? 0 : Math.round(scale * (Math.hypot(x - u, y - v) + between(1, 60))))),
    );
  const window = (from: number, to: number, length: number): number[] => {
    const start = between(from, to);
    return [start, start + between(length, 2 * length)];
  };
  const amounts = (name: string, least: number, most: number): Json =>
    dimensions > 0 ? { [name]: times(dimensions, () => between(least, most)) } : {};
  const byType = (): Json => ({ [TYPES[between(0, 1)]]: between(0, 300) });

  const sharesPlaces = chance(0.25);
  let nextPlace = 2;
  const task = (id: number): Json => {
    const place = sharesPlaces ? between(0, 5) : nextPlace++;
    return {
      id,
      location_index: place,
      ...key("location", 0.3, () => points[place].map((metres) => metres / 1e4)),
      ...key("description", 0.3, () => `task ${id}`),
      ...key("setup", 0.3, () => between(0, 200)),
      ...key("service", 0.7, () => between(0, 300)),
      ...key("setup_per_type", 0.08, byType),
      ...key("service_per_type", 0.08, byType),
      ...key("time_windows", 0.5, () => [window(0, 2000, 600), ...(chance(0.4) ? [window(4000, 6000, 600)] : [])]),
      ...key("customer", 0.2, () => ({ ref: id })),
    };
  };
  const order = (): Json => ({
    ...key("skills", 0.3, () => [between(1, 2)]),
    ...key("priority", 0.3, () => between(0, 10)),
  });

  const [profiles, hasDistances, hasCosts] = [chance(0.2) ? ["car", "bike"] : ["car"], chance(0.5), chance(0.12)];
  const vehicle = (at: number): Json => {
    const open = chance(0.25) ? between(0, 1) : undefined;
    return {
      id: at + 1,
      profile: profiles[at % profiles.length],
      ...(open !== 0 && { start_index: between(0, 1) }),
      ...(open !== 1 && { end_index: between(0, 1) }),
      ...amounts("capacity", 8, 25),
      ...key("description", 0.3, () => `vehicle ${at}`),
      ...key("type", 0.6, () => TYPES[between(0, 1)]),
      ...key("skills", 0.3, () => (chance(0.5) ? [1, 2] : [between(1, 2)])),
      ...key("time_window", 0.5, () => window(0, 500, 5000)),
      ...key("speed_factor", 0.2, () => between(5, 15) / 10),
      ...key("max_tasks", 0.2, () => between(2, 8)),
      ...key("max_travel_time", 0.2, () => between(1500, 4000)),
      ...(hasDistances && key("max_distance", 0.3, () => between(15_000, 40_000))),
      ...key("breaks", 0.3, () => [
        {
          id: 1,
          service: between(60, 600),
          ...(chance(0.8) && { time_windows: [window(1000, 2500, 600)] }),
          ...(chance(0.15) && amounts("max_load", 5, 30)),
        },
      ]),
      ...key("steps", 0.1, () => [{ type: "start" }, { type: "end" }]),
      costs: {
        ...key("fixed", 0.3, () => between(0, 2000)),
        ...(!hasCosts && key("per_hour", 0.3, () => between(1000, 7200))),
        ...(!hasCosts && hasDistances && key("per_km", 0.3, () => between(1, 200))),
        ...key("per_task_hour", 0.12, () => between(100, 3600)),
      },
    };
  };
  const matrices = profiles.map((profile, at) => [
    profile,
    {
      durations: matrix(1 + at),
      ...(hasDistances && { distances: matrix(10) }),
      ...(hasCosts && { costs: matrix(2) }),
    },
  ]);
  const loads = (): Json =>
    chance(0.15)
      ? amounts("amount", 0, 5)
      : { ...amounts("delivery", 0, 5), ...(chance(0.3) && amounts("pickup", 0, 5)) };
  return {
    vehicles: times(between(1, 3), vehicle),
    jobs: times(jobCount, (at) => ({ ...task(at + 1), ...order(), ...loads() })),
    shipments: times(shipmentCount, (at) => ({
      pickup: task(at + 1),
      delivery: task(at + 1),
      ...order(),
      ...amounts("amount", 0, 5),
    })),
    matrices: Object.fromEntries(matrices),
  };
}
