import { FaultsError } from "../input/faults.ts";
import { InputError } from "../input/input-error.ts";
import type { Layout } from "../input/tables/columns.ts";
import { type Notes, Origins } from "../input/tables/origins.ts";
import { Table } from "../input/tables/table.ts";
import { shopLayout, shopToJson } from "../jobshop/formats/table.ts";
import { readShopJson } from "../jobshop/problem/from-json.ts";
import { routingLayout, routingToJson } from "../routing/formats/table.ts";
import { readRoutingJson } from "../routing/problem/from-json.ts";
import type { Rounding } from "../routing/problem/rounding.ts";
import type { StockInput } from "./detect.ts";

const SHOP_COLUMNS = ["job", "machine", "duration"];
const AXES = ["lat", "lon", "x", "y"];

interface Converted {
  isShop: boolean;
  json: Record<string, unknown>;
  warnings: string[];
}

/** Turns a table into our JSON, and has that judged as any other. Nothing, if the text is no such table. */
export function readProblemTable(text: string, name: string, rounding?: Rounding): StockInput | undefined {
  const converted = convert(text, name);
  if (!converted) return undefined;
  const { isShop, json, warnings } = converted;
  try {
    const input = isShop ? readShopJson(json, name) : readRoutingJson(json, name, rounding);
    return { ...input, warnings: [...warnings, ...input.warnings] };
  } catch (error) {
    if (!(error instanceof FaultsError)) throw error;
    // The rows take more memory than the problem does, so they are not kept, but read again to place a fault.
    const table = findTable(text, name) as Table;
    const origins = new Origins(table);
    const noted = toJson(table, origins);
    error.faults.relocate((path) => origins.placeOf(noted, path));
    throw error.faults.toError();
  }
}

function convert(text: string, name: string): Converted | undefined {
  const table = findTable(text, name);
  if (!table) return undefined;
  const isShop = table.layout === shopLayout;
  if (isShop ? table.hasHeaders("start", "end") && !table.has("duration") : table.hasHeaders("vehicle", "arrival")) {
    throw new InputError(`${name}: this is a plan, not a problem`);
  }
  table.warnOfUnknownColumns();
  const json = toJson(table, { note: (_, part) => part });
  table.faults.throwIfAny();
  return { isShop, json, warnings: table.warnings };
}

/** Some of the columns are enough here, so that a missing one is named. Visits may have an order and a duration too. */
function findTable(text: string, name: string): Table | undefined {
  const find = (layout: Layout, least: number, ...columns: string[]): Table | undefined =>
    Table.find(text, name, layout, (has) => columns.filter(has).length >= least);
  return (
    find(shopLayout, 3, ...SHOP_COLUMNS) ??
    find(routingLayout, 2, ...AXES) ??
    find(shopLayout, 2, ...SHOP_COLUMNS) ??
    find(routingLayout, 2, "type", "id", ...AXES)
  );
}

function toJson(table: Table, origins: Notes): Record<string, unknown> {
  return table.layout === shopLayout ? shopToJson(table, origins) : routingToJson(table, origins);
}
