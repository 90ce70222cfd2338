import { Random } from "../../core/engine/variables/random.ts";

type Json = Record<string, unknown>;

/** A working day in Baton's JSON, with matrices and with times in seconds from midnight. */
export interface Day extends Json {
  profiles: Record<string, Json>;
  vehicles: (Json & { breaks?: Json[] })[];
  visits: (Json & { id: string; place: string; timeWindows?: { start: number }[] })[];
  places: { id: string }[];
}

const HOUR = 3600;
const RELATIONS = 50;
const NEARBY = 20;
const REPLACED_SHARE = 0.05;

/** With two rush hours, a break after two hours of driving, and relations between visits that lie near each other. */
export function withRules(day: Day): Day {
  const random = new Random(RELATIONS);
  const traffic = [
    { start: 7 * HOUR, end: 9 * HOUR, factor: 1.4 },
    { start: 16 * HOUR, end: 18 * HOUR, factor: 1.3 },
  ];
  const rest = { id: "driving break", duration: 900, afterDriving: 2 * HOUR };
  const durations = Object.values(day.profiles)[0].durations as number[][];
  const rows = new Map(day.places.map(({ id }, row) => [id, row]));
  const opening = ({ timeWindows }: Day["visits"][number]): number => timeWindows?.[0].start ?? 0;
  const free = [...day.visits];
  const relations = Array.from({ length: RELATIONS }, (_, at) => {
    const [first] = free.splice(random.below(free.length), 1);
    const apart = ({ place }: Day["visits"][number]): number =>
      durations[rows.get(first.place) ?? 0][rows.get(place) ?? 0];
    const [second] = free.sort((a, b) => apart(a) - apart(b)).splice(random.below(NEARBY), 1);
    return {
      type: ["sameVehicle", "inOrder", "differentVehicles"][at % 3],
      visits: [first, second].sort((a, b) => opening(a) - opening(b)).map(({ id }) => id),
    };
  });
  return {
    ...day,
    profiles: Object.fromEntries(
      Object.entries(day.profiles).map(([name, profile]) => [name, { ...profile, traffic }]),
    ),
    vehicles: day.vehicles.map((vehicle) => ({ ...vehicle, breaks: [...(vehicle.breaks ?? []), rest] })),
    relations,
  };
}

/** Some visits are cancelled, and as many new ones come at the places of others. */
export function withReplacements(day: Day, seed: number): Day {
  const random = new Random(seed);
  const visits = [...day.visits];
  const cancelled = Array.from(
    { length: Math.round(REPLACED_SHARE * visits.length) },
    () => visits.splice(random.below(visits.length), 1)[0],
  );
  const added = cancelled.map((visit) => ({
    ...visit,
    id: `new ${visit.id}`,
    place: visits[random.below(visits.length)].place,
  }));
  return { ...day, visits: [...visits, ...added] };
}
