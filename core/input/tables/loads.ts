import { accept, guessesAmong } from "./columns.ts";
import type { MatchedSheet } from "./matched-sheet.ts";

/** The units of each kind of load. The first word of each stands for any of the others. */
const KINDS = [
  "weight kg kgs kilos g t tons tonnes lb lbs",
  "volume m3 cbm l litres liters ft3 cuft",
  "units pallet pallets boxes crates cases cartons parcels packages pieces pcs items seats ldm",
].map((units) => units.split(" "));

function kindOf(unit = ""): string | undefined {
  return KINDS.find((units) => units.includes(unit))?.[0];
}

export function isLoadUnit(unit: string): boolean {
  return kindOf(unit) !== undefined;
}

/**
 * Decides which of the columns that may be loads are: "delivery kg" is one, and "delivery address" is not. That
 * depends on the capacities, which may stand on another sheet.
 */
export function acceptLoads(sheets: readonly MatchedSheet[], [capacity, ...loads]: readonly string[]): void {
  const guessed = ({ columns }: MatchedSheet, name: string) =>
    guessesAmong(columns).filter(({ guess }) => guess.name === name);
  const hasUnit = ({ guess }: ReturnType<typeof guessed>[number]): boolean => !guess.suffix || isLoadUnit(guess.suffix);
  for (const sheet of sheets) {
    for (const column of guessed(sheet, capacity).filter(hasUnit))
      accept(column, sheet.columns, sheet.layout, column.guess.suffix);
  }
  const capacities = sheets.flatMap(({ columns }) => columns.filter(({ name }) => name === capacity));
  const dimensions = [...new Set(capacities.flatMap(({ suffix }) => suffix ?? []))];

  for (const sheet of sheets) {
    for (const name of loads) {
      const candidates = guessed(sheet, name);
      for (const column of candidates) {
        const { suffix } = column.guess;
        const kind = kindOf(suffix);
        const akin = dimensions.filter((other) => kind && kindOf(other) === kind && [suffix, other].includes(kind));
        const dimension = dimensions.find((other) => other === suffix) ?? (akin.length === 1 ? akin[0] : undefined);
        // Of a weight and a volume beside one plain capacity, only the user knows which it limits.
        const rivals = candidates.filter((other) => other !== column && hasUnit(other));
        const isOnly = hasUnit(column) && rivals.every(({ guess }) => column.guess.rank === 0 && guess.rank > 0);
        const isTaken = sheet.columns.some((other) => other.name === name);
        if (dimension || (isOnly && !isTaken && dimensions.length <= (suffix ? 0 : 1))) {
          accept(column, sheet.columns, sheet.layout, dimension ?? (suffix === kind ? undefined : suffix));
        }
      }
    }
  }
}
