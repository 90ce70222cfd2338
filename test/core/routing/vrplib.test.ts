import { describe, expect, it } from "vitest";
import { readSol, writeSol } from "../../../core/routing/formats/sol.ts";
import { resolvePlan } from "../../../core/routing/problem/listed-plan.ts";
import { check, read, refusal } from "../library/files.ts";
import { fleet, liLim, solomon, vrplib } from "../library/samples.ts";

const legs = ({ data }) => {
  const places = [...Array(data.placeCount).keys()];
  return places.map((from) => places.map((to) => data.profiles[0].distance(from, to)));
};
const withHeader = (line) => vrplib.replace("NODE_COORD_SECTION", `${line}\nNODE_COORD_SECTION`);
const rewrite = (problem, sol) => {
  const input = read(problem);
  return writeSol(input, resolvePlan(input, readSol(sol, "plan", input)).routes);
};

describe("VRPLIB", () => {
  it("reads demands, rounds to nearest, and takes -k1 for no fleet limit", () => {
    const input = read(vrplib);
    expect(input.data.visits.map(({ id, delivery }) => [id, ...delivery])).toEqual([
      ["2", 4],
      ["3", 5],
      ["4", 6],
    ]);
    expect(legs(input)[0]).toEqual([0, 5, 10, 1]);
    expect(input.data.vehicles.map(({ capacity }) => capacity[0])).toEqual([10, 10, 10]);
  });

  it.each([
    ["KEY:", vrplib.replaceAll(" : ", ":")],
    ["tabs and CRLF", vrplib.replaceAll(" ", "\t").replaceAll("\n", "\t\r\n")],
    ["a colon after a section", vrplib.replaceAll("_SECTION", "_SECTION :")],
    ["a header after the sections", vrplib.replace("CAPACITY : 10\n", "").replace("EOF", "CAPACITY : 10")],
    ["scientific notation", vrplib.replace("3 6 8", "3 6e0 80E-1")],
    ["no EOF and no -1", vrplib.replace("-1\nEOF\n", "")],
    ["no DEPOT_SECTION", vrplib.replace("DEPOT_SECTION\n1\n-1\n", "")],
    ["rows out of order", vrplib.replace("2 4\n3 5", "3 5\n2 4")],
  ])("reads %s alike", (_, text) => expect(read(text)).toEqual(read(vrplib)));

  it.each([
    ["FULL_MATRIX", "0 1 2 3 1 0\n4 5 2 4 0 6 3\n5 6 0"],
    ["LOWER_ROW", "1 2 4 3 5 6"],
    ["UPPER_COL", "1 2 4 3 5 6"],
    ["UPPER_ROW", "1\n2 3 4 5\n6"],
    ["LOWER_COL", "1 2 3 4 5 6"],
    ["LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"],
    ["UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"],
    ["UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"],
    ["LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"],
  ])("reads %s weights as a stream", (format, weights) => {
    const text = withHeader(`EDGE_WEIGHT_FORMAT: ${format}\nEDGE_WEIGHT_SECTION\n${weights}`).replace(
      "EUC_2D",
      "EXPLICIT",
    );
    expect(legs(read(text))).toEqual([
      [0, 1, 2, 3],
      [1, 0, 4, 5],
      [2, 4, 0, 6],
      [3, 5, 6, 0],
    ]);
    expect(refusal(text.replace(weights, `${weights} 7`))).toMatch(/needs \d+ weights/);
  });

  it.each([
    ["CEIL_2D", "1 1", 2],
    ["ATT", "30 40", 16],
    ["MAN_2D", "3 4", 7],
    ["MAX_2D", "3 4", 4],
    // A degree and a half along the equator is 166.99 km, and TSPLIB adds 1 before it truncates.
    ["GEO", "0 1.30", 167],
  ])("measures %s", (type, position, distance) => {
    expect(legs(read(vrplib.replace("EUC_2D", type).replace("2 3 4", `2 ${position}`)))[0][1]).toBe(distance);
  });

  it("chooses a rounding by the file's shape, unless one is given", () => {
    const windows = vrplib.replace("EOF", "TIME_WINDOW_SECTION\n1 0 99\n2 0 99\n3 0 99\n4 0 99");
    const inputs = [read(windows), read(vrplib.replace("4 1 1", "4 1.0 1.0")), read(windows, { rounding: "nearest" })];
    expect(inputs.map((input) => [input.rounding, legs(input)[0][3]])).toEqual([
      ["truncate1", 1.4],
      ["none", Math.SQRT2],
      ["nearest", 1],
    ]);
  });

  it("counts service against DISTANCE, but none at the depot", () => {
    const sol = "Route #1: 1 2\nRoute #2: 3";
    expect(check(withHeader("DISTANCE: 24\nSERVICE_TIME: 2"), sol).brokenRules).toEqual([]);
    expect(check(withHeader("DISTANCE: 23\nSERVICE_TIME: 2"), sol).brokenRules).toEqual([
      'vehicle "1" has a duration of 24, but its limit is 23',
    ]);
  });

  it("keeps an unlimited fleet small, and lets a plan use more", () => {
    const rows = (row) => Array.from({ length: 101 }, (_, node) => `${node + 1} ${row(node)}`).join("\n");
    const text = `DIMENSION: 101\nCAPACITY: 50\nNODE_COORD_SECTION\n${rows((x) => `${x} 0`)}\nDEMAND_SECTION\n${rows(Math.sign)}`;
    expect(read(text).data.vehicles).toHaveLength(14);
    const sol = Array.from({ length: 100 }, (_, at) => `Route #${at + 1}: ${at + 1}`).join("\n");
    expect(check(text, sol)).toMatchObject({ value: 10_100, brokenRules: [] });
  });

  it("reads the fleet sections", () => {
    expect(check(fleet, "Route #1: 2 0 3")).toMatchObject({ value: 100 + 2 * 60 + 7, brokenRules: [], unassigned: 0 });
    expect(check(fleet, "Route #2: 3 4")).toMatchObject({ value: 200 + 3 * 40 + 500, brokenRules: [] });
    expect(check(fleet, "Route #1: 3 0 2\nRoute #2: 4 1\nRoute #3: 2").brokenRules).toEqual([
      'the problem has no reload "2" for vehicle "2"',
      'the problem has no vehicle "3"',
      'vehicle "1" starts visit "3" at 82, but its window closes at 50',
    ]);
    expect(check(fleet, "Route #2: 2").brokenRules).toEqual(['vehicle "2" may not serve visit "3"']);
  });

  it.each([
    [withHeader("FIXED_EDGES_SECTION\n2"), 'line 6: "FIXED_EDGES_SECTION" is not supported'],
    [vrplib.replace("CAPACITY", "CAPACTY"), 'did you mean "CAPACITY"?'],
    [vrplib.replace("CVRP", "OVRP"), 'TYPE "OVRP" are not supported'],
    [vrplib.replace("CVRP", "PDPTW"), 'TYPE "PDPTW" are not supported'],
    [vrplib.replace("3 5\n", ""), "there is none for 3"],
    [vrplib.replace("3 5\n", "2 5\n"), "line 14: DEMAND_SECTION has a second row for 2"],
    [vrplib.replace("3 5\n", "3 -5\n"), "line 14: DEMAND cannot be negative"],
    [vrplib.replace("3 5\n", "3 5,5\n"), "without a comma"],
    [vrplib.replace("1 0\n2 4", "1 3\n2 4"), "must be 0 for the depot"],
    [vrplib.slice(0, vrplib.indexOf("DEMAND")), "cut short"],
    [vrplib + vrplib, "a second instance"],
    [withHeader("VEHICLES: 0"), "VEHICLES must be a whole number from 1"],
    [fleet.replace("3 0 50", "3 60 50"), "ends at 50, before it starts at 60"],
    [fleet.replace("DEPOT_SECTION\n1 1\n2 2", "DEPOT_SECTION\n1 1\n2 3"), "node 3 is not a depot"],
    ["DIMENSION: 2000000000", "1,999,999,999 stops is more than the limit of 50,000"],
    ["DIMENSION: 3001\nEDGE_WEIGHT_TYPE: EXPLICIT", "limit of 3,000"],
    [withHeader("VEHICLES: 1e9"), "limit of 50,000"],
  ])("refuses file %#", (text, cause) => expect(refusal(text)).toContain(cause));
});

