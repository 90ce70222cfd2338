import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { check, meaningOf, read, refusal } from "../files.ts";
import { vrplib } from "../samples.ts";
import { solve } from "../solving.ts";

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const header = (change) => (text) => text.replace(/.*/, change);
const semicolons = (text) => text.replaceAll(",", ";").replace(/(\d)\.(\d)/g, "$1,$2");

describe.each(["deliveries", "orders"])("the template %s.csv", (name) => {
  const clean = readFileSync(`examples/${name}.csv`, "utf8");

  it.each([
    ["a byte-order mark", (text) => `\ufeff${text}`],
    ["UTF-16 with tabs", (text) => utf16(text.replaceAll(",", "\t"))],
    ["big-endian UTF-16", (text) => utf16(text).swap16()],
    ["Windows-1252", (text) => Buffer.from(text, "latin1")],
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["semicolons and decimal commas", semicolons],
    ["a sep line", (text) => `sep=;\n${semicolons(text)}`],
    ["quoted decimal commas", (text) => text.replace(/(\d+)\.(\d+)/g, '"$1,$2"')],
    ["a title", (text) => `"Week 12, north",,\n\n${text}`],
    ["empty rows and a quoted cell", (text) => `"Week 12"\n${text.replaceAll("\n", "\n\n,,,\n  \n")}`],
    ["stray spaces and a quoted cell", (text) => `"Week 12"\n${text.replaceAll(",", " ,\u00a0")}`],
    ["empty rows", (text) => text.replaceAll("\n", "\n\n,,,\n  \n")],
    ["an empty first column", (text) => text.replace(/^(?=.)/gm, ",")],
    ["a delimiter after each row", (text) => text.replace(/(?<=\n.+)$/gm, ",")],
    ["headers in capitals", header((line) => line.toUpperCase())],
    ["headers in words", header((line) => line.replace(/[A-Z]/g, " $&").replace(" (min)", "_minutes"))],
    ["a header on two lines", header((line) => line.replace(/(\w+) \(min\)/g, '"$1\n[min]"'))],
    ["stray spaces", (text) => text.replaceAll(",", " ,\u00a0")],
    ["lng", header((line) => line.replace("lon", "lng"))],
    ["latitude and longitude", header((line) => line.replace("lat,lon", "Latitude,Longitude"))],
    ["8:30", (text) => text.replace(/\b0(\d:)/g, "$1")],
    ["08:30:00", (text) => text.replace(/\d:\d\d/g, "$&:00")],
    ["2:30 PM", (text) => text.replace(/\b1([3-9])(:\d\d)/g, (_, hour, rest) => `${hour - 2}${rest} PM`)],
    ["22.03.2027", (text) => text.replace(/2027-03-(\d\d)/g, "$1.03.2027")],
    ["22-Mar-2027", (text) => text.replace(/2027-03-(\d\d)/g, "$1-Mar-2027")],
    ["March 22 2027", (text) => text.replace(/2027-03-(\d\d)/g, "March $1 2027")],
    ["22/03/2027", (text) => text.replace(/2027-03-(\d\d)/g, "$1/03/2027")],
    ["3/22/2027", (text) => text.replace(/2027-03-(\d\d)/g, "3/$1/2027")],
  ])("reads the same with %s", (_, save) => {
    expect(meaningOf(save(clean))).toEqual(meaningOf(clean));
  });

  it("is solved with no warning, and takes its plan back as a spreadsheet saves it", () => {
    expect(read(clean).warnings).toEqual([]);
    const { plan, write } = solve(clean);
    expect(plan.unassigned ?? []).toEqual([]);
    const saved = utf16(
      write("csv")
        .replace(/^\ufeff/, "")
        .replace(/(\d{4})-(\d\d)-(\d\d)T/g, "$3.$2.$1 "),
    );
    expect(check(clean, saved)).toMatchObject({ brokenRules: [], value: plan.cost });
    expect(refusal(write("csv"))).toBe("problem: this is a plan, not a problem");
  });
});

const shop = (columns, ...rows) => [`job,machine,${columns}`, ...rows].join("\n");
const durationsOf = (text) => read(text).data.operations.map(({ choices }) => choices[0].duration);

