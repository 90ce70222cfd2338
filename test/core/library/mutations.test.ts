import { readFileSync } from "node:fs";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { expect, it } from "vitest";
import { readConfig } from "../../../cli/job-flags.ts";
import { Solver } from "../../../core/engine/solver/solver.ts";
import { InputError } from "../../../core/input/input-error.ts";
import { parseServerUrls } from "../../../core/input/server-urls.ts";
import { readProblem } from "../../../core/library/read-problem.ts";
import { writePlan } from "../../../core/library/write-plan.ts";
import { runs } from "../../rounds.ts";
import { bytesOf, check, read } from "./files.ts";
import * as samples from "./samples.ts";
import { solve } from "./solving.ts";

const example = (name) => readFileSync(`examples/${name}`, "utf8");
const documented = ["routing", "routing-rules", "scheduling", "shop-rules", "tables"].flatMap((page) =>
  [...readFileSync(`docs/${page}.md`, "utf8").matchAll(/```(?:json|csv)\n(.*?)```/gs)].map(([, code], at) => [
    `${page}.md ${at}`,
    code,
  ]),
);
const RULES_TABLE = `type,id,lat,lon,speedKmh,profile,speedFactor,costPerHour,leavesAtShiftStart,maxDriving,overtimeAfter,overtimeCostPerHour,endsEmpty,reloads,break,breakEarliest,breakLatest,breakLapses,rest,restAfterDriving,restAfterWork,trafficFactors,positionPlace,positionTime,finishCostPerHour,changeCostVehicle,changeCostPerHour,changeCostTolerance,maxRideTime,inOrder,oneOf
depot,hub,50,10
vehicle,van,,,40,car,1.5,20,yes,6:00,8:00,30,yes,hub,0:30,12:00,13:00,yes,0:45,4:30,6:00,07:30-09:00 x 1.5|16:00-18:00 x 2,"50.01,10",08:15,9,7,6,0:10
visit,a,50.1,10${",".repeat(26)}keys
visit,b,50.2,10${",".repeat(26)}keys,home
visit,c,50,10.2${",".repeat(27)}home
pickup,s,50,10.1${",".repeat(25)}0:40
delivery,s,50.1,10.1`;
const [vroomVehicle] = samples.vroom.vehicles;
const VROOM_RULES = JSON.stringify({
  ...samples.vroom,
  vehicles: [
    {
      ...vroomVehicle,
      ...{ type: "small", max_tasks: 5, max_travel_time: 900, max_distance: 90_000, speed_factor: 1.4 },
      costs: { fixed: 3, per_task_hour: 1800 },
      breaks: [{ ...vroomVehicle.breaks[0], max_load: [3] }],
      steps: [{ type: "start" }, { type: "job", id: 1, service_after: 1200 }],
    },
  ],
  jobs: samples.vroom.jobs.map((job) => ({ ...job, service_per_type: { small: 20 }, setup_per_type: { small: 8 } })),
  matrices: { car: { ...samples.vroom.matrices.car, costs: samples.vroom.matrices.car.durations } },
});
const problems = Object.fromEntries([
  ...Object.entries(samples).map(([name, sample]) => [name, Buffer.from(bytesOf(sample)).toString()]),
  ...["deliveries.csv", "orders.csv", "deliveries.json", "joinery.json"].map((name) => [name, example(name)]),
  ...documented,
  ["a table of further rules", RULES_TABLE],
  ["VROOM's further keys", VROOM_RULES],
  [
    "Cordeau",
    "6 1 2 2\n0 10\n25 10\n1 3 4 2 5 1 2 1 2 0 50\n2 9 4 2 5 1 1 1 0 50\n3 0 0 0 0 0 0 0 90\n4 8 0 0 0 0 0 0 90\n",
  ],
  ["backhauls", samples.vrplib.replace("CVRP", "VRPB").replace("DEPOT_S", "BACKHAUL_SECTION\n3 -1\nDEPOT_S")],
  ["FJSPLIB", "2 2 1.5\n2 2 1 3 2 4 1 2 2\n1 2 1 5 2 1\n"],
]);

const ODD_TOKENS = [
  ...["", "0", "-1", "1", "2.5", "1,5", "1e-9", "1e999", "99999999999", "null", "true", "[]", "{}", '""', '"', "\n"],
  ...[",", ";", "|", "x", "none", "constructor", '"__proto__"', "25:61", "0000-01-01", "9999-12-31", "03/04/2027"],
];

