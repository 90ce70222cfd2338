import { FaultsError, quote } from "../input/faults.ts";
import type { Contents } from "../input/tables/files.ts";
import type { StockInput } from "./detect.ts";
import { readColumns } from "./read-table.ts";
import { type Reading, readingIn } from "./reading.ts";

/** These have a meaning since release 0.2.0, but an export may well use them for something else. */
const EVERYDAY = ["capacity", "operator", "tool", "profile", "rest", "inOrder"];

/** The columns of release 0.1.0. Its `capacity` was for routing only. */
const FIRST_COLUMNS = `after afterJob allowedVehicles amount break breakEarliest breakLatest capacity costPerDistance
  costPerDrivingHour costPerHour costPerKm count delivery depot detourFactor downtime due duration earliest end family
  fixedCost frozenStops id initialFamily job lat latenessCostPerHour latest lon machine maxDistance maxDuration maxKm
  maxReloads maxStops now objective operation pauses pickup pinnedMachine pinnedStart pinnedVehicle priority prize
  release reloads scheduleStart service setup shifts skills speed speedKmh start step timeZone type waitAfter weight
  x y`.split(/\s+/);

/** These change no plan unless a newer column is there too. */
const HARMLESS = ["note", "quantity"];

/**
 * Release 0.1.0 solved a CSV file whatever stood under such a header, and that file must still open. So where the cells
 * do not fit the new meaning, and the file asks for nothing else that is new, the column is left out with a warning.
 */
export function sparingEverydayHeaders(
  contents: Contents,
  name: string,
  reading: Reading,
  read: (reading: Reading) => StockInput | undefined,
): StockInput | undefined {
  const warnings = new Map<string, string>();
  let firstError: unknown;
  for (;;) {
    try {
      const columns = Object.fromEntries([...warnings.keys()].map((header) => [header, ""]));
      const input = read(warnings.size > 0 ? { ...reading, columns } : reading);
      input?.warnings.unshift(...warnings.values());
      return input;
    } catch (error) {
      firstError ??= error;
      if (!(error instanceof FaultsError) || contents.text === undefined || readingIn(reading)) throw firstError;
      const before = warnings.size;
      for (const header of everydayHeaders(contents, name)) {
        const column = `column ${quote(header)}`;
        const fault = error.faults.listed.find(({ place }) => place.endsWith(`, ${column}`));
        const row = fault?.place.slice(0, -column.length - 2);
        if (fault) warnings.set(header, `${name}: the ${column} is not used, because of ${row}: ${fault.cause}`);
      }
      if (warnings.size === before) throw firstError;
    }
  }
}

function everydayHeaders(contents: Contents, name: string): string[] {
  const used = readColumns(contents, name, {}).flatMap(({ header, meaning }) =>
    meaning ? { header, column: meaning.split(" ")[0] } : [],
  );
  if (used.some(({ column }) => ![...FIRST_COLUMNS, ...EVERYDAY, ...HARMLESS].includes(column))) return [];
  const isShop = used.some(({ column }) => column === "job");
  return used.flatMap(({ header, column }) =>
    EVERYDAY.includes(column) && (isShop || column !== "capacity") ? header : [],
  );
}
