import type { ListedOperation } from "../../jobshop/listed-schedule.ts";
import type { ShopPlan } from "../../jobshop/result.ts";
import type { RoutingInput } from "../../routing/input.ts";
import { type ListedPlan, type ListedRoute, stopType } from "../../routing/listed-plan.ts";
import type { RoutingPlan } from "../../routing/result.ts";
import { rounded } from "../numbers.ts";
import { type Moment, parseMoment } from "../times.ts";
import { CellError } from "./cell-error.ts";
import { type Cell, writeCsv } from "./csv.ts";
import type { Row } from "./row.ts";
import { Table } from "./table.ts";

export const SCHEDULE_COLUMNS = ["job", "operation", "machine", "start", "end"] as const;
const OPERATION_COLUMNS = [...SCHEDULE_COLUMNS, "setup", "setupStart", "position"] as const;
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
/** These are only for the reader, who has no use for twelve digits. */
const MEASURES = ["distance", "wait", "lateness"];

export function writeScheduleTable({ operations }: ShopPlan): string {
  return writeCsv(
    [...OPERATION_COLUMNS],
    operations.map((row) => OPERATION_COLUMNS.map((column) => row[column])),
  );
}

export function readScheduleTable(text: string, name: string): ListedOperation[] | undefined {
  const layout = { columns: OPERATION_COLUMNS, timed: ["start", "end"] };
  const table = Table.find(text, name, layout, (has) => SCHEDULE_COLUMNS.every(has));
  const operations = table?.rows.flatMap((row) => {
    for (const column of SCHEDULE_COLUMNS) if (!row.verbatim(column)) row.fault(column, "is empty");
    const [job, operation, machine] = SCHEDULE_COLUMNS.map((column) => row.verbatim(column));
    const [start, end, setupStart] = ["start", "end", "setupStart"].map((column) => momentIn(row, column));
    const [setup, position] = ["setup", "position"].map((column) => {
      const value = row.number(column);
      if (value !== undefined && value < 0) row.fault(column, `must be at least 0, found ${value}`);
      return value;
    });
    return start && end ? { job, operation, machine, start, end, setup, setupStart, position } : [];
  });
  table?.faults.throwIfAny();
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
      const cells = STOP_COLUMNS.map((column) =>
        MEASURES.includes(column) ? rounded(Number(stop[column])) : stop[column],
      );
      return [vehicle, ...cells, ...load, undefined];
    }),
  );
  const blanks = new Array<Cell>(header.length - 4).fill(undefined);
  return writeCsv(header, [
    ...served,
    ...unassigned.map(({ type, id, message }) => [undefined, type, id, ...blanks, message]),
  ]);
}

/** A vehicle's stops are in the order of its rows. */
export function readRouteTable(text: string, name: string): ListedPlan | undefined {
  const required = ["vehicle", "type", "id"];
  const layout = { columns: [...required, "departure"], timed: ["departure"] };
  const table = Table.find(text, name, layout, (has) => required.every(has));
  if (!table) return undefined;
  const routes = new Map<string, ListedRoute>();
  for (const row of table.rows) {
    const vehicle = row.verbatim("vehicle");
    const route = routes.get(vehicle) ?? { vehicle, stops: [] };
    routes.set(vehicle, route);
    const { data: type } = stopType.safeParse(row.verbatim("type").toLowerCase());
    if (!type) row.fault("type", CellError.expected(stopType.options.join(", "), row.verbatim("type")).message);
    else if (type === "start") route.departure = momentIn(row, "departure");
    else if (type !== "end") route.stops.push({ type, id: row.verbatim("id") });
  }
  table.faults.throwIfAny();
  return { routes: [...routes.values()].filter(({ vehicle }) => vehicle), unassigned: routes.get("")?.stops ?? [] };
}

function momentIn(row: Row, column: string): Moment | undefined {
  const time = row.time(column);
  return time === undefined ? undefined : parseMoment(time);
}
