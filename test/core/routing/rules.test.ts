import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { at, check, file, meaningOf, planOf, read, refusal, van, visit, window } from "../library/files.ts";
import { solve } from "../library/solving.ts";

/** A case whose one vehicle has been given more keys. */
function sample(name, change = () => ({})) {
  const json = JSON.parse(readFileSync(new URL(`cases/${name}.json`, import.meta.url), "utf8"));
  return { ...json, vehicles: [{ ...json.vehicles[0], ...change(json.vehicles[0]) }] };
}

const planFor = (problem, options) => solve(problem, options).plan;
const idsIn = ({ stops }) => stops.flatMap(({ id }) => id ?? []);
const stopOf = ({ routes }, id, type) =>
  routes.flatMap(({ stops }) => stops).find((stop) => stop.id === id && (type ?? stop.type) === stop.type);
const vehicleOf = ({ routes }, id) => routes.find((route) => idsIn(route).includes(id))?.vehicle;
const faultsOf = (problem, routes, unassigned) => check(problem, planOf(routes, unassigned)).brokenRules;

describe("a break that lapses", () => {
  const lapsing = ({ breaks }) => ({ breaks: [{ ...breaks[0], lapses: true }] });

  it("is not taken after a short morning", () => {
    expect(planFor(sample("lunch-after-work")).unassigned).toHaveLength(1);
    expect(idsIn(planFor(sample("lunch-after-work", lapsing)).routes[0])).toEqual(["a"]);
    expect(planFor(sample("paid-wait-for-lunch", lapsing)).cost).toBeCloseTo(16.67, 2);
  });

  it("is owed by a route that reaches its window", () => {
    const problem = sample("paid-wait-for-lunch", lapsing);
    problem.visits[0].timeWindows = window("11:50", "11:55");
    expect(idsIn(planFor(problem).routes[0])).toEqual(["a", "lunch"]);
    expect(faultsOf(problem, { v: ["a"] })).toEqual([
      'vehicle "v" works from 11:40:00 to 12:05:00, and so must take break "lunch"',
    ]);
  });
});

describe("a break that falls due", () => {
  const resting = (limit, visits) => ({
    vehicles: [van({ breaks: [{ id: "rest", duration: 45, ...limit }] })],
    visits,
  });
  const restsIn = ({ routes }) => routes[0].stops.filter(({ id }) => id === "rest").map(({ start }) => start);

  it("comes after each spell of driving, in the middle of a leg if need be", () => {
    const { plan, write } = solve(resting({ afterDriving: 270 }, [visit("far", 400, { service: 20 })]));
    expect(restsIn(plan)).toEqual([270, 605]);
    expect(plan.totals).toMatchObject({ duration: 910, driving: 800 });
    expect(check(resting({ afterDriving: 270 }, [visit("far", 400)]), write("csv")).brokenRules).toEqual([]);
  });

  it("comes before a service that would pass the limit on work, and is spared by a long wait", () => {
    expect(restsIn(planFor(resting({ afterWork: 100 }, [visit("a", 30, { service: 71 })])))).toEqual([30, 175]);
    const problem = resting({ afterDriving: 50 }, [visit("a", 30, { timeWindows: window(75, 75) })]);
    problem.vehicles[0].leavesAtShiftStart = true;
    expect(restsIn(planFor(problem))).toEqual([]);
  });

  it("counts against a window", () => {
    const { unassigned } = planFor(
      resting({ afterDriving: 270 }, [visit("far", 400, { timeWindows: window(0, 420) })]),
    );
    expect(unassigned).toMatchObject([{ reason: "timeWindow", message: "earliest arrival 445, window closes 420" }]);
  });
});

