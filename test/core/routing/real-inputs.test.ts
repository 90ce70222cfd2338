import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { at, planOf, van, visit, window } from "../library/files.ts";
import { solve } from "../library/solving.ts";

const times = (count, create) => Array.from({ length: count }, (_, index) => create(index));
const scattered = (count, rest = () => ({}), scale = 1) =>
  times(count, (n) => ({
    id: `v${n}`,
    place: at((((n * 37) % 101) - 50) * scale, (((n * n * 13) % 89) - 44) * scale),
    ...rest(n),
  }));
const routesOf = ({ routes }) =>
  Object.fromEntries(routes.map(({ vehicle, stops }) => [vehicle, stops.flatMap(({ id }) => id ?? [])]));

/** Place 0 is the depot, and every other place has a visit that bears its number. */
const byMatrix = (durations, rest = {}) => ({
  places: durations.map((_, id) => ({ id })),
  profiles: { car: { durations } },
  vehicles: [{ id: "van", start: 0, end: 0 }],
  visits: times(durations.length - 1, (n) => ({ id: n + 1, place: n + 1, ...rest[n + 1] })),
});

it("leaves out a visit that no vehicle can hold, and solves the rest", () => {
  const { plan } = solve({
    vehicles: [van({ count: 2, capacity: 30 })],
    visits: [visit("big", 5, { delivery: 106 }), visit("small", 7, { delivery: 3 })],
  });
  expect(plan).toMatchObject({
    cost: 14,
    unassigned: [{ id: "big", message: "needs 106, the largest vehicle holds 30" }],
  });
});

it("gives an empty plan at once when there are no visits", () => {
  const { plan, solver } = solve({ vehicles: [van()], visits: [] }, { steps: 1e6 });
  expect(plan).toMatchObject({ cost: 0, routes: [], unassigned: [] });
  expect(solver.steps).toBeLessThan(2);
});

it("keeps fractions, and fits 0.1 + 0.2 in 0.3", () => {
  const { plan } = solve({
    vehicles: [van({ capacity: 0.3 })],
    visits: [visit("a", 0.004, { delivery: 0.1 }), visit("b", 0.002, { delivery: 0.2 })],
  });
  expect(plan).toMatchObject({ cost: 0.008, unassigned: [] });
  expect(plan.routes[0].stops[0].load).toBe(0.3);
});

it("does not let the score drift", () => {
  const problem = {
    vehicles: [van({ count: 9, capacity: 12.5 })],
    visits: scattered(30, () => ({ delivery: 2.5 }), 0.004),
  };
  const { plan, solver } = solve(problem, { steps: 10_000 });
  expect(-solver.best.score.soft).toBeCloseTo(plan.cost, 8);
});

it("finds the same plan with epoch seconds, ISO 8601, or costs scaled by a million", () => {
  const planWith = (time, scale = 1) => {
    const vehicles = [
      van({ count: 6, capacity: 5, shift: { start: time(0) }, costs: { fixed: 20 * scale, perDistance: scale } }),
    ];
    const visits = scattered(16, (n) => ({ delivery: 1, timeWindows: window(time(n * 20), time(n * 20 + 150)) }));
    return Object.values(routesOf(solve({ vehicles, visits }, { steps: 1000 }).plan)).sort();
  };
  const plain = planWith((seconds) => seconds);
  expect(planWith((seconds) => 1.8e9 + seconds)).toEqual(plain);
  expect(planWith((seconds) => new Date(1.8e12 + 1000 * seconds).toISOString())).toEqual(plain);
  expect(planWith((seconds) => seconds, 1e6)).toEqual(plain);
});

it("follows an asymmetric matrix, and pays its diagonal", () => {
  const problem = byMatrix([
    [7, 1, 9],
    [9, 2, 1],
    [1, 9, 7],
  ]);
  problem.visits.push({ id: "again", place: 1 });
  expect(solve(problem).plan.cost).toBe(5);
});

it("meets a window by a detour that is quicker than the direct leg", () => {
  const { plan } = solve(
    byMatrix(
      [
        [0, 1, 50],
        [1, 0, 1],
        [1, 1, 0],
      ],
      { 2: { timeWindows: window(0, 5) } },
    ),
  );
  expect(routesOf(plan)).toEqual({ van: ["1", "2"] });
});

it.each([null, 2147483647, 4e9])("takes a leg of %s for no road", (none) => {
  const { plan } = solve(
    byMatrix([
      [0, 1, none, none],
      [1, 0, 1, none],
      [1, none, 0, none],
      [1, 1, 1, 0],
    ]),
  );
  expect(routesOf(plan)).toEqual({ van: ["1", "2"] });
  expect(plan.unassigned).toMatchObject([{ id: "3", reason: "noRoad" }]);
});

it("charges setup once for many visits at one address", () => {
  const visits = times(12, (n) => visit(`v${n}`, n % 2 ? 10 : 20, { setup: 100, service: 1 }));
  expect(solve({ vehicles: [van({ costs: { perHour: 3600 } })], visits }).plan).toMatchObject({
    cost: 252,
    totals: { setup: 200 },
  });
});

it("serves visits that are all at one point", () => {
  const visits = times(40, (n) => visit(`v${n}`, 0, { delivery: 1, setup: 9 }));
  expect(solve({ vehicles: [van({ count: 4, capacity: 10 })], visits }).plan).toMatchObject({
    cost: 0,
    totals: { served: 40, setup: 0 },
  });
});

