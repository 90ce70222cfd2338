import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { inserterOf } from "../../../core/engine/construction/placer.ts";
import { IndexSet } from "../../../core/engine/variables/index-set.ts";
import { Random } from "../../../core/engine/variables/random.ts";
import { evaluatePlan } from "../../../core/routing/plan/evaluate.ts";
import { createVehicle, createVisit } from "../../../core/routing/problem/defaults.ts";
import { GlobeProfile, MatrixProfile, PlaneProfile } from "../../../core/routing/problem/travel.ts";
import { createRoutingModel, routesOf } from "../../../core/routing/search/model.ts";
import { solveInPieces, solveWhole } from "../engine/running.ts";
import { randomRouting } from "./random-routing.ts";

const KNOWN = [
  ...["matrix", "missingRoads", "windows", "skills", "pins", "priorities", "prizes", "depots", "openEnds"],
  ...["shifts", "limits", "fixedCosts"],
];
const runs = (count) => ({ seed: 1, numRuns: count * Number(process.env.PROPERTY_SCALE ?? 1), endOnFailure: true });
const problems = fc.tuple(fc.nat(), fc.shuffledSubarray(KNOWN)).map(([seed, features]) => {
  const problem = randomRouting(seed, features, 40, 12);
  return { ...problem, vehicles: problem.vehicles.map((vehicle) => ({ ...vehicle, maxDistance: Infinity })) };
});

/** Walks from the constructed plan with nobody checking, and yields the model's own score after each walk. */
function* walk(model, temperature, walks) {
  solveWhole(model, { seed: 1, limits: { steps: 0 } });
  const changed = new IndexSet(model.lists.ownerCount);
  changed.addAll();
  yield { ...model.director.score() };
  for (let seed = 0; seed < walks; seed++) {
    inserterOf(model)
      .walker()
      .walk(changed, { seed, steps: 40, temperature, noise: 1e-6, record: Infinity, progress: 1 });
    yield { ...model.director.score() };
    model.variables.commit();
  }
}

const costAfterDescent = (problem) => -[...walk(createRoutingModel(problem), 0, 50)].at(-1).soft;

describe("over random mixes of the features that the kernel knows", () => {
  test("a hot walk changes the plan, breaks no rule and loses no required visit", () => {
    const property = fc.property(problems, (problem) => {
      const model = createRoutingModel(problem);
      const scores = [...walk(model, 50, 25)];
      expect(new Set(scores.map(({ hard }) => hard)).size).toBe(1);
      expect(new Set(scores.map(({ soft }) => soft)).size).toBeGreaterThan(3);
      expect(evaluatePlan(problem, routesOf(problem, model.variables.read())).brokenRules).toEqual([]);
    });
    fc.assert(property, runs(30));
  });

  test("a cold walk never loses by the constraint's own account", () => {
    const property = fc.property(problems, (problem) => {
      const scores = [...walk(createRoutingModel(problem), 0, 25)];
      for (let at = 1; at < scores.length; at++) expect(scores[at].soft).toBeGreaterThan(scores[at - 1].soft - 0.01);
    });
    fc.assert(property, runs(30));
  });

  test("a run makes just the steps that it is given, and the same plan however it is cut", () => {
    const property = fc.property(problems, (problem) => {
      const options = { seed: 2, limits: { steps: 1501 } };
      const { solver, pieces } = solveInPieces(() => createRoutingModel(problem), options);
      expect(pieces).toBeGreaterThan(2);
      expect(solver.steps).toBe(1501);
      expect(solver.best).toEqual(solveWhole(createRoutingModel(problem), options).best);
    });
    fc.assert(property, runs(10));
  });
});