describe("a longest ride", () => {
  const ride = (id, from, to, maxRideTime, last) => ({
    id,
    maxRideTime,
    pickup: { place: at(from), service: 2 },
    delivery: { place: at(to), ...last },
  });

  it("has the vehicle wait before the pickup, not with the load on board", () => {
    const shipments = [ride("s", 10, 20, 50, { timeWindows: window(100, 110) })];
    const plan = planFor({ vehicles: [van({ leavesAtShiftStart: true })], shipments });
    expect(stopOf(plan, "s", "pickup")).toMatchObject({ arrival: 10, start: 88 });
    expect(stopOf(plan, "s", "delivery")).toMatchObject({ wait: 0, start: 100 });
  });

  it("rules out a detour, and is the reason where even the direct way is too long", () => {
    const problem = {
      vehicles: [van()],
      shipments: [ride("s", 10, 20, 10), ride("t", 5, 25, 19)],
      visits: [visit("a", 15, { service: 1 })],
    };
    const [pickup, delivery] = ["pickup", "delivery"].map((type) => ({ type, id: "s" }));
    const { unassigned } = planFor(problem);
    expect(unassigned[0]).toMatchObject({ id: "t", reason: "maxRideTime" });
    expect(faultsOf(problem, { van: [pickup, "a", delivery] }, unassigned)).toEqual([
      'vehicle "van" carries shipment "s" for 11, but its longest ride is 10',
    ]);
  });

  it("runs from the time at which a frozen pickup was made", () => {
    const problem = { vehicles: [van()], shipments: [ride("s", 10, 20, 15)] };
    const visits = [visit("a", 15, { timeWindows: window(40, 45), service: 1 })];
    const plan = planFor({ ...problem, vehicles: [van({ frozenStops: 1 })], visits }, { from: planFor(problem) });
    expect([idsIn(plan.routes[0]), stopOf(plan, "s", "pickup").start]).toEqual([["s", "s", "a"], 10]);
  });
});

describe("traffic", () => {
  const inTraffic = (vehicle, visits) => ({
    profiles: { car: { traffic: [{ start: 100, end: 200, factor: 2 }] } },
    vehicles: [van(vehicle)],
    visits,
  });

  it("slows just the part of a leg that lies in its period", () => {
    const plan = planFor(inTraffic({ shift: { start: 80 } }, [visit("a", 60)]));
    expect([stopOf(plan, "a").arrival, plan.routes[0].end, plan.totals.driving]).toEqual([180, 250, 170]);
  });

  it("has a vehicle leave after the rush, where that is cheaper or keeps a limit", () => {
    for (const vehicle of [{ costs: { perDrivingHour: 1 } }, { maxDuration: 120 }, { maxDriving: 120 }])
      expect(planFor(inTraffic({ shift: { start: 80 }, ...vehicle }, [visit("a", 60)])).routes).toMatchObject([
        { departure: 200, end: 320 },
      ]);
  });
});

describe("the shape of the day", () => {
  it("leaves at the start of the shift when told to", () => {
    expect(planFor(sample("leave-at-eight")).routes[0].departure).toMatch(/^1[34]:/);
    expect(planFor(sample("leave-at-eight", () => ({ leavesAtShiftStart: true }))).routes[0].departure).toBe(
      "08:00:00",
    );
  });

  it("unloads before going home when told to", () => {
    const problem = sample("last-tip", () => ({ endsEmpty: true }));
    const { routes, unassigned } = planFor(problem);
    expect([unassigned, routes[0].stops.slice(-2)]).toMatchObject([[], [{ type: "reload" }, { type: "end", load: 0 }]]);
    expect(check(problem, planFor(sample("last-tip"))).brokenRules).toEqual([
      expect.stringContaining("must end empty"),
    ]);
  });

  const twoWays = (vehicle, more) => ({
    vehicles: [van({ count: 2, costs: { fixed: 50, perHour: 3600 }, ...vehicle })],
    visits: [visit("east", 30), visit("west", -30)],
    ...more,
  });

  it("sends a second vehicle once overtime is dearer", () => {
    expect(planFor(twoWays({ overtime: { after: 100, perHour: 7200 } }))).toMatchObject({
      cost: 190,
      costs: { overtime: 20 },
    });
    expect(planFor(twoWays({ overtime: { after: 60, perHour: 7200 } }))).toMatchObject({
      cost: 220,
      totals: { routes: 2 },
    });
  });

  it("sends a second vehicle to finish sooner", () => {
    expect(planFor(twoWays({}, { finishCostPerHour: 3600 }))).toMatchObject({ cost: 280, costs: { finish: 60 } });
  });
});

