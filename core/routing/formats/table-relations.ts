import { quote } from "../../input/faults.ts";
import type { Notes } from "../../input/tables/origins.ts";
import { groupRows, type Row } from "../../input/tables/row.ts";
import type { Table } from "../../input/tables/table.ts";
import { RELATIONS } from "./table-layouts.ts";

/** The stops that bear one label in a relation's column form that relation, in the order of their rows. */
export function readRelations(
  table: Table,
  types: Map<Row, string>,
  idOf: (row: Row) => string,
  origins: Notes,
): object[] {
  const stops = [...types.keys()].filter((row) => !["depot", "vehicle"].includes(types.get(row) ?? ""));
  return RELATIONS.filter((type) => table.has(type)).flatMap((type) => {
    // People fill a column down with zeros.
    const groups = groupRows(stops, (row) => row.list(type)?.filter((label) => label !== "0") ?? []);
    return [...groups].flatMap(([label, rows]) => {
      // The two ends of a shipment on one row come from two halves of the sheet.
      if (rows.every(({ sheet }) => sheet.half)) rows.sort((a, b) => a.position - b.position);
      const members = rows.map((row) => {
        const isWhole = type !== "inOrder" && types.get(row) === "delivery";
        return { type: isWhole ? "pickup" : types.get(row), id: idOf(row) };
      });
      const visits = [...new Map(members.map((member) => [`${member.type} ${member.id}`, member])).values()];
      if (visits.length > 1) return [origins.note(rows, { type, visits })];
      table.warn(`${rows[0].place(type)}: nothing else has the label ${quote(label)}, so it is not used`);
      return [];
    });
  });
}
