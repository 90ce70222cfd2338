import { quote } from "../faults.ts";
import { decodeText, isZip } from "../text.ts";
import { csvSheet } from "./csv.ts";
import { readWorkbook } from "./read-workbook.ts";
import { type Sheet, sheetOfRows } from "./sheet.ts";

export interface Contents {
  /** Absent for a workbook. */
  text?: string;
  /** A text is one sheet, in case it is CSV. */
  sheets: Sheet[];
  /** The names of a workbook's hidden sheets, which are not among the others. */
  hidden: string[];
}

export function openFile(bytes: Uint8Array, name: string, encoding?: string | number): Contents {
  if (!isZip(bytes)) {
    const text = decodeText(bytes, name, encoding);
    return { text, sheets: [csvSheet(text, name)], hidden: [] };
  }
  const filled = readWorkbook(bytes, name).filter(({ rows }) => rows.length > 0);
  return {
    sheets: filled
      .filter(({ isHidden }) => !isHidden)
      .map(({ title, rows, numbers }) => sheetOfRows(`sheet ${quote(title)}`, title, rows, numbers)),
    hidden: filled.filter(({ isHidden }) => isHidden).map(({ title }) => title),
  };
}
