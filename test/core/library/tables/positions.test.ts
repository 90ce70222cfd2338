import { describe, expect, it } from "vitest";
import { openFile } from "../../../../core/input/tables/files.ts";
import { writeWorkbook } from "../../../../core/input/tables/write-workbook.ts";
import { readColumns } from "../../../../core/library/read-table.ts";
import { bytesOf, meaningOf, read, refusal } from "../files.ts";
import { solve } from "../solving.ts";

const van = { defaults: { depot: "52,5", speedKmh: 30, capacity: 50 } };
const meaning = (text, options) => meaningOf(text, { ...van, ...options });

describe("coordinates in one cell", () => {
  const plain = meaning("id,lat,lon,demand\na,52.5,-13.4,3");

  it.each([
    ['id,coordinates,demand\na,"52.5, -13.4",3'],
    ['Coordinates,,\nid,Lat/Long,demand\na,"52.5,-13.4",3'],
    ["id;GPS;demand\na;52,5 -13,4;3"],
    ["id\tLocation\tdemand\na\t(52,5; −13,4)\t3"],
    ['id,"Lon, Lat",demand\na,"-13.4°, 52.5°",3'],
    ['id,Delivery coordinates (lng/lat),demand\na,"-13.4 52.5",3'],
    ['id,Ort,demand\na,"52.5, -13.4",3', { columns: { Ort: "latLon" } }],
    ['id,coordinates,demand\na,"-13.4, 52.5",3', { columns: { coordinates: "lonLat" } }],
  ])("are read from %j", (text, options) => expect(meaning(text, options)).toEqual(plain));

  it("serve depots and vehicles too", () => {
    const rows = (cells) =>
      `depot,hub,${cells("52.1", "5.1")},\nvehicle,van,${cells()},30\nvisit,a,${cells("52.2", "5.2")},`;
    const [two, one] = [(lat = "", lon = "") => `${lat},${lon}`, (lat, lon) => (lat ? `${lat} ${lon}` : "")].map(rows);
    expect(meaningOf(`type,id,coordinates,speedKmh\n${one}`)).toEqual(meaningOf(`type,id,lat,lon,speedKmh\n${two}`));
  });

  it("do not make a workbook's other sheets work, unless they are asked for", async () => {
    const sheet = (title, header, row) => ({ title, header, blocks: [{ rows: [row] }] });
    const bytes = await writeWorkbook([
      sheet("today", ["id", "lat", "lon"], ["a", 52.5, 5]),
      sheet("all", ["id", "GPS"], ["b", "52.5, 5.1"]),
    ]);
    const { data, warnings } = read(bytes, van);
    expect([data.visits.length, warnings.join()]).toEqual([
      1,
      expect.stringContaining('sheet "all" is not used; to plan'),
    ]);
    expect(read(bytes, { ...van, sheets: ["today", "all"] }).data.visits).toHaveLength(2);
  });

  it("may head no rows", () => expect(read("id,GPS\n", van).data.visits).toEqual([]));

  it("give way to two columns", () => {
    const { notation, warnings } = read('id,lat,lon,demand,coordinates\na,52.5,13.4,3,"1.5, 2.5"', van);
    expect([notation.places[1].position, warnings]).toEqual([[13.4, 52.5], [expect.stringContaining("not used")]]);
  });

  it.each([
    ['"52,5"', 'row 3, column "GPS": expected two numbers'],
    ["52°30'N 13°24'E", 'row 3, column "GPS": expected two numbers in decimal degrees'],
    ['"95.5, 13.4"', 'row 3, column "GPS": must be at most 90'],
    ["", 'row 3, column "GPS": is empty'],
    ["52.5, 13.4", "row 3: it has 3 cells, but the header has 2; put a cell"],
  ])("refuse %s", (cell, cause) => expect(refusal(`id,GPS\na,52.5 13.4\nb,${cell}`, van)).toContain(cause));
});

