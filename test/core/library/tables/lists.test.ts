import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { openFile } from "../../../../core/input/tables/files.ts";
import { readColumns } from "../../../../core/library/read-table.ts";
import { bytesOf, meaningOf, read, refusal } from "../files.ts";
import { solomon, vrplib } from "../samples.ts";
import { solve } from "../solving.ts";

const fixture = (name) => readFileSync(`test/fixtures/tables/${name}.csv`, "utf8");
const stopsOf = ({ routes }) => routes.flatMap(({ stops }) => stops.filter(({ id }) => id));
const van = { defaults: { depot: "52,5", speedKmh: 30, capacity: 50 } };
const list = (header, ...cells) =>
  [`id,lat,lon,${header}`, ...cells.map((cell, at) => `s${at},52.1,5.1,${cell}`)].join("\n");
const visitsOf = (text, options) => read(text, { ...van, ...options }).data.visits;
const writtenWindows = (text, options) => {
  const { data, notation } = read(text, { ...van, ...options });
  return data.visits[0].windows.map(({ start, end }) =>
    [start, end].map((time) => notation.times.write(time)).join("-"),
  );
};

describe("a plain list of stops", () => {
  const plain = fixture("plain-stop-list");
  const typed = `type,id,lat,lon,demand,count,capacity,speedKmh,earliest,latest
depot,hub,52.10,5.06\nvehicle,vehicle,,,,2,5,30,8:00,17:00\nvisit,bakery,52.09,5.12,3\nvisit,school,52.07,5.10,4`;

  it("says how to give a fleet", () => expect(refusal(plain)).toMatch(/no vehicles.*--vehicles 3.*--table fleet.csv/));

  it.each([
    [{ defaults: { count: 2, capacity: 5, speedKmh: 30, depot: "hub", shift: "8:00-17:00" } }],
    [{ tables: { f: "Truck;Qty;Payload;Speed (km/h);Home;Shift start;Shift end\nvehicle;2;5;30;hub;8:00;17:00" } }],
    [
      {
        tables: { "vans.csv": "name,count,depot,shift\nvehicle,2,hub,8:00-17:00" },
        defaults: { capacity: 5, speedKmh: 30 },
      },
    ],
  ])("takes its fleet from %j", (options) => expect(meaningOf(plain, options)).toEqual(meaningOf(typed)));

  it("takes a first row with no load for the depot, and says so", () => {
    const { data, warnings } = read(plain, { defaults: { capacity: 9, speedKmh: 30 } });
    expect([data.visits.length, warnings]).toEqual([2, [expect.stringContaining("row 2 is taken for the depot")]]);
    expect(refusal(list("demand", 1, 2), { defaults: { speedKmh: 30 } })).toContain("--depot ID");
  });

  it("takes depots from a file of their own, and defaults for the cells that are empty", () => {
    const tables = { a: "depot,lat,lon\nnorth,53,5\nsouth,51,5", b: "id,depot,speedKmh\nv,south,30" };
    const { data, notation } = read(list("service", "0:05", ""), { tables, defaults: { "service (min)": 2 } });
    expect([notation.places[data.vehicles[0].start].id, ...data.visits.map(({ service }) => service)]).toEqual([
      "south",
      300,
      120,
    ]);
  });

  it("is not a fleet for being named after a van, nor whole where it has a second place", () => {
    const tables = { "van 2.csv": list("demand", 4).replace("s0", "t") };
    expect(visitsOf(list("demand", 3), { tables })).toMatchObject([{ delivery: [3] }, { delivery: [4] }]);
    expect(read(list("pickup_lat", 52), van).warnings[0]).toContain("a shipment is two rows");
  });

  it("names rows that have no id or repeat a name, but refuses an id that repeats", () => {
    expect(visitsOf("lat,lon\n52,5.1").map(({ id }) => id)).toEqual(["row 2"]);
    expect(visitsOf("Customer,lat,lon\na,52,5.1\na,52,5.2").map(({ id }) => id)).toEqual(["a", "a (row 3)"]);
    expect(refusal("id,lat,lon\na,52,5.1\na,52,5.2", van)).toContain("used twice");
  });

  it("tells a load's direction, a shipment and a type of the user's own apart", () => {
    expect(visitsOf(list("type,load", "Delivery,3", "Pickup,4"))).toMatchObject([
      { delivery: [3], pickup: [0] },
      { delivery: [0], pickup: [4] },
    ]);
    expect(visitsOf("id,lat,lon,type,amount\na,52,5,pickup,3\na,52,6,delivery,")[0].shipment.amount).toEqual([3]);
    expect(read(list("type,load", "shop,3"), van).warnings).toEqual(['problem: the column "type" is not used']);
  });

  it.each([
    [{ defaults: { ...van.defaults, capacity: "big" } }, 'the default "capacity": expected a number, found "big"'],
    [{ defaults: { capcity: 1 } }, 'there is no column "capcity"; did you mean "capacity"?'],
    [{ tables: { "f.csv": "id,speedKmh,depot\nv,30,hib" } }, 'f.csv, row 2, column "depot": there is no depot "hib"'],
    [{ tables: { "f.csv": "a,b\n1,2" } }, "f.csv: its headers are not those of stops, vehicles or depots"],
    [
      { ...van, columns: { demnd: "pickup" } },
      'the mapping of "demnd": there is no such header; did you mean "demand"?',
    ],
    [{ ...van, columns: { demand: "pikup" } }, 'there is no column "pikup"; did you mean "pickup"?'],
    [{ ...van, columns: { demand: "due (min)", name: "job" } }, '"job" is no column of such a sheet'],
  ])("refuses %j", (options, cause) => expect(refusal(plain, options)).toContain(cause));

  it("is not a benchmark file, which has no use for a fleet", () => {
    expect(read(vrplib, van).warnings).toEqual([expect.stringContaining('the option "defaults" is not used')]);
    expect(meaningOf(solomon.replace(/ +(?=[XY]COORD)/g, "\t").replace(/(COORD\.) +/g, "$1\t"))).toEqual(
      meaningOf(solomon),
    );
  });
});

