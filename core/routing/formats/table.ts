import { listSome, quote } from "../../input/faults.ts";
import { CellError } from "../../input/tables/cell-error.ts";
import type { Layout } from "../../input/tables/columns.ts";
import type { Notes } from "../../input/tables/origins.ts";
import { groupRows, type Row } from "../../input/tables/row.ts";
import type { Table } from "../../input/tables/table.ts";
import { Fleet } from "./table-fleet.ts";
import { type Axes, readShipment, readVisit, SKILL_SEPARATOR } from "./table-stops.ts";

/** Few rounds reach further than this. */
const REGION_DEGREES = 3;

const EVERY_ROW = ["type", "id", "lat", "lon", "x", "y", "earliest", "latest"];
const STOP = [
  ...["service", "setup", "latenessCostPerHour", "release", "skills", "allowedVehicles", "pinnedVehicle"],
  ...["priority", "prize"],
];
const COLUMNS_OF_TYPE: Record<string, string[]> = {
  depot: ["service"],
  vehicle: [
    ...["count", "depot", "start", "end", "capacity", "skills", "speedKmh", "speed", "detourFactor"],
    ...["maxDuration", "maxDistance", "maxKm", "maxStops", "fixedCost", "costPerDistance", "costPerKm", "costPerHour"],
    ...["costPerDrivingHour", "break", "breakEarliest", "breakLatest", "reloads", "maxReloads", "frozenStops"],
  ],
  visit: ["delivery", "pickup", ...STOP],
  pickup: ["amount", ...STOP],
  delivery: ["amount", ...STOP],
};
const columns = [...new Set([...EVERY_ROW, ...Object.values(COLUMNS_OF_TYPE).flat()])];

export const routingLayout: Layout = {
  columns,
  aliases: {
    kind: "type",
    latitude: "lat",
    lng: "lon",
    long: "lon",
    longitude: "lon",
    demand: "delivery",
    servicetime: "service",
    setuptime: "setup",
    from: "earliest",
    to: "latest",
    opens: "earliest",
    closes: "latest",
    windowstart: "earliest",
    windowend: "latest",
  },
  timed: ["earliest", "latest", "service", "setup", "release", "maxDuration", "break", "breakEarliest", "breakLatest"],
  loads: ["capacity", "delivery", "pickup", "amount"],
  columnOfKey: {
    timeWindows: "latest",
    shift: "latest",
    "shift.start": "earliest",
    "shift.end": "latest",
    "breaks.duration": "break",
    "breaks.timeWindows": "breakLatest",
    "costs.fixed": "fixedCost",
    "costs.perHour": "costPerHour",
    "costs.perDrivingHour": "costPerDrivingHour",
  },
};

/** A row is a depot, a vehicle, a visit, or one end of a shipment. */
export function routingToJson(table: Table, origins: Notes): Record<string, unknown> {
  const isGlobe = table.has("lat") || table.has("lon");
  const axes: Axes = isGlobe ? ["lat", "lon"] : ["x", "y"];
  table.require("type", "id", ...axes);
  // Travel on the globe takes seconds, and so do the costs by the hour once a header names a unit.
  table.settleUnits(isGlobe || table.timedColumns().some(({ suffix }) => suffix));
  const skills = table.rows.flatMap((row) => row.list("skills", SKILL_SEPARATOR) ?? []);
  table.warnOfLookalikes("skills", skills);
  const typed = groupRows(table.rows, readType);
  const rowsOf = (type: string): Row[] => typed.get(type) ?? [];
  if (!table.rows.some((row) => typeOf(row) === "vehicle")) table.faults.add("", 'no row has the type "vehicle"');

  warnOfLoads(table);
  warnOfPositions(table, axes);
  const fleet = new Fleet(rowsOf("depot"), axes, origins);
  const ends = groupRows([...rowsOf("pickup"), ...rowsOf("delivery")], (row) => [row.text("id") ?? ""]);
  return {
    vehicles: rowsOf("vehicle").map((row) => fleet.vehicle(row)),
    places: fleet.places,
    profiles: fleet.profiles,
    visits: rowsOf("visit").map((row) => origins.note([row], readVisit(row, axes))),
    shipments: [...ends.values()].filter(isPair).map((rows) => origins.note(rows, readShipment(rows, axes, origins))),
  };
}

/** A load under a header that is not known would leave the capacities with nothing to limit, or the reverse. */
function warnOfLoads(table: Table): void {
  const hasLoads = ["delivery", "pickup", "amount"].some((name) => table.isFilled(name));
  if (hasLoads === table.isFilled("capacity")) return;
  if (hasLoads) table.warn('no vehicle has a "capacity", so each can carry any load');
  else table.warn('the capacities have no effect, as no row has a "delivery", a "pickup" or an "amount"');
}

/** A geocoder writes 0, 0 for an address that it cannot find, and a map program calls its degrees x and y. */
function warnOfPositions(table: Table, axes: Axes): void {
  const rows = table.rows.filter((row) => axes.every((axis) => row.has(axis)));
  if (axes.includes("lat")) {
    const lost = rows.filter((row) => axes.every((axis) => row.smallNumber(axis) === 0));
    const ids = lost.map((row) => quote(row.verbatim("id")));
    if (lost.length > 0) table.warn(`these are at latitude 0 and longitude 0, which is at sea: ${listSome(ids)}`);
    return;
  }
  const isDegrees = (row: Row, axis: string): boolean => /^-?(?:1[0-7]|\d)?\d[.,]\d{2,}$/.test(row.verbatim(axis));
  const isNearFirst = (row: Row, axis: string): boolean =>
    Math.abs(Number(row.number(axis)) - Number(rows[0].number(axis))) < REGION_DEGREES;
  const isRegion = rows.length > 1 && rows.every((row) => axes.every((axis) => isNearFirst(row, axis)));
  if (isRegion && axes.every((axis) => rows.some((row) => isDegrees(row, axis)))) {
    table.warn('"x" and "y" are read as points on a plane; if they are degrees, name the columns "lon" and "lat"');
  }
}

function isPair(ends: Row[]): boolean {
  if (ends.map(typeOf).join() === "pickup,delivery") return true;
  ends.at(-1)?.fault("type", 'a shipment is one pickup and one delivery with the same id; a single stop is a "visit"');
  return false;
}

function typeOf(row: Row): string {
  return row.verbatim("type").trim().toLowerCase();
}

function readType(row: Row): string[] {
  if (!row.require("type", "id")) return [];
  const type = typeOf(row);
  if (!Object.hasOwn(COLUMNS_OF_TYPE, type)) {
    row.fault("type", CellError.expected(Object.keys(COLUMNS_OF_TYPE).join(", "), row.verbatim("type")).message);
    return [];
  }
  for (const name of columns) {
    // People fill a column down with zeros, such as a depot's demand.
    const isStray = row.has(name) && !EVERY_ROW.includes(name) && !COLUMNS_OF_TYPE[type].includes(name);
    if (!isStray || row.verbatim(name) === "0") continue;
    const isTime = name === "start" || name === "end";
    row.fault(
      name,
      `has no meaning for a ${type}; ${isTime ? 'times go under "earliest" and "latest"' : "leave it empty"}`,
    );
  }
  return [type];
}
