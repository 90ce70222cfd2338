import { listSome, quote } from "../../input/faults.ts";
import { CellError } from "../../input/tables/cell-error.ts";
import { NOTE, WINDOW } from "../../input/tables/columns.ts";
import { type Remarks, remarkKey, type TableFormat } from "../../input/tables/format.ts";
import type { MatchedSheet } from "../../input/tables/matched-sheet.ts";
import type { Notes } from "../../input/tables/origins.ts";
import { groupRows, type Row } from "../../input/tables/row.ts";
import type { Table } from "../../input/tables/table.ts";
import { warnOfLoads, warnOfPositions } from "./table-doubts.ts";
import { Fleet, readFleetCosts } from "./table-fleet.ts";
import {
  COLUMNS_OF_TYPE,
  depotsLayout,
  EVERY_ROW,
  OTHER_TYPES,
  routingLayout,
  stopsLayout,
  vehiclesLayout,
} from "./table-layouts.ts";
import { classifyWithPositions, impliedMapping } from "./table-positions.ts";
import { readRelations } from "./table-relations.ts";
import { type Axes, LOADS, loadOfHalves, readShipment, readVisit, SKILL_SEPARATOR } from "./table-stops.ts";

export { routingLayout };

const NO_FLEET =
  'there are no vehicles; give them as flags (--vehicles 3 --capacity 40 --speed-kmh 30 --depot ID), in a second file (--table fleet.csv), on a sheet named "vehicles", or in rows of the type "vehicle"';

export const routingFormat: TableFormat = {
  layout: routingLayout,
  layouts: [routingLayout, stopsLayout, vehiclesLayout, depotsLayout],
  work: [routingLayout, stopsLayout],
  defaults: [stopsLayout, vehiclesLayout],
  impliedMapping,
  classify: classifyWithPositions,
  isPlan: (has) => has("vehicle") && has("arrival"),
  toJson: routingToJson,
};

/** A row is a depot, a vehicle, a visit, or one or both ends of a shipment. */
function routingToJson(
  table: Table,
  origins: Notes,
  remarks: Remarks,
  servers: readonly string[],
): Record<string, unknown> {
  const isGlobe = table.has("lat") || table.has("lon");
  const axes: Axes = isGlobe ? ["lat", "lon"] : ["x", "y"];
  for (const sheet of table.sheetsOf(routingLayout)) sheet.require("id");
  for (const sheet of table.sheetsOf(routingLayout, stopsLayout, depotsLayout)) sheet.require(...axes);
  table.faults.throwIfAny();
  // Travel on the globe takes seconds, and so do the costs by the hour once a header names a unit.
  table.settleUnits(isGlobe || table.timedColumns().some(({ column }) => column.suffix));
  const skills = table.rows.flatMap((row) => row.list("skills", SKILL_SEPARATOR) ?? []);
  table.warnOfLookalikes("skills", skills);

  const halves = pairHalves(table);
  const types = typesOf(table, halves);
  const typed = groupRows([...types.keys()], (row) => [types.get(row) as string]);
  const rowsOf = (type: string): Row[] => typed.get(type) ?? [];
  warnOfLoads(table);
  warnOfPositions(table, axes);
  const idOf = namer(table, types, halves);
  for (const [row, type] of types) if (row.notes()) remarks.set(remarkKey(type, idOf(row)), row.notes());

  const fleet = new Fleet(new Map(rowsOf("depot").map((row) => [row, idOf(row)])), axes, origins, servers);
  const ends = groupRows(
    [...rowsOf("pickup"), ...rowsOf("delivery")].filter((row) => !halves.has(row)),
    (row) => [idOf(row)],
  );
  const shipments = [
    ...[...ends.values()].filter(isPair),
    ...rowsOf("pickup").flatMap((row) => (halves.has(row) ? [[row, halves.get(row) as Row]] : [])),
  ];
  const visit = (row: Row): object => {
    const read = readVisit(row, idOf(row), axes);
    const { half } = row.sheet;
    if (half) {
      // Its load may stand under a header of the end that is empty.
      const load = loadOfHalves([row, otherHalfOf(row) ?? row]);
      return Object.assign(read, { delivery: undefined, pickup: undefined, [half.name]: load });
    }
    // A list has one column of loads, whichever way they go.
    const isCollected = writtenType(row) === "pickup" && !row.has("pickup");
    return isCollected ? Object.assign(read, { pickup: row.load("delivery"), delivery: undefined }) : read;
  };
  return {
    vehicles: rowsOf("vehicle").map((row) => fleet.vehicle(row, idOf(row))),
    places: fleet.places,
    profiles: fleet.profiles,
    visits: rowsOf("visit").map((row) => origins.note([row], visit(row))),
    shipments: shipments.map((rows) => origins.note(rows, readShipment(rows, idOf(rows[0]), axes, origins))),
    ...readFleetCosts(rowsOf("vehicle")),
    relations: readRelations(table, types, idOf, origins),
  };
}

