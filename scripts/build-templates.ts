/** Writes the workbooks in examples/. Each is the problem of the CSV file of its name, laid out on several sheets. */
import { readFileSync, writeFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { exactTime, type OutputSheet, type WorkbookCell, writeWorkbook } from "../core/input/tables/write-workbook.ts";

type Row = Record<string, string>;

const rowsOf = (name: string): Row[] => parse(readFileSync(`examples/${name}.csv`), { columns: true });

function cellOf(text = ""): WorkbookCell {
  if (/^[\d.]+$/.test(text)) return Number(text);
  const isDay = /^\d{4}-\d\d-\d\d$/.test(text);
  const time = exactTime(isDay ? `${text}T00:00` : text);
  if (typeof time !== "object") return text || undefined;
  return { days: time.days, format: isDay ? "yyyy-mm-dd" : time.format.replace(":ss", "") };
}

function sheet(title: string, header: string[], rows: Row[]): OutputSheet {
  return { title, header, blocks: [{ rows: rows.map((row) => header.map((name) => cellOf(row[name]))) }] };
}

function notes(...lines: string[]): OutputSheet {
  const last = "docs/tables.md lists every column. This sheet is not read.";
  return {
    title: "notes",
    header: ["How to fill this in"],
    blocks: [{ headings: ["Notes"], rows: [...lines, last].map((line) => [line]) }],
  };
}

const ofType = (wanted: string): Row[] => rowsOf("deliveries").filter(({ type }) => type === wanted);
const hours = ["earliest", "latest"];
const deliveries = [
  sheet(
    "stops",
    ["id", "lat", "lon", ...hours, "service (min)", "delivery", "skills", "address", "note"],
    ofType("visit"),
  ),
  sheet("vehicles", ["id", "count", "capacity", "speedKmh", "detourFactor", ...hours, "skills"], ofType("vehicle")),
  sheet("depots", ["id", "lat", "lon", ...hours], ofType("depot")),
  notes(
    "stops: a row for each visit. Service must begin between earliest and latest. The address and the note are printed for the driver.",
    "vehicles: a row for each kind. With several depots, add a column named depot.",
  ),
];

const operations = rowsOf("orders");
const families = ["oak", "pine", "clear", "white"];
const setups = [...new Set(operations.map(({ machine }) => machine))].flatMap((machine) => {
  const own = operations.filter((row) => row.machine === machine);
  const times = Object.fromEntries(own.map((row) => [row.family, row["setup (min)"]]));
  return ["any", ...Object.keys(times)].map((from) => ({ machine, "from (min)": from, ...times, [from]: "" }));
});
const orders = [
  sheet(
    "orders",
    ["job", "step", "machine", "duration (min)", "family", "due", "weight", "scheduleStart", "objective", "note"],
    operations,
  ),
  sheet(
    "machines",
    ["machine", "shifts", "downtime", "initialFamily"],
    operations.filter(({ shifts }) => shifts),
  ),
  sheet("setups", ["machine", "from (min)", ...families], setups),
  notes(
    "orders: a row for each operation. Rows with the same job and step are a choice of machines. Give a job's due date on any of its rows, and scheduleStart and objective once.",
    "machines: when each works.",
    "setups: the minutes to change a machine from the row's family to the column's. The row named any holds for a machine that is set up for nothing yet, and for empty cells.",
  ),
];

for (const [name, sheets] of Object.entries({ deliveries, orders })) {
  writeFileSync(`examples/${name}.xlsx`, await writeWorkbook(sheets));
}
