import { quote, suggestion } from "../../input/faults.ts";
import { InputError } from "../../input/input-error.ts";
import { type Line, linesOf } from "../../input/lines.ts";

/** Each of these is either one number for all, or a section with a row for each vehicle. */
const VEHICLE_FIELDS = [
  "CAPACITY",
  "VEHICLES_DEPOT",
  "VEHICLES_FIXED_COST",
  "VEHICLES_UNIT_DISTANCE_COST",
  "VEHICLES_MAX_DURATION",
  "VEHICLES_MAX_DISTANCE",
  "VEHICLES_MAX_RELOADS",
] as const;

const HEADERS = [
  ...VEHICLE_FIELDS,
  "TYPE",
  "DIMENSION",
  "VEHICLES",
  "DISTANCE",
  "SERVICE_TIME",
  "EDGE_WEIGHT_TYPE",
  "EDGE_WEIGHT_FORMAT",
] as const;

const SECTIONS = [
  ...VEHICLE_FIELDS,
  "VEHICLES_ALLOWED_CLIENTS",
  "VEHICLES_RELOAD_DEPOT",
  "NODE_COORD",
  "EDGE_WEIGHT",
  "DEPOT",
  "DEMAND",
  "BACKHAUL",
  "SERVICE_TIME",
  "TIME_WINDOW",
  "RELEASE_TIME",
  "PRIZE",
  "MUTUALLY_EXCLUSIVE_GROUP",
  "DISPLAY_DATA",
] as const;

/** These change nothing about the problem. */
const REMARKS = ["NAME", "COMMENT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "BEST_KNOWN", "OPTIMAL_VALUE"];

const KNOWN: string[] = [...HEADERS, ...SECTIONS.map((name) => `${name}_SECTION`)];

type HeaderName = (typeof HEADERS)[number];
export type SectionName = (typeof SECTIONS)[number];

export interface Entry {
  line: Line;
  /** What follows the keyword on its line. */
  value: string;
  /** The text of a section's rows, which is parsed only once the sizes are known to be within the limits. */
  body: string;
}

export interface Row {
  line: Line;
  values: number[];
}

/** The headers and sections of a VRPLIB or TSPLIB file, in any order, before any meaning is given to them. */
export class VrplibFile {
  private readonly entries = new Map<string, Entry>();

  constructor(
    text: string,
    readonly name: string,
  ) {
    let section: Entry | undefined;
    let ended = false;
    for (const line of linesOf(text, name)) {
      if (ended) line.fail("there is more after EOF");
      if (line.isRow) {
        if (!section) line.fail("these numbers are in no section");
        else section.body = text.slice(section.line.end, line.end);
        continue;
      }
      const [, word = line.text, value = ""] = /^([A-Za-z_]\w*)\s*:?\s*(.*)$/s.exec(line.text) ?? [];
      // Beside backhauls, some files have this name for the demands.
      const key = word.toUpperCase().replace(/^LINEHAUL_SECTION$/, "DEMAND_SECTION");
      section = undefined;
      ended = key === "EOF";
      if (ended || REMARKS.includes(key)) continue;
      if (!KNOWN.includes(key)) {
        line.fail(`${quote(word)} is not supported, and skipping it might change the problem${suggestion(key, KNOWN)}`);
      }
      if (this.entries.has(key)) line.fail(`${key} appears twice`);
      const entry = { line, value, body: "" };
      this.entries.set(key, entry);
      if (!key.endsWith("_SECTION")) continue;
      if (value) line.fail(`the rows of ${key} must begin on the next line`);
      section = entry;
    }
  }

  fail(cause: string): never {
    throw new InputError(`${this.name}: ${cause}`);
  }

  header(key: HeaderName): Entry | undefined {
    return this.entries.get(key);
  }

  section(name: SectionName): Entry | undefined {
    return this.entries.get(`${name}_SECTION`);
  }

  firstVehicleSection(): Entry | undefined {
    return [...this.entries].find(([key]) => /^(CAPACITY|VEHICLES_\w+)_SECTION$/.test(key))?.[1];
  }

  /** A header's value as a number from 0. */
  number(key: HeaderName): number | undefined {
    const header = this.header(key);
    return header?.line.notNegative(header.line.toNumber(header.value), key);
  }

  lines(name: SectionName): Iterable<Line> {
    const section = this.section(name);
    return section ? linesOf(section.body, this.name, section.line.number + 1) : [];
  }

  /** A section's rows without their leading numbers, which must be `first`, `first + 1` and so on in any order. */
  rows(name: SectionName, count: number, first: number, width?: number): Row[] | undefined {
    const section = this.section(name);
    if (!section) return undefined;
    const rows = new Array<Row>(count);
    let found = 0;
    for (const line of this.lines(name)) {
      const [label, ...values] = line.numbers();
      if (label === -1 && values.length === 0) continue;
      const at = line.whole(label, `the first number of a row of ${name}_SECTION`, first, first + count - 1) - first;
      if (rows[at]) line.fail(`${name}_SECTION has a second row for ${label}`);
      if (width !== undefined && values.length !== width) {
        line.fail(`a row of ${name}_SECTION has ${width + 1} numbers, but this has ${values.length + 1}`);
      }
      rows[at] = { line, values };
      found++;
    }
    if (found < count) {
      const missing = rows.findIndex((row) => !row) + first;
      section.line.fail(`${name}_SECTION has ${found} rows, but needs ${count}; there is none for ${missing}`);
    }
    return rows;
  }

  /** One number from 0 for each node or vehicle, from a section or else from the header of the same name. */
  column(name: SectionName, count: number, first: number): (number | undefined)[] {
    const rows = this.rows(name, count, first, 1);
    const header = this.entries.get(name);
    if (rows && header) header.line.fail(`give either ${name} or ${name}_SECTION, not both`);
    if (rows) return rows.map(({ line, values }) => line.notNegative(values[0], name));
    return new Array(count).fill(this.number(name as HeaderName));
  }
}
