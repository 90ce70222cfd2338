import { rounded } from "../../input/numbers.ts";
import { CellError } from "../../input/tables/cell-error.ts";
import { type Cell, writeCsv } from "../../input/tables/csv.ts";
import type { Sheet } from "../../input/tables/sheet.ts";
import { Table } from "../../input/tables/table.ts";
import type { RoutingPlan } from "../plan/result.ts";
import type { RoutingInput } from "../problem/input.ts";
import { type ListedPlan, type ListedRoute, stopType } from "../problem/listed-plan.ts";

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

export function writeRouteTable(input: RoutingInput, plan: RoutingPlan): string {
  const { header, rows } = routeTable(input, plan);
  return writeCsv(header, rows);
}

/** A row for each stop, then one with no vehicle for each unassigned visit. */
export function routeTable(
  { notation, data }: RoutingInput,
  { routes, unassigned }: RoutingPlan,
): { header: string[]; rows: Cell[][] } {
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
  const left = unassigned.map(({ type, id, message }) => [undefined, type, id, ...blanks, message]);
  return { header, rows: [...served, ...left] };
}

/** A vehicle's stops are in the order of its rows. */
export function readRouteTable(sheets: Sheet[], name: string): ListedPlan | undefined {
  const required = ["vehicle", "type", "id"];
  const layout = { columns: [...required, "start", "departure"], timed: ["start", "departure"] };
  const table = Table.find(sheets, name, layout, (has) => required.every((column) => has(column)));
  if (!table) return undefined;
  const routes = new Map<string, ListedRoute>();
  for (const row of table.rows) {
    const vehicle = row.verbatim("vehicle");
    const route = routes.get(vehicle) ?? { vehicle, stops: [] };
    routes.set(vehicle, route);
    const { data: type } = stopType.safeParse(row.verbatim("type").toLowerCase());
    if (!type) row.fault("type", CellError.expected(stopType.options.join(", "), row.verbatim("type")).message);
    else if (type === "start") route.departure = row.moment("departure");
    else if (type !== "end") route.stops.push({ type, id: row.verbatim("id"), start: row.moment("start") });
  }
  table.faults.throwIfAny();
  return { routes: [...routes.values()].filter(({ vehicle }) => vehicle), unassigned: routes.get("")?.stops ?? [] };
}
