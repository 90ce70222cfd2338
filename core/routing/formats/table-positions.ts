/** Lists whose positions are not in two plain columns: both numbers in one cell, or a shipment's two ends on one row. */

import { type Mapping, matchColumns, NOTE, WINDOW, wordsOf } from "../../input/tables/columns.ts";
import type { FoundSheet } from "../../input/tables/matched-sheet.ts";
import { splitPair } from "../../input/tables/pairs.ts";
import { type Grid, type Sheet, textsOf } from "../../input/tables/sheet.ts";
import { findSheet } from "../../input/tables/table.ts";
import { AXES, classifyRoutingSheet, STOP, stopsLayout } from "./table-layouts.ts";

const SAMPLED_CELLS = 200;
/** Stands in for cells that are not known yet, as while a header is looked for. */
const anyCells = (): string[] => ["0.0, 0.0"];

const [LAT, LON] = ["lat(?:itude)?", "(?:lng|lon(?:g|gitude)?)"];
const POSITION = new RegExp(`^(?=.)(?:gps|geo)?(?:coord(?:inate)?s?)?(?:${LAT}${LON}|(${LON}${LAT}))?(?:wgs84)?$`);
/** These may also head names or addresses, so only their cells can tell. */
const PLACE = /^(?:(?:gps|geo)?(?:location|position|point|code)|address|)$/;

type End = "pickup" | "delivery";

const END_WORDS: [End, RegExp][] = [
  ["pickup", /\b(?:pick[ -]?up|origin|collection)\b/],
  ["delivery", /\b(?:delivery|drop[ -]?off|drop|destination|dest)\b/],
  // Before other words these two bound a time.
  ["pickup", /^from\b(?= (?:lat|lon|lng|[xy]$|coord|gps|location|address|name))/],
  ["delivery", /^to\b(?= (?:lat|lon|lng|[xy]$|coord|gps|location|address|name))/],
];
const OF_ONE_END = [...AXES, "earliest", "latest", WINDOW, NOTE, ...STOP];

/** A header that speaks of one end, and what it is there. */
interface EndColumn {
  end: End;
  target?: string;
}

/** The user's mapping, and beneath it what such headers imply. Of two ends, it reads the delivery. */
export function impliedMapping(sheet: Sheet, given?: Mapping): Mapping | undefined {
  const ends = findEnds(sheet, given);
  return ends ? mappingOf("delivery", ends, given) : (pairMapping(sheet, given) ?? given);
}

export function classifyWithPositions(sheet: Sheet, given?: Mapping): FoundSheet | undefined {
  const plain = classifyRoutingSheet(sheet, given);
  const paired = (): FoundSheet | undefined => {
    const mapping = pairMapping(sheet, given);
    return mapping && classifyRoutingSheet(sheet, mapping);
  };
  const found = classifyHalves(sheet, given) ?? paired();
  return found ? { ...found, isImplied: !plain } : plain;
}

/** A sheet with both ends on each row is read twice, once for each. */
function classifyHalves(sheet: Sheet, given?: Mapping): FoundSheet | undefined {
  const ends = findEnds(sheet, given);
  const found = ends && classifyRoutingSheet(sheet, mappingOf("delivery", ends, given));
  if (!ends || found?.layout !== stopsLayout) return undefined;
  const halfOf = (end: End): FoundSheet["half"] => ({
    name: end,
    headers: [...ends].filter(([, column]) => column.end === end).map(([header]) => header),
  });
  const otherHalf = { ...found, mapping: mappingOf("pickup", ends, given), half: halfOf("pickup") };
  return { ...found, half: halfOf("delivery"), otherHalf };
}

function mappingOf(end: End, ends: Map<string, EndColumn>, given?: Mapping): Mapping {
  return (header) => {
    const column = ends.get(header);
    return column ? (column.end === end ? column.target : "") : given?.(header);
  };
}

/** By header, if both ends have a position. */
function findEnds(sheet: Sheet, given?: Mapping): Map<string, EndColumn> | undefined {
  const endsIn = (headers: string[], cellsAt: (index: number) => string[]): Map<string, EndColumn> | undefined => {
    const ends = new Map<string, EndColumn>();
    for (const [index, written] of headers.entries()) {
      const header = written.trim();
      const column = endColumn(header, given?.(header), () => cellsAt(index));
      if (column) ends.set(header, column);
    }
    const isPlaced = (end: End): boolean =>
      [...ends.values()].some(
        (column) => column.end === end && /^(?:lat|lon|latLon|lonLat|x|y)$/.test(column.target ?? ""),
      );
    return isPlaced("pickup") && isPlaced("delivery") ? ends : undefined;
  };
  const grid = sheet.find((headers) => endsIn(headers, anyCells) !== undefined);
  return grid && endsIn(grid.header.cells, samplerOf(grid));
}