/** For each half of a row that is a whole shipment, the other. */
function pairHalves(table: Table): Map<Row, Row> {
  const halves = new Map<Row, Row>();
  for (const row of table.rows) {
    const other = otherHalfOf(row);
    if (other && isFilledHalf(row) && isFilledHalf(other)) halves.set(row, other);
  }
  return halves;
}

function otherHalfOf(row: Row): Row | undefined {
  return row.sheet.otherHalf?.rowAt(row.position);
}

/** An end with an address but no coordinates counts, so that it is an error and not left out. */
function isFilledHalf(row?: Row): boolean {
  if (!row) return false;
  const { half, layout } = row.sheet;
  return !!half?.columns.some((column) => row.cell(column) && !layout.loads?.includes(column.name ?? ""));
}

/** Of a row that is no whole shipment: the end that it has, which is a single stop. */
function singleStops({ rows, half }: MatchedSheet): Row[] {
  if (!half) return rows;
  return rows.filter((row) => !isFilledHalf(otherHalfOf(row)) && (half.name === "delivery" || isFilledHalf(row)));
}

/** Each sound row's type. It also gives the row its defaults. */
function typesOf(table: Table, halves: Map<Row, Row>): Map<Row, string> {
  const types = new Map<Row, string>();
  for (const row of table.rowsOf(depotsLayout)) types.set(row, "depot");
  for (const row of table.rowsOf(vehiclesLayout)) types.set(row, "vehicle");
  for (const sheet of table.sheetsOf(routingLayout, stopsLayout)) {
    const areSingle = sheet.layout === stopsLayout && !hasShipments(sheet);
    for (const row of singleStops(sheet)) {
      const type = sheet.has("type") ? readType(row) : "visit";
      if (type) types.set(row, areSingle && type !== "depot" ? "visit" : type);
    }
  }
  for (const row of halves.keys()) types.set(row, row.sheet.half?.name ?? "");
  const [forStops, forVehicles] = [stopsLayout, vehiclesLayout].map((layout) => table.defaultsOf(layout));
  const vehicles = [...types.keys()].filter((row) => types.get(row) === "vehicle");
  for (const row of vehicles) row.defaults = forVehicles;
  if (vehicles.length === 0 && forVehicles) types.set(vehicles[vehicles.push(forVehicles) - 1], "vehicle");
  if (vehicles.length === 0 && !table.rows.some((row) => writtenType(row) === "vehicle"))
    table.faults.add("", NO_FLEET);

  for (const row of depotsAmongStops(table, types, vehicles)) types.set(row, "depot");
  for (const [row, type] of types) {
    checkStrayCells(row, type);
    if (type !== "vehicle" && type !== "depot") row.defaults = forStops;
  }
  return types;
}

/** Where no id comes twice, "pickup" and "delivery" tell which way a single stop's load goes. */
function hasShipments(sheet: MatchedSheet): boolean {
  const ends = sheet.rows.filter((row) => ["pickup", "delivery"].includes(writtenType(row)) && row.has("id"));
  return ends.some((row) => row.has("amount")) || new Set(ends.map((row) => row.text("id"))).size < ends.length;
}