describe("a shipment on one row", () => {
  const twoRows = meaning(`type,id,lat,lon,amount,earliest,latest,service (min)
pickup,s,52.1,5.1,4,8:00,9:00,5\ndelivery,s,52.2,5.2,4,,12:00,7`);
  const cells = "s,52.1,5.1,8:00,9:00,5,52.2,5.2,12:00,7,4";
  const header =
    "id,pickup_lat,pickup_lon,pickup_tw_start,pickup_tw_end,pickup_service_min,delivery_lat,delivery_lon,delivery_tw_end,delivery_service_min,amount";

  it.each([
    [`${header}\n${cells}`],
    [
      `${header.replaceAll("pickup", "Origin").replaceAll("delivery", "Drop-off").replace("amount", "Weight")}\n${cells}`,
    ],
    [
      `Order;From Lat;From Lng;Earliest Pickup;Latest Pickup;pickupDuration;To Lat;To Lng;Latest Delivery;dropoffDuration;Pickup Qty
;;;;;min;;;;min;\n${cells.replaceAll(",", ";")}`,
    ],
    [
      `Delivery No,Pickup,Pickup window,Pickup service,Destination,Delivery latest,Delivery service,Qty
s,"52.1, 5.1",8:00-9:00,5 min,"52.2, 5.2",12:00,7 min,4`,
    ],
    [
      "id,A,Ab,Bis,B,Ziel bis,service,pickup service,demand\ns,52.1 5.1,8:00,9:00,52.2 5.2,12:00,7 min,5 min,4",
      {
        columns: {
          ...{ A: "pickup latLon", Ab: "pickup earliest", Bis: "pickup latest" },
          ...{ B: "delivery latLon", "Ziel bis": "delivery latest" },
        },
      },
    ],
  ])("means what two rows do: %#", (text, options) => expect(meaning(text, options)).toEqual(twoRows));

  const ends = "pickup lat,pickup lon,dropoff lat,dropoff lon";

  it("is solved beside rows with one end, whose loads come from the depot or go there", () => {
    const text = `${ends},kg\n52.1,5.1,52.2,5.2,9\n,,52.1,5.1,2\n52.3,5.3,,,3`;
    const stops = solve(text, van).plan.routes[0].stops;
    const changes = stops.slice(1, -1).map(({ type, id, load }, at) => `${type} ${id}: ${load.kg - stops[at].load.kg}`);
    expect(changes.sort()).toEqual(["delivery row 2: -9", "pickup row 2: 9", "visit row 3: -2", "visit row 4: 3"]);
  });

  it("keeps a customer's two orders apart, and each end's notes", () => {
    const row = "ann,52.1,5.1,52.2,5.2,1,Mill Lane,Bob";
    const { data, remarks } = read(`customer,${ends},qty,pickup address,dropoff name\n${row}\n${row}`, van);
    expect(data.visits.map(({ shipment }) => shipment.id)).toEqual(["ann", "ann", "ann (row 3)", "ann (row 3)"]);
    expect([remarks.get("pickup\nann (row 3)"), remarks.get("delivery\nann (row 3)")]).toEqual(["Mill Lane", "Bob"]);
  });

  it("gives one hint for an unknown column, which then holds for its end alone", () => {
    const text = `${ends},qty,pickup by,colour\n52.1,5.1,52.2,5.2,1,9:00,red`;
    expect(read(text, van).warnings).toEqual([
      expect.stringContaining('--column "pickup by=latest"'),
      expect.stringContaining('"colour" is not used'),
    ]);
    const { visits } = read(text, { ...van, columns: { "pickup by": "latest" } }).data;
    expect(visits.map(({ windows }) => windows.length)).toEqual([1, 0]);
  });

  it("keeps a single stop's load that stands under the other end", () => {
    expect(read(`${ends},pickup qty\n,,52.1,5.1,2`, van).data.visits).toMatchObject([{ delivery: [2], pickup: [0] }]);
  });

  it("names the end in a hint about units", () => {
    const text = (header) => `${ends},${header}\n52.1,5.1,52.2,5.2,5`;
    const [, header] = /name the column "(.*?)"/.exec(refusal(text("dropoff service"), van));
    expect(read(text(header), van).data.visits.map(({ service }) => service)).toEqual([0, 300]);
  });

  it("shows each column once", () => {
    const columns = readColumns(openFile(bytesOf(`id,${ends},qty\na,1,1,2,2,1`), "a"), "a", {});
    expect(columns.map(({ meaning }) => meaning).join()).toBe(
      "id,pickup lat,pickup lon,delivery lat,delivery lon,delivery",
    );
  });

  it.each([
    ["a,52.1,5.1,52.2,x,,1,1", 'problem: row 2, column "dropoff lon": expected a number'],
    ["a,,,52.2,5.2,Mill Lane,1,1", 'row 2, column "pickup lat": is empty'],
    ["a,52.1,5.1,92.2,5.2,,1,1", 'problem: row 2, column "dropoff lat": must be at most 90'],
    ["a,52.1,5.1,52.2,5.2,,1,2", 'problem: row 2, column "delivery qty": contradicts row 2, column "pickup qty"'],
    ["a,52.1,5.1,52.2,5.2,,1,1\na,52.1,5.1,52.2,5.2,,1,1", /^problem: row 3.*"a"/],
  ])("refuses %j", (rows, cause) => {
    expect(refusal(`id,${ends},pickup address,pickup qty,delivery qty\n${rows}`, van)).toMatch(cause);
  });
});