describe("relations", () => {
  const related = (...relations) => ({
    vehicles: [van({ count: 2, capacity: 2 })],
    visits: Object.entries({ a: 10, b: 11, c: -10, d: -11 }).map(([id, x]) => visit(id, x, { delivery: 1 })),
    relations: relations.map(([type, ...visits]) => ({ type, visits })),
  });
  const usual = { "van-1": ["a", "b"], "van-2": ["c", "d"] };

  it.each([
    [["sameVehicle", "a", "c"], 84, 'visit "a" and visit "c" must share a vehicle, but are on "van-1" and "van-2"'],
    [["inOrder", "b", "a"], 44, 'vehicle "van-1" serves visit "a" before visit "b", which must come first'],
    [
      ["differentVehicles", "a", "b"],
      84,
      'vehicle "van-1" serves visit "a" and visit "b", which must be on different vehicles',
    ],
    [["oneOf", "b", "d"], 42, 'only one may be served of visit "b", visit "d"'],
  ])("%j is kept", (relation, cost, fault) => {
    const plan = planFor(related(relation));
    expect([plan.cost, plan.unassigned]).toEqual([cost, []]);
    expect(faultsOf(related(relation), usual)).toEqual([fault]);
    expect(planFor(related(relation), { from: planOf(usual), steps: 0 }).feasible).toBe(true);
  });

  it("are the reason for leaving a visit out", () => {
    const problem = { ...related(["differentVehicles", "a", "b"]), vehicles: [van()] };
    expect(planFor(problem).unassigned).toMatchObject([
      { reason: "relation", message: expect.stringContaining("must be on different vehicles") },
    ]);
  });

  it("lose the prize of alternatives once", () => {
    const visits = [visit("home", 50, { prize: 7 }), visit("locker", 40, { prize: 7 })];
    expect(planFor({ ...related(["oneOf", "home", "locker"]), visits }).cost).toBe(7);
  });

  it("that frozen stops have broken are accepted with a warning", () => {
    const problem = { ...related(["sameVehicle", "a", "c"]), vehicles: [van({ count: 2, frozenStops: 1 })] };
    expect(read(problem, { from: planOf(usual) }).warnings).toEqual([expect.stringContaining("must share a vehicle")]);
    expect(planFor(problem, { from: planOf(usual) }).feasible).toBe(true);
  });

  it("that the planned order of the shipments on board breaks are accepted with a warning", () => {
    const shipments = ["s", "t"].map((id) => ({ id, pickup: { place: at(1) }, delivery: { place: at(2) } }));
    const stops = ["pickup", "delivery"].flatMap((type) => shipments.map(({ id }) => ({ type, id })));
    const problem = { ...related(["inOrder", stops[3], stops[2]]), vehicles: [van({ frozenStops: 2 })], shipments };
    const from = planOf({ van: stops });
    expect(read(problem, { from }).warnings).toEqual([expect.stringContaining("must come first")]);
    expect(planFor(problem, { from, steps: 0 }).feasible).toBe(true);
  });

  it.each([
    [
      [
        ["inOrder", "d", "a", "b"],
        ["inOrder", "b", "c", "a"],
      ],
      'circle: visit "a" before visit "b" before visit "c" before visit "a"',
    ],
    [
      [
        ["sameVehicle", "a", "b"],
        ["inOrder", "b", "c"],
        ["differentVehicles", "a", "c"],
      ],
      'visit "a", visit "c" must be on different vehicles, but other relations',
    ],
    [
      [
        ["oneOf", "a", "b"],
        ["oneOf", "b", "c"],
      ],
      'visit "b" is in two sets of alternatives',
    ],
    [[["sameVehicle", "a", "e"]], 'relations[0]: there is no visit or shipment "e"'],
    [[["inOrder", "a", "a"]], 'names visit "a" twice'],
  ])("%j are refused", (relations, cause) => expect(refusal(related(...relations))).toContain(cause));

  it("are refused where they contradict pins, priorities or a shipment's own order", () => {
    const changed = (relation, ...changes) => {
      const problem = related(relation);
      return refusal({ ...problem, visits: problem.visits.map((each, index) => ({ ...each, ...changes[index] })) });
    };
    const [first, second] = ["van-1", "van-2"].map((pinnedVehicle) => ({ pinnedVehicle }));
    expect(changed(["sameVehicle", "a", "b"], first, second)).toContain(
      'visit "a", visit "b" must share a vehicle, but none',
    );
    expect(changed(["differentVehicles", "a", "b"], first, first)).toContain("only one is allowed for them");
    expect(changed(["oneOf", "a", "b"], { priority: 1 })).toContain('visit "a" and visit "b" differ');
    const shipments = [{ id: "s", pickup: { place: at(1) }, delivery: { place: at(2) } }];
    const backwards = related(["inOrder", { type: "delivery", id: "s" }, "a", { type: "pickup", id: "s" }]);
    expect(refusal({ ...backwards, shipments })).toContain("circle");
  });
});

