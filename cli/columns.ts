import type { Command } from "commander";
import { quote } from "../core/input/faults.ts";
import { openFile } from "../core/input/tables/files.ts";
import { readColumns } from "../core/library/read-table.ts";
import { readInputFile } from "./problem-file.ts";
import { addReadingFlags, type ReadingFlags, readReadingFlags } from "./reading-flags.ts";

export function addColumnsCommand(program: Command): void {
  addReadingFlags(program.command("columns"))
    .description("show how each column of a table is read")
    .argument("<problem>", "a CSV file or a workbook")
    .action(async (path: string, flags: ReadingFlags) => {
      const reading = await readReadingFlags(flags);
      const contents = openFile(await readInputFile(path), path, reading.encoding);
      for (const { sheet, header, meaning = "not used" } of readColumns(contents, path, reading)) {
        console.log(`${quote(sheet ? `${sheet}!${header}` : header)}: ${meaning}`);
      }
    });
}
