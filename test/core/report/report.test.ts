import { describe, expect, it } from "vitest";
import { ShortNames } from "../../../core/report/page/short-names.ts";
import { timeTicks } from "../../../core/report/page/ticks.ts";
import { commonClosures, TimeScale } from "../../../core/report/page/time-scale.ts";
import { figure } from "../../../core/report/wording.ts";
import technicians from "../../../examples/models/technicians.ts";
import { at, van, visit } from "../library/files.ts";
import { example, MARKUP, matrixOnly, project, reportOn, round, shop } from "./plans.ts";

const totalsOf = ({ totals }) => Object.fromEntries(totals.map(({ label, value }) => [label, value]));
const textsOf = ({ rows }) => rows.map(({ cells }) => cells.map((cell) => (typeof cell === "string" ? cell : cell[0])));
const tableOf = ({ tables }, title) => textsOf(tables.find((table) => table.title === title));
const barsOf = ({ bars }) => bars.map(([kind, start, end]) => `${kind} ${start}-${end}`).join(", ");
const detailsOf = ({ work: { fields, items } }, name) =>
  Object.fromEntries(items.find((item) => item.name === name).details.map((value, at) => [fields[at], value]));

describe("routes", () => {
  it("shows each part of a vehicle's day, and why a visit is left out", () => {
    const { report } = reportOn(round);
    expect(totalsOf(report)).toMatchObject({ Cost: "341.42", Served: "2", Unassigned: "1", Duration: "541.42" });
    expect(barsOf(report.work.timeline.lanes[0])).toMatch(
      /^drive 0-100, work 100-100, drive 100-200, wait 200-300, work 300-400, drive 400-541.42\d+$/,
    );
    expect(tableOf(report, "Vehicles")).toEqual([["van", "2", "0", "541.42", "341.42", "50 %", "341.42"]]);
    expect(tableOf(report, "Unassigned")).toEqual([["heavy", "needs 106, the largest vehicle holds 30"]]);
    expect(report.work.map.unassigned).toEqual([[100, 0, 4]]);
  });

  it("words times and distances on the globe, and flags a late stop", () => {
    const { report } = reportOn({
      profiles: { van: { speedKmh: 60 } },
      vehicles: [{ id: "van", start: { lat: 0, lon: 0 }, shift: { start: "2027-03-24T08:00:00+05:30" } }],
      visits: [
        {
          id: "north",
          place: { lat: 1, lon: 0 },
          latenessCostPerHour: 1,
          timeWindows: [{ end: "2027-03-24T09:00:00+05:30" }],
        },
      ],
    });
    expect(detailsOf(report, "north")).toMatchObject({
      Arrives: "09:51",
      Window: "by 09:00",
      Leg: "111.2 km",
      Note: "late by 51 min",
    });
    expect(report.work.items[1].late).toBe(true);
  });

  it.each([
    ["metres and seconds", 13_000, 900, ["13 km", "15 min"]],
    ["kilometres and seconds", 13, 900, ["13", "15 min"]],
    ["metres and minutes", 13_000, 15, ["13 km", "15"]],
    ["seconds alone", undefined, 900, ["900", "15 min"]],
    ["metres alone", 13_000, undefined, ["13,000", "13,000"]],
  ])("tells from the straight line that a matrix is in %s", (_, distance, duration, expected) => {
    const matrix = (leg) =>
      leg && [
        [0, leg],
        [leg, 0],
      ];
    const { report } = reportOn(
      {
        places: [
          { id: "depot", lat: 50, lon: 8 },
          { id: "north", lat: 50.1, lon: 8 },
        ],
        profiles: { road: { distances: matrix(distance), durations: matrix(duration) } },
        vehicles: [{ id: "van", start: "depot" }],
        visits: [{ id: "north", place: "north" }],
      },
      { steps: 0 },
    );
    expect([totalsOf(report).Distance, totalsOf(report).Duration]).toEqual(expected);
  });

  it("draws no map for a matrix alone, and a true one where its places have coordinates", () => {
    const { work } = reportOn(matrixOnly).report;
    expect([work.map, work.timeline.note]).toEqual([undefined, expect.stringContaining("no map")]);
    expect(work.items.map(({ name }) => name)).toEqual(["depot", "mill", "farm", "depot"]);

    const positions = [
      { lat: 60, lon: 179.99 },
      { lat: 60, lon: -179.99 },
      { lat: 60.01, lon: 179.99 },
    ];
    const places = matrixOnly.places.map((place, index) => ({ ...place, ...positions[index] }));
    const [[, [east], [, north]]] = reportOn({ ...matrixOnly, places }).report.work.map.routes;
    expect([east, north].map(Math.round)).toEqual([1112, 1112]);
  });
});