describe("re-planning", () => {
  const before = { vehicles: [van({ count: 2 })], visits: [visit("a", 10), visit("b", 20), visit("gone", 30)] };
  const from = planOf({ "van-1": ["a"], "van-2": ["b", "gone"] });
  const after = (changeCosts) => ({
    ...before,
    visits: [...before.visits.slice(0, 2), visit("new", 5, { service: 30 })],
    changeCosts,
  });

  it("moves a visit to another vehicle only where that saves more than its price, and lists what changed", () => {
    const moved = planFor(after({ vehicle: 19, tolerance: 99 }), { from });
    expect(moved).toMatchObject({ cost: 59, costs: { changes: 19 } });
    expect(moved.changes.map(({ change }) => change)).toEqual(["moved", "added"]);
    const kept = planFor(after({ vehicle: 21, tolerance: 99 }), { from });
    expect([kept.cost, vehicleOf(kept, "a"), vehicleOf(kept, "b")]).toEqual([60, "van-1", "van-2"]);
  });

  it("keeps promised times, by waiting if need be, and prices those that it cannot", () => {
    const promised = (start) => ({ routes: [{ vehicle: "van-1", stops: [{ id: "b", start }] }] });
    const problem = { ...after({ perHour: 3600, tolerance: 2 }), visits: [visit("b", 20)] };
    expect(planFor(problem, { from: promised(70) })).toMatchObject({
      cost: 40,
      changes: [],
      routes: [{ departure: 48 }],
    });
    expect(planFor(problem, { from: promised(11) })).toMatchObject({
      costs: { changes: 7 },
      changes: [{ id: "b", change: "retimed", before: { start: 11 }, after: { start: 20 } }],
    });
  });

  it.each([8, 90])("goes on from where a vehicle truly is at %d", (time) => {
    const problem = { vehicles: [van({ frozenStops: 1, position: { place: at(25), time } })], visits: before.visits };
    const earlier = planOf({ van: ["a", "b", "gone"] });
    const { plan, write } = solve(problem, { from: earlier });
    const [, , position, next] = plan.routes[0].stops;
    expect([position, next.arrival, plan.totals.served]).toMatchObject([
      { type: "position", id: "van", departure: time },
      time + 5,
      3,
    ]);
    for (const given of [earlier, write("csv"), write("vroom")])
      expect(check(problem, given, { from: file("earlier", earlier) }).brokenRules).toEqual([]);
    expect(planFor(problem, { from: plan }).cost).toBe(plan.cost);
  });

  /** By the earlier plan it would reach its position, at 100, far later than it does. */
  const ahead = (time, vehicle, next) => {
    const vehicles = [
      van({ frozenStops: 1, position: { place: at(100), time }, costs: { perHour: 3600 }, ...vehicle }),
    ];
    const { plan, solver } = solve({ vehicles, visits: [visit("a", 10), next] }, { from: planOf({ van: ["a"] }) });
    expect(solver.bestScore).toEqual({ hard: 0 - plan.unassigned.length, soft: expect.closeTo(-plan.cost) });
    return (name) => plan.routes[0].stops.filter(({ id }) => id === name).map(({ start }) => start);
  };

  it("takes a break on the way to a position that is ahead, though its window lies past the shift", () => {
    const breaks = [{ id: "tea", duration: 3, timeWindows: window(85, 85) }];
    const startsOf = ahead(
      5,
      { shift: { start: 0, end: 75 }, breaks },
      visit("b", 90, { timeWindows: window(25, 35) }),
    );
    expect(startsOf("tea")).toEqual([85]);
  });

  it("counts the rests on the way to a position that is ahead", () => {
    const breaks = [
      { id: "short", duration: 30, afterWork: 30 },
      { id: "long", duration: 40, afterDriving: 105 },
    ];
    expect(ahead(60, { end: undefined, breaks }, visit("b", 110))("long")).toEqual([65]);
  });

  it("owes a rest within one spell of work from a position that is ahead", () => {
    const breaks = [{ id: "rest", duration: 7, afterWork: 50 }];
    expect(ahead(5, { breaks }, visit("b", 98))("rest")).toEqual([50, 55]);
  });
});

it.each([
  [{ breaks: [{ id: "b", duration: 1, lapses: true }] }, "lapses needs timeWindows"],
  [{ breaks: [{ id: "b", duration: 1, afterWork: 5, timeWindows: window(0, 1) }] }, "has no timeWindows"],
  [{ breaks: [1, 2].map((id) => ({ id, duration: 1, afterDriving: id })) }, "only one break may have afterDriving"],
  [{ endsEmpty: true }, "endsEmpty needs reloads"],
  [{ costs: { perHour: 30 }, overtime: { after: 1, perHour: 15 } }, "must be at least the usual 30"],
  [{ shift: { start: 9 }, position: { place: at(1), time: 5 } }, "before its departure"],
])("refuses a vehicle with %j", (vehicle, cause) => expect(refusal({ vehicles: [van(vehicle)] })).toContain(cause));

it("refuses periods of traffic that overlap", () => {
  const traffic = [
    { start: 5, factor: 2 },
    { end: 6, factor: 3 },
  ];
  expect(refusal({ profiles: { car: { traffic } }, vehicles: [van()] })).toContain("traffic[0]: overlaps traffic[1]");
});

