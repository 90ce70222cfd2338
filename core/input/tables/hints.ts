import { distance } from "fastest-levenshtein";
import { quote, suggestion } from "../faults.ts";
import { type Column, clash, namesOf, timeUnitIn, WINDOW, wordsOf } from "./columns.ts";
import { isLoadUnit } from "./loads.ts";
import type { MatchedSheet } from "./matched-sheet.ts";
import { isNumber } from "./numbers.ts";
import { holdsClockTime, rangeOf } from "./times.ts";

const SAMPLED_CELLS = 20;

const QUANTITY = /\b(?:qty|quantity|pieces|pcs|lot size)\b/;
const LOAD = /\b(?:demand|load|weight|volume|qty|quantity|size|amount|passengers|persons|people)\b/;
const DURATION = /\b(?:duration|service|dwell|wait|handling|(?:un)?loading|run|cycle|process\w*|work\w*)\b/;
const OPENING = /\b(?:start\w*|begin\w*|from|open\w*|after|earl\w+|ready|avail\w*|release\w*)\b/;
const CLOSING = /\b(?:end\w*|to|until|till|clos\w+|before|by|late\w*|due|deadline|finish\w*|need\w*|promis\w*)\b/;
const TIME = /\b(?:time|window|tw|slot|hours?|date)\b/;

/** What to do about a column that is not used, if its header or its cells suggest what it is. Begins with "; ". */
export function hintFor(column: Column, sheet: MatchedSheet): string {
  const { layout, columns } = sheet;
  const names = namesOf(layout);
  const free = names.filter((name) => !columns.some((other) => clash({ name }, other, layout)));
  const words = wordsOf(column.header).join(" ");
  if (names.includes("machine") && QUANTITY.test(words) && !sheet.has("durationPerPiece"))
    return "; each duration is taken to be for the whole quantity";

  if (/^(?:pick ?up|origin|from) (?:lat|lon|lng)/.test(words)) {
    return '; a shipment is two rows with one id, of the types "pickup" and "delivery", or in a plain list one row that also has "delivery lat" and "delivery lon"';
  }

  const targets = likelyTargets(column, sheet).filter((target) => free.includes(target.split(" ")[0]));
  const unit = words.split(" ").findLast(isLoadUnit);
  const mappings = targets.map((target) => `--column ${quote(`${column.header}=${target}`)}`).join(" or ");
  const loads = sheet.table.sheets
    .flatMap((each) => each.columns)
    .filter(({ name = "" }) => layout.loads?.includes(name));
  const needsDimension = loads.some(({ name, suffix }) => suffix || name === "delivery");
  if (unit && needsDimension && names.includes("delivery") && sheet.cellsOf(column, SAMPLED_CELLS).every(isNumber)) {
    const [load, capacity] = [`${column.header}=delivery (${unit})`, `capacity (${unit})`].map(quote);
    return `; if it is a load, give --column ${load} and the vehicles a ${capacity}, with a unit on every other load`;
  }
  // "operative" is close to "operation", but no slip for it.
  const slips = free.filter((name) => distance(lettersOf(name), lettersOf(column.header)) <= 1 && name !== words);
  if (words === "priority" && names.includes("delivery"))
    return "; write it as numbers from 0, the highest for what matters most";
  return (
    suggestion(column.header, slips) ||
    (mappings ? `; to use it, say what it is: ${mappings}` : rivalHint(column, sheet))
  );
}

/** For a column whose likely meaning another has already. */
function rivalHint(column: Column, sheet: MatchedSheet): string {
  const { columns, layout } = sheet;
  const [target] = likelyTargets(column, sheet).filter((each) => namesOf(layout).includes(each.split(" ")[0]));
  const rivals = target ? columns.filter((other) => clash({ name: target.split(" ")[0] }, other, layout)) : [];
  if (rivals.length === 0 || rivals.some(({ isMapped }) => isMapped)) return "";
  const headers = rivals.map(({ header }) => quote(header)).join(" and ");
  const several = /^(?:window|earliest|latest)$/.test(target) ? '; several windows go in one cell, parted by "|"' : "";
  return `; to use it in place of ${headers}, give --column ${quote(`${column.header}=${target}`)}${several}`;
}

/** In order, so that two which are swapped make no difference. */
function lettersOf(text: string): string {
  return [...wordsOf(text.slice(0, 100)).join("")].sort().join("");
}

/** Each is the right side of a mapping, with a unit wherever the cells need one. */
export function likelyTargets(column: Column, sheet: MatchedSheet): string[] {
  const cells = sheet.cellsOf(column, SAMPLED_CELLS);
  if (cells.length === 0) return [];
  const words = wordsOf(column.header).join(" ");
  const unit = timeUnitIn(column.header);
  const [areNumbers, areTimes] = [cells.every(isNumber), cells.every(holdsClockTime)];
  if (cells.every((cell) => rangeOf(cell.split(/[|;]/)[0])) && (areTimes || TIME.test(words))) return [WINDOW];
  if (!areNumbers && !areTimes) return [];

  const durations = ["service", "duration"];
  const hasUnits = cells.some((cell) => /\d\s*[hms]/i.test(cell));
  if (DURATION.test(words) || hasUnits || (unit && !OPENING.test(words) && !CLOSING.test(words))) {
    const isBare = areNumbers && !unit && !sheet.table.takesBareNumbers;
    return isBare ? durations.flatMap((name) => [`${name} (min)`, `${name} (h)`]) : durations;
  }
  if (areTimes || TIME.test(words) || OPENING.test(words) || CLOSING.test(words)) {
    const [opens, closes] = [OPENING.test(words), CLOSING.test(words)];
    const edges = [
      ...(opens || !closes ? ["earliest", "release"] : []),
      ...(closes || !opens ? ["latest", "due"] : []),
    ];
    // A visit's release is a rarer thing than its window.
    const isRouting = sheet.layout.columns.includes("earliest");
    return [
      ...edges.filter((name) => !isRouting || name !== "release"),
      ...(areNumbers && !opens && !closes ? durations : []),
    ];
  }
  return LOAD.test(words) || words.split(" ").some(isLoadUnit) || column.guess?.name === "delivery"
    ? ["delivery", "pickup"]
    : [];
}