describe("shops", () => {
  it("shows setups, downtime, late jobs and the critical path", () => {
    const { report } = reportOn(shop);
    const { items, timeline } = report.work;
    expect(timeline.lanes.map(barsOf)).toEqual(["work 0-40", "setup 30-40, work 40-100", "work 0-20"]);
    expect(timeline.lanes.map(({ closures }) => timeline.closures[closures])).toEqual([
      undefined,
      [[60, 70]],
      undefined,
    ]);
    for (const flag of ["late", "critical"]) expect(items.map((item) => item[flag])).toEqual([true, true, undefined]);
    expect(tableOf(report, "Jobs")).toEqual([
      ["shaft", "10 late", "100", "90"],
      ["plate", "30 early", "20", "50"],
    ]);
  });

  it("shows a resource's load against its capacity, and operations with no machine side by side", () => {
    const { report } = reportOn(project);
    const { lanes, loads } = report.work.timeline;
    expect(lanes.map(barsOf)).toEqual(["work 0-10, work 10-30, work 40-50", "work 10-40"]);
    const steps = [
      [0, 30, 2, 2],
      [30, 40, 1, 1],
      [40, 50, 0, 1],
    ];
    expect(loads).toEqual([{ name: "fitter", steps }]);
    expect(tableOf(report, "Resources")).toEqual([["fitter", "87.5 %", "2", "2"]]);
    expect(detailsOf(report, "frame").Needs).toBe("2 fitter");
  });

  it("says why a job is late, and what a re-plan changed", () => {
    const job = (id, due, more) => ({
      id,
      due,
      operations: [{ id: "cut", machines: ["old", "new"], duration: 10, ...more }],
    });
    const { report } = reportOn({
      objective: "tardiness",
      machines: [{ id: "old" }, { id: "new" }],
      jobs: [job("first", 10, { pinnedMachine: "new", pinnedStart: 0 }), job("second", 15, { pinnedMachine: "new" })],
      changeCosts: { machine: 3 },
      startingPlan: {
        operations: [
          { job: "first", operation: "cut", machine: "new", start: 0, end: 10 },
          { job: "second", operation: "cut", machine: "old", start: 0, end: 10 },
        ],
      },
    });
    expect(tableOf(report, "Why jobs are late")).toEqual([["second", "5", "waiting for new", "10", "cut"]]);
    expect(tableOf(report, "Changes")).toEqual([["second · cut", "moved", "old at 0", "new at 10"]]);
    expect(report.work.items.map(({ moved }) => moved)).toEqual([undefined, true]);
    expect([report.cost, report.totals.at(-1)]).toEqual([5, { label: "Cost", value: "5", note: "and 3 for changes" }]);
  });

  it.each(["2027-10-31T00:00", "2027-10-31T00:00+02:00", Date.parse("2027-10-30T22:00Z") / 1000])(
    "keeps to the wall clock when it goes back, from %s",
    (start) => {
      const jobs = [{ id: "batch", operations: [{ id: "fire", machine: "kiln", duration: "PT5H" }] }];
      const { report } = reportOn({ start, timeZone: "Europe/Berlin", machines: [{ id: "kiln" }], jobs });
      expect(detailsOf(report, "fire")).toMatchObject({ Start: "00:00", End: "04:00" });
      const ticks = timeTicks(report.work.timeline.axis, [[0, 5 * 3600]], 3600);
      expect(ticks).toEqual([0, 1, 2, 2, 3, 4].map((hour, at) => [3600 * at, `0${hour}:00\nSun 31 Oct`]));
    },
  );

  it("folds only the time in which every machine is closed", () => {
    const closures = [
      [
        [10, 50],
        [60, 70],
      ],
      [[20, 60]],
    ];
    expect(commonClosures({ lanes: [{ closures: 0 }, { closures: 1 }, {}], closures })).toEqual([]);
    const folds = commonClosures({ lanes: [{ closures: 0 }, { closures: 1 }], closures });
    expect(folds).toEqual([[20, 50]]);
    const scale = new TimeScale(0, 70, folds);
    expect(scale.shareOf(20)).toBeCloseTo(1 - scale.shareOf(50));
    expect(scale.shareOf(50) - scale.shareOf(20)).toBeLessThan(0.06);
    expect(scale.openBetween(scale.shareOf(5), scale.shareOf(60)).flat().map(Math.round)).toEqual([5, 20, 50, 60]);
  });

  it("spends no ticks on a fold, however long", () => {
    const open = new TimeScale(0, 1e12 + 10, [[10, 1e12]]).openBetween(0, 1);
    const ticks = timeTicks({ form: "number", offsets: [[0, 0]] }, open, 10);
    expect(ticks.map(([time]) => time)).toEqual([0, 10, 1e12, 1e12 + 10]);
  });
});

