import { writeCsv } from "../../input/tables/csv.ts";
import type { Sheet } from "../../input/tables/sheet.ts";
import { Table } from "../../input/tables/table.ts";
import type { ShopPlan } from "../plan/result.ts";
import type { ListedOperation } from "../problem/listed-schedule.ts";

export const SCHEDULE_COLUMNS = ["job", "operation", "machine", "start", "end"] as const;
export const OPERATION_COLUMNS = [...SCHEDULE_COLUMNS, "setup", "setupStart", "position"] as const;

export function writeScheduleTable({ operations }: ShopPlan): string {
  return writeCsv(
    [...OPERATION_COLUMNS],
    operations.map((row) => OPERATION_COLUMNS.map((column) => row[column])),
  );
}

export function readScheduleTable(sheets: Sheet[], name: string): ListedOperation[] | undefined {
  const layout = { columns: OPERATION_COLUMNS, timed: ["start", "end"] };
  const table = Table.find(sheets, name, layout, (has) => SCHEDULE_COLUMNS.every((column) => has(column)));
  const operations = table?.rows.flatMap((row) => {
    for (const column of SCHEDULE_COLUMNS)
      if (column !== "machine" && !row.verbatim(column)) row.fault(column, "is empty");
    const [job, operation, machine] = SCHEDULE_COLUMNS.map((column) => row.verbatim(column));
    const [start, end, setupStart] = ["start", "end", "setupStart"].map((column) => row.moment(column));
    const [setup, position] = ["setup", "position"].map((column) => {
      const value = row.number(column);
      if (value !== undefined && value < 0) row.fault(column, `must be at least 0, found ${value}`);
      return value;
    });
    return start && end
      ? { job, operation, machine: machine || undefined, start, end, setup, setupStart, position }
      : [];
  });
  table?.faults.throwIfAny();
  return operations;
}
