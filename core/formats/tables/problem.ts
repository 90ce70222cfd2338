import { InputError } from "../../input-error.ts";
import { readShopJson } from "../../jobshop/from-json.ts";
import { readRoutingJson } from "../../routing/from-json.ts";
import type { StockInput } from "../detect.ts";
import type { Rounding } from "../rounding.ts";
import type { Layout } from "./columns.ts";
import { Origins } from "./origins.ts";
import { routingLayout, routingToJson } from "./routing.ts";
import { shopLayout, shopToJson } from "./shop.ts";
import { Table } from "./table.ts";

const SHOP_COLUMNS = ["job", "machine", "duration"];
const AXES = ["lat", "lon", "x", "y"];

/** Turns a table into our JSON, and has that judged as any other. Nothing, if the text is no such table. */
export function readProblemTable(text: string, name: string, rounding?: Rounding): StockInput | undefined {
  const find = (layout: Layout, least: number, ...columns: string[]): Table | undefined =>
    Table.find(text, name, layout, (has) => columns.filter(has).length >= least);
  // Some of the columns are enough here, so that a missing one is named. Visits may have an order and a duration too.
  const table =
    find(shopLayout, 3, ...SHOP_COLUMNS) ??
    find(routingLayout, 2, ...AXES) ??
    find(shopLayout, 2, ...SHOP_COLUMNS) ??
    find(routingLayout, 2, "type", "id", ...AXES);
  if (!table) return undefined;
  const isShop = table.layout === shopLayout;
  if (isShop ? table.hasHeaders("start", "end") && !table.has("duration") : table.hasHeaders("vehicle", "arrival")) {
    throw new InputError(`${name}: this is a plan, not a problem`);
  }

  table.warnOfUnknownColumns();
  const origins = new Origins(table);
  const input = isShop
    ? origins.judge(shopToJson(table, origins), (json) => readShopJson(json, name))
    : origins.judge(routingToJson(table, origins), (json) => readRoutingJson(json, name, rounding));
  return { ...input, warnings: [...table.warnings, ...input.warnings] };
}
