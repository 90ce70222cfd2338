import { describe, expect, it } from "vitest";
import { meaningOf, read, refusal } from "../files.ts";

/** A table with a column for each key of any row. */
function table(...rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  return [columns, ...rows.map((row) => columns.map((column) => `"${row[column] ?? ""}"`))].join("\n");
}

describe("a shop table", () => {
  const operation = (job, step, rest) => ({ job, step, machine: "saw", duration: 5, ...rest });
  const arcsOf = (...rows) => {
    const { jobs, operations } = read(table(...rows)).data;
    const name = ({ job, id }) => `${jobs[job].id}${id}`;
    return operations
      .flatMap((each) => each.successors.map((next) => `${name(each)}>${name(operations[next])}`))
      .sort();
  };

  it("tells apart the operations of a job that have one name", () => {
    const rows = ["drill", "weld", "drill"].map((name, at) => operation("a", 10 * (at + 1), { operation: name }));
    expect(arcsOf(...rows)).toEqual(["adrill 10>aweld", "aweld>adrill 30"]);
  });

  it("warns of a choice of machines that it reads as one machine", () => {
    expect(read(table(operation("a", 1, { machine: "saw, laser" }))).warnings).toEqual([
      'problem: each of these is read as one machine; write a choice as saw|laser: "saw, laser"',
    ]);
  });

  it("means what the same JSON does", () => {
    const text = table(
      {
        job: "a",
        step: 1,
        machine: "saw",
        duration: "1:00",
        family: "oak",
        setup: "10 min",
        initialFamily: "oak",
        waitAfter: "2 h",
      },
      {
        job: "a",
        step: 2,
        machine: "mill|drill",
        duration: "0:30",
        pauses: "Yes",
        pinnedMachine: "mill",
        due: "2027-03-23 12:00",
      },
      {
        job: "a",
        step: 2,
        machine: "file",
        duration: "2:00",
        weight: 2,
        shifts: "Fri-Mon 22:00-6:00; wed, thu 8:00 - 12:00",
      },
      {
        job: "b",
        step: 1,
        machine: "saw",
        duration: "0:10",
        release: "2027-03-23",
        pinnedStart: "2027-03-24 08:00",
        objective: "Late jobs",
      },
      {
        job: "c",
        step: 1,
        machine: "file",
        duration: "0:10",
        downtime: "2027-03-25 | 2027-03-26 08:00 to 2027-03-27",
        scheduleStart: "2027-03-22",
        now: "2027-03-22 06:00",
        timeZone: "Europe/Berlin",
      },
    );
    const choices = [{ machine: "mill" }, { machine: "drill" }, { machine: "file", duration: 7200 }];
    const json = {
      objective: "lateJobs",
      start: "2027-03-22T00:00",
      now: "2027-03-22T06:00",
      timeZone: "Europe/Berlin",
      calendars: [
        {
          id: "c",
          shifts: [
            { days: ["fri", "sat", "sun", "mon"], start: "22:00", end: "06:00" },
            { days: ["wed", "thu"], start: "08:00", end: "12:00" },
          ],
        },
      ],
      machines: [
        { id: "saw", initialFamily: "oak" },
        { id: "mill" },
        { id: "drill" },
        {
          id: "file",
          calendar: "c",
          downtime: [
            { start: "2027-03-25T00:00", end: "2027-03-26T00:00" },
            { start: "2027-03-26T08:00", end: "2027-03-28T00:00" },
          ],
        },
      ],
      setups: [{ machines: ["saw"], to: "oak", duration: 600 }],
      jobs: [
        {
          id: "a",
          due: "2027-03-23T12:00",
          weight: 2,
          operations: [
            { id: 1, machine: "saw", duration: 3600, family: "oak", waitAfter: 7200 },
            { id: 2, machines: choices, duration: 1800, pauses: true, pinnedMachine: "mill" },
          ],
        },
        {
          id: "b",
          release: "2027-03-23T00:00",
          operations: [{ id: 1, machine: "saw", duration: 600, pinnedStart: "2027-03-24T08:00" }],
        },
        { id: "c", operations: [{ id: 1, machine: "file", duration: 600 }] },
      ],
    };
    expect(meaningOf(text)).toEqual(meaningOf(json));
  });

  it("orders numbered steps by their numbers, and others by their rows", () => {
    expect(arcsOf(operation("a", 10), operation("b", "OP20"), operation("a", 9), operation("b", "OP3"))).toEqual([
      "a9>a10",
      "bOP3>bOP20",
    ]);
    expect(arcsOf(operation("a", "turn"), operation("a", "cut"))).toEqual(["aturn>acut"]);
    expect(arcsOf(operation("a"), operation("a"))).toEqual(["a0>a1"]);
    expect(arcsOf(operation("a", 2, { operation: "turn" }), operation("a", 1, { operation: "cut" }))).toEqual([
      "acut>aturn",
    ]);
  });

  it("does not take a named step that comes again for a choice of machines", () => {
    const rows = [operation("a", "drill"), operation("a", "weld"), operation("a", "drill", { machine: "mill" })];
    expect(refusal(table(...rows))).toContain('row 4, column "step": repeats an earlier step');
  });

  it("lets after replace the previous step, and afterJob add to it", () => {
    expect(
      arcsOf(operation("a", 1), operation("a", 2, { after: "none" }), operation("a", 3, { after: "1|2" })),
    ).toEqual(["a1>a3", "a2>a3"]);
    const parts = [operation("a", 1), operation("a", 2), operation("b", 1)];
    expect(arcsOf(...parts, operation("b", 2, { afterJob: "a" }))).toEqual(["a1>a2", "a2>b2", "b1>b2"]);
    expect(arcsOf(...parts, operation("c", 1, { afterJob: "a/1; b" }))).toEqual(["a1>a2", "a1>c1", "b1>c1"]);
  });

  it.each([
    [{ duration: -1 }, 'row 3, column "duration": must be at least 0, found -1'],
    [{ weight: -1 }, 'row 3, column "weight": must be at least 0, found -1'],
    [{ due: 8 }, 'row 3, column "due": "8" contradicts "9" in row 2'],
    [{ step: "" }, 'row 3, column "step": is empty'],
    [{ step: 1 }, 'row 3, column "machine": the machine "saw" is listed twice'],
    [{ after: 7 }, 'row 3, column "after": there is no operation "7"'],
    [{ afterJob: "z" }, 'row 3, column "afterJob": there is no job "z"'],
    [{ setup: -5 }, 'row 3, column "setup": must be at least 0'],
    [{ pauses: "maybe" }, 'row 3, column "pauses": expected yes or no'],
    [{ objective: "speed" }, 'row 3, column "objective": expected makespan'],
    [{ pinnedMachine: "mill" }, 'row 3, column "pinnedMachine": "mill" is not one of'],
  ])("tells where %j is wrong", (cells, message) => {
    expect(refusal(table(operation("a", 1, { due: 9 }), operation("a", 2, cells)))).toContain(`problem: ${message}`);
  });

  it("names the column that dates need", () => {
    expect(refusal(table(operation("a", 1, { duration: "1:00", due: "2027-03-24" })))).toContain(
      'column "scheduleStart": is required',
    );
  });
});

