import { quote } from "../../input/faults.ts";
import { CellError } from "../../input/tables/cell-error.ts";
import { type Column, WINDOW } from "../../input/tables/columns.ts";
import type { Notes } from "../../input/tables/origins.ts";
import { agreed, itemsOf, type Row } from "../../input/tables/row.ts";
import { narrow } from "../../input/tables/sheet.ts";
import { type Time, toTime } from "../../input/tables/timed-cells.ts";
import { rangeOf } from "../../input/tables/times.ts";

interface Window {
  start?: Time;
  end?: Time;
}

/** The columns of a position: `lat` and `lon`, or `x` and `y`. */
export type Axes = readonly [string, string];

/** Unlike an id, a skill holds no comma. */
export const SKILL_SEPARATOR = /[|;,]/;

export function readVisit(row: Row, id: string, axes: Axes): object {
  const loads = { delivery: row.load("delivery"), pickup: row.load("pickup") };
  return Object.assign(readOrder([row]), readCall(row, axes), loads, { id });
}

/** On a row with both ends, a load is the shipment's under any of these. */
export const LOADS = ["amount", "delivery", "pickup"];

export function readShipment([pickup, delivery]: Row[], id: string, axes: Axes, origins: Notes): object {
  return Object.assign(readOrder([pickup, delivery]), {
    id,
    amount: pickup.sheet.half
      ? loadOfHalves([pickup, delivery])
      : agreed([pickup, delivery], "amount", (row, name) => row.load(name)),
    maxRideTime: agreed([pickup, delivery], "maxRideTime", (row, name) => row.duration(name)),
    pickup: origins.note([pickup], readCall(pickup, axes)),
    delivery: origins.note([delivery], readCall(delivery, axes)),
  });
}

export function loadOfHalves(halves: Row[]): ReturnType<Row["load"]> {
  const cells = halves.flatMap((row) =>
    LOADS.filter((name) => row.hasOwn(name)).map((name) => ({ row, name, load: row.load(name) })),
  );
  const [first] = cells;
  const other = cells.find(({ load }) => JSON.stringify(load) !== JSON.stringify(first.load));
  other?.row.fault(other.name, `contradicts ${first.row.place(first.name)}; a shipment has one load`);
  return first ? first.load : LOADS.map((name) => halves[0].load(name)).find(Boolean);
}

/** What holds for a visit, or for a shipment as a whole. */
function readOrder(rows: Row[]): object {
  return {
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
    timeWindows: readOwnWindows(row),
    latenessCostPerHour: row.number("latenessCostPerHour"),
  };
}

export function readPosition(row: Row, axes: Axes): object {
  row.require(...axes);
  return { x: row.number("x"), y: row.number("y"), lat: row.smallNumber("lat"), lon: row.smallNumber("lon") };
}

/** From two columns, or from one that holds `08:00-10:00`. */
export function readOwnWindows(row: Row): Window[] | undefined {
  const hasBounds = row.hasOwn("earliest") || row.hasOwn("latest");
  if (hasBounds || !row.has(WINDOW)) return readWindows(row, "earliest", "latest");
  return row.read(WINDOW, (text, column, holder) =>
    itemsOf(narrow(text), /[|;]|,\s/).map((item) => toWindow(item, column, holder)),
  );
}

export function toWindow(text: string, column: Column, row: Row): Window {
  const range = rangeOf(text);
  if (!range) throw CellError.expected("a window such as 08:00-10:00", text);
  return { start: toTime(range[0], column, row, "start"), end: toTime(range[1], column, row, "end") };
}

/** A vehicle's shift, or a depot's hours. */
export function readHours(row: Row): Window {
  const [hours = {}, second] = readOwnWindows(row) ?? [];
  if (second) row.fault(row.has("earliest") ? "earliest" : WINDOW, "only a stop can have several windows");
  return hours;
}

export function readWindows(row: Row, earliest: string, latest: string): Window[] | undefined {
  const [starts = [], ends = []] = [row.times(earliest, "start"), row.times(latest, "end")];
  const length = Math.max(starts.length, ends.length);
  if (length > 1 && starts.length !== ends.length) row.fault(latest, `must list as many times as ${quote(earliest)}`);
  return length > 0 ? Array.from({ length }, (_, at) => ({ start: starts[at], end: ends[at] })) : undefined;
}