describe("headers that people use", () => {
  it("window-headers.csv", () => {
    expect(stopsOf(solve(fixture("window-headers")).plan).map(({ id }) => id)).toEqual(["b", "a"]);
  });

  it.each([
    ["tw_start,tw_end", "8:00,9:30"],
    ["Ready Time,Due Time", "8:00,9:30"],
    ["Start,End", "8 am,9:30 AM"],
    ["Time Window", "8:00 – 9:30"],
    ["earliest (hhmm),latest (hhmm)", "800,0930"],
    ["earliest,latest", "８：００,９：３０"],
  ])("%s are a window", (header, cells) => expect(writtenWindows(list(header, cells))).toEqual(["08:00:00-09:30:00"]));

  it.each([
    ["demand_kg", "3", { capacity: 9 }, [3]],
    ["Weight", "3", { "capacity (kg)": 9 }, [3]],
    ["Weight (kg),Volume,Qty", "3,2,7", { "max weight": 9, "capacity m3": 9 }, [3, 2]],
    ["demand,Weight", "3,80", { capacity: 9 }, [3]],
    ["Weight,Volume", "3,2", { capacity: 9 }, [0]],
    ["demand_kg", "3", { "capacity (t)": 9 }, [0]],
  ])("%s as %s, with %j, deliver %j", (header, cells, capacity, delivery) => {
    const { data, warnings } = read(list(header, cells), { defaults: { depot: "52,5", speedKmh: 30, ...capacity } });
    expect(data.visits[0].delivery).toEqual(delivery);
    const unused = header.split(",").length - delivery.filter(Boolean).length;
    expect(warnings.filter((warning) => warning.includes("--column"))).toHaveLength(unused);
  });

  it("give way to our own, and are not believed against their cells", () => {
    const { data, warnings } = read("type,id,x,y,latest,tw_end,window\nvehicle,v,0,0\nvisit,a,1,1,9,5,morning");
    expect([data.visits[0].windows[0].end, warnings.length]).toEqual([9, 2]);
  });

  it("erp-export.csv", () => {
    expect(refusal(fixture("erp-export"))).toContain('--default "scheduleStart=');
    const options = { defaults: { scheduleStart: "2027-05-03 08:00" } };
    expect(solve(fixture("erp-export"), options).plan.end).toBe("2027-05-03T14:45:00");
    expect(read(fixture("erp-export"), options).warnings[0]).toContain(
      '"Qty" is not used; each duration is taken to be',
    );
  });

  it("are shown as they were read, even where cells have faults, and yield to a mapping", () => {
    const columns = { Qty: "duration (min)", "due date": "" };
    const shown = readColumns(openFile(bytesOf(fixture("erp-export")), "f"), "f", { columns });
    expect(shown.map(({ meaning }) => meaning)).toEqual([
      "job",
      "step",
      "machine",
      "setup (hours)",
      undefined,
      "duration (min)",
      undefined,
    ]);
  });
});