describe("numbers", () => {
  const column = (delimiter, cells) =>
    [["job", "machine", "duration"], ...cells.map((cell) => ["a", "m", `"${cell}"`])]
      .map((row) => row.join(delimiter))
      .join("\n");

  it.each([
    [",", ["1.234"], [1.234]],
    [";", ["1,234"], [1.234]],
    [";", ["1.234", "2.5"], [1.234, 2.5]],
    [";", ["1.234", "2,5"], [1234, 2.5]],
    [",", ["1,234", "2.5"], [1234, 2.5]],
    ["\t", ["1 234,5", "1.234.567", "0,125", "1E+03"], [1234.5, 1234567, 0.125, 1000]],
  ])("between %j, %j are %j", (delimiter, cells, values) => {
    expect(durationsOf(column(delimiter, cells))).toEqual(values);
  });

  it.each([
    [";", "1.234", "point", "1.2340"],
    ["\t", "1.234", "point", "1.2340"],
    [",", "1,234", "comma", "1,2340"],
  ])("between %j, %s alone is ambiguous", (delimiter, cell, mark, cure) => {
    expect(refusal(column(delimiter, [cell]))).toBe(
      `problem: row 2, column "duration": "${cell}" is ambiguous, as the ${mark} may mark thousands or decimals; write 1234 or ${cure}`,
    );
  });

  it("knows that a latitude has no thousands", () => {
    const { notation } = read("type;id;lat;lon;speedKmh\ndepot;d;52.105;5,060\nvehicle;v;;;30");
    expect(notation.places[0].position).toEqual([5.06, 52.105]);
  });
});

describe("times", () => {
  const dated = (...dues) =>
    shop("duration,scheduleStart,due", ...dues.map((due, at) => `${at},m,1:00,2027-03-01,${due}`));
  const dueDays = (text) => read(text).data.jobs.map(({ due }) => due / 86_400);

  it("does not guess at 03/04/2027", () => {
    expect(refusal(dated("03/04/2027"))).toBe(
      'problem: row 2, column "due": "03/04/2027" is ambiguous, as the day or the month may come first; write 2027-04-03 or 2027-03-04',
    );
    expect(refusal(dated("03/04/2027", "13/04/2027", "04/13/2027"))).toContain("ambiguous");
    expect(refusal(dated("13/04/27"))).toContain("any part may be the year");
  });

  it("takes the order from the other dates, and a due date for the end of its day", () => {
    expect(dueDays(dated("03/04/2027", "13/03/2027"))).toEqual([34, 13]);
    expect(dueDays(dated("03/04/2027", "03/13/2027", "3/2/2027 12:00 AM", "2027/3/2 12:00 pm"))).toEqual([
      4, 13, 1, 1.5,
    ]);
  });

  it("keeps numbers in one unit as they are, and turns mixed units into seconds", () => {
    expect(durationsOf(shop("duration (min),due (minutes)", "a,m,30,90"))).toEqual([30]);
    expect(read(shop("duration (min),due (h)", "a,m,30,2")).data.jobs[0].due).toBe(7200);
    expect(durationsOf(shop("duration", "a,m,1:30", "a,m,1.5 h", "a,m,90min", "a,m,PT1H30M", "a,m,0"))).toEqual([
      5400, 5400, 5400, 5400, 0,
    ]);
  });

  it("reads hours with minutes, and minutes with seconds where the header says so", () => {
    expect(durationsOf(shop("duration", "a,m,1h 30m", "a,m,2 h 5 min"))).toEqual([5400, 7500]);
    expect(durationsOf(shop("duration (mm:ss)", "a,m,1:30"))).toEqual([90]);
  });

  it.each([
    [shop("duration (mm:ss)", "a,m,25:30:00"), "it may begin with hours or minutes"],
    [
      shop("duration,due", "a,m,30,16:00"),
      '"30" is ambiguous, as it has no unit; write it like 0:30, or name the column "duration (min)"',
    ],
    [shop("duration (min),due", "a,m,30,46470"), 'column "due": "46470" is ambiguous, as it has no unit'],
    [shop("duration (min),due", "a,m,30,46470.5"), "once the column is formatted as dates"],
    [shop("duration (min)", "a,m,1:30"), "it may begin with hours or minutes"],
    [dated("2027-02-30"), 'expected a time such as 08:30 or 2027-03-24 08:30, found "2027-02-30"'],
    [dated("16:00"), 'row 2, column "due": "16:00" is a time of day, but row 2, column "scheduleStart" has a date'],
  ])("refuses time %#", (text, cause) => {
    expect(refusal(text)).toContain(cause);
  });
});