function town({ visit = () => ({}), vehicle = {}, travel = (plane) => plane } = {}) {
  const random = new Random(3);
  const points = Float64Array.from({ length: 2 * 61 }, () => random.below(1000));
  return {
    placeCount: 61,
    profiles: [travel(new PlaneProfile(points, "nearest"))],
    visits: Array.from({ length: 60 }, (_, at) =>
      createVisit({ id: `${at}`, place: at + 1, delivery: [1], ...visit(at) }),
    ),
    vehicles: Array.from({ length: 30 }, (_, at) =>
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

describe("whole-number units do not change the walk", () => {
  test("for loads in thirds that fill a vehicle exactly", () => {
    const thirds = town({ visit: () => ({ delivery: [2 / 3] }), vehicle: { capacity: [4] } });
    expect(costAfterDescent(thirds)).toBe(costAfterDescent(town()));
  });

  test("for a matrix in place of straight lines", () => {
    expect(costAfterDescent(town({ travel: tabled((leg) => leg) }))).toBe(costAfterDescent(town()));
  });

  test("for roads that a matrix bars by a huge number", () => {
    const barredBy = (value) =>
      town({ travel: tabled((leg, avoidsDepot) => (avoidsDepot && leg > 900 ? value : leg)) });
    expect(costAfterDescent(barredBy(1e9))).toBe(costAfterDescent(barredBy(Infinity)));
  });

  test("for windows in epoch seconds, and a shift from 0 to the end of time", () => {
    const from = (dawn, shift) =>
      town({
        visit: (at) => ({ windows: [{ start: dawn + 50 * at, end: dawn + 50 * at + 900 }] }),
        vehicle: { shift },
      });
    expect(costAfterDescent(from(1.8e9, { start: 0, end: 1e15 }))).toBe(
      costAfterDescent(from(2000, { start: 0, end: 9000 })),
    );
  });
});

test.each([{}, { distanceCost: 0, drivingCost: 2, speedFactor: 1.5 }])(
  "on a regional map, walks keep the windows of the true globe, with %j",
  (vehicle) => {
    const random = new Random(1);
    const degrees = Float64Array.from({ length: 2 * 61 }, (_, at) => (at % 2 ? 59 : 10) + 2.5 * random.fraction());
    const globe = new GlobeProfile(degrees, 70, 1.3);
    const windows = (at) => [{ start: 400 * at, end: 400 * at + 25_000 }];
    const problem = town({ travel: () => globe, visit: (at) => ({ windows: windows(at) }), vehicle });
    for (let place = 1; place < 61; place++) {
      const stretch = globe.roughLines.duration.between(place - 1, place) / globe.duration(place - 1, place);
      expect([stretch > 1 - 1e-9, stretch < 1.001]).toEqual([true, true]);
    }
    const scores = [...walk(createRoutingModel(problem), 0, 100)];
    expect(scores.filter(({ hard }) => hard < 0)).toEqual([]);
    expect(scores.at(-1).soft / scores[0].soft).toBeLessThan(0.99);
    expect(new GlobeProfile(Float64Array.of(10, 59, 10, 50), 70, 1).roughLines).toBeUndefined();
  },
);

test("a problem with a rule that the kernel does not know is left to the ordinary steps", () => {
  for (const feature of ["pickups", "shipments", "severalWindows", "setups", "timeCosts", "breaks", "twoProfiles"])
    expect(inserterOf(createRoutingModel(randomRouting(1, [feature], 40, 12))).walker(), feature).toBeUndefined();
});

test("the search throws away a walk that breaks a rule, and goes on by ordinary steps", () => {
  const model = createRoutingModel(town());
  inserterOf(model).walker = () => ({
    ordinaryShare: 0,
    walk(_, { steps }) {
      model.lists.unassign(0);
      return steps;
    },
  });
  const first = solveWhole(createRoutingModel(town()), { seed: 1, limits: { steps: 0 } }).bestScore;
  const { bestScore } = solveWhole(model, { seed: 1, limits: { steps: 2000 } });
  expect(model.lists.assignedCount).toBe(60);
  expect(bestScore.soft).toBeGreaterThan(first.soft);
});
