/** A CSV file or a sheet of a workbook, before any meaning is given to its columns. */
export interface Sheet {
  /** What messages call it beside the problem's name. Empty for a problem that is one CSV file. */
  label: string;
  /** Its own name, which may tell what it holds. */
  title: string;
  /** The table under the first row near the top that `isHeader` accepts. */
  find(isHeader: (cells: string[]) => boolean): Grid | undefined;
}

export interface GridRow {
  /** As a spreadsheet counts it, which differs from the line after a cell with a line break. */
  number: number;
  cells: string[];
}

export interface Grid {
  header: GridRow;
  /** Without the empty ones. They are read at the first call. */
  rows(): GridRow[];
  /** Of a CSV file. */
  delimiter?: string;
  /** The texts of cells that hold a number, in which a point can only be the decimal mark. */
  numbers?: ReadonlySet<string>;
}

export const HEADER_SEARCH_ROWS = 50;

export function sheetOfRows(label: string, title: string, rows: GridRow[], numbers: ReadonlySet<string>): Sheet {
  return {
    label,
    title,
    find(isHeader) {
      const at = rows.slice(0, HEADER_SEARCH_ROWS).findIndex(({ cells }) => isHeader(cells));
      return at < 0 ? undefined : { header: rows[at], rows: () => rows.slice(at + 1), numbers };
    },
  };
}

/** Whether a sheet's name says that it is written for people. */
export function isProse(title: string): boolean {
  return /^(?:read ?me|notes?|help|about|info|instructions?)$/i.test(title);
}

/** Each filled text of a column once, up to `most` of them. */
export function textsOf(rows: readonly GridRow[], index: number, most = Infinity): string[] {
  const texts = new Set<string>();
  for (const { cells } of rows) {
    const text = cells[index]?.trim();
    if (text && texts.add(text).size >= most) break;
  }
  return [...texts].map(narrow);
}

/** East Asian keyboards type digits and signs in full width. */
export function narrow(text: string): string {
  return /[！-～]/.test(text) ? text.replace(/[！-～]/g, (wide) => wide.normalize("NFKC")) : text;
}
