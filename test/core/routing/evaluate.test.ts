import { describe, expect, it } from "vitest";
import { csvSheet } from "../../../core/input/tables/csv.ts";
import { readRouteTable, writeRouteTable } from "../../../core/routing/formats/plan-table.ts";
import { describeRoutes } from "../../../core/routing/plan/result.ts";
import { at, check, file, planOf, read, refusal, van, visit, window } from "../library/files.ts";

function resultOf(problem, routes) {
  const input = read(problem, { from: planOf(routes) });
  return describeRoutes(input, input.data.startingRoutes);
}
const timeline = ({ routes }) =>
  routes[0].stops.map((stop) => `${stop.id ?? stop.type} ${stop.arrival} ${stop.start} ${stop.departure}`);
const pause = { type: "break", id: "rest" };
const reload = { type: "reload", id: "0,0" };
const [pickup, delivery] = ["pickup", "delivery"].map((type) => ({ type, id: "s" }));
const shipment = (rest) => ({ id: "s", pickup: { place: at(5) }, delivery: { place: at(8) }, ...rest });

describe("timing", () => {
  it("leaves as late as it can without ending later", () => {
    const visits = [
      visit("a", 10, { timeWindows: [...window(0, 15), ...window(30, 40)], service: 2 }),
      visit("b", 20, { timeWindows: window(100, 200), setup: 3 }),
    ];
    const result = resultOf({ vehicles: [van({ costs: { perHour: 3600 } })], visits }, { van: ["a", "b"] });
    expect(timeline(result)).toEqual(["start 30 30 30", "a 40 40 42", "b 52 100 100", "end 120 120 120"]);
    expect(result).toMatchObject({ cost: 90, totals: { wait: 45, setup: 3, service: 2, driving: 40 } });
  });

  it("prices lateness, and adds none to save waiting", () => {
    const visits = [
      visit("a", 10, { timeWindows: window(0, 4), latenessCostPerHour: 7200 }),
      visit("b", 20, { timeWindows: window(50, 60) }),
    ];
    const result = resultOf({ vehicles: [van()], visits }, { van: ["a", "b"] });
    expect(result).toMatchObject({ feasible: true, cost: 52, costs: { lateness: 12 }, routes: [{ departure: 0 }] });
  });

  it("drives on around a break", () => {
    const vehicles = [
      van({ end: undefined, speedFactor: 2, breaks: [{ id: "rest", duration: 5, timeWindows: window(4, 6) }] }),
    ];
    const result = resultOf({ vehicles, visits: [visit("a", 20)] }, { van: [pause, "a"] });
    expect(timeline(result)).toEqual(["start 0 0 0", "rest 4 4 9", "a 15 15 15"]);
  });

  it("holds each trip for its release, and carries shipments through a reload", () => {
    const problem = {
      vehicles: [van({ capacity: 9, reloads: [{ place: at(0), service: 2 }] })],
      visits: [
        visit("a", 1, { delivery: 6, pickup: 2, release: 10, timeWindows: window(0, 11) }),
        visit("b", 2, { delivery: 5, release: 50 }),
      ],
      shipments: [shipment({ amount: 4 })],
    };
    const result = resultOf(problem, { van: ["a", pickup, reload, "b", delivery] });
    expect(timeline(result).slice(0, 5)).toEqual([
      "start 10 10 10",
      "a 11 11 11",
      "s 15 15 15",
      "0,0 20 20 50",
      "b 52 52 52",
    ]);
    expect(result.routes[0].stops.map(({ load }) => load)).toEqual([6, 2, 6, 9, 4, 0, 0]);
    expect(result.feasible).toBe(true);
  });
});

