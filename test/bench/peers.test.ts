import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { exchangeFor, fits, modellingNote, PEERS, peersNamed, runPeer } from "../../bench/peers/peers.ts";
import { buildCommand } from "../cli/command.ts";

const { path, write, read } = await buildCommand();

/** A depot and two stops, at the corners of a triangle with sides of 3, 4 and 5. */
const vrplib = (headers = "", sections = "") => `TYPE: CVRP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nCAPACITY: 10
${headers}\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 0 4\nDEMAND_SECTION\n1 0\n2 6\n3 6\n${sections}\nEOF\n`;
const SHIPMENT = "2 10 1\n0 0 0 0 0 99 0 0 0\n1 3 0 -5 0 99 1 2 0\n2 0 4 5 0 99 1 0 1\n";
const SHOP = "2 2\n0 3 1 2\n1 4 0 1\n";

function exchangeOf(text, rounding = undefined) {
  write("instance.txt", text);
  return exchangeFor(path("instance.txt"), rounding);
}

describe("choosing peers", () => {
  const windows = "TIME_WINDOW_SECTION\n1 0 99\n2 0 50\n3 0 50";
  it.each([
    ["capacities", vrplib(), "nearest", "PyVRP HGS VROOM OR-Tools SolverForge"],
    ["a route's duration", vrplib("DISTANCE: 20"), "none", "PyVRP HGS OR-Tools"],
    ["windows", vrplib("", windows), "truncate1", "PyVRP VROOM OR-Tools"],
    ["costs", vrplib("VEHICLES: 2", "VEHICLES_FIXED_COST_SECTION\n1 5\n2 7"), "none", "PyVRP VROOM OR-Tools"],
    ["prizes", vrplib("", "PRIZE_SECTION\n1 0\n2 5\n3 5"), "nearest", "PyVRP OR-Tools"],
    ["reloads", vrplib("VEHICLES: 1", "VEHICLES_RELOAD_DEPOT_SECTION\n1 1"), "nearest", "PyVRP"],
    ["a route's distance", vrplib("VEHICLES: 1", "VEHICLES_MAX_DISTANCE_SECTION\n1 50"), "nearest", ""],
    ["shipments", SHIPMENT, "none", "PyVRP VROOM OR-Tools"],
    ["a shop", SHOP, undefined, "CP-SAT CP-SAT-8"],
  ])("takes those that model %s", (_, text, rounding, names) => {
    const exchange = exchangeOf(text, rounding);
    const fitting = PEERS.filter((peer) => fits(peer, exchange));
    expect(fitting.map(({ name }) => name).join(" ")).toBe(names);
  });

  it("reads a list in any case, and refuses an unknown name", () => {
    expect(peersNamed("hgs, Cp-Sat,HGS").map(({ name }) => name)).toEqual(["HGS", "CP-SAT"]);
    expect(() => peersNamed("hgs,lkh")).toThrow('there is no peer "lkh"; choose from PyVRP, HGS');
  });

  it("knows the pinned version of each", () => {
    for (const { program } of PEERS) expect(program.version).toMatch(/^\d+\.\d+\.\d+$/);
  });
});

const stop = (id, x, more = {}) => ({ id, place: { x, y: 0 }, ...more });
const day = (vehicle = {}, visit = {}) => ({
  vehicles: [{ id: "van", start: { x: 0, y: 0 }, end: { x: 0, y: 0 }, shift: { start: 0, end: 900 }, ...vehicle }],
  visits: [stop("a", 100, visit), stop("b", 200)],
});
const lunch = { id: "lunch", duration: 50, timeWindows: [{ start: 120, end: 180 }] };

function jsonExchange(problem) {
  write("instance.json", JSON.stringify(problem));
  return exchangeFor(path("instance.json"));
}

describe("what a peer could model of a day", () => {
  const full = /^modelled in full$/;
  it.each([
    ["nothing more", day(), full, full],
    ["a wage", day({ costs: { perHour: 1 } }), full, /^approximated: .*not for waiting$/],
    ["a break", day({ breaks: [lunch] }), /^approximated: every vehicle pauses/, full],
    ["two breaks", day({ breaks: [lunch, { id: "tea", duration: 5 }] }), /^sat out.* unlike breaks$/, full],
    ["a prize", day({}, { prize: 5 }), full, /^sat out.* prizes$/],
    ["a longest duration", day({ maxDuration: 500 }), full, /^approximated: shifts are cut/],
    ["reloads at home", day({ reloads: [{ place: { x: 0, y: 0 } }] }), full, /^approximated: .*cut into trips/],
    ["reloads elsewhere", day({ reloads: [{ place: { x: 5, y: 0 } }] }), full, /^sat out/],
  ])("with %s", (_, problem, ...expected) => {
    const exchange = jsonExchange(problem);
    const notes = peersNamed("pyvrp,vroom,hgs").map((peer) => modellingNote(peer, exchange));
    expect(notes).toEqual([...expected.map((note) => expect.stringMatching(note)), undefined]);
  });
});

