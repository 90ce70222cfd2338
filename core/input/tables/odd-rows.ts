/** Rows that people put in a table, and that are no part of its data. */
import { type Layout, matchColumns } from "./columns.ts";
import { isLoadUnit } from "./loads.ts";
import { isNumber } from "./numbers.ts";
import { type GridRow, narrow } from "./sheet.ts";
import { secondsIn } from "./times.ts";

/** These say nothing that a header needs. */
const NO_UNIT = /^(?:[-–#°€$£]|deg(?:rees?)?|text|id|no\.?|date|time|eur|usd|gbp|chf|[ymd]{2,4}([-./][ymd]{2,4})+.*)$/;
const OTHER_UNIT = /^(?:km|km\/h|mi|miles|mph|h?h:mm(?::ss)?|mm:ss|hhmm|hh)$/;
const TOTAL = /(?:^|\s)(?:(?:sub-?)?totals?|sum|summe|gesamt|totaal|totale|合計|合计)(?:$|[\s:])/i;

/** The headers with the row under them, if that gives their units or is the lower half of headers in merged cells. */
export function joinSecondHeader(upper: string[], lower: string[], layout: Layout): string[] | undefined {
  const units = lower.map((cell) =>
    cell
      .trim()
      .replace(/^[([](.*)[)\]]$/, "$1")
      .normalize("NFKC")
      .toLowerCase(),
  );
  const isUnit = (unit: string): boolean => !!secondsIn(unit) || isLoadUnit(unit) || OTHER_UNIT.test(unit);
  const columns = matchColumns(upper, layout);
  if (units.every((unit) => !unit || isUnit(unit) || NO_UNIT.test(unit))) {
    return columns.map(({ header, name = "" }, at) => {
      // Coordinates and distances are in metres as they are.
      const isIdle = units[at] === "m" && /^(?:x|y|maxDistance)$/.test(name);
      const isNew = isUnit(units[at] ?? "") && !isIdle && !/[([]/.test(header);
      return header && isNew ? `${header} (${units[at]})` : header;
    });
  }
  const repeated = columns.filter(({ header, name, guess }, at) => (name ?? guess) && header === lower[at]?.trim());
  if (repeated.length < 2 || lower.some(isNumber)) return undefined;
  let group = "";
  return Array.from({ length: Math.max(upper.length, lower.length) }, (_, at) => {
    const [above, below] = [upper[at]?.trim() ?? "", lower[at]?.trim() ?? ""];
    group = above || group;
    return !below || above === below ? above : `${group} ${below}`;
  });
}

/**
 * The rows of totals. A stop may well be called Total, so the word counts only in a row that lacks what every row
 * needs, or in a last row that adds up.
 */
export function findTotals(rows: readonly GridRow[], keys: readonly number[]): GridRow[] {
  return rows.filter(({ cells }, at) => {
    const isWhole = keys.every((index) => cells[index]?.trim());
    const isLast = at > 0 && at === rows.length - 1;
    if (isWhole && !isLast) return false;
    const words = cells.filter((cell) => cell.trim() && !/^[-+]?\d[\d\s.,:']*$/.test(narrow(cell)));
    const isLabelled =
      words.length > 0 && TOTAL.test(words[0]) && words.slice(1).every((word) => !isWhole && /^[\d#]/.test(word));
    if (isLabelled) return !isWhole || addsUp(rows);
    return isLast && !isWhole && words.length === 0 && addsUp(rows);
  });
}

function addsUp(rows: readonly GridRow[]): boolean {
  const amountIn = (cell = ""): number => Number(narrow(cell).replace(",", ".")) || 0;
  const sums = rows[rows.length - 1].cells.flatMap((cell, index) => {
    const above = (): number => rows.slice(0, -1).reduce((total, { cells }) => total + amountIn(cells[index]), 0);
    return amountIn(cell) ? Math.abs(above() - amountIn(cell)) < 0.01 : [];
  });
  return sums.length > 0 && sums.every(Boolean);
}
