import { Random } from "../../core/engine/variables/random.ts";

type Json = Record<string, unknown>;

interface Problem extends Json {
  vehicles: Json[];
  visits: Json[];
}

const VISITS = 400;
const VANS = 40;
const CAPACITY = 200;
const SIDE_METRES = 20_000;
const HOUR = 3600;
const DEPOT = { x: SIDE_METRES / 2, y: SIDE_METRES / 2 };

/** Loads alone, on a plane, with about twenty visits to a route and twice the vans that they need. */
function plain(): Problem {
  const random = new Random(VISITS);
  return {
    profiles: { van: { speed: 10 } },
    vehicles: [{ id: "van", count: VANS, profile: "van", start: DEPOT, end: DEPOT, capacity: CAPACITY }],
    visits: Array.from({ length: VISITS }, (_, visit) => ({
      id: `v${visit}`,
      place: { x: random.below(SIDE_METRES), y: random.below(SIDE_METRES) },
      delivery: random.between(1, 19),
      service: 600,
    })),
  };
}

function withVisits(change: (at: number) => Json | false): Problem {
  const problem = plain();
  return { ...problem, visits: problem.visits.map((visit, at) => ({ ...visit, ...change(at) })) };
}

function withVans(change: Json): Problem {
  const problem = plain();
  return { ...problem, vehicles: [{ ...problem.vehicles[0], ...change }] };
}

/** Two hours long. The visits' windows open over six hours. */
function windowOf(visit: number, hoursLater = 0): Json {
  const start = HOUR * ((visit % 7) + hoursLater);
  return { start, end: start + 2 * HOUR };
}

function withShipment(): Problem {
  const { visits, ...problem } = plain();
  const [pickup, delivery] = visits.splice(0, 2).map(({ place, service }) => ({ place, service }));
  return { ...problem, visits, shipments: [{ id: "parcel", amount: 10, pickup, delivery }] };
}

function withTwoProfiles(): Problem {
  const { vehicles, ...problem } = plain();
  const profiles = { van: { speed: 10 }, lorry: { speed: 8, detourFactor: 1.1 } };
  const halves = Object.keys(profiles).map((id) => ({ ...vehicles[0], id, profile: id, count: VANS / 2 }));
  return { ...problem, profiles, vehicles: halves };
}

/** The plain problem first, then each feature alone. A second window and priced lateness need a first window. */
export const FEATURES: Record<string, () => Problem> = {
  plain,
  "one unservable visit": () => withVisits((at) => at === 0 && { delivery: CAPACITY + 1 }),
  "one pickup": () => withVisits((at) => at === 0 && { delivery: 0, pickup: 10 }),
  "one shipment": withShipment,
  windows: () => withVisits((at) => ({ timeWindows: [windowOf(at)] })),
  "a second window": () => withVisits((at) => ({ timeWindows: [windowOf(at), windowOf(at, 4)] })),
  "priced lateness": () => withVisits((at) => ({ timeWindows: [windowOf(at)], latenessCostPerHour: 20_000 })),
  "a wage": () => withVans({ costs: { perDistance: 1, perHour: 20_000 } }),
  "a break": () => withVans({ breaks: [{ id: "lunch", duration: 1800, timeWindows: [windowOf(2)] }] }),
  reloads: () => withVans({ count: VANS / 4, reloads: [{ place: DEPOT, service: 900 }], maxReloads: 3 }),
  setups: () => withVisits(() => ({ setup: 120 })),
  "a distance limit": () => withVans({ maxDistance: 35_000 }),
  "two profiles": withTwoProfiles,
  balance: () => ({ ...plain(), balanceCostPerHour: 20_000 }),
};
