import { quote } from "../faults.ts";

/** Stands in a cell whose formula no spreadsheet has worked out yet. */
export const NO_SAVED_VALUE = "#FORMULA!";

/** What is wrong with a cell. Its row adds the place, and reading goes on. */
export class CellError extends Error {
  static expected(wanted: string, text: string): CellError {
    return new CellError(`expected ${wanted}, found ${quote(text)}`);
  }

  static ambiguous(text: string, cause: string, cure: string): CellError {
    return new CellError(`${quote(text)} is ambiguous, as ${cause}; ${cure}`);
  }
}
