import { describe, expect, it } from "vitest";
import { readProblem } from "../../../core/index.ts";
import { check, meaningOf, messageOf, planOf, read, refusal } from "./files.ts";
import { orLibrary, solomon, taillard, vrplib } from "./samples.ts";
import { solve } from "./solving.ts";

const idsOf = ({ routes }) => routes.map(({ stops }) => stops.flatMap(({ id }) => id ?? []).join(" "));

describe("backhauls", () => {
  /** The corners of a rectangle of 3 by 4, with the backhaul opposite the depot. */
  const file = (type, demand, section) => `TYPE: ${type}\nDIMENSION: 4\nCAPACITY: 10\nVEHICLES: 1
NODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 0 4\nDEMAND_SECTION\n1 0\n2 5\n3 ${demand}\n4 5\nBACKHAUL_SECTION\n${section}\nEOF`;
  const amounts = "1 0\n2 0\n3 5\n4 0";

  it.each([
    ["a list of nodes", file("VRPB", 5, "3 -1")],
    ["a node a line", file("VRPB", 5, "3\n-1")],
    ["an amount for each node", file("VRPB", 0, amounts)],
  ])("follow all deliveries, given as %s", (_, text) => {
    const { plan } = solve(text);
    expect([idsOf(plan), plan.cost]).toEqual([["2 4 3"], 16]);
    expect(check(text, planOf({ 1: [2, 3, 4] })).brokenRules).toEqual([expect.stringContaining('place "3"')]);
    expect(check(text, planOf({ 1: [3] }, [2, 4])).brokenRules).toHaveLength(1);
  });

  it("mix with deliveries where the type says so", () => {
    expect(solve(file("VRPSPD", 0, amounts)).plan.cost).toBe(14);
  });

  it.each([
    [file("CVRP", 0, amounts), "backhauls need a TYPE"],
    [file("VRPB", 1, amounts), "node 3 has both a demand and a backhaul"],
    [file("VRPB", 5, "1 -1"), "line 16: node 1 is not a client"],
    [file("VRPB", 0, "1 0\n2 0\n3 5"), "there is none for 4"],
    [file("VRPB", 5, "").replace("BACKHAUL_SECTION", ""), "needs a BACKHAUL_SECTION"],
  ])("refuses file %#", (text, cause) => expect(refusal(text)).toContain(cause));
});

describe("Cordeau's layout", () => {
  const depots = "2 1 2 2\n0 10\n25 10\n1 3 4 2 5 1 2 1 2\n2 103 4 2 5 1 2 1 2\n3 0 0 0 0 0 0\n4 100 0 0 0 0 0\n";

  it("bases vehicles at the depots that follow the customers", () => {
    const { plan, write } = solve(depots);
    expect(plan.routes.map(({ stops }) => stops.map(({ place }) => place).join(" "))).toEqual(["3 1 3", "4 2 4"]);
    expect(check(depots, write("sol"))).toMatchObject({ value: 20, brokenRules: [] });
    expect(read(depots).data.vehicles.map(({ maxDuration }) => maxDuration)).toEqual([Infinity, 25]);
  });

  it("reads windows, and the vehicle types that a site allows", () => {
    const text = "7 1 1 2\n0 10\n0 20\n0 0 0 0 0 0 0 0 90\n1 3 4 2 5 1 1 1 30 40";
    const { visits, vehicles } = read(text).data;
    expect(visits).toMatchObject([{ place: 1, allowedVehicles: [1], windows: [{ start: 30, end: 40 }], service: 2 }]);
    expect(vehicles[1]).toMatchObject({ capacity: [20], shift: { start: 0, end: 90 } });
  });

  it.each([
    [depots.replace("2 1", "1 1"), "line 1: this is a periodic problem"],
    [depots.replace("4 100 0 0 0 0 0\n", ""), "the file ends before node 4"],
    [depots.replace("1 2 1 2", "1 2 1"), "line 4: this node's row needs 9 numbers, but has 8"],
    [depots.replace("1 2 1 2", "1 2 1 3"), "the combination 3 is not one of the 2 depots"],
    [`${depots}5 0 0 0 0 0 0`, "promises only 2 customers"],
  ])("refuses file %#", (text, cause) => expect(refusal(text)).toContain(cause));
});

