import type { Layout, Mapping } from "./columns.ts";
import type { FoundSheet } from "./matched-sheet.ts";
import type { Notes } from "./origins.ts";
import type { Sheet } from "./sheet.ts";
import type { Table } from "./table.ts";

/** How a stock model reads a problem from sheets. */
export interface TableFormat {
  /** Has the columns that stand for the keys of the model's JSON. */
  layout: Layout;
  /** Every kind of sheet that it knows. */
  layouts: readonly Layout[];
  /** The kinds that list the work itself. Two such sheets may well be two days. */
  work: readonly Layout[];
  /** A default goes to the first of these that knows its column. */
  defaults: readonly Layout[];
  /** The user's mapping, with what the sheet's own headers and cells imply. */
  impliedMapping?(sheet: Sheet, mapping?: Mapping): Mapping | undefined;
  /** What a sheet holds, if anything. */
  classify(sheet: Sheet, mapping?: Mapping): FoundSheet | undefined;
  /** Columns that only a plan has. */
  isPlan(has: (header: string) => boolean): boolean;
  /** `remarks` is filled with what the rows say to a driver or a foreman. `servers` name the routing servers. */
  toJson(table: Table, origins: Notes, remarks: Remarks, servers: readonly string[]): Record<string, unknown>;
}

/** By the two ids of a row of the plan: a stop's type and id, or a job's and an operation's. */
export type Remarks = Map<string, string>;

export function remarkKey(outer: string, inner = ""): string {
  return `${outer}\n${inner}`;
}
