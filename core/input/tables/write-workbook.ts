import type { Feature, Cell as StyledCell } from "write-excel-file/universal";
import { DAY } from "../time-zone.ts";
import { parseMoment } from "../times.ts";
import type { Cell } from "./csv.ts";
import { EPOCH_DAY } from "./read-workbook.ts";

/** Excel's own limits. */
const MOST = { pageBreaks: 1023, characters: 32_767 };
const WIDTH = { least: 6, most: 48 };

/** A date, a time of day or a duration, as a spreadsheet keeps them. */
export interface TimeCell {
  days: number;
  format: string;
}

export type WorkbookCell = Cell | TimeCell;

/** Each begins a printed page. */
export interface Block {
  /** Lines above the header, of which the first is large. */
  headings?: string[];
  rows: WorkbookCell[][];
}

export interface OutputSheet {
  title: string;
  header: string[];
  blocks: Block[];
}

/** For a sheet that is read again. What a cell cannot hold, such as an offset, stays text. */
export function exactTime(time: Cell): WorkbookCell {
  const moment = typeof time === "string" ? parseMoment(time) : undefined;
  if (!moment || moment.zone) return time;
  if (moment.form === "a time of day") return { days: moment.seconds / DAY, format: "[hh]:mm:ss" };
  // A reader takes a small number of days for a duration.
  return moment.seconds < 0 ? time : { days: EPOCH_DAY.usual + moment.seconds / DAY, format: "yyyy-mm-dd hh:mm:ss" };
}

/** As the clock on the wall shows it, to the minute. */
export function printedTime(time: number | string): WorkbookCell {
  const moment = typeof time === "string" ? parseMoment(time) : undefined;
  if (!moment) return time;
  const days = (moment.seconds + (moment.zone?.offset ?? 0)) / DAY;
  if (moment.form === "a time of day") return { days, format: "[hh]:mm" };
  return { days: EPOCH_DAY.usual + days, format: "ddd d mmm hh:mm" };
}

export function printedDuration(seconds: number): TimeCell {
  return { days: seconds / DAY, format: "[h]:mm" };
}

/** Paper is narrow. */
export function withoutEmptyColumns({ title, header, blocks }: OutputSheet): OutputSheet {
  const isFilled = header.map((_, at) => blocks.some(({ rows }) => rows.some((row) => row[at] !== undefined)));
  const kept = <Item>(row: Item[]): Item[] => row.filter((_, at) => isFilled[at]);
  return { title, header: kept(header), blocks: blocks.map((block) => ({ ...block, rows: block.rows.map(kept) })) };
}

/** Text is stored as text, so nothing that a user wrote is run as a formula. */
export async function writeWorkbook(sheets: OutputSheet[]): Promise<Uint8Array> {
  // Only a plan that is wanted as a workbook pays for loading this.
  const { default: write } = await import("write-excel-file/universal");
  const laidOut = sheets.map(layOut);
  const features = [await pageSetup(laidOut.map(({ breaks }) => breaks))];
  const blob = await write(
    laidOut.map(({ sheet }) => sheet),
    { features, fontFamily: "Calibri", fontSize: 11 },
  ).toBlob();
  return new Uint8Array(await blob.arrayBuffer());
}

function layOut({ title, header, blocks }: OutputSheet) {
  const data: StyledCell[][] = [];
  const breaks: number[] = [];
  const widths = header.map(({ length }) => length);
  const isPrinted = blocks.some(({ headings }) => headings);
  const rule = isPrinted
    ? ({ bottomBorderStyle: "hair", alignVertical: "top", align: "left", wrap: true } as const)
    : undefined;
  for (const { headings = [], rows } of blocks) {
    if (data.length > 0) breaks.push(data.push([]));
    for (const [at, value] of headings.entries())
      data.push([{ value, ...(at === 0 && { fontWeight: "bold", fontSize: 16, height: 24 }) }]);
    data.push(
      header.map((value) => ({ value, fontWeight: "bold", backgroundColor: "#e7ebf0", bottomBorderStyle: "thin" })),
    );
    for (const row of rows) {
      const cells = header.map((_, at): StyledCell => {
        const cell = row[at];
        widths[at] = Math.max(widths[at], typeof cell === "object" ? cell.format.length : String(cell ?? "").length);
        if (typeof cell === "object") return { value: cell.days, format: cell.format, ...rule };
        const value = typeof cell === "string" ? cell.slice(0, MOST.characters) : cell;
        return rule ? { value, ...rule } : value;
      });
      data.push(cells);
    }
  }
  const columns = widths.map((width) => ({ width: Math.min(WIDTH.most, Math.max(WIDTH.least, width + 3)) }));
  const options = {
    sheet: title,
    orientation: "landscape",
    stickyRowsCount: isPrinted ? undefined : 1,
    showGridLines: !isPrinted,
  } as const;
  return { sheet: { data, columns, ...options }, breaks: breaks.slice(0, MOST.pageBreaks) };
}

/** Fits each sheet to a page's width, and breaks its pages after the given rows. */
async function pageSetup(breaksOfSheets: number[][]): Promise<Feature<Blob>> {
  const { getOrderOfSiblings, insertElementMarkupAccordingToOrderOfSiblings } = await import(
    "write-excel-file/utility"
  );
  const file = "xl/worksheets/sheet{id}.xml";
  const insert = (xml: string, element: string): string =>
    insertElementMarkupAccordingToOrderOfSiblings(
      xml,
      element,
      getOrderOfSiblings(file, "worksheet") ?? [],
      "worksheet",
    );
  const transform = (xml: string, _: unknown, { sheetIndex }: { sheetIndex: number }): string => {
    const fitted = insert(xml, '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>').replace(
      "<pageSetup ",
      '<pageSetup fitToHeight="0" ',
    );
    const breaks = breaksOfSheets[sheetIndex].map((row) => `<brk id="${row}" max="16383" man="1"/>`);
    const counts = `count="${breaks.length}" manualBreakCount="${breaks.length}"`;
    return breaks.length > 0 ? insert(fitted, `<rowBreaks ${counts}>${breaks.join("")}</rowBreaks>`) : fitted;
  };
  return { files: { transform: { [file]: { transform } } } };
}
