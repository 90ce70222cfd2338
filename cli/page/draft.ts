import { decodeText, isZip } from "../../core/input/text.ts";
import type { JobOptions, PreviewRequest } from "../../functions/schemas.ts";
import { api } from "./api.ts";

/** A file that has no job yet, and what the planner has said of it. */
export class Draft {
  /** By sheet and header. */
  private readonly meanings = new Map<string, Map<string, string>>();
  defaults: Record<string, string> = {};
  options: Pick<JobOptions, "sheets" | "encoding" | "instance" | "model" | "chains"> = {};
  /** Those of the workbook's sheets that `options.sheets` chooses among. */
  workSheets: string[] = [];
  private upload?: Promise<string>;

  constructor(
    public file: File,
    public tables: File[],
    readonly onChange: () => void,
  ) {}

  meaningOf(sheet: string, header: string): string | undefined {
    return this.meanings.get(sheet)?.get(header);
  }

  setMeaning(sheet: string, header: string, meaning: string): void {
    this.meanings.set(sheet, (this.meanings.get(sheet) ?? new Map()).set(header, meaning));
    this.onChange();
  }

  hasMeanings(sheet: string): boolean {
    return this.meanings.has(sheet);
  }

  resetMeanings(sheet: string): void {
    this.meanings.delete(sheet);
    this.onChange();
  }

  replaceFile(file: File): void {
    this.file = file;
    this.forgetUpload();
  }

  addTables(files: File[]): void {
    this.tables = [...this.tables.filter(({ name }) => !files.some((file) => file.name === name)), ...files];
    this.onChange();
  }

  removeTable(name: string): void {
    this.tables = this.tables.filter((file) => file.name !== name);
    this.resetMeanings(name);
  }

  /** An upload is deleted with the job that was read from it, so another job needs its own. */
  forgetUpload(): void {
    this.upload = undefined;
  }

  async request(): Promise<PreviewRequest> {
    const { file, meanings, options } = this;
    if (file.size === 0) throw new Error(`${file.name} is empty`);
    this.upload ??= api.upload(file).catch((error) => {
      this.forgetUpload();
      throw error;
    });
    const key = await this.upload;
    const tables = await Promise.all(this.tables.map(async (table) => [table.name, await this.textOf(table)]));
    const isLeftOut = (sheet: string): boolean =>
      this.workSheets.includes(sheet) && options.sheets?.includes(sheet) === false;
    // A header alone would stand for that of every sheet.
    const columns = [...meanings]
      .filter(([sheet]) => !isLeftOut(sheet))
      .flatMap(([sheet, headers]) =>
        [...headers].map(([header, meaning]) => [sheet || tables.length > 0 ? `${sheet}!${header}` : header, meaning]),
      );
    const given = (entries: string[][]) => (entries.length > 0 ? Object.fromEntries(entries) : undefined);
    const reading = { columns: given(columns), defaults: given(Object.entries(this.defaults)), tables: given(tables) };
    return { key, name: file.name, options: { ...options, ...reading } };
  }

  private async textOf(table: File): Promise<string> {
    const bytes = new Uint8Array(await table.arrayBuffer());
    if (isZip(bytes)) throw new Error(`${table.name}: save a further table as CSV, or put it in the first workbook`);
    return decodeText(bytes, table.name, this.options.encoding);
  }
}
