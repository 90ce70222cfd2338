import { type Fault, quote } from "../faults.ts";
import type { Layout } from "./columns.ts";
import type { Row } from "./row.ts";
import type { Table } from "./table.ts";

/** Is told which rows each part of a JSON problem is made from. */
export interface Notes {
  note<Part extends object>(rows: readonly Row[], part: Part): Part;
}

/** Remembers those notes, to tell the problem's faults by row and column. */
export class Origins implements Notes {
  private readonly rows = new Map<unknown, readonly Row[]>();

  constructor(
    private readonly table: Table,
    private readonly layout: Layout,
  ) {}

  note<Part extends object>(rows: readonly Row[], part: Part): Part {
    this.rows.set(part, rows);
    return part;
  }

  /** From a path such as `visits[3] (id "bakery").timeWindows[0].end`. */
  locate(json: object, { place: path, cause }: Fault): Fault {
    let node: unknown = json;
    let [rows, keys] = [[] as readonly Row[], [] as string[]];
    for (const key of path.replace(/ \(id "(?:[^"\\]|\\.)*"\)/g, "").match(/\w+/g) ?? []) {
      node = (node as Record<string, unknown> | undefined)?.[key];
      if (!/^\d/.test(key)) keys.push(key);
      const noted = this.rows.get(node);
      if (noted) [rows, keys] = [noted, []];
    }
    const { columns, columnOfKey = {} } = this.layout;
    const column = columnOfKey[keys.join(".")] ?? keys.findLast((key) => columns.includes(key));
    if (!column) return { place: rows[0]?.place() ?? "", cause };
    // What holds for the whole problem may stand on any row.
    const row = (rows.length > 0 ? rows : this.table.rows).findLast((each) => each.has(column)) ?? rows[0];
    if (row) return { place: row.place(column), cause };
    const cure = `fill it in on any row, or give it as --default ${quote(`${column}=VALUE`)}`;
    return { place: `column ${quote(column)}`, cause: `${cause}; ${cure}` };
  }
}
