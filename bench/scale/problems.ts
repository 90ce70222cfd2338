import { Random } from "../../core/engine/variables/random.ts";
import { type Cell, writeCsv } from "../../core/input/tables/csv.ts";

export type Format = "json" | "csv";

const CAPACITY = 200;
const STOPS_A_VEHICLE = 10;
const OPERATIONS_A_JOB = 20;
const JOBS_A_MACHINE = 50;
const FAMILIES = 8;
const DAY = 86_400;
const MONDAY = Date.parse("2027-03-01T00:00Z") / 1000;

function dateAt(seconds: number): string {
  return new Date(1000 * (MONDAY + seconds)).toISOString().slice(0, 16);
}

/** A column for each key that any row has. */
function tableOf(rows: Record<string, Cell>[]): string {
  const header = new Set<string>();
  for (const row of rows) for (const key in row) header.add(key);
  const columns = [...header];
  return writeCsv(
    columns,
    rows.map((row) => columns.map((column) => row[column])),
  );
}

/** Loads on a plane, with the depot in the middle. */
export function plainRouting(stops: number): string {
  const random = new Random(stops);
  const depot = { x: 50_000, y: 50_000 };
  return JSON.stringify({
    vehicles: [{ id: "van", count: stops / STOPS_A_VEHICLE, start: depot, end: depot, capacity: CAPACITY }],
    visits: Array.from({ length: stops }, (_, visit) => ({
      id: `v${visit}`,
      place: { x: random.below(100_000), y: random.below(100_000) },
      delivery: random.between(1, 19),
    })),
  });
}

/** A day's deliveries in a city, each in a window of two hours. */
export function routingWithWindows(stops: number, format: Format, count = stops / STOPS_A_VEHICLE): string {
  const random = new Random(stops);
  const depot = { lat: 52.2, lon: 5.3 };
  const shift = { start: dateAt(6 * 3600), end: dateAt(20 * 3600) };
  const near = (degrees: number): number => Number((degrees + 0.4 * (random.fraction() - 0.5)).toFixed(6));
  const visits = Array.from({ length: stops }, (_, visit) => {
    const opens = 1800 * random.between(16, 32);
    return {
      id: `v${visit}`,
      place: { lat: near(depot.lat), lon: near(depot.lon) },
      delivery: random.between(1, 19),
      service: 300,
      timeWindows: [{ start: dateAt(opens), end: dateAt(opens + 7200) }],
    };
  });
  const van = { id: "van", count, capacity: CAPACITY };
  if (format === "json") {
    const vehicles = [{ ...van, start: depot, end: depot, shift }];
    return JSON.stringify({ profiles: { van: { speedKmh: 40 } }, vehicles, visits });
  }
  return tableOf([
    { type: "depot", id: "depot", ...depot },
    { type: "vehicle", ...van, speedKmh: 40, earliest: shift.start, latest: shift.end },
    ...visits.map(({ id, place, delivery, service, timeWindows: [{ start, end }] }) => {
      return { type: "visit", id, ...place, delivery, "service (s)": service, earliest: start, latest: end };
    }),
  ]);
}

/** The same day, with half an hour for lunch. */
export function routingWithBreaks(stops: number): string {
  const problem = JSON.parse(routingWithWindows(stops, "json"));
  const noon = { start: dateAt(11.5 * 3600), end: dateAt(13 * 3600) };
  problem.vehicles[0].breaks = [{ id: "lunch", duration: 1800, timeWindows: [noon] }];
  return JSON.stringify(problem);
}