/** The bytes of a text with a few of its words replaced, lines dropped or repeated, a byte changed or its end cut off. */
function mutationsOf(text) {
  const tokens = text.match(/"[^"]*"|[\w.-]+|./gs);
  const words = [...tokens.keys()].filter((at) => /\w/.test(tokens[at]));
  const replacement = fc.oneof(fc.constantFrom(...ODD_TOKENS), fc.constantFrom(...words.map((at) => tokens[at])));
  const replaced = fc
    .array(fc.tuple(fc.constantFrom(...words), replacement), { minLength: 1, maxLength: 2 })
    .map((changes) => changes.reduce((edited, [at, token]) => edited.with(at, token), tokens).join(""));
  const lines = text.split("\n");
  const line = fc.nat(lines.length - 1);
  const spliced = fc
    .tuple(line, fc.nat(2), fc.array(line, { maxLength: 2 }))
    .map(([at, dropped, copied]) => lines.toSpliced(at, dropped, ...copied.map((each) => lines[each])).join("\n"));
  const bytes = Uint8Array.from(bytesOf(text));
  const position = fc.nat(bytes.length - 1);
  return fc.oneof(
    { arbitrary: replaced.map(bytesOf), weight: 6 },
    { arbitrary: spliced.map(bytesOf), weight: 2 },
    fc.tuple(position, fc.nat(255)).map(([at, byte]) => bytes.with(at, byte)),
    position.map((at) => bytes.subarray(0, at)),
  );
}

/** `use` must take the text itself, and take each mutation or refuse it clearly. */
function fuzz(text, use) {
  use(bytesOf(text));
  const property = fc.property(mutationsOf(text), (bytes) => {
    try {
      use(bytes);
    } catch (error) {
      const isClear = error instanceof InputError && !/undefined|NaN|\[object/.test(error.message);
      if (!isClear) throw new Error(`${error.stack}\nfor this file:\n${Buffer.from(bytes)}`);
    }
  });
  fc.assert(property, runs(6));
}

it.each(Object.keys(problems))("mutations of %s give a plan or a clear error", (name) => {
  fuzz(problems[name], (bytes) => {
    const problem = readProblem(bytes, { name: "problem" });
    const solver = new Solver(problem.createModel(), { seed: 1, limits: { steps: 1 } });
    while (!solver.stopReason) solver.run(() => 0, Infinity);
    expect(writePlan(problem, solver.best.assignment, {}, "csv")).not.toMatch(/NaN|Infinity|undefined/);
  });
});

it.each([
  ["fleet", "sol"],
  ["vroom", "vroom"],
  ["routing.md 1", "json"],
  ["deliveries.csv", "csv"],
  ["scheduling.md 0", "json"],
  ["orders.csv", "csv"],
])("mutations of a plan for %s as %s give a verdict and a start, or a clear error", (name, format) => {
  fuzz(solve(problems[name], { steps: 1 }).write(format), (bytes) => {
    expect(check(problems[name], bytes).value).not.toBeNaN();
    read(problems[name], { from: bytes });
  });
});

it.each(["stops.csv", "fleet.csv"])("mutations of %s beside the other give a problem or a clear error", (name) => {
  fuzz(example(name), (bytes) => {
    const files = {
      "stops.csv": example("stops.csv"),
      "fleet.csv": example("fleet.csv"),
      [name]: String(Buffer.from(bytes)),
    };
    read(files["stops.csv"], { tables: { "fleet.csv": files["fleet.csv"] } });
  });
});

it.each([
  ["deliveries", "worksheets/sheet1"],
  ["orders", "worksheets/sheet3"],
  ["orders", "sharedStrings"],
  ["orders", "styles"],
  ["orders", "workbook"],
])("mutations of %s.xlsx in its part %s give a problem or a clear error", (name, part) => {
  const [parts, path] = [unzipSync(readFileSync(`examples/${name}.xlsx`)), `xl/${part}.xml`];
  fuzz(String(Buffer.from(parts[path])), (bytes) => read(zipSync({ ...parts, [path]: bytes }, { level: 0 })));
});

it("mutations of the servers' URLs, or of a table on their roads, give a problem or a clear error", () => {
  const osrm = { car: "http://127.0.0.1:5000/osrm?key=1", default: "https://localhost" };
  const words = Object.entries(osrm).map((pair) => pair.join("="));
  // Reading asks no server.
  fuzz(words.join("\n"), (bytes) =>
    read(RULES_TABLE, { osrm: parseServerUrls(String(Buffer.from(bytes)).split("\n"), "--osrm") }),
  );
  fuzz(RULES_TABLE, (bytes) => read(bytes, { osrm }));
});

it("mutations of a config give a config or a clear error", () => {
  fuzz(example("models/solver.toml"), (bytes) => readConfig(bytes, "solver.toml"));
});