it("adds up fixed costs, rates, prizes and balance, and charges nothing for an unused vehicle", () => {
  const costs = { fixed: 100, perDistance: 2, perHour: 3600, perDrivingHour: 1800 };
  const problem = {
    vehicles: [van({ costs }), van({ id: "idle", end: at(50), costs })],
    visits: [visit("a", 10, { service: 4 }), visit("b", 99, { prize: 7 })],
    balanceCostPerHour: 3600,
  };
  const result = resultOf(problem, { van: ["a"] });
  expect(result.costs).toEqual({
    fixed: 100,
    distance: 40,
    duration: 24,
    driving: 10,
    lateness: 0,
    prizes: 7,
    balance: 12,
  });
  expect(result.cost).toBe(193);
});

it.each([
  [{ capacity: { kg: 3 } }, { pickup: { kg: 4 } }, ["a"], 'carries 4 kg after visit "a", but holds 3'],
  [{}, { skills: ["crane"] }, ["a"], 'lacks the skill "crane" for visit "a"'],
  [{}, { pinnedVehicle: "other" }, ["a"], 'may not serve visit "a"'],
  [{}, { timeWindows: window(0, 9) }, ["a"], 'starts visit "a" at 10, but its window closes at 9'],
  [{ shift: { end: 19 } }, {}, ["a"], "finishes at 20, but its shift ends at 19"],
  [{ maxDuration: 20 }, { service: 1 }, ["a"], "has a duration of 21, but its limit is 20"],
  [{ maxDistance: 19 }, {}, ["a"], "has a distance of 20, but its limit is 19"],
  [{ maxStops: 2 }, {}, ["a", pickup, delivery], "has a stop count of 3, but its limit is 2"],
  [{ reloads: [{ place: at(0) }], maxReloads: 0 }, {}, [reload, "a"], "has a reload count of 1, but its limit is 0"],
  [{ breaks: [{ id: "rest", duration: 1 }] }, {}, ["a"], 'must take each of its breaks once, in order: "rest"'],
  [
    { breaks: [{ id: "rest", duration: 1, timeWindows: window(0, 5) }] },
    {},
    ["a", pause],
    'starts break "rest" at 10, but its window closes at 5',
  ],
  [{}, {}, ["a", pickup], 'makes pickup "s" without its delivery after it'],
  [{}, {}, ["a", delivery], 'makes delivery "s" without its pickup before it'],
])("finds broken rule %#", (vehicle, rest, stops, fault) => {
  const problem = {
    vehicles: [van(vehicle), van({ id: "other" })],
    visits: [visit("a", 10, rest)],
    shipments: [shipment({ prize: 1 })],
  };
  expect(check(problem, planOf({ van: stops })).brokenRules).toEqual([`vehicle "van" ${fault}`]);
});

it("finds unknown, repeated and missing visits", () => {
  const problem = { vehicles: [van()], visits: ["a", "b", "c", "d"].map((id) => visit(id, 1)) };
  expect(check(problem, planOf({ van: ["a", "x", "a", "d"] }, ["b", "d"]))).toMatchObject({
    unassigned: 2,
    brokenRules: [
      'the problem has no visit "x"',
      'visit "a" is served 2 times',
      'visit "c" is neither served nor listed as unassigned',
      'visit "d" is both served and listed as unassigned',
    ],
  });
});

it.each([
  [{ capacity: 30 }, { delivery: 106 }, "capacity", "needs 106, the largest vehicle holds 30"],
  [{}, { skills: ["crane"] }, "skills", 'needs "crane", which no vehicle has'],
  [
    { shift: { start: "10:00" } },
    { place: at(2520), timeWindows: [{ end: "10:00" }] },
    "timeWindow",
    "earliest arrival 10:42:00, window closes 10:00:00",
  ],
  [
    { maxDistance: 15 },
    {},
    "maxDistance",
    'even with no other visit, vehicle "van" has a distance of 20, but its limit is 15',
  ],
  [
    { capacity: 5 },
    { delivery: 3 },
    "noRoom",
    'no room in the plan: with it at the nearest spot, vehicle "van" carries 7 from its start, but holds 5',
  ],
  [{}, { prize: 5 }, "prize", 'vehicle "van" could serve it for 18 more, and its prize is 5'],
  [{}, {}, "notPlaced", expect.stringContaining("could serve it for 18 more")],
])("says why visit %# is left out", (vehicle, rest, reason, message) => {
  const problem = { vehicles: [van(vehicle)], visits: [visit("in", 1, { delivery: 4 }), visit("out", 10, rest)] };
  expect(resultOf(problem, { van: ["in"] }).unassigned).toEqual([{ type: "visit", id: "out", reason, message }]);
});