/** Distances and durations between all places, which differ by direction. */
export function matrixRouting(size: number): string {
  const random = new Random(size);
  const points = Array.from({ length: size }, () => [random.below(30_000), random.below(30_000)]);
  const distances = points.map(([x, y]) =>
    points.map((to) => Math.round(Math.hypot(to[0] - x, to[1] - y) * (1.2 + random.fraction() / 5))),
  );
  return JSON.stringify({
    places: points.map((_, id) => ({ id })),
    profiles: { van: { distances, durations: distances.map((row) => row.map((metres) => Math.round(metres / 11))) } },
    vehicles: [
      { id: "van", count: size / STOPS_A_VEHICLE, start: 0, end: 0, capacity: CAPACITY, maxDuration: DAY / 3 },
    ],
    visits: points.slice(1).map((_, at) => ({ id: `v${at}`, place: at + 1, delivery: random.between(1, 19) })),
  });
}

function machineIds(operations: number): string[] {
  return Array.from({ length: operations / OPERATIONS_A_JOB / JOBS_A_MACHINE }, (_, machine) => `m${machine}`);
}

function jobsOf<Job>(operations: number, create: (id: string, steps: number[]) => Job): Job[] {
  const steps = Array.from({ length: OPERATIONS_A_JOB }, (_, step) => step);
  return Array.from({ length: operations / OPERATIONS_A_JOB }, (_, job) => create(`j${job}`, steps));
}

/** One machine for each operation, and the makespan to shorten. */
export function plainShop(operations: number, format: Format): string {
  const random = new Random(operations);
  const machines = machineIds(operations);
  const jobs = jobsOf(operations, (id, steps) => ({
    id,
    operations: steps.map(() => ({
      machine: machines[random.below(machines.length)],
      duration: random.between(1, 99),
    })),
  }));
  if (format === "json") return JSON.stringify({ machines: machines.map((id) => ({ id })), jobs });
  return tableOf(jobs.flatMap(({ id, operations }) => operations.map((row, step) => ({ job: id, step, ...row }))));
}

/** The same, with two operators for every three machines. */
export function crewedShop(operations: number): string {
  const shop = JSON.parse(plainShop(operations, "json"));
  for (const job of shop.jobs) for (const operation of job.operations) operation.needs = { operator: 1 };
  return JSON.stringify({
    ...shop,
    resources: [{ id: "operator", capacity: Math.ceil((2 * shop.machines.length) / 3) }],
  });
}

/** A choice of two machines, setups, weekly shifts in a time zone, releases and due dates. */
export function richShop(operations: number, format: Format): string {
  const random = new Random(operations);
  const machines = machineIds(operations);
  const setupTo = (family: number): number => 300 * (1 + family);
  const jobs = jobsOf(operations, (id, steps) => {
    const release = DAY * random.below(40);
    return {
      id,
      release: dateAt(release),
      due: dateAt(release + DAY * random.between(5, 30)),
      family: random.below(FAMILIES),
      operations: steps.map(() => {
        const first = random.below(machines.length);
        const both = [machines[first], machines[(first + 1) % machines.length]];
        return { machines: both.map((machine) => ({ machine, duration: 60 * random.between(5, 90) })) };
      }),
    };
  });
  const shop = { objective: "tardiness", timeZone: "Europe/Berlin" };
  if (format === "json") {
    return JSON.stringify({
      ...shop,
      calendars: [
        { id: "week", shifts: [{ days: ["mon", "tue", "wed", "thu", "fri"], start: "06:00", end: "22:00" }] },
      ],
      machines: machines.map((id) => ({ id, calendar: "week" })),
      setups: Array.from({ length: FAMILIES }, (_, to) => ({ to, duration: setupTo(to) })),
      jobs,
    });
  }
  // As an export from a database has it, every row repeats what holds for its job, its machine and the shop.
  const rows = jobs.flatMap(({ id, operations, ...job }) =>
    operations.flatMap(({ machines: choices }, step) =>
      choices.map(({ machine, duration }) => {
        const times = { "duration (s)": duration, "setup (s)": setupTo(job.family) };
        return { job: id, step, machine, ...times, ...job, shifts: "mon-fri 06:00-22:00", ...shop };
      }),
    ),
  );
  return tableOf(rows);
}
