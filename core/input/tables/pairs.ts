import { CellError } from "./cell-error.ts";
import { narrow } from "./sheet.ts";

const [BY_POINT, BY_EITHER] = ["([-+−]?\\d+(?:\\.\\d+)?)", "([-+−]?\\d+(?:[.,]\\d+)?)"];
/** A bare comma parts two numbers only if they have points, since "52,5" is one number in much of the world. */
const SPELLINGS = [`${BY_EITHER}(?:\\s*[;/|]\\s*|,?\\s+)${BY_EITHER}`, `(?=.*\\.)${BY_POINT}\\s*,\\s*${BY_POINT}`].map(
  (pair) => new RegExp(`^\\(?\\s*${pair}\\s*\\)?$`),
);

/** The two numbers of a cell such as `52.5, 13.4`. */
export function splitPair(cell: string): string[] | undefined {
  const text = narrow(cell).replaceAll("°", "").trim();
  return SPELLINGS.map((spelling) => spelling.exec(text)?.slice(1)).find(Boolean);
}

export function partOfPair(cell: string, part: number): string {
  const pair = splitPair(cell);
  if (!pair) throw CellError.expected("two numbers in decimal degrees, such as 52.52, 13.41", cell);
  return pair[part];
}
