import { readFileSync } from "node:fs";
import { read as readBook, utils } from "@e965/xlsx";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { readProblem } from "../../../../core/index.ts";
import { writeWorkbook } from "../../../../core/input/tables/write-workbook.ts";
import { check, meaningOf, read, refusal } from "../files.ts";
import { solve } from "../solving.ts";

const fixture = (name) => readFileSync(`test/fixtures/tables/${name}.xlsx`);
const example = (name) => readFileSync(`examples/${name}`);
const workbook = (sheets) =>
  writeWorkbook(Object.entries(sheets).map(([title, [header, ...rows]]) => ({ title, header, blocks: [{ rows }] })));
const shownIn = (bytes, title) => utils.sheet_to_csv(readBook(bytes).Sheets[title], { FS: "|" }).split("\n");

it.each(["deliveries", "orders"])("the template %s.xlsx gives the plan of its CSV file, with no warning", (name) => {
  expect(read(example(`${name}.xlsx`)).warnings).toEqual([]);
  expect(solve(example(`${name}.xlsx`), { steps: 20 }).plan).toEqual(solve(example(`${name}.csv`), { steps: 20 }).plan);
});

describe("a workbook that LibreOffice saved", () => {
  it("gives dates from 1904, long durations, formulas' values, merged cells and a formatted id", () => {
    const csv = `job,step,machine,duration,due,scheduleStart,pauses,shifts
007,10,saw,1:30,2027-03-23,2027-03-22 08:00,yes,mon-fri 08:00-12:00|mon-fri 13:00-16:30
007,20,mill,26:00,,,yes,06:00-22:00
12,10,saw,0:30,2027-03-24 00:00,,no,`;
    expect(meaningOf(fixture("shop-libreoffice")).data).toEqual(meaningOf(csv).data);
    expect(read(fixture("shop-libreoffice")).warnings).toEqual([
      'problem: sheet "Aufträge": left out as totals: row 7',
      'problem: sheet "old" is not used, as it is hidden',
      expect.stringContaining("the due dates do not bear"),
    ]);
  });

  it("gives headers on two rows, times of day, and a number beside text with a decimal comma", () => {
    const csv = `type,id,lat,lon,capacity,speedKmh,delivery,earliest,latest
depot,hub,52.105,5.06\nvehicle,van,,,9,30\nvisit,Total,52.09,5.121,,,1.234,8:30,14:00\nvisit,café,52.07,5.1,,,2.5,,9:30`;
    expect(meaningOf(fixture("week-libreoffice"), { sheets: ["monday"] })).toEqual(meaningOf(csv));
  });

  it.each([
    [undefined, 'the sheets "Monday" and "Tuesday" each list work; choose one, as in --sheet "Monday"'],
    [["Friday"], 'there is no sheet "Friday" with a table; choose from "Monday", "Tuesday"'],
    [["Tuesday"], 'sheet "Tuesday", row 5, column "Weight": the spreadsheet left the error #DIV/0! here'],
  ])("is refused with the sheets %j", (sheets, cause) => {
    expect(refusal(fixture("week-libreoffice"), { sheets })).toContain(cause);
  });
});

it("does not take a formula that was never worked out for an empty cell", () => {
  expect(refusal(fixture("shop-uncalculated"))).toContain('row 5, column "Op Seq": its formula has no saved value');
});

it("names the sheet of a fault that the JSON reader finds, and a sheet that it does not use", async () => {
  const sheets = (capacity) => ({
    list: [
      ["name", "x", "y", "demand"],
      ["a", 1, 1, 1],
    ],
    Fleet: [
      ["id", "capacity", "x", "y"],
      ["van", capacity, 0, 0],
    ],
    prices: [
      ["item", "price"],
      ["tea", 2],
    ],
  });
  expect(refusal(await workbook(sheets(-1)))).toContain('sheet "Fleet", row 2, column "capacity": must be at least 0');
  expect(read(await workbook(sheets(1))).warnings).toEqual([expect.stringContaining('sheet "prices" is not used')]);
});

