import { CellError } from "./cell-error.ts";
import type { Grid } from "./sheet.ts";

type Mark = "." | ",";

/** A number under each decimal mark, with or without its thousands set apart. */
const SPELLINGS: Record<Mark, RegExp> = {
  ".": /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[,'’\s]\d{3})+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,2})?$/i,
  ",": /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[.'’\s]\d{3})+)(?:,\d+)?|,\d+)(?:e[+-]?\d{1,2})?$/i,
};

/** The decimal mark of the spreadsheets that write each delimiter. With tabs it may be either. */
const USUAL_MARKS: Record<string, Mark | undefined> = { ",": ".", ";": "," };

function numberUnder(mark: Mark, written: string): number | undefined {
  if (/^\d+$/.test(written)) return Number(written);
  const text = written.replace("−", "-");
  if (!SPELLINGS[mark].test(text)) return undefined;
  return Number(text.replace(mark === "." ? /[,'’\s]/g : /[.'’\s]/g, "").replace(",", "."));
}

export function isNumber(text: string): boolean {
  return (numberUnder(".", text) ?? numberUnder(",", text)) !== undefined;
}

/** For a value that never reaches a thousand, so that either mark is the decimal one. */
export function readSmallNumber(text: string): number {
  const value = numberUnder(".", text.replace(",", "."));
  if (value === undefined) throw CellError.expected("a number", text);
  return value;
}

/** Reads one column's numbers. Whether 1.234 is more than a thousand follows from its other cells, if at all. */
export function numberReader(cells: () => string[], { delimiter = "", numbers }: Grid): (text: string) => number {
  let shown: Mark[] | undefined;
  return (text) => {
    if (numbers?.has(text)) return Number(text);
    const [byPoint, byComma] = [numberUnder(".", text), numberUnder(",", text)];
    const value = byPoint ?? byComma;
    if (value === undefined) throw CellError.expected("a number", text);
    if (value === (byComma ?? value)) return value;

    shown ??= marksShownBy(cells().filter((cell) => !numbers?.has(cell)));
    const [written, usual] = [text.includes(",") ? "," : ".", USUAL_MARKS[delimiter]];
    const mark = shown.length === 1 ? shown[0] : shown.length === 0 && written === usual ? usual : undefined;
    if (mark) return mark === "." ? value : (byComma as number);
    const cause = `the ${written === "," ? "comma" : "point"} may mark thousands or decimals`;
    throw CellError.ambiguous(text, cause, `write ${text.replace(written, "")} or ${text}0`);
  };
}

function marksShownBy(cells: string[]): Mark[] {
  const needs = (mark: Mark, other: Mark): boolean =>
    cells.some((text) => numberUnder(mark, text) !== undefined && numberUnder(other, text) === undefined);
  return [...(needs(".", ",") ? (["."] as const) : []), ...(needs(",", ".") ? ([","] as const) : [])];
}
