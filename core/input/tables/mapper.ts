import { quote, suggestion } from "../faults.ts";
import { InputError } from "../input-error.ts";
import { type Layout, type Mapping, meaningOfTarget, namesOf } from "./columns.ts";
import type { Sheet } from "./sheet.ts";
import type { Table } from "./table.ts";

/** The user's word on what headers mean. `stops!Name` is the header `Name` on that sheet alone. */
export class Mapper {
  private readonly targets: Map<string, string>;

  constructor(
    private readonly name: string,
    layouts: readonly Layout[],
    private readonly columns: Record<string, string> = {},
  ) {
    this.targets = new Map(Object.entries(columns).map(([header, target]) => [plain(header), target.trim()]));
    for (const [header, target] of Object.entries(columns)) {
      if (!target.trim() || layouts.some((layout) => meaningOfTarget(target, layout))) continue;
      this.fail(header, `there is no column ${quote(target)}${suggestion(target, layouts.flatMap(namesOf))}`);
    }
  }

  of({ title }: Sheet): Mapping | undefined {
    if (this.targets.size === 0) return undefined;
    return (header) => this.targets.get(plain(`${title}!${header}`)) ?? this.targets.get(plain(header));
  }

  checkUse(table: Table): void {
    const columns = table.sheets.flatMap((sheet) =>
      sheet.columns.map((column) => ({ column, sheet, header: sheet.writtenHeaders[column.index] ?? "" })),
    );
    for (const [key, target] of Object.entries(this.columns)) {
      const named = columns.filter(({ column, sheet, header }) =>
        [header, column.header].some((each) => [each, `${sheet.title}!${each}`].map(plain).includes(plain(key))),
      );
      if (named.length === 0)
        this.fail(
          key,
          `there is no such header${suggestion(
            key,
            columns.map(({ header }) => header),
          )}`,
        );
      if (!named.some(({ column, sheet }) => column.isMapped || sheet.layout.corner)) {
        this.fail(
          key,
          `${quote(target)} is no column of such a sheet; choose from ${namesOf(named[0].sheet.layout).join(", ")}`,
        );
      }
    }
  }

  private fail(header: string, cause: string): never {
    throw new InputError(`${this.name}: the mapping of ${quote(header)}: ${cause}`);
  }
}

function plain(header: string): string {
  return header.normalize("NFKC").trim().replace(/\s+/g, " ").toLowerCase();
}