describe("a user's own model", () => {
  it("gets its lists and its score by constraint", () => {
    const { report, plan } = reportOn(example("models/technicians.json"), {
      models: [technicians],
      model: "technicians",
    });
    const { lists, constraints } = plan();
    expect(tableOf(report, "Lists").map((row) => row[2])).toEqual(lists.map(({ elements }) => elements.join(" → ")));
    expect(textsOf(report.constraints).map(([name, , soft]) => [name, soft])).toEqual(
      constraints.map(({ name, score }) => [name, figure(score.soft)]),
    );
  });

  it("gets a report whatever its description puts under our keys", () => {
    const open = (input) =>
      Object.assign(technicians.open(input), { describe: () => ({ feasible: false, lists: 3, constraints: "mine" }) });
    const { report } = reportOn(example("models/technicians.json"), { models: [{ name: "odd", open }], model: "odd" });
    expect(report).toMatchObject({ alerts: ["This plan breaks a hard rule."], tables: [] });
  });
});

it("shortens a bar's name only to what tells it from the others", () => {
  const names = new ShortNames(["order 17", "order 18", "rush 18", "fishmonger", "fishery"]);
  const fit = (name, room) => names.fit(name, room, (text) => text.length);
  expect([fit("order 17", 8), fit("order 17", 7), fit("order 17", 1)]).toEqual(["order 17", "17", ""]);
  expect([fit("order 18", 7), fit("fishmonger", 7), fit("fishmonger", 6)]).toEqual(["", "fishm…", ""]);
});

it("says when the job has not ended", () => {
  expect(reportOn(shop, { header: { status: "running" } }).report.alerts).toEqual([expect.stringContaining("so far")]);
  expect(reportOn(shop).report.alerts).toEqual([]);
});

it.each([
  ["command", "24.json"],
  ["api", "north/03/24.json"],
])("names a job that came by %s %s", (kind, title) => {
  expect(reportOn(shop, { header: { name: "north/03/24.json", origin: { kind } } }).report.title).toBe(title);
});

it("keeps users' text out of the markup", () => {
  const problem = { vehicles: [van({ id: MARKUP, start: at(1) })], visits: [visit(MARKUP, 5)] };
  const { html, report } = reportOn(problem, { header: { name: MARKUP, error: MARKUP } });
  expect([report.title, report.work.groups[0].name]).toEqual([MARKUP, MARKUP]);
  expect(html.match(/<\/?script|<img|<!--/g)).toEqual(["<script", "</script", "<script", "</script"]);
});

it.each([
  [1234567.891, "1,234,567.89"],
  [-1000, "-1,000"],
  [0.00412345, "0.004123"],
  [0.1 + 0.2, "0.3"],
])("words %d as %s", (value, text) => {
  expect(figure(value)).toBe(text);
});

it("shows a job that is due at midnight under the day that ends then", () => {
  const { report } = reportOn("job,machine,duration,scheduleStart,due\na,saw,1:00,2027-03-22 08:00,2027-03-23");
  expect(tableOf(report, "Jobs")).toEqual([["a", "39 h early", "09:00", "Tue 23 Mar 24:00"]]);
});