describe("what a driver reads", () => {
  it("groups the vehicles that may serve the same visits", () => {
    const allowed = "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2\n2 2 3\n3 2";
    exchangeOf(vrplib("VEHICLES: 3", allowed), "truncate1").write(path("."));
    expect(JSON.parse(read("problem.json"))).toMatchObject({
      scale: 10,
      fleet: [
        { vehicles: [1, 3], barred: [2], capacity: 10, closes: null },
        { vehicles: [2], barred: [] },
      ],
    });
    const distances = new Float64Array(Uint8Array.from(readFileSync(path("distances.bin"))).buffer);
    expect([...distances]).toEqual([0, 3, 4, 3, 0, 5, 4, 5, 0]);
  });

  it("pairs a pickup with its delivery", () => {
    exchangeOf(SHIPMENT, "none").write(path("."));
    expect(JSON.parse(read("problem.json")).shipments).toEqual([{ pickup: 2, delivery: 1, amount: 5 }]);
  });
});

describe("running a peer", () => {
  const bench = { baton: path("package/dist/cli/main.js"), instances: path("."), scratch: path("."), seconds: 1 };
  const run = (script, text = vrplib(), instance: object = { rounding: "nearest", best: 10 }) => {
    const exchange = exchangeOf(text, instance.rounding);
    return runPeer([process.execPath, "-e", script], { file: "instance.txt", ...instance }, exchange, 1, bench);
  };
  const answering = (plan) => {
    const answer = JSON.stringify({ plan: JSON.parse(plan), seconds: 2.5, trace: [[1, 1]] });
    return `fs.writeFileSync(process.argv[1] + "/answer.json", '${answer}')`;
  };

  it("takes the value from the check, and the time from the peer", () => {
    expect(run(answering("[[1, [1]], [2, [2]], [3, []]]"))).toEqual({
      value: 14,
      gap: 40,
      seconds: 2.5,
      trace: [[1, 1]],
    });
  });

  it("has a schedule checked", () => {
    const schedule = answering("[[0, 0, 0, 3], [1, 1, 4, 6], [2, 1, 0, 4], [3, 0, 4, 5]]");
    expect(run(schedule, SHOP, { best: 6 })).toMatchObject({ value: 6, gap: 0 });
  });

  const runJson = (plan, problem) => {
    const instance = { file: "instance.json", best: 1 };
    return runPeer([process.execPath, "-e", answering(plan)], instance, jsonExchange(problem), 1, bench);
  };

  it("times a day's order of stops, and moves a break to where it fits", () => {
    const vehicle = { breaks: [lunch], costs: { perHour: 3600 } };
    const problem = day(vehicle, { timeWindows: [{ start: 0, end: 100 }] });
    expect(runJson('[[0, [["visit", 0], ["visit", 1], ["break", 0]]]]', problem).value).toBe(450);
    const [{ stops }] = JSON.parse(read("plan.json")).routes;
    expect(stops.map(({ type }) => type)).toEqual(["start", "visit", "break", "visit", "end"]);
  });

  it("gives resources, longest waits and work on no machine, and sits out the rules that it lacks", () => {
    const operations = [{ duration: 2, needs: { kim: 1 }, maxWaitAfter: 0 }, { duration: 3 }];
    const project = { resources: [{ id: "kim", capacity: 2 }], jobs: [{ id: "j", operations }] };
    expect(runJson("[[0, 0, 0, 2], [1, 0, 2, 5]]", project).value).toBe(5);
    expect(JSON.parse(read("problem.json"))).toMatchObject({
      capacities: [2],
      nowhere: 0,
      operations: [
        { needs: [{ resource: 0, units: 1 }], maxWaits: [[1, 0]] },
        { choices: [{ machine: 0, duration: 3 }] },
      ],
    });
    expect(jsonExchange(project).features).toEqual(["shop"]);
    expect(jsonExchange({ ...project, jobs: [{ id: "j", deadline: 9, operations }] }).features).toContain("rare rules");
  });

  it("gives a week's shifts in seconds, and takes its schedule back in dates", () => {
    const week = {
      start: "2027-05-03T06:00",
      objective: "tardiness",
      calendars: [{ id: "days", shifts: [{ start: "07:00", end: "08:00" }] }],
      machines: [{ id: "saw", calendar: "days" }],
      jobs: [{ id: "j", due: "2027-05-03T07:10", operations: [{ machine: "saw", duration: 3600 }] }],
    };
    expect(runJson("[[0, 0, 3600, 7200]]", week).value).toBe(3000);
    expect(JSON.parse(read("plan.json")).operations[0].end).toBe("2027-05-03T08:00:00");
    expect(JSON.parse(read("problem.json")).machines[0].periods.flat()).toEqual([3600, 7200, 90_000, 93_600]);
  });

  it.each([
    ["an overloaded route", answering("[[1, [1, 2]]]"), "infeasible"],
    ["a visit left out", answering("[[1, [1]]]"), "infeasible"],
    ["giving up", answering("null"), "no plan"],
    ["an error", "process.exit(1)", "crashed"],
  ])("tells of %s", (_, script, kind) => {
    expect(() => run(script)).toThrow(expect.objectContaining({ kind }));
  });

  it("never takes the answer of the peer before", () => {
    write("answer.json", JSON.stringify({ plan: JSON.parse("[[1, [1]], [2, [2]]]"), seconds: 1, trace: [] }));
    expect(() => run("0")).toThrow("answer.json");
  });
});