describe("Solomon, and Li & Lim", () => {
  it("reads windows and service, and truncates", () => {
    expect(check(solomon, "Route #1: 2 1")).toMatchObject({ value: 10, brokenRules: [] });
    expect(check(solomon, "Route #1: 1 2").brokenRules).toEqual([
      'vehicle "1" starts visit "2" at 28.6, but its window closes at 10',
    ]);
  });

  it("pairs pickups with deliveries, whatever the speed", () => {
    const verdict = check(liLim, "Authors : us\nSolution\nRoute 1 : 2 1");
    expect(verdict.brokenRules).toEqual([]);
    expect(verdict.value).toBeCloseTo(5 + Math.sqrt(13) + Math.SQRT2, 9);
    expect(check(liLim, "Route 1 : 1 2").brokenRules).toHaveLength(2);
  });

  it.each([
    [solomon.replace("    2      3", "    5      3"), "line 12: expected node 2, found 5"],
    [solomon.replace("10     5", "10"), "line 12: a node's row has 7 numbers"],
    [liLim.replace("-4", "-3"), "does not cancel"],
    [liLim.replace("5\t0\t1", "5\t0\t2"), "does not name node 1"],
  ])("refuses file %#", (text, cause) => expect(refusal(text)).toContain(cause));
});

describe(".sol", () => {
  it("numbers routes from 1 where vehicles are alike, and lists what is left out", () => {
    const sol = rewrite(vrplib, "Route #3: 1 2");
    expect(sol).toBe("Route #1: 1 2\nCost 20\nUnassigned: 3\n");
    expect(check(vrplib, sol)).toMatchObject({ brokenRules: [], unassigned: 1, notes: ['visit "4" is unassigned'] });
    expect(check(vrplib, "Route #1: 1 2").brokenRules).toEqual([
      'visit "4" is neither served nor listed as unassigned',
    ]);
  });

  it("keeps vehicles' numbers where they differ, and writes reloads", () => {
    expect(rewrite(fleet, "Route #2: 3 4")).toBe("Route #1:\nRoute #2: 3 4\nCost 820\n");
    expect(rewrite(fleet, "Route #1: 2 0 3")).toBe("Route #1: 2 0 3\nRoute #2:\nCost 227\n");
  });

  it("puts the depot first, wherever the file has it", () => {
    const text = "DIMENSION: 3\nNODE_COORD_SECTION\n1 5 0\n2 9 0\n3 0 0\nDEPOT_SECTION\n3";
    expect(rewrite(text, "Route #1: 1")).toBe("Route #1: 1\nCost 10\nUnassigned: 2\n");
  });

  it("notes a stated cost that differs", () => {
    expect(check(vrplib, "Route #1: 1 2\nRoute #2: 3\nCost 21").notes[0]).toContain("states a cost of 21");
  });
});
