import { z } from "zod";
import { oneOf } from "../input/fields.ts";
import { writeCsv } from "../input/tables/csv.ts";
import { readWorkbook } from "../input/tables/read-workbook.ts";
import { isProse } from "../input/tables/sheet.ts";
import { decodeText, isZip } from "../input/text.ts";

/** They are kept in a job's record, which each segment reads. */
const MOST_CHARACTERS = 1_000_000;

const word = oneOf("a name or a number", [z.string().min(1).max(256), z.int()]);

/** What a file does not say of itself. The command, a job and the library all take these options. */
export const readingSchema = z.object({
  encoding: word.optional().describe("The code page of a text file that is not in Unicode, such as windows-1250"),
  instance: word.optional().describe("Of a benchmark file with several instances: its name, or its place from 1"),
  sheets: z.array(z.string()).min(1).optional().describe("Of a workbook with several sheets of work: those to plan"),
  columns: z.record(z.string(), z.string()).optional().describe('For a header, the column that it is, or "" for none'),
  defaults: z
    .record(z.string(), oneOf("text or a number", [z.string().min(1), z.number()]))
    .optional()
    .describe("For a column, the value of its empty cells. Those of vehicles make a fleet for a list that has none"),
  tables: z
    .record(z.string().min(1).max(256), z.string())
    .refine(
      (tables) => Object.values(tables).join("").length <= MOST_CHARACTERS,
      "must not pass a million characters in all; put larger tables in one workbook",
    )
    .optional()
    .describe("Further CSV files, such as a fleet, as text by name"),
});

export type Reading = z.output<typeof readingSchema>;

/** A stored plan counts items by their place. So this rises whenever some file comes to be read as other items than before. */
export const READER_VERSION = 2;

/** A job's file is read for ever as it was at its start. */
export interface VersionedReading extends Reading {
  readerVersion?: number;
}

const keys = Object.keys(readingSchema.shape) as (keyof Reading)[];

/** For leaving them out of a wider schema. */
export const readingKeys = Object.fromEntries(keys.map((key) => [key, true])) as Record<keyof Reading, true>;

/** Those among other options that are given. Nothing, if none is. */
export function readingIn(options: Reading): Reading | undefined {
  const given = keys.filter((key) => options[key] !== undefined).map((key) => [key, options[key]]);
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

/** The option `tables`, from files. Each visible sheet of a workbook becomes CSV, with its rows' numbers kept. */
export function tablesAsText(files: { name: string; bytes: Uint8Array }[], encoding?: string): Reading["tables"] {
  const tables = files.flatMap(({ name, bytes }) => {
    if (!isZip(bytes)) return [[name, decodeText(bytes, name, encoding)]];
    const sheets = readWorkbook(bytes, name).filter(
      ({ title, rows, isHidden }) => rows.length > 0 && !isHidden && !isProse(title),
    );
    return sheets.map(({ title, rows }) => {
      const lines = rows.flatMap(({ number, cells }, at) => [
        ...Array(number - (rows[at - 1]?.number ?? 0) - 1).fill([]),
        cells,
      ]);
      return [sheets.length > 1 ? `${name}!${title}` : name, writeCsv(lines[0], lines.slice(1)).replace(/^\ufeff/, "")];
    });
  });
  return tables.length > 0 ? Object.fromEntries(tables) : undefined;
}