/** A plain list often has its depot among the stops: the row that the vehicles name, or else the first. */
function depotsAmongStops(table: Table, types: Map<Row, string>, vehicles: Row[]): Row[] {
  const stops = table.sheetsOf(stopsLayout).flatMap((sheet) => (sheet.has("type") ? [] : singleStops(sheet)));
  const declared = new Set([...types].flatMap(([row, type]) => (type === "depot" ? [row.text("id")] : [])));
  const named = new Set(
    vehicles.flatMap((row) => ["depot", "start", "end", "reloads"].flatMap((name) => row.list(name) ?? [])),
  );
  const isAdrift = (row: Row): boolean => !["depot", "start", "lat", "x"].some((name) => row.has(name));
  if (declared.size > 0 || named.size > 0 || !vehicles.some(isAdrift) || stops.length === 0) {
    return stops.filter((row) => named.has(row.text("id") ?? "") && !declared.has(row.text("id")));
  }
  const hasLoad = (row: Row): boolean => ["delivery", "pickup"].some((name) => /[1-9]/.test(row.verbatim(name)));
  const [first, ...others] = stops;
  const isNamedSo = /^(?:depot|hub|warehouse|base)$/i.test(first.verbatim("id").trim());
  if (hasLoad(first) || !(isNamedSo || (others.length > 0 && others.every(hasLoad)))) return [];
  table.warn(`${first.place()} is taken for the depot; name another with --depot`);
  return [first];
}

/** A list may have no ids, or a customer's name in their place, which comes again with a second order. */
function namer(table: Table, types: Map<Row, string>, halves: Map<Row, Row>): (row: Row) => string {
  const made = new Map<Row, string>();
  const seen = new Set<string>();
  const repeated: string[] = [];
  for (const [row, type] of types) {
    if (type === "delivery" && halves.has(row)) continue;
    const id = row.text("id");
    const isOrder = type === "visit" || halves.has(row);
    const isName = isOrder && row.sheet.columnsNamed("id")[0]?.guess !== undefined;
    if (id === undefined) made.set(row, row.position === 0 ? "vehicle" : `${isOrder ? "row" : type} ${row.position}`);
    else if (isName && seen.has(id)) repeated.push(quote(made.set(row, `${id} (row ${row.position})`).get(row) ?? ""));
    else if (isName) seen.add(id);
  }
  if (repeated.length > 0)
    table.warn(`some names come twice, and each row is a visit of its own: ${listSome(repeated)}`);
  return (row) => made.get(row) ?? made.get(halves.get(row) ?? row) ?? row.text("id") ?? "";
}

function isPair(ends: Row[]): boolean {
  if (ends.map(writtenType).join() === "pickup,delivery") return true;
  ends.at(-1)?.fault("type", 'a shipment is one pickup and one delivery with the same id; a single stop is a "visit"');
  return false;
}

function writtenType(row: Row): string {
  const type = row.verbatim("type").trim().toLowerCase();
  return Object.hasOwn(OTHER_TYPES, type) ? OTHER_TYPES[type] : type;
}

function readType(row: Row): string | undefined {
  const isList = row.sheet.layout === stopsLayout;
  if (isList && !row.has("type")) return "visit";
  if (!isList && !row.require("type", "id")) return undefined;
  const type = writtenType(row);
  if (Object.hasOwn(COLUMNS_OF_TYPE, type)) return type;
  row.fault("type", CellError.expected(Object.keys(COLUMNS_OF_TYPE).join(", "), row.verbatim("type")).message);
  return undefined;
}

function checkStrayCells(row: Row, type: string): void {
  for (const column of row.sheet.columns) {
    const { name = NOTE } = column;
    if (name === NOTE || name === WINDOW || EVERY_ROW.includes(name) || COLUMNS_OF_TYPE[type].includes(name)) continue;
    if (row.sheet.layout.pairs?.[name] || (row.sheet.half && type !== "depot" && LOADS.includes(name))) continue;
    // People fill a column down with zeros, such as a depot's demand.
    if (/^(?:0(?:[.,]0+)?)?$/.test(row.cell(column))) continue;
    const cure = name === "start" || name === "end" ? 'times go under "earliest" and "latest"' : "leave it empty";
    const isLoad = name === "amount" && type === "visit";
    row.fault(
      name,
      `has no meaning for a ${type}; ${isLoad ? `if it is a load, give --column ${quote(`${column.header}=delivery`)}` : cure}`,
    );
  }
}
