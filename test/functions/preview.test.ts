import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { previewTables } from "../../core/library/preview.ts";
import { previewSchema } from "../../functions/schemas.ts";
import { Cloud } from "./cloud.ts";

const cloud = new Cloud();
const stops = readFileSync("examples/stops.csv", "utf8");
const meaningsOf = ({ columns }) => columns.map(({ meaning }) => meaning);

async function preview(problem, options = {}) {
  const { status, json } = await cloud.call("POST", "/jobs/previews", { problem, options });
  expect(status).toBe(200);
  return previewSchema.strict().parse(json);
}

it("shows how a list is read and that it needs a fleet, and stores nothing", async () => {
  const bare = await preview(stops);
  expect(meaningsOf(bare.sheets[0])).toEqual(["id", "note", "lat", "lon", "delivery (kg)", "window", "service (min)"]);
  expect([bare.fleet.depots[0], bare.errors[0].message]).toEqual(["warehouse", expect.stringContaining("no vehicles")]);

  expect((await preview(stops, { defaults: { count: "two", speedKmh: 30 } })).errors).toMatchObject([
    { default: "count" },
  ]);
  const ready = await preview(stops, { defaults: { count: 2, speedKmh: 30 } });
  expect(ready).toMatchObject({ model: "routing", errors: [], counts: { visits: 5, vehicles: 2 } });
  const fleet = readFileSync("examples/fleet.csv", "utf8").replace("150", "much");
  const beside = await preview(stops, { tables: { "fleet.csv": fleet } });
  expect(beside.fleet).toBeUndefined();
  expect(beside.errors).toMatchObject([{ sheet: "fleet.csv", row: 3, column: "Capacity (kg)" }]);
  expect(cloud.s3.keys("")).toEqual([]);
});

it("shows a table whose headers are not known, and then each error with its row", async () => {
  const rows = Array.from({ length: 30 }, (_, at) => `A${at};Säge;${at === 20 ? "zehn" : "1,5"}`);
  const table = ["Woche 12", "Auftrag;Maschine;Dauer", ...rows].join("\n");
  const [unknown] = (await preview(table)).sheets;
  expect(unknown).toMatchObject({ headerRow: 2, rowCount: 30, columns: [{ header: "Auftrag" }, {}, {}] });
  expect(unknown.meanings).toEqual(expect.arrayContaining([{ name: "lat" }, { name: "duration", takes: "unit" }]));

  const { errors, sheets } = await preview(table, {
    columns: { Auftrag: "job", Maschine: "machine", Dauer: "duration" },
  });
  expect(errors).toMatchObject([{ sheet: "", row: 23, column: "Dauer" }]);
  expect(sheets[0].rows.at(-1)).toEqual({ number: 23, cells: ["A20", "Säge", "zehn"] });
});

it("keeps the columns in view when a mapping is wrong", async () => {
  const { errors, sheets } = await preview(stops, { columns: { Name: "nonsense" } });
  expect([errors[0].message, meaningsOf(sheets[0])[2]]).toEqual([expect.stringContaining("nonsense"), "lat"]);
});

it("shows each sheet of a workbook, and none of JSON", async () => {
  const { sheets } = previewTables(readFileSync("examples/deliveries.xlsx"), "deliveries.xlsx", {});
  expect(sheets.map(({ listsWork }) => listsWork)).toEqual([true, ...sheets.slice(1).map(() => false)]);
  expect(sheets.flatMap(meaningsOf)).toEqual(expect.arrayContaining(["lat", "speedKmh"]));
  const broken = await preview({ machines: [{ id: "saw" }], jobs: [{ id: "a", operations: [] }] });
  expect(broken).toMatchObject({ sheets: [], errors: [{ message: expect.stringContaining("jobs[0]") }] });
});
