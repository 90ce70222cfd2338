import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readProblem } from "../../../core/library/read-problem.ts";
import { assertWritable, formatOfExtension, writePlan } from "../../../core/library/write-plan.ts";
import { bytesOf, check, file, messageOf, van } from "./files.ts";
import { fleet, liLim, orLibrary, solomon, taillard, vroom, vrplib } from "./samples.ts";
import { solve } from "./solving.ts";

const open = (content, options) => readProblem(bytesOf(content), { name: "problem", ...options });

describe("choosing the model", () => {
  const echo = {
    name: "echo",
    open: (input) => ({ model: "echo", warnings: [], describe: () => ({ input, status: "mine" }) }),
  };
  const models = [echo, { name: "strict", extends: "routing", constraints: () => [] }];

  it("hands a user's model its JSON, less model and options", () => {
    const problem = open({ model: "echo", options: { time: 3 }, size: 2 }, { models });
    expect(problem.options).toEqual({ time: 3 });
    expect(JSON.parse(writePlan(problem, { lists: [] }, { status: "finished" }, "json"))).toEqual({
      status: "finished",
      input: { size: 2 },
    });
  });

  it("reads any format for an extension", () => {
    expect(open(vrplib, { model: "strict", models })).toMatchObject({ model: "strict", data: { placeCount: 4 } });
  });

  it.each([
    [{ model: "ech" }, {}, 'there is no model "ech"; the models are "routing", "jobshop", "echo", "strict"'],
    [orLibrary, { model: "strict" }, "this is a jobshop problem, but the model is for routing"],
    [vrplib, { model: "echo" }, "reads JSON"],
    [{}, { model: "echo", from: file("earlier", "Route #1: 1") }, "earlier: line 1, column 1"],
  ])("refuses choice %#", (content, options, cause) => {
    expect(messageOf(() => open(content, { models, ...options }))).toContain(cause);
  });
});

it("picks a format by extension, and refuses one that does not fit", () => {
  expect(["a.JSON", "a.vroom.json", "a.sol", "a.txt", "sol"].map(formatOfExtension)).toEqual([
    "json",
    "vroom",
    "sol",
    undefined,
    undefined,
  ]);
  expect(messageOf(() => assertWritable(open(orLibrary), "vroom"))).toContain("choose from json, csv");
  expect(messageOf(() => assertWritable(open({ vehicles: [van()] }), "sol"))).toContain("choose from json, csv, vroom");
});

it.each([
  ["VRPLIB", vrplib, 22, ["sol", "csv", "vroom"]],
  ["VRPLIB with a fleet", fleet, 227, ["sol", "csv", "vroom"]],
  ["Solomon", solomon, 10, ["sol"]],
  ["Li & Lim", liLim, 5 + Math.sqrt(13) + Math.SQRT2, ["sol"]],
  ["VROOM", vroom, 430, ["vroom", "csv"]],
  ["OR-Library", orLibrary, 6, ["csv"]],
  ["Taillard's layout", taillard, 6, ["csv"]],
])("solves %s, and takes each of its plans back", (_, problem, optimum, formats) => {
  const { write } = solve(problem);
  for (const format of ["json", ...formats]) {
    expect(check(problem, write(format))).toMatchObject({ brokenRules: [], value: expect.closeTo(optimum, 9) });
    const { plan } = solve(problem, { from: write(format), steps: 1 });
    expect(plan.cost ?? plan.makespan).toBeCloseTo(optimum, 9);
  }
});

describe("the manual and the examples", () => {
  const examplesOf = (page) =>
    [...readFileSync(`docs/${page}.md`, "utf8").matchAll(/```json\n(.*?)```/gs)].map(([, json]) => solve(json).plan);

  it("routing", () => {
    const [round, shipment, replanned] = examplesOf("routing");
    expect(shipment.routes[0].stops.at(-1)).toMatchObject({ type: "delivery", arrival: 760 });
    expect(round.totals).toMatchObject({ routes: 2, unassigned: 0 });
    expect(replanned.routes[0].stops.map(({ id, arrival }) => [id, arrival])).toEqual([
      [undefined, 60],
      ["far", 960],
      ["new", 1360],
      ["near", 1760],
    ]);
    const { unassigned } = solve(readFileSync("examples/deliveries.json")).plan;
    expect(unassigned.map(({ message }) => message)).toEqual(["needs 106, the largest vehicle holds 60"]);
  });

  it("shop-rules", () => {
    const [operator, crews, house, , slab, cabinet] = examplesOf("shop-rules");
    expect([operator.end, crews.end, house.end, cabinet.end]).toEqual([120, "2027-05-04T09:00:00", 16, 100]);
    expect(slab.operations[0].start).toBe(35);
    expect(solve(readFileSync("examples/machine-shop.json")).plan.jobs).toHaveLength(4);
  });

  it("scheduling", () => {
    const [shop, inShifts] = examplesOf("scheduling");
    expect(inShifts.end).toBe("2027-03-30T10:00:00");
    expect(solve(readFileSync("examples/joinery.json")).plan.jobs).toHaveLength(7);
    expect(shop).toMatchObject({ makespan: 50, lowerBound: 50, gap: 0, optimal: true });
    expect(shop.jobs.map(({ completion }) => completion)).toEqual([35, 30, 50]);
    expect(shop.machines[0]).toEqual({ id: "saw", busy: 30, setup: 0, available: 50, utilisation: 0.6 });
    expect(shop.criticalPath.map(({ job }) => job)).toEqual(["shaft", "shaft", "unit"]);
    expect(solve(readFileSync("examples/workshop.json")).plan.jobs).toHaveLength(10);
  });
});

it.each([
  [{ machines: [], jobs: [] }, 0],
  ["0 3", 0],
  ["2 2\n0 0 1 0 0 3\n1 0 0 0 1 2", 3],
])("schedules shop %#, which has no jobs, or zero durations and returns", (problem, makespan) => {
  expect(solve(problem).plan.makespan).toBe(makespan);
});
