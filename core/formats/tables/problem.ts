import { InputError } from "../../input-error.ts";
import { readShopJson } from "../../jobshop/from-json.ts";
import { readRoutingJson } from "../../routing/from-json.ts";
import type { StockInput } from "../detect.ts";
import type { Rounding } from "../rounding.ts";
import { Origins } from "./origins.ts";
import { routingLayout, routingToJson } from "./routing.ts";
import { shopLayout, shopToJson } from "./shop.ts";
import { Table } from "./table.ts";

/** Turns a table into our JSON, and has that judged as any other. Nothing, if the text is no such table. */
export function readProblemTable(text: string, name: string, rounding?: Rounding): StockInput | undefined {
  // Some of the columns are enough here, so that a missing one is named.
  const shop = Table.find(text, name, shopLayout, (has) => ["job", "machine", "duration"].filter(has).length >= 2);
  const table =
    shop ??
    Table.find(text, name, routingLayout, (has) => ["type", "id", "lat", "lon", "x", "y"].filter(has).length >= 2);
  if (!table) return undefined;
  if (shop ? table.hasHeaders("start", "end") && !table.has("duration") : table.hasHeaders("vehicle", "arrival")) {
    throw new InputError(`${name}: this is a plan, not a problem`);
  }

  table.warnOfUnknownColumns();
  const origins = new Origins(table);
  const input = shop
    ? origins.judge(shopToJson(table, origins), (json) => readShopJson(json, name))
    : origins.judge(routingToJson(table, origins), (json) => readRoutingJson(json, name, rounding));
  return { ...input, warnings: [...table.warnings, ...input.warnings] };
}