function endColumn(header: string, mapped: string | undefined, cells: () => string[]): EndColumn | undefined {
  if (mapped === "") return undefined;
  const named = mapped === undefined ? undefined : splitEnd(mapped);
  const target = named && (pairTarget(named.rest, anyCells) ?? targetOf(named.rest));
  if (named?.rest && target) return { end: named.end, target };
  const { end, rest = "" } = splitEnd(header) ?? {};
  if (!end || mapped) return end && { end, target: mapped };
  // "delivery no" is the number of the whole order.
  if (/^(?:id|no|number|ref|reference)\b/.test(rest)) return undefined;
  const isWords = (): boolean => !cells().some((cell) => /^[\d０-９]/.test(cell));
  const own = pairTarget(rest, cells) ?? targetOf(rest);
  // "pickup from" may head a time or a name.
  return { end, target: /^(?:from|to|)$/.test(rest) && own !== "latLon" && isWords() ? NOTE : own };
}

/** The end that a header names, and the header without it. */
function splitEnd(header: string): { end: End; rest: string } | undefined {
  const plain = header
    .slice(0, 100)
    .normalize("NFKC")
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .replace(/[_.-]/g, " ")
    .toLowerCase();
  const [end, word] = END_WORDS.find(([, each]) => each.test(plain)) ?? [];
  return end && word && { end, rest: plain.replace(word, "").trim() };
}

function targetOf(header: string): string | undefined {
  const [column] = matchColumns([header], stopsLayout);
  const { name = "", suffix } = column.name ? column : (column.guess ?? {});
  if (name === "id") return NOTE;
  return OF_ONE_END.includes(name) ? `${name}${suffix ? ` (${suffix})` : ""}` : undefined;
}

/** For a sheet that has no plain columns of coordinates. */
function pairMapping(sheet: Sheet, given?: Mapping): Mapping | undefined {
  if (findSheet(sheet, stopsLayout, (has) => AXES.filter((axis) => has(axis)).length >= 2, given)) return undefined;
  const targetAt = (header: string, cells: () => string[]): string | undefined => {
    if (!header.trim() || given?.(header.trim()) !== undefined) return undefined;
    return pairTarget(header.replace(/^\s*(?:delivery|stop|customer|depot)(?=.)/i, ""), cells);
  };
  const findPair = (headers: string[], cellsAt: (index: number) => string[]): string[] | undefined =>
    headers
      .map((header, index) => [header.trim(), targetAt(header, () => cellsAt(index)) ?? ""])
      .find(([, target]) => target);
  // A title may have the same word, so a header of one cell is the last choice.
  const findGrid = (least: number): Grid | undefined =>
    sheet.find((headers) => headers.filter(Boolean).length >= least && findPair(headers, anyCells) !== undefined);
  const grid = findGrid(2) ?? findGrid(1);
  const [header, target] = (grid && findPair(grid.header.cells, samplerOf(grid))) ?? [];
  return target ? (each) => (each === header ? target : given?.(each)) : undefined;
}

function samplerOf(grid: Grid): (index: number) => string[] {
  return (index) => (grid.rows().length > 0 ? textsOf(grid.rows(), index, SAMPLED_CELLS) : anyCells());
}

/** People write the latitude first, unless the header says otherwise. */
function pairTarget(header: string, cells: () => string[]): string | undefined {
  const letters = wordsOf(header.slice(0, 100)).join("");
  const [isClear, isLonFirst] = POSITION.exec(letters) ?? [];
  // Under a clear header, a position in another notation must lead to an error that names its cell.
  const holdsPairs = isClear
    ? cells().some((cell) => /\d\D+\d/.test(cell))
    : PLACE.test(letters) && cells().some((cell) => splitPair(cell)?.every((part) => /[.,]/.test(part)));
  return holdsPairs ? (isLonFirst ? "lonLat" : "latLon") : undefined;
}