describe("a file of several instances", () => {
  const other = "1 1\n0 9\n";
  const rule = " +++++++++\n";
  const collection = `These are 2 instances:\n${rule} instance one\n${rule} A 1x1 shop\n${other}${rule} instance two\n${rule}${orLibrary}${rule} ++++ EOF ++++\n`;

  it.each([
    [collection, "TWO", orLibrary],
    [collection, 1, other],
    [other + orLibrary + other, 2, orLibrary],
    [taillard.replace("3 2", "8 8") + taillard, "2", taillard],
    [`NAME: a\n${vrplib.replace(/^NAME.*/, "")}\nNAME: b\nDIMENSION: 1`, "a", vrplib],
    [`${solomon.replace(/^\S+/, "other")}\n${solomon}`, 2, solomon],
  ])("gives the one that is asked for (%#)", (text, instance, alone) => {
    expect(meaningOf(text, { instance })).toEqual(meaningOf(alone));
    expect(refusal(text)).toMatch(/a second instance begins here: the file holds \d.*; choose one, as in --instance/);
  });

  it("names its instances, and keeps the numbers of its lines", () => {
    expect(refusal(collection, { instance: "six" })).toContain('no instance "six"; the file holds 2 ("one", "two")');
    expect(refusal(collection.replace("0 9", "0 -9"), { instance: "one" })).toContain("line 7: a duration");
    expect(messageOf(() => readProblem(collection, { instance: 3 }))).toContain('there is no instance "3"');
  });
});

it.each([
  ["a flow shop's matrix", "4 3\n54 83 15 71\n79 3 11 99\n16 89 49 15"],
  ["a list of customers", "3 160\n30 40\n37 52 7\n49 49 30\n52 64 16"],
  ["a list of edges", "4 3 1\n1 2 17.5\n2 3 20\n3 4 11\n4 1 30"],
  ["dial-a-ride", "2 16 480 3 30\n0 0.0 0.0 0 0 0 1440"],
  ["XML", '<?xml version="1.0"?>\n<instance a="1,2"/>'],
  ["other JSON", '{"locations": []}'],
])("calls %s unknown", (_, text) => {
  expect(refusal(text)).toMatch(/^problem: the format is not known; (Baton reads|expected "vehicles")/);
});

describe("a code page", () => {
  const table = (...id) => Buffer.concat([Buffer.from("job,machine,duration\n"), Buffer.from(id), Buffer.from(",m,1")]);
  const jobOf = (bytes, encoding) => read(bytes, { encoding }).data.jobs[0].id;

  it.each([
    ["windows-1250", [0xa3, 0xf3, 0x64, 0x9f], "Łódź"],
    [1251, [0xd1, 0xf2, 0xee, 0xeb], "Стол"],
    ["cp932", [0x8a, 0xf7], "机"],
    ["windows-1251", [...Buffer.from("Стол")], "Стол"],
  ])("is named as %s, and gives way to UTF-8", (encoding, bytes, id) => {
    expect(jobOf(table(...bytes), encoding)).toBe(id);
  });

  it("is asked for, and must fit", () => {
    expect(refusal(table(0xd1, 0xf2, 0xee, 0xeb))).toContain("--encoding windows-1251");
    expect(refusal(table(0x8a), { encoding: "shift_jis" })).toContain("neither UTF-8 nor shift_jis");
    expect(refusal(table(0x41), { encoding: "klingon" })).toContain('"klingon" is not known');
  });
});

it("reads a LINEHAUL_SECTION as the demands", () => {
  const text = `TYPE: VRPB\nDIMENSION: 3\nCAPACITY: 5\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 1 0
LINEHAUL_SECTION\n1 0\n2 3\n3 0\nBACKHAUL_SECTION\n1 0\n2 0\n3 4`;
  expect(read(text).data.visits).toMatchObject([
    { delivery: [3], pickup: [0] },
    { delivery: [0], pickup: [4] },
  ]);
});

it.each([
  [{ vehicles: [{ vehicle_id: "a", start_address: {} }], services: [] }, true],
  [{ jobs: [{ title: "a", steps: [] }], workers: [] }, true],
  [{ model: { shipments: [], vehicles: [] } }, true],
  [[{ lat: 1, lon: 2 }], true],
  [{ vehicles: [{ id: "a", capcity: 1, strt: "x", max_stops: 1 }], vists: [] }, false],
  [{ vehicles: [{ id: "a", colour: 1 }], customers: [] }, false],
])("%j is called an unknown format: %s", (json, isUnknown) => {
  expect(refusal(json).includes("the format is not known")).toBe(isUnknown);
});