it("writes CSV in which ids stay text, and reads it back", () => {
  const ids = ["=1+1", "'=x", 'a,"b"', " café", "007"];
  const problem = { vehicles: [van()], visits: [...ids, "@out"].map((id) => visit(id, 1)) };
  const csv = writeRouteTable(read(problem), resultOf(problem, { van: ids }));
  expect(csv).toContain("van,visit,'=1+1,");
  expect(readRouteTable([csvSheet(csv.slice(1), "plan")], "plan").routes[0].stops.map(({ id }) => id)).toEqual(ids);
  expect(check(problem, csv)).toMatchObject({ brokenRules: [], unassigned: 1, value: 2 });
});

describe("re-planning", () => {
  const visits = [visit("a", 10, { timeWindows: window(0, 50) }), visit("b", 20)];
  const frozen = (frozenStops, rest) => ({
    vehicles: [van({ frozenStops, ...rest })],
    visits,
    shipments: [shipment({ prize: 0 })],
  });

  it("drops what has been cancelled, with a warning", () => {
    const { data, warnings } = read(frozen(0), { from: planOf({ van: ["gone", "b"], sold: ["a"] }) });
    expect(data.startingRoutes).toEqual([[{ kind: "visit", index: 1 }]]);
    expect(warnings).toEqual([
      'earlier: dropped from the starting plan, as not in the problem: visit "gone", vehicle "sold"',
    ]);
  });

  it("keeps the time at which a frozen route left", () => {
    const from = { routes: [{ vehicle: "van", departure: 30, stops: ["a", pickup] }] };
    expect(read(frozen(2), { from }).data.vehicles[0].shift.start).toBe(30);
  });

  it("takes back a departure that only just met a window, at epoch times", () => {
    const span = (start, end) => window(1.8e9 + start, 1.8e9 + end);
    const tight = [visit("a", 10.0004, { timeWindows: span(0, 50) }), visit("b", 20, { timeWindows: span(500, 600) })];
    const problem = (frozenStops) => ({ vehicles: [van({ frozenStops, shift: span(0, 999)[0] })], visits: tight });
    const from = resultOf(problem(0), { van: ["a", "b"] });
    expect(read(problem(1), { from }).data.vehicles[0].shift.start).toBeCloseTo(39.999, 5);
  });

  it("checks frozen stops against the earlier plan", () => {
    const from = file("earlier", planOf({ van: ["a", "b"] }));
    expect(check(frozen(1), planOf({ van: ["b", "a"] }), { from }).brokenRules).toEqual([
      'vehicle "van" does not begin with its frozen stops',
    ]);
    expect(check(frozen(1), planOf({ van: ["b", "a"] }))).toMatchObject({ brokenRules: [] });
  });

  it.each([
    [frozen(1), undefined, "there is no starting plan"],
    [frozen(3), ["a", "b"], "3 are frozen, but its starting route has only 2"],
    [frozen(1), ["gone", "a"], 'visit "gone" has been driven, so it must stay in the problem'],
    [frozen(1), [delivery, pickup], "without its pickup before it"],
    [frozen(0), ["a", "a"], 'serves visit "a" twice'],
  ])("refuses start %#", (problem, stops, cause) => {
    expect(refusal(problem, { from: stops && planOf({ van: stops }) })).toContain(cause);
  });
});
