import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { inserterOf } from "../../../core/engine/construction/placer.ts";
import { Random } from "../../../core/engine/variables/random.ts";
import { Shortlist } from "../../../core/engine/variables/shortlist.ts";
import { evaluatePlan, evaluateRoute } from "../../../core/routing/plan/evaluate.ts";
import { createShipmentEnd, createVehicle, createVisit } from "../../../core/routing/problem/defaults.ts";
import { plainNotation } from "../../../core/routing/problem/input.ts";
import { GlobeProfile, MatrixProfile, PlaneProfile } from "../../../core/routing/problem/travel.ts";
import { Fleet } from "../../../core/routing/search/fleet.ts";
import { FREE_TIME } from "../../../core/routing/search/kernel/contract.ts";
import { createRoutingModel, routesOf } from "../../../core/routing/search/model.ts";
import { RouteKernel } from "../../../core/routing/search/route-kernel.ts";
import { rounds, runs, seeds } from "../../rounds.ts";
import { solveInPieces, solveWhole } from "../engine/running.ts";
import { bruteForceCost } from "./brute-force-timing.ts";
import { randomRoute } from "./random-route.ts";
import { FEATURES, randomRouting } from "./random-routing.ts";

const problems = fc.tuple(fc.nat(), fc.shuffledSubarray(FEATURES));
const audited = { environment_mode: "full_assert" };

function* withBreaks(stops, breaks, from = 0) {
  if (breaks.length === 0) yield stops;
  else
    for (let at = from; at <= stops.length; at++)
      yield* withBreaks(stops.toSpliced(at, 0, breaks[0]), breaks.slice(1), at + 1);
}

test("a route costs the least that any placing of its breaks and any start times can, and the checker agrees", () => {
  let [feasible, infeasible] = [0, 0];
  for (const seed of seeds(50)) {
    const { problem, stops } = randomRoute(seed);
    const driven = stops.filter(({ kind }) => kind !== "break");
    const count = problem.visits.length;
    if (count === 0 || driven.length > 2 * count) continue;
    let reloads = 0;
    const list = driven.map(({ kind, index }) => (kind === "visit" ? index : count + reloads++));
    const ways = [
      ...withBreaks(
        driven,
        stops.filter(({ kind }) => kind === "break"),
      ),
    ];
    const least = Math.min(...ways.map((way) => bruteForceCost(problem, 0, way)));
    const price = new RouteKernel(new Fleet(problem)).price(0, list);
    expect(price, `seed ${seed}`).toEqual(least < Infinity ? expect.closeTo(least, 5) : Infinity);
    if (least === Infinity) {
      infeasible++;
      continue;
    }
    feasible++;
    const checked = evaluateRoute(problem, 0, routesOf(problem, { lists: [list] })[0], plainNotation);
    expect(checked, `seed ${seed}`).toMatchObject({ breaches: [], cost: expect.closeTo(least, 5) });
  }
  expect(Math.min(feasible, infeasible)).toBeGreaterThan(rounds(5));
});

describe("over random mixes of all features", () => {
  test("every walk comes to the score that it claims, and the checker accepts the plan", () => {
    const property = fc.property(problems, ([seed, features]) => {
      const problem = randomRouting(seed, features, 40, 12);
      const { best } = solveWhole(createRoutingModel(problem), { seed, limits: { steps: 3000 }, config: audited });
      expect(evaluatePlan(problem, routesOf(problem, best.assignment)).brokenRules).toEqual([]);
    });
    fc.assert(property, runs(6));
  });

  test("each place that is offered for a visit costs what it was said to", () => {
    let offers = 0;
    const property = fc.property(problems, ([seed, features]) => {
      const problem = randomRouting(seed, features, 16, 4);
      const lacking = { ...problem, visits: problem.visits.map((visit) => ({ ...visit, prize: undefined })) };
      const model = createRoutingModel(lacking);
      const { lists, director, variables } = model;
      solveWhole(model, { seed, limits: { steps: 0 } });
      for (const [visit, { shipment }] of problem.visits.entries()) {
        variables.rollback();
        if (lists.ownerOf[visit] < 0) continue;
        for (const end of shipment ? [visit, shipment.partner] : [visit]) lists.unassign(end);
        const before = { ...director.score() };
        if (director.explain().some(({ name }) => name === "broken route")) continue;
        const shortlist = new Shortlist(20);
        inserterOf(model).offer(visit, shortlist, true);
        for (const { cost, owner, position, companion, companionPosition } of shortlist.placements.slice(
          0,
          shortlist.size,
        )) {
          lists.insert(owner, position, visit);
          if (companion >= 0) lists.insert(owner, companionPosition, companion);
          const { hard, soft } = director.score();
          expect([hard > before.hard, before.soft - soft]).toEqual([true, expect.closeTo(cost, 4)]);
          for (const stop of companion >= 0 ? [visit, companion] : [visit]) lists.unassign(stop);
          offers++;
        }
      }
    });
    fc.assert(property, runs(10));
    expect(offers).toBeGreaterThan(rounds(200));
  });

  test("a run makes just the steps that it is given, and the same plan however it is cut", () => {
    const property = fc.property(problems, ([seed, features]) => {
      const problem = randomRouting(seed, features, 40, 12);
      const options = { seed: 2, limits: { steps: 1501 } };
      const { solver, pieces } = solveInPieces(() => createRoutingModel(problem), options, 3);
      expect(pieces).toBeGreaterThan(5);
      expect(solver.steps).toBe(1501);
      expect(solver.best).toEqual(solveWhole(createRoutingModel(problem), options).best);
    });
    fc.assert(property, runs(3));
  });
});