describe("a routing table", () => {
  const depot = (id, x, rest) => ({ type: "depot", id, x, y: 0, ...rest });
  const vehicle = (rest) => ({ type: "vehicle", id: "van", ...rest });
  const stop = (type, id, rest) => ({ type, id, x: 5, y: 0, ...rest });

  it("means what the same JSON does", () => {
    const text = table(
      {
        type: "Depot",
        id: "hub",
        lat: 52,
        lon: 5,
        earliest: "7:00",
        latest: "17:00",
        service: "0:15",
        "delivery kg": 0,
      },
      vehicle({
        count: 2,
        speedKmh: 30,
        detourFactor: 1.3,
        "capacity (kg)": 90,
        "capacity (pallets)": 4,
        skills: "cold, tail lift",
        earliest: "6:00",
        latest: "16:00",
        maxDuration: "8:00",
        maxKm: 120,
        maxStops: 9,
        fixedCost: 50,
        costPerKm: 0.4,
        costPerHour: 30,
        costPerDrivingHour: 2,
        break: "0:30",
        breakEarliest: "11:30",
        breakLatest: "13:00",
        reloads: "hub",
        maxReloads: 1,
      }),
      {
        type: "visit",
        id: "007",
        lat: 52.1,
        lon: 5.1,
        "delivery kg": 2.5,
        "pickup pallets": 1,
        service: "0:10",
        setup: "0:05",
        earliest: "8:00|14:00",
        latest: "9:00|15:00",
        latenessCostPerHour: 60,
        release: "7:30",
        skills: "cold",
        allowedVehicles: "van",
        pinnedVehicle: "van-2",
        priority: 3,
      },
      { type: "delivery", id: "box", lat: 52.3, lon: 5.3, latest: "12:00", prize: 80 },
      { type: "pickup", id: "box", lat: 52.2, lon: 5.2, "amount kg": 7 },
    );
    const json = {
      places: [{ id: "hub", lat: 52, lon: 5 }],
      profiles: { van: { speedKmh: 30, detourFactor: 1.3 } },
      vehicles: [
        {
          id: "van",
          count: 2,
          start: "hub",
          end: "hub",
          capacity: { kg: 90, pallets: 4 },
          skills: ["cold", "tail lift"],
          shift: { start: "07:00", end: "16:00" },
          maxDuration: "PT8H",
          maxDistance: 120_000,
          maxStops: 9,
          costs: { fixed: 50, perDistance: 0.0004, perHour: 30, perDrivingHour: 2 },
          breaks: [{ id: "break", duration: 1800, timeWindows: [{ start: "11:30", end: "13:00" }] }],
          reloads: [{ place: "hub", service: 900 }],
          maxReloads: 1,
        },
      ],
      visits: [
        {
          id: "007",
          place: { lat: 52.1, lon: 5.1 },
          delivery: { kg: 2.5 },
          pickup: { pallets: 1 },
          service: 600,
          setup: 300,
          timeWindows: [
            { start: "08:00", end: "09:00" },
            { start: "14:00", end: "15:00" },
          ],
          latenessCostPerHour: 60,
          release: "07:30",
          skills: ["cold"],
          allowedVehicles: ["van"],
          pinnedVehicle: "van-2",
          priority: 3,
        },
      ],
      shipments: [
        {
          id: "box",
          amount: { kg: 7 },
          prize: 80,
          pickup: { place: { lat: 52.2, lon: 5.2 } },
          delivery: { place: { lat: 52.3, lon: 5.3 }, timeWindows: [{ end: "12:00" }] },
        },
      ],
    };
    expect(meaningOf(text)).toEqual(meaningOf(json));
  });

  it.each([
    [{ depot: "b" }, ["b", "b"]],
    [{ start: "b" }, ["b", "b"]],
    [{ start: "a", end: "b" }, ["a", "b"]],
    [{ depot: "a", end: "none" }, ["a", undefined]],
    [{ depot: "a", start: "None" }, [undefined, "a"]],
    [{ x: 3, y: 4, end: "b" }, ["3,4", "b"]],
  ])("drives a vehicle with %j between %j", (cells, ends) => {
    const { data, notation } = read(table(depot("a", 0), depot("b", 9), vehicle(cells)));
    const [{ start, end }] = data.vehicles;
    expect([start, end].map((place) => notation.places[place]?.id)).toEqual(ends);
  });

  it("takes bare numbers for times on a plane, in lists too", () => {
    const { visits } = read(
      table(depot("a", 0), vehicle(), stop("visit", "v", { from: "0|30", to: "10|40", service: 5 })),
    ).data;
    expect(visits[0]).toMatchObject({
      service: 5,
      windows: [
        { start: 0, end: 10 },
        { start: 30, end: 40 },
      ],
    });
  });

  it.each([
    ["capacity (kg)", "demand"],
    ["capacity", "demand (kg)"],
  ])("takes %s and %s for one dimension", (capacity, demand) => {
    const { data, warnings } = read(
      table(depot("a", 0), vehicle({ [capacity]: 9 }), stop("visit", "v", { [demand]: 4 })),
    );
    expect([data.vehicles[0].capacity, data.visits[0].delivery, warnings]).toEqual([[9], [4], []]);
  });

  it("does not take tonnes for kilograms", () => {
    const text = table(depot("a", 0), vehicle({ "capacity (t)": 9 }), stop("visit", "v", { "demand (kg)": 4 }));
    expect(refusal(text)).toContain('row 4, column "demand (kg)": the first capacity has no dimension "kg"');
  });

  it.each([
    ["type,id,x,y,capacity\nvehicle,v,0,0,9\nvisit,a,1,1", "the capacities have no effect"],
    ["type,id,x,y,demand\nvehicle,v,0,0\nvisit,a,1,1,4", 'no vehicle has a "capacity"'],
    ["type,id,x,y\nvehicle,v,-1.55,53.8\nvisit,a,-1.5,53.82", 'if they are degrees, name the columns "lon" and "lat"'],
    ["type,id,lat,lon,speedKmh\nvehicle,v,53.8,0,30\nvisit,a,0,0", 'longitude 0, which is at sea: "a"'],
  ])("warns of slip %#", (text, doubt) => {
    expect(read(text).warnings).toEqual([expect.stringContaining(doubt)]);
  });

  it("has no doubt about fractions on a wide plane", () => {
    expect(read("type,id,x,y\nvehicle,v,10.25,20.75\nvisit,a,60.25,20.25").warnings).toEqual([]);
  });

  it("is not taken for a shop because its visits have an order and a duration", () => {
    const { data, warnings } = read(table(depot("a", 0), vehicle(), stop("visit", "v", { order: 7, duration: 5 })));
    expect(data.visits).toHaveLength(1);
    expect(warnings).toContain('problem: the column "order" is not used');
  });

  it("does not take a delivery address for a load", () => {
    const { warnings } = read(table(depot("a", 0), vehicle(), stop("visit", "v", { "delivery address": "1 High St" })));
    expect(warnings).toEqual(['problem: the column "delivery address" is not used']);
  });

  it.each([
    [stop("visit", "v"), 'row 5: the visit id "v" is used twice'],
    [stop("vist", "w"), 'row 5, column "type": expected depot, vehicle, visit, pickup, delivery, found "vist"'],
    [stop("visit", "w", { x: "" }), 'row 5, column "x": is empty'],
    [stop("visit", "w", { Demand: -2 }), 'row 5, column "Demand": must be at least 0, found -2'],
    [stop("visit", "w", { capacity: 2 }), 'row 5, column "capacity": has no meaning for a visit'],
    [stop("visit", "w", { from: "9:00", to: "8:00" }), 'row 5, column "to": ends at 08:00, before it starts at 09:00'],
    [stop("visit", "w", { from: "9:00|11:00", to: "12:00" }), 'row 5, column "to": must list as many times'],
    [
      stop("visit", "w", { pinnedVehicle: "vam" }),
      'row 5, column "pinnedVehicle": there is no vehicle "vam"; did you mean "van"?',
    ],
    [
      stop("visit", "w", { start: "9:00" }),
      'row 5, column "start": has no meaning for a visit; times go under "earliest"',
    ],
    [stop("delivery", "w"), 'row 5, column "type": a shipment is one pickup and one delivery'],
    [vehicle({ id: "w", depot: "hib" }), 'row 5, column "depot": there is no depot "hib"; did you mean "hub"?'],
    [vehicle({ id: "w", fixedCost: -1 }), 'row 5, column "fixedCost": must be at least 0'],
    [vehicle({ id: "w", speedKmh: 30 }), 'row 5, column "speedKmh": is for lat and lon'],
    [vehicle({ id: "w", maxStops: 0, breakLatest: 5 }), 'row 5, column "break": is required'],
    [depot("port", 1), 'row 3, column "depot": is required, unless the table has exactly one depot'],
  ])("tells where row %# is wrong", (row, message) => {
    expect(refusal(table(depot("hub", 0), vehicle(), stop("visit", "v"), row))).toContain(`problem: ${message}`);
  });

  it("lists what the JSON reader finds by row and column too", () => {
    expect(
      refusal("type,id,lat,lng,speedKmh\ndepot,d,95,5\nvehicle,v,,,30\nvisit,a,52,190"),
    ).toBe(`problem has 2 errors:
  row 2, column "lat": must be at most 90, found 95
  row 4, column "lng": must be at most 180, found 190`);
  });
});
