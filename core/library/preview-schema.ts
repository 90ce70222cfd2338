import { z } from "zod";

export const sheetPreviewSchema = z.object({
  name: z.string().describe("Empty for a problem that is one CSV file"),
  listsWork: z.boolean().describe("It is a workbook's sheet of stops or operations, which `sheets` may choose"),
  meanings: z
    .array(z.object({ name: z.string(), takes: z.enum(["unit", "dimension"]).optional() }))
    .describe("What `columns` may map a header to. What a meaning takes may follow it in brackets"),
  columns: z.array(z.object({ header: z.string(), meaning: z.string().optional() })),
  headerRow: z.int(),
  rowCount: z.int(),
  rows: z.array(z.object({ number: z.int(), cells: z.array(z.string()) })).describe("The first, and those with errors"),
});
export type SheetPreview = z.output<typeof sheetPreviewSchema>;

export const placedErrorSchema = z.object({
  message: z.string(),
  sheet: z.string().optional(),
  row: z.int().optional(),
  column: z.string().optional(),
  default: z.string().optional().describe("The key of `defaults` whose value is at fault"),
});
export type PlacedError = z.output<typeof placedErrorSchema>;