describe("a hint, when followed,", () => {
  const firstHint = (message) => Object.fromEntries([/--column "(.*?)=(.*?)"/.exec(message).slice(1)]);

  it.each([
    ["Gate opens", "14:00", { windows: [{ start: 50_400 }] }],
    ["Be there by", "14:00", { windows: [{ end: 50_400 }] }],
    ["Anlieferung", "14:00-15:00", { windows: [{ start: 50_400, end: 54_000 }] }],
    ["Minutes at door", "5", { service: 300 }],
    ["Handling", "5", { service: 300 }],
    ["Aufenthalt", "5 min", { service: 300 }],
    ["Full crates", "5", { delivery: [5] }],
    ["Order size", "5", { delivery: [5] }],
  ])("reads %s", (header, cell, visit) => {
    const columns = firstHint(read(list(header, cell), van).warnings[0]);
    expect(visitsOf(list(header, cell), { columns })).toMatchObject([visit]);
  });

  it("reads whole-hours.csv as times of day", () => {
    const text = fixture("whole-hours");
    const [start, end] = Array.from(refusal(text).matchAll(/name the column "(.*?)"/g), ([, name]) => name);
    const { plan } = solve(text.replace("window start,window end", `${start},${end}`));
    expect(stopsOf(plan).at(-1)).toMatchObject({ id: "a", start: "14:00:00" });
    expect(refusal(text)).not.toContain("(min)");
  });

  it("is not given for a word that only resembles ours", () => {
    expect(read("job,machine,operative,duration\na,m,kim,1").warnings).toEqual([
      'problem: the column "operative" is not used',
    ]);
    expect(refusal("job,machine,Qty\na,m,1")).not.toContain("Qty");
  });
});

describe("doubts", () => {
  const steps = (...names) => ["job,step,machine,duration", ...names.map((step) => `a,${step},m,1`)].join("\n");

  it.each([
    [fixture("swapped-coordinates"), "seem to be swapped in row 5"],
    [fixture("swapped-coordinates").replace("5.10,52.07", "-52.07,5.10"), "check their coordinates: row 5"],
    [fixture("one-order-two-parts"), /give each part a job of its own.*rows 2 and 4, rows 3 and 5/],
    [fixture("serial-dates"), "46510 looks like a spreadsheet's number for a date"],
    [fixture("days-of-work"), "24 hours of work"],
    [steps(20, "rework", 10), 'They run: "a" as "20", "rework", "10"'],
    [steps(1.1, 1.2, "1.10"), "is in doubt"],
  ])("are told (%#)", (text, doubt) => expect(read(text).warnings).toEqual([expect.stringMatching(doubt)]));

  it("are told of two parts in neighbouring rows", () => {
    expect(read("job,part,step,machine,duration\na,p,1,m,1\na,q,1,n,1").warnings[1]).toContain("rows 2 and 3");
  });

  it("are not needed for step-15a.csv", () => {
    const { data, warnings } = read(fixture("step-15a"));
    expect([data.operations.map(({ id }) => id), warnings]).toEqual([["10", "15A", "20", "30"], []]);
  });
});