it("charges nothing for an idle vehicle whose start and end differ", () => {
  const { plan } = solve({ vehicles: [van({ id: "through", end: at(500) }), van()], visits: [visit("a", 3)] });
  expect([plan.cost, routesOf(plan)]).toEqual([6, { van: ["a"] }]);
});

it("serves everything with a fleet that is only just large enough", () => {
  const demands = [7, 5, 4, 6, 3, 9, 2, 8, 5, 3, 4, 4, 6, 7, 2];
  const problem = {
    vehicles: [van({ count: 5, capacity: 15 })],
    visits: scattered(15, (n) => ({ delivery: demands[n] })),
  };
  expect(solve(problem, { steps: 3000 }).plan.unassigned).toEqual([]);
});

it("weighs fixed costs at two depots, and stops at its limit", () => {
  const problem = (fixed) => ({
    vehicles: [
      van({ count: 3, costs: { fixed: 10 } }),
      van({ id: "east", count: 3, start: at(100), end: at(100), costs: { fixed } }),
    ],
    visits: [1, 2, 98, 99].map((x) => visit(`v${x}`, x)),
  });
  const [cheap, dear] = [solve(problem(10)), solve(problem(500))];
  expect([cheap.plan.cost, dear.plan.cost]).toEqual([28, 208]);
  expect(dear.solver.steps).toBeLessThanOrEqual(200);
});

it("keeps every pin, and every stop of a route that is all frozen", () => {
  const from = planOf({ a: ["x", "y", "z"], b: ["w"] });
  const visits = Object.entries({ x: 9, y: 1, z: 8, w: 2 }).map(([id, x]) =>
    visit(id, x, { pinnedVehicle: id === "w" ? "b" : "a" }),
  );
  expect(solve({ vehicles: [van({ id: "a" }), van({ id: "b" })], visits }, { from }).plan.cost).toBe(22);
  const { plan } = solve(
    { vehicles: [van({ id: "a", frozenStops: 3 }), van({ id: "b", frozenStops: 1 })], visits },
    { from },
  );
  expect(routesOf(plan)).toEqual({ a: ["x", "y", "z"], b: ["w"] });
});

it("takes its own output back, and does no worse", () => {
  const breaks = [{ id: "rest", duration: 15, timeWindows: window(100, 200) }];
  const problem = {
    vehicles: [van({ count: 2, capacity: 6, shift: { end: 600 }, breaks, reloads: [{ place: at(0), service: 5 }] })],
    visits: scattered(20, (n) => ({ delivery: 1, service: 3, timeWindows: window(n * 10, n * 10 + 300) })),
  };
  const { plan: first } = solve(problem, { steps: 500 });
  const { plan: second } = solve(problem, { from: first, steps: 1 });
  expect([first.unassigned, second.unassigned]).toEqual([[], []]);
  expect(second.cost).toBeLessThanOrEqual(first.cost);
});

it("repairs a starting plan that breaks rules, after visits are added and cancelled", () => {
  const problem = {
    vehicles: [van({ count: 2, capacity: 2 })],
    visits: ["a", "b", "c", "new"].map((id, x) => visit(id, x + 1, { delivery: 1 })),
  };
  expect(solve(problem, { from: planOf({ "van-1": ["a", "gone", "b", "c"] }) }).plan).toMatchObject({
    cost: 12,
    unassigned: [],
  });
});

it("delivers a pinned or frozen pickup with the same vehicle", () => {
  const problem = (far, pickup) => ({
    vehicles: [van(), van({ id: "far", start: at(90), end: at(90), ...far })],
    shipments: [{ id: "s", pickup: { place: at(1), ...pickup }, delivery: { place: at(2) } }],
  });
  expect(routesOf(solve(problem({}, { pinnedVehicle: "far" })).plan)).toEqual({ far: ["s", "s"] });
  const from = planOf({ far: [{ type: "pickup", id: "s" }] });
  expect(routesOf(solve(problem({ frozenStops: 1 }), { from }).plan)).toEqual({ far: ["s", "s"] });
});

it("lists each visit once when there is far too much work", () => {
  const visits = scattered(200, () => ({ delivery: 1 }));
  const { plan } = solve({ vehicles: [van({ count: 2, capacity: 5 })], visits });
  const served = Object.values(routesOf(plan)).flat();
  expect(served).toHaveLength(10);
  expect([...served, ...plan.unassigned.map(({ id }) => id)].sort()).toEqual(visits.map(({ id }) => id).sort());
});

const solveCase = (name) => solve(readFileSync(new URL(`cases/${name}.json`, import.meta.url)));

it("serves both visits in their later windows, where the earlier ones make too long a day", () => {
  expect(solveCase("later-windows").plan).toMatchObject({ cost: 2400, unassigned: [] });
});

it("picks up late rather than wait on wages", () => {
  expect(solveCase("late-is-cheaper").plan.cost).toBeCloseTo(45.83, 2);
});

it("balances the work without driving for its own sake", () => {
  const { plan } = solveCase("balance-pads-route");
  expect(plan.routes.map(({ totals }) => totals.distance).sort()).toEqual([200, 2400]);
  expect(plan.constraints.map(({ name }) => name)).toContain("surcharge against padding");
});
