import { quote } from "../../input/faults.ts";
import type { Notes } from "../../input/tables/origins.ts";
import { agreed, type Row } from "../../input/tables/row.ts";

/** The columns of a position: `lat` and `lon`, or `x` and `y`. */
export type Axes = readonly [string, string];

/** Unlike an id, a skill holds no comma. */
export const SKILL_SEPARATOR = /[|;,]/;

export function readVisit(row: Row, axes: Axes): object {
  const loads = { delivery: row.load("delivery"), pickup: row.load("pickup") };
  return Object.assign(readOrder([row]), readCall(row, axes), loads);
}

export function readShipment([pickup, delivery]: Row[], axes: Axes, origins: Notes): object {
  return Object.assign(readOrder([pickup, delivery]), {
    amount: agreed([pickup, delivery], "amount", (row, name) => row.load(name)),
    pickup: origins.note([pickup], readCall(pickup, axes)),
    delivery: origins.note([delivery], readCall(delivery, axes)),
  });
}

/** What holds for a visit, or for a shipment as a whole. */
function readOrder(rows: Row[]): object {
  return {
    id: rows[0].text("id"),
    release: agreed(rows, "release", (row, name) => row.time(name)),
    skills: agreed(rows, "skills", (row, name) => row.list(name, SKILL_SEPARATOR)),
    allowedVehicles: agreed(rows, "allowedVehicles", (row, name) => row.list(name)),
    pinnedVehicle: agreed(rows, "pinnedVehicle", (row, name) => row.text(name)),
    priority: agreed(rows, "priority", (row, name) => row.number(name)),
    prize: agreed(rows, "prize", (row, name) => row.number(name)),
  };
}

function readCall(row: Row, axes: Axes): object {
  return {
    place: readPosition(row, axes),
    service: row.duration("service"),
    setup: row.duration("setup"),
    timeWindows: readWindows(row, "earliest", "latest"),
    latenessCostPerHour: row.number("latenessCostPerHour"),
  };
}

export function readPosition(row: Row, axes: Axes): object {
  row.require(...axes);
  return { x: row.number("x"), y: row.number("y"), lat: row.smallNumber("lat"), lon: row.smallNumber("lon") };
}

export function readWindows(row: Row, earliest: string, latest: string): object[] | undefined {
  const [starts = [], ends = []] = [row.times(earliest, "start"), row.times(latest, "end")];
  const length = Math.max(starts.length, ends.length);
  if (length > 1 && starts.length !== ends.length) row.fault(latest, `must list as many times as ${quote(earliest)}`);
  return length > 0 ? Array.from({ length }, (_, at) => ({ start: starts[at], end: ends[at] })) : undefined;
}