describe("text", () => {
  it("keeps 007 apart from 7, and says that they look alike", () => {
    const { data, warnings } = read(shop("duration", "007,Saw,1", "7,saw,1"));
    expect(data.jobs.map(({ id }) => id)).toEqual(["007", "7"]);
    expect(warnings).toEqual([
      'problem: these look alike, but are different jobs: "007" and "7"',
      'problem: these look alike, but are different machines: "Saw" and "saw"',
    ]);
  });

  it("writes an id that starts with = as text, and reads it back", () => {
    const problem = shop("duration", "=1+1,'@saw,5");
    const csv = solve(problem).write("csv");
    expect(csv.split("\n")[1]).toBe("'=1+1,0,'@saw,0,5,0,,0");
    expect(check(problem, csv).brokenRules).toEqual([]);
  });

  it("rounds a route's distances for the reader, and keeps small ones", () => {
    const distances = (far) => solve(`type,id,x,y\nvehicle,v,0,0\nvisit,a,${far},${far}`).write("csv").split("\n")[2];
    expect(distances(100)).toContain('"100,100",141.42,');
    expect(distances(0.001)).toContain('"0.001,0.001",0.001414,');
  });

  it("warns of the columns that it does not use", () => {
    expect(read(shop("duration,relase,Customer,", "a,m,1,5,Acme,x")).warnings).toEqual([
      'problem: the column "relase" is not used; did you mean "release"?',
      'problem: the column "Customer" is not used',
      "problem: column 6 has no header, and is not used",
    ]);
  });

  it("counts rows as a spreadsheet does, and lists several faults", () => {
    expect(refusal(`Plan\n\n${shop("duration,note", 'a,m,1,"two\nlines"', "", ",m,2", "c,m,#N/A", "d,m,soon")}`)).toBe(
      `problem has 3 errors:
  row 6, column "job": is empty
  row 7, column "duration": the spreadsheet left the error #N/A here
  row 8, column "duration": expected a duration such as 1:30 or 90 min, found "soon"`,
    );
  });

  it.each([
    [Buffer.from("PK\x03\x04..."), "this workbook is damaged or cut short"],
    [Buffer.from([0xd0, 0xcf, 0x11, 0xe0, 0xa1]), "of the old kind, or with a password; save it as .xlsx"],
    [shop("durration", "a,m,1"), 'row 1: there is no column "duration"; is it "durration"?'],
    [shop("Run h/lot", "a,m,1"), 'row 1: there is no column "duration"; add it, or rename "Run h/lot"'],
    ["name,address\nbakery,2 High St", "a table needs a header with job, machine and duration for a shop"],
    ["type,id,lat,lon\nvehicle,v,52,5", 'row 2, column "speedKmh": is required with lat and lon'],
    ["type,id,lat,lon,lng", 'the columns "lon" and "lng" mean the same'],
    [shop("duration", "a,m,1", "b,m,2,5"), "row 3: it has 4 cells, but the header has 3"],
    [shop("duration,due", "a,m,1,", "b,m,2,5,"), "row 3: it has 5 cells, but the header has 4"],
    [shop("duration", "a,m,1", '"b,m,2', "c,m,3"), "row 3: a cell begins with a quotation mark"],
    [shop("duration", '"a,m,1', 'b",m,2'), 'row 2, column "job": holds a line break'],
  ])("refuses file %#", (content, cause) => {
    expect(refusal(content)).toContain(cause);
  });

  it("does not take a benchmark file's comment for a header", () => {
    expect(durationsOf("# job, machine, duration\n1 1\n0 7")).toEqual([7]);
    expect(read(`COMMENT : id, x, y\n${vrplib.replace(/^COMMENT.*/m, "")}`).data.placeCount).toBe(4);
    expect(durationsOf(shop("duration", "BOX_SECTION,m,7"))).toEqual([7]);
  });
});