function town({ count = 60, visit = () => ({}), vehicle = {}, vehicles = 30, travel = (plane) => plane } = {}) {
  const random = new Random(3);
  const points = Float64Array.from({ length: 2 * (count + 1) }, () => random.below(1000));
  return {
    placeCount: count + 1,
    profiles: [travel(new PlaneProfile(points, "nearest"))],
    visits: Array.from({ length: count }, (_, at) =>
      createVisit({ id: `${at}`, place: at + 1, delivery: [1], ...visit(at) }),
    ),
    vehicles: Array.from({ length: vehicles }, (_, at) =>
      createVehicle({ id: `${at}`, start: 0, end: 0, capacity: [6], ...vehicle }),
    ),
    balanceWeight: 0,
  };
}

const tabled = (alter) => (plane) => {
  const cells = new Float64Array(61 * 61).map((_, cell) =>
    alter(plane.distance(Math.floor(cell / 61), cell % 61), cell > 61 && cell % 61 > 0),
  );
  return new MatrixProfile(61, cells, cells);
};

/** The distance of the plan that a short search finds. The checker must accept it. */
function distanceFound(problem, steps = 20_000) {
  const { best } = solveWhole(createRoutingModel(problem), { seed: 1, limits: { steps }, config: audited });
  const plan = evaluatePlan(problem, routesOf(problem, best.assignment));
  expect(plan).toMatchObject({ brokenRules: [], unassigned: [], cost: expect.closeTo(-best.score.soft, 4) });
  return plan.routes.reduce((sum, { distance }) => sum + distance, 0);
}

const expectAsGood = (found, usual) => expect(Math.abs(found / usual - 1)).toBeLessThan(0.01);

describe("the search does as well", () => {
  test.each([
    [
      "with loads in thirds that fill a vehicle exactly",
      { visit: () => ({ delivery: [2 / 3] }), vehicle: { capacity: [4] } },
    ],
    [
      "with six kinds of load, of which the last is the scarce one",
      { visit: () => ({ delivery: [1, 1, 1, 1, 1, 1] }), vehicle: { capacity: [9, 9, 9, 9, 9, 6] } },
    ],
    ["with a matrix in place of straight lines", { travel: tabled((leg) => leg) }],
    ["with a matrix whose digits do not fit in a float", { travel: tabled((leg) => leg + 0.000123456789) }],
    [
      "where a matrix bars roads by a huge number",
      { travel: tabled((leg, avoidsDepot) => (avoidsDepot && leg > 900 ? 1e9 : leg)) },
    ],
    ["where visits are pairs of places a hair apart", { travel: tabled((leg) => (leg < 40 ? 1e-7 : 0) + leg) }],
  ])("%s", (_, change) => {
    expectAsGood(distanceFound(town(change)), distanceFound(town()));
  });

  test("with windows in epoch seconds, and a shift from 0 to the end of time", () => {
    const from = (dawn, shift) =>
      town({
        visit: (at) => ({ windows: [{ start: dawn + 50 * at, end: dawn + 50 * at + 900 }] }),
        vehicle: { shift },
      });
    expectAsGood(
      distanceFound(from(1.8e9, { start: 0, end: 1e15 })),
      distanceFound(from(2000, { start: 0, end: 9000 })),
    );
  });

  test("with a fixed cost that dwarfs all distances", () => {
    const fleet = (fixedCost) => town({ count: 200, vehicle: { fixedCost, capacity: [21] } });
    expectAsGood(distanceFound(fleet(1e8), 20_000), distanceFound(fleet(1e4), 20_000));
  });

  test("on one long route with much service and one harmless window", () => {
    const route = (windows) =>
      town({
        count: 300,
        vehicles: 1,
        vehicle: { capacity: [300] },
        visit: (at) => ({ service: 600, windows: at === 7 ? windows : [] }),
      });
    expectAsGood(distanceFound(route([{ start: 0, end: 1e7 }]), 3000), distanceFound(route([]), 3000));
  });

  test("with a formula for legs that the kernel has to ask for", () => {
    const asked = (plane) => ({ distance: (from, to) => plane.distance(from, to), duration: () => 1 });
    // So many places would not be tabled.
    expectAsGood(distanceFound({ ...town({ travel: asked }), placeCount: 6000 }), distanceFound(town()));
  });
});