it("takes a second workbook for the fleet", async () => {
  const fleet = await workbook({
    depots: [
      ["id", "x", "y"],
      ["hub", 0, 0],
    ],
    vans: [["id", "count"], [], ["van", "two"]],
  });
  expect(() => readProblem("id,x,y\na,1,1", { tables: { "fleet.xlsx": fleet } })).toThrow(
    'fleet.xlsx!vans, row 3, column "count": expected a number',
  );
});

describe("a bad archive", () => {
  const parts = unzipSync(example("orders.xlsx"));
  const path = "xl/worksheets/sheet1.xml";
  const edited = (edit) => zipSync({ ...parts, [path]: strToU8(edit(strFromU8(parts[path]))) });
  /** With another size for that sheet in the archive's directory. */
  const claiming = (size, level) => {
    const bytes = Buffer.from(zipSync(parts, { level }));
    bytes.writeUInt32LE(size, bytes.lastIndexOf(path) - 22);
    return bytes;
  };

  it.each([
    [claiming(70 * 2 ** 20, 0), "71 MB of an unpacked workbook is more than the limit of 64"],
    [claiming(parts[path].length - 400, 6), "damaged or cut short"],
    [example("orders.xlsx").subarray(0, 2000), "damaged or cut short"],
    [edited((xml) => xml.replace('r="I2"', 'r="XFD2"')), "16,384 columns in a sheet is more than the limit of 4,000"],
    [zipSync({ "orders.csv": example("orders.csv") }), "a zip archive, but no .xlsx workbook"],
  ])("is refused (%#)", (bytes, cause) => expect(refusal(bytes)).toContain(cause));

  it("is not one whose merged cell reaches to the end of the sheet", () => {
    const merged = edited((xml) =>
      xml.replace("</sheetData>", '$&<mergeCells><mergeCell ref="I2:XFD1048576"/></mergeCells>'),
    );
    expect(read(merged).data.jobs).toHaveLength(4);
  });
});

describe("a plan as a workbook", () => {
  it.each(["deliveries.json", "deliveries.xlsx", "joinery.json", "orders.xlsx"])("of %s is read back", async (name) => {
    const { plan, workbook } = solve(example(name), { steps: 20 });
    const bytes = await workbook();
    expect(check(example(name), bytes)).toMatchObject({ brokenRules: [], value: plan.cost });
    expect(refusal(bytes)).toMatch(/this is a plan|a table needs a header/);
  });

  it("has a page for each driver, with the list's own words as text", async () => {
    const list = "id,address,lat,lon,kg,window\n=1+1,Quay 12,52.1,5,6,09:00-09:00\nb,,52,5.1,7,\nc,,52,5,11,";
    const defaults = { count: 2, capacity: 10, speedKmh: 60, depot: "52,5" };
    const bytes = await solve(list, { defaults }).workbook();
    const lines = shownIn(bytes, "Routes");
    expect(lines).toContain("No.|Stop|Notes|Place|Window|Arrive|Leave|Unload|On board|km");
    expect(lines).toContain("1|=1+1|Quay 12|52.1, 5|09:00–09:00|09:00|09:00|6 kg|0 kg|11.1");
    expect(shownIn(bytes, "Unassigned")).toContain("visit|c|needs 11 kg, the largest vehicle holds 10");
    const xml = strFromU8(unzipSync(bytes)["xl/worksheets/sheet1.xml"]);
    expect(xml).not.toContain("<f>");
    expect(lines[Number(/<brk id="(\d+)"/.exec(xml)[1])]).toMatch(/^vehicle-2\|/);
  });

  it("has a page for each machine, in the order of its work", async () => {
    const shop = "job,machine,duration,release,note\nb,saw,0:30,2027-03-22 10:00,oak\na,saw,1:00,2027-03-22 08:00,";
    expect(shownIn(await solve(shop).workbook(), "Machines").slice(2)).toEqual([
      "No.|Job|Operation|Notes|Start|End",
      "1|a|0||Mon 22 Mar 08:00|Mon 22 Mar 09:00",
      "2|b|0|oak|Mon 22 Mar 10:00|Mon 22 Mar 10:30",
    ]);
  });
});