describe("a shop", () => {
  const orders = "job,machine,duration (min),family\na,saw,30,oak\nb,saw,30,pine";
  const between = (tables) => {
    const { setups } = read(orders, { tables }).data;
    return [setups.between(0, "oak", "pine"), setups.between(0, "pine", "oak")];
  };

  it("spends a setup with no family every time", () => {
    expect(solve(fixture("setup-per-operation")).plan.makespan).toBe(125);
  });

  it.each([
    ["from,to,minutes\noak,pine,5\nany,oak,7"],
    ["Changeovers\n\nfrom \\ to (min),oak,pine\noak,-,5\npine,7,-"],
    ["FROM (MIN);OAK;PINE\noak;0;5,0\npine;7;0"],
    ["machine,min,pine,oak\nsaw,oak,5,\nsaw,pine,,7"],
  ])("takes its setups from %j", (setups) => expect(between({ setups })).toEqual([5, 7]));

  it("is warned of a family that its setups lack", () => {
    const { warnings } = read(orders, { tables: { s: "from,to,minutes\npine,oak,5" } });
    expect(warnings).toEqual(['problem: no setup leads to these families: "pine"']);
  });

  it("asks for a matrix's unit in its corner", () => {
    expect(refusal(orders, { tables: { s: ",oak,pine\noak,0,5\npine,7,0" } })).toContain(
      's, row 2, column "pine": "5" is ambiguous, as it has no unit; write it like 0:30, or name the corner "from (min)"',
    );
  });

  it("takes jobs, machines and shifts from tables beside it, or from defaults", () => {
    const whole = `job,machine,duration (min),due,shifts,scheduleStart
a,saw,30,2027-03-23,mon 8:00-12:00,2027-03-22\nb,mill,30,,9:00-17:00,`;
    const bare = "job,machine,duration (min)\na,saw,30\nb,mill,30";
    const tables = { j: "order,due date\na,2027-03-23", m: "machine,shifts\nsaw,mon 8:00-12:00\nmill," };
    const defaults = { scheduleStart: "2027-03-22" };
    expect(meaningOf(bare, { tables, defaults: { ...defaults, shifts: "9:00-17:00" } })).toEqual(meaningOf(whole));
    expect(meaningOf(bare, { tables: { ...tables, s: "from,to\n9:00,17:00" }, defaults })).toEqual(meaningOf(whole));
    expect(read(bare, { tables: { j: "job,weight\nz,2", m: "machine,downtime\nsaw," } }).warnings).toEqual([
      expect.stringContaining('no operations, and are left out: "z"'),
      expect.stringContaining('lacks these, which operations name: "mill"'),
    ]);
  });
});

describe("rows and cells as people type them", () => {
  const clean = "job,machine,duration (min)\na,café,30\nb,café,45";

  it.each([
    ["a row of totals", `${clean}\nTotal,,75`],
    ["a sum with no label", `${clean}\n,,75`],
    ["subtotals", clean.replace("\nb", "\na total,,30\nb")],
    ["a row of units", clean.replace(" (min)", "\n,,[min]")],
    ["full-width digits", clean.replace("45", "４５")],
    ["an accent stored in two ways", clean.replace("é", "e\u0301")],
  ])("reads %s", (_, text) => expect(meaningOf(text).data).toEqual(meaningOf(clean).data));

  it("applies a row of units", () => expect(visitsOf("id,lat,lon,service\n,°,°,h\na,52,5,1")[0].service).toBe(3600));

  it("keeps what only looks like such a row, and an accent that is stored in one way", () => {
    expect(read(`${clean}\nTotal,café,75`).data.jobs).toHaveLength(3);
    expect(refusal(`${clean}\n,,74`)).toContain('row 4, column "job": is empty');
    expect(refusal("name,address,lat,lon\nTotal Garage,Quay 1,,\nb,,52,5", van)).toContain('row 2, column "lat"');
    expect(read(clean.normalize("NFD")).data.machines[0].id).toBe("cafe\u0301");
    expect(
      read(list("load", 0), { tables: { fleet: "id,capacity,depot,speedKmh\na,2,s0,30\nb,3,s0,20\nTotal,5" } }).data
        .vehicles,
    ).toHaveLength(2);
  });
});

it.each([
  ["earliest,latest,Slot B", "8:00,9:00,14:00-15:00", { windows: [{ start: 50_400, end: 54_000 }] }],
  ["service (min),Handling (min)", "1,2", { service: 120 }],
  ["Passengers", "2", { delivery: [2] }],
])("gives the last column of %s a hint that has it read", (header, cells, visit) => {
  const [, name, target] = /--column "(.*?)=(.*?)"/.exec(read(list(header, cells), van).warnings[0]);
  expect(name).toBe(header.split(",").at(-1));
  expect(visitsOf(list(header, cells), { columns: { [name]: target } })).toMatchObject([visit]);
});