it("reads the rules from a table as from JSON", () => {
  const vehicles = "type,id,x,y,leavesAtShiftStart,maxDriving,overtimeAfter,overtimeCostPerHour,endsEmpty,reloads";
  const csv = `${vehicles},break,breakEarliest,breakLatest,breakLapses,rest,restAfterDriving,maxRideTime,inOrder,differentVehicles
depot,hub,0,0
vehicle,van,,,yes,90,60,7,yes,hub,5,0,9,yes,4,30
visit,b,2,0${",".repeat(14)}keys
visit,a,1,0${",".repeat(14)}keys|alone
visit,c,5,0${",".repeat(15)}far
pickup,s,3,0${",".repeat(13)}8,,far
delivery,s,4,0${",".repeat(13)}8,keys,far`;
  const breaks = [
    { id: "break", duration: 5, timeWindows: window(0, 9), lapses: true },
    { id: "rest", duration: 4, afterDriving: 30 },
  ];
  const rules = {
    leavesAtShiftStart: true,
    maxDriving: 90,
    overtime: { after: 60, perHour: 7 },
    endsEmpty: true,
    breaks,
  };
  const json = {
    vehicles: [van({ ...rules, reloads: [{ place: at(0) }] })],
    visits: [visit("b", 2), visit("a", 1), visit("c", 5)],
    shipments: [{ id: "s", maxRideTime: 8, pickup: { place: at(3) }, delivery: { place: at(4) } }],
    relations: [
      { type: "inOrder", visits: ["b", "a", { type: "delivery", id: "s" }] },
      { type: "differentVehicles", visits: ["c", "s"] },
    ],
  };
  expect(meaningOf(csv).data).toEqual(meaningOf(json).data);
  expect(read(csv).warnings).toEqual([expect.stringContaining('nothing else has the label "alone"')]);
});

describe("a table's traffic, position and costs of the whole fleet", () => {
  const table = (
    second = ",,,,,,,",
  ) => `type,id,x,y,trafficFactors,positionPlace,positionTime,finishCostPerHour,balanceCostPerHour,changeCostVehicle,changeCostPerHour,changeCostTolerance
depot,hub,0,0
vehicle,van,,,"07:30-09:00 x 1,5|16:00-18:00×2","3,4",08:15,9,8,7,6,0:10
vehicle,bike,,,${second}
visit,a,1,0`;

  it("are read as from JSON", () => {
    const traffic = [
      { start: "07:30", end: "09:00", factor: 1.5 },
      { start: "16:00", end: "18:00", factor: 2 },
    ];
    const json = {
      profiles: { slow: { traffic }, free: {} },
      vehicles: [
        van({ profile: "slow", position: { place: { x: 3, y: 4 }, time: "08:15" } }),
        van({ id: "bike", profile: "free" }),
      ],
      visits: [visit("a", 1)],
      finishCostPerHour: 9,
      balanceCostPerHour: 8,
      changeCosts: { vehicle: 7, perHour: 6, tolerance: 600 },
    };
    expect(meaningOf(table()).data).toEqual(meaningOf(json).data);
  });

  it.each([
    ["heavy", '"trafficFactors": expected a period and a factor'],
    ["07:00-09:00 x 2|08:00-10:00 x 3", '"trafficFactors": overlaps'],
    ["07:00-09:00 x 0", '"trafficFactors": must be at least'],
    [",hub", '"positionTime": is empty'],
    [",nowhere,09:00", '"positionPlace": there is no depot'],
    [",,,5", '"finishCostPerHour": "5" contradicts "9"'],
    [",,,,,,,1:00", '"changeCostTolerance": "1:00" contradicts'],
  ])("refuse %s by its cell", (cells, cause) => expect(refusal(table(cells))).toContain(`row 4, column ${cause}`));
});

it("serves one client of each of VRPLIB's mutually exclusive groups", () => {
  const grouped = (rows) =>
    `TYPE: GVRP\nDIMENSION: 5\nNODE_COORD_SECTION\n1 0 0\n2 9 0\n3 -4 0\n4 8 0\n5 -20 0\nMUTUALLY_EXCLUSIVE_GROUP_SECTION\n${rows}`;
  const { plan, write } = solve(grouped("1 2 3\n2 4 5"));
  expect(plan).toMatchObject({ cost: 18, unassigned: [] });
  expect(check(grouped("1 2 3\n2 4 5"), write("sol")).brokenRules).toEqual([]);
  expect(refusal(grouped("1 2 3\n2 3 4"))).toContain("line 11: node 3 is in a group already");
});
