import type { ListedOperation } from "../jobshop/listed-schedule.ts";
import type { ShopPlan } from "../jobshop/result.ts";
import type { RoutingInput } from "../routing/input.ts";
import { type ListedPlan, type ListedRoute, stopType } from "../routing/listed-plan.ts";
import type { RoutingPlan } from "../routing/result.ts";
import { Faults, quote } from "./faults.ts";
import { quantity } from "./fields.ts";
import { type Cell, readTable, writeTable } from "./table.ts";
import { parseMoment } from "./times.ts";

export const SCHEDULE_COLUMNS = ["job", "operation", "machine", "start", "end"] as const;
const STOP_COLUMNS = [
  "type",
  "id",
  "place",
  "distance",
  "arrival",
  "setup",
  "wait",
  "start",
  "departure",
  "lateness",
] as const;

export function writeScheduleTable({ operations }: ShopPlan): string {
  const columns = [...SCHEDULE_COLUMNS, "setup", "setupStart", "position"] as const;
  return writeTable(
    [...columns],
    operations.map((row) => columns.map((column) => row[column])),
  );
}

export function readScheduleTable(text: string, name: string): ListedOperation[] | undefined {
  const faults = new Faults(name);
  const operations = readTable(text, name, [...SCHEDULE_COLUMNS])?.flatMap((row) => {
    const cell = <Value>(column: string, wanted: string, value: Value | undefined): Value | undefined => {
      if (value === undefined && row.text(column)) {
        faults.add(`${row.place}, column ${column}`, `expected ${wanted}, found ${quote(row.text(column))}`);
      }
      return value;
    };
    for (const column of SCHEDULE_COLUMNS)
      if (!row.text(column)) faults.add(`${row.place}, column ${column}`, "is empty");
    const [job, operation, machine] = SCHEDULE_COLUMNS.map((column) => row.text(column));
    const [start, end, setupStart] = ["start", "end", "setupstart"].map((column) =>
      cell(column, "a number or an ISO 8601 time", parseMoment(row.number(column) ?? row.text(column))),
    );
    const [setup, position] = ["setup", "position"].map((column) =>
      cell(column, "a number from 0", quantity.safeParse(row.number(column)).data),
    );
    return start && end ? { job, operation, machine, start, end, setup, setupStart, position } : [];
  });
  faults.throwIfAny();
  return operations;
}

/** A row for each stop, then one with no vehicle for each unassigned visit. */
export function writeRouteTable({ notation, data }: RoutingInput, { routes, unassigned }: RoutingPlan): string {
  const dimensions = Array.isArray(notation.loads) ? notation.loads : [...data.vehicles[0].capacity.keys()];
  const loadColumns = notation.loads === "number" ? ["load"] : dimensions.map((dimension) => `load ${dimension}`);
  const header = ["vehicle", ...STOP_COLUMNS, ...loadColumns, "reason"];
  const served = routes.flatMap(({ vehicle, stops }) =>
    stops.map((stop): Cell[] => {
      const load = typeof stop.load === "number" ? [stop.load] : Object.values(stop.load);
      return [vehicle, ...STOP_COLUMNS.map((column) => stop[column]), ...load, undefined];
    }),
  );
  const blanks = new Array<Cell>(header.length - 4).fill(undefined);
  return writeTable(header, [
    ...served,
    ...unassigned.map(({ type, id, message }) => [undefined, type, id, ...blanks, message]),
  ]);
}

/** A vehicle's stops are in the order of its rows. */
export function readRouteTable(text: string, name: string): ListedPlan | undefined {
  const rows = readTable(text, name, ["vehicle", "type", "id"]);
  if (!rows) return undefined;
  const faults = new Faults(name);
  const routes = new Map<string, ListedRoute>();
  for (const row of rows) {
    const vehicle = row.text("vehicle");
    const route = routes.get(vehicle) ?? { vehicle, stops: [] };
    routes.set(vehicle, route);
    const { data: type } = stopType.safeParse(row.text("type").toLowerCase());
    if (!type) {
      faults.add(
        `${row.place}, column type`,
        `expected ${stopType.options.join(", ")}, found ${quote(row.text("type"))}`,
      );
    } else if (type === "start" && row.text("departure")) {
      route.departure = parseMoment(row.number("departure") ?? row.text("departure"));
      if (!route.departure)
        faults.add(`${row.place}, column departure`, `${quote(row.text("departure"))} is not an ISO 8601 time`);
    } else if (type !== "start" && type !== "end") route.stops.push({ type, id: row.text("id") });
  }
  faults.throwIfAny();
  return { routes: [...routes.values()].filter(({ vehicle }) => vehicle), unassigned: routes.get("")?.stops ?? [] };
}
