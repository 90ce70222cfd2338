import { listSome, quote } from "../../input/faults.ts";
import type { Row } from "../../input/tables/row.ts";
import type { Table } from "../../input/tables/table.ts";
import type { Axes } from "./table-stops.ts";

/** Few rounds reach further than this. */
const REGION_DEGREES = 3;
/** A place is astray if it is this many times as far from the middle as most are. */
const ASTRAY = 20;

/** A load under a header that is not known would leave the capacities with nothing to limit, or the reverse. */
export function warnOfLoads(table: Table): void {
  const hasLoads = ["delivery", "pickup", "amount"].some((name) => table.isFilled(name));
  if (hasLoads === table.isFilled("capacity")) return;
  if (hasLoads) table.warn('no vehicle has a "capacity", so each can carry any load');
  else table.warn('the capacities have no effect, as no row has a "delivery", a "pickup" or an "amount"');
}

/** A geocoder writes 0, 0 for an address that it cannot find, and a map program calls its degrees x and y. */
export function warnOfPositions(table: Table, axes: Axes): void {
  const rows = table.rows.filter((row) => axes.every((axis) => row.has(axis)));
  if (axes.includes("lat")) {
    const places = rows.map((row): Placed => [row.smallNumber("lat") ?? 0, row.smallNumber("lon") ?? 0, row]);
    const lost = places.filter(([lat, lon, row]) => lat === 0 && lon === 0 && row.smallNumber("lat") === 0);
    const ids = lost.map(([, , row]) => (row.has("id") ? quote(row.verbatim("id")) : row.place()));
    if (lost.length > 0) table.warn(`these are at latitude 0 and longitude 0, which is at sea: ${listSome(ids)}`);
    warnOfStrays(
      table,
      places.filter(([lat, lon]) => lat !== 0 || lon !== 0),
    );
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

type Placed = [lat: number, lon: number, row: Row];

/** Swapped columns and a lost minus sign both put a place far from all the others. */
function warnOfStrays(table: Table, places: Placed[]): void {
  if (places.length < 2) return;
  const median = (values: number[]): number => values.sort((a, b) => a - b)[(values.length - 1) >> 1];
  const middle =
    places.length === 2 ? places[0] : [0, 1].map((axis) => median(places.map((place) => Number(place[axis]))));
  const away = (lat: number, lon: number): number =>
    Math.hypot(lat - Number(middle[0]), 180 - Math.abs(180 - Math.abs(lon - Number(middle[1]))));
  const reach = Math.max(REGION_DEGREES, ASTRAY * median(places.map(([lat, lon]) => away(lat, lon))));
  const strays = places.filter(([lat, lon]) => away(lat, lon) > reach);
  const swapped = new Set(strays.filter(([lat, lon]) => away(lon, lat) <= reach));
  const list = (some: Placed[]): string =>
    listSome(
      some.map(([, , row]) => row.place()),
      "; ",
    );
  if (swapped.size > 0) table.warn(`the latitude and the longitude seem to be swapped in ${list([...swapped])}`);
  const others = places.length > 2 ? strays.filter((place) => !swapped.has(place)) : [];
  if (others.length > 0)
    table.warn(`these are far from all the other places; check their coordinates: ${list(others)}`);
}