test("a day of short rides is searched by steps of its own, which keep every ride", () => {
  const problem = town({ vehicles: 4 });
  problem.visits = problem.visits.map((visit, at) => {
    const windows = at % 2 ? [{ start: 1500 + 400 * at, end: 2200 + 400 * at }] : [];
    const end = { role: at % 2 ? "delivery" : "pickup", partner: at ^ 1, amount: [1], maxRideTime: 1500 };
    return createShipmentEnd({ ...visit, delivery: [0], windows }, end);
  });
  expect(new RouteKernel(new Fleet(problem)).uses(FREE_TIME)).toBe(true);
  expect(distanceFound(problem, 3000) / distanceFound(problem, 0)).toBeLessThan(0.97);
});

test("crowded rides that are timed in haste keep every rule, and their slices resume exactly", () => {
  const problem = town({ count: 24, vehicles: 2 });
  const random = new Random(1);
  problem.visits = problem.visits.map((visit, at) => {
    const opens = at < 2 ? 40_000 : 1500 + random.below(9000);
    const windows = at % 4 === 0 || at % 4 === 3 ? [{ start: opens, end: opens + 600 }] : [];
    const end = { role: at % 2 ? "delivery" : "pickup", partner: at ^ 1, amount: [1], maxRideTime: 1400 };
    return createShipmentEnd({ ...visit, delivery: [0], windows }, end);
  });
  const options = { seed: 1, limits: { steps: 24_000 } };
  const whole = solveWhole(createRoutingModel(problem), options);
  expect([whole.warnings, evaluatePlan(problem, routesOf(problem, whole.best.assignment)).brokenRules]).toEqual([
    [],
    [],
  ]);
  expect(whole.snapshot().search.state.phase.course).toMatchObject({ triesSlices: true, focus: { length: 24 } });
  const { solver, pieces } = solveInPieces(() => createRoutingModel(problem), options, 5);
  expect(pieces).toBeGreaterThan(3);
  expect(solver.snapshot().durable.current).toEqual(whole.snapshot().durable.current);
});

test.each([2.5, 60])("on a map %d degrees wide, routes keep the windows of the true globe", (width) => {
  const random = new Random(1);
  const degrees = Float64Array.from({ length: 2 * 61 }, (_, at) => (at % 2 ? 9 : 10) + width * random.fraction());
  const windows = (at) => [{ start: 160 * width * at, end: 160 * width * (at + 60) }];
  const problem = town({ travel: () => new GlobeProfile(degrees, 70, 1.3), visit: (at) => ({ windows: windows(at) }) });
  expect(distanceFound(problem) / distanceFound(problem, 0)).toBeLessThan(0.95);
});

describe("a walk that does not come to its claim", () => {
  function losingAVisit() {
    const model = createRoutingModel(town());
    const { kernel } = inserterOf(model);
    kernel.readChanges = (lists) => {
      RouteKernel.prototype.readChanges.call(kernel, lists);
      lists.unassign(0);
    };
    return model;
  }

  test("is undone if it breaks a rule, with a warning", () => {
    const solver = solveWhole(losingAVisit(), { seed: 1, limits: { steps: 200 } });
    expect(solver.warnings).toEqual([expect.stringMatching(/misjudged its own moves/)]);
    expect(solver.snapshot().durable.current.lists.flat()).toHaveLength(60);
  });

  test("fails the job in full-assert mode", () => {
    expect(() => solveWhole(losingAVisit(), { seed: 1, limits: { steps: 200 }, config: audited })).toThrow(
      /expected 0hard.*got -1hard/,
    );
  });
});
