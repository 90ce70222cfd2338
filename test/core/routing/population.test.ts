import fc from "fast-check";
import { expect, test } from "vitest";
import { Solver } from "../../../core/engine/solver/solver.ts";
import { Random } from "../../../core/engine/variables/random.ts";
import { evaluatePlan } from "../../../core/routing/plan/evaluate.ts";
import { createVehicle, createVisit } from "../../../core/routing/problem/defaults.ts";
import { PlaneProfile } from "../../../core/routing/problem/travel.ts";
import { mergeBetterParts } from "../../../core/routing/search/better-parts.ts";
import { crossOver } from "../../../core/routing/search/crossover.ts";
import { Fleet } from "../../../core/routing/search/fleet.ts";
import { legsApart } from "../../../core/routing/search/links.ts";
import { createRoutingModel, routesOf } from "../../../core/routing/search/model.ts";
import { planPopulation } from "../../../core/routing/search/population-plan.ts";
import { runs } from "../../rounds.ts";
import { finish, solveInPieces, solveWhole } from "../engine/running.ts";
import { FEATURES, randomRouting } from "./random-routing.ts";

function city(count, place = (random) => [random.below(1000), random.below(1000)]) {
  const random = new Random(1);
  const points = Float64Array.from([[0, 0], ...Array.from({ length: count }, (_, at) => place(random, at))].flat());
  return {
    placeCount: count + 1,
    points,
    profiles: [new PlaneProfile(points, "nearest")],
    visits: Array.from({ length: count }, (_, at) => createVisit({ id: `${at}`, place: at + 1, delivery: [1] })),
    vehicles: Array.from({ length: count / 2 }, (_, at) =>
      createVehicle({ id: `${at}`, start: 0, end: 0, capacity: [4] }),
    ),
    balanceWeight: 0,
  };
}

function scored(model, lists) {
  model.variables.assign({ lists });
  model.variables.commit();
  return { lists, score: { ...model.director.score() } };
}

/** The same problem, with the first stops of some routes frozen. */
function begun(problem, count) {
  const startingRoutes = routesOf(
    problem,
    solveWhole(createRoutingModel(problem), { seed: 1, limits: { steps: 0 } }).best.assignment,
  );
  const vehicles = [...problem.vehicles];
  for (const { vehicle, departure } of evaluatePlan(problem, startingRoutes).routes.slice(0, count))
    vehicles[vehicle] = {
      ...vehicles[vehicle],
      frozenStops: 1,
      shift: { ...vehicles[vehicle].shift, start: departure },
    };
  return { ...problem, vehicles, startingRoutes };
}

test("a route driven the other way, or by another vehicle, is no distance away", () => {
  expect(legsApart([[0, 1, 2], [3]], [[3], [2, 1, 0]], 4)).toBe(0);
  expect(
    legsApart(
      [[0, 1, 2, 3], []],
      [
        [0, 1],
        [2, 3],
      ],
      4,
    ),
  ).toBe(1);
});

test("merging takes the better east from one plan and the better west from the other", () => {
  const problem = city(8, (_, at) => [(at < 4 ? 10 : -10) * (1 + (at % 4)), 0]);
  const model = createRoutingModel(problem);
  const host = scored(model, [[0, 1, 2, 3], [4, 6], [5, 7], []]);
  const donor = scored(model, [[4, 5, 6, 7], [], [], [1, 0, 3, 2]]);
  expect(mergeBetterParts(model, new Fleet(problem), host, [donor])).toEqual({
    lists: [[0, 1, 2, 3], [4, 5, 6, 7], [], []],
    score: { hard: 0, soft: -160 },
  });
  expect(model.variables.read().lists).toEqual(donor.lists);
});

test("children and merged plans keep every rule, and a merged plan has the score that it claims", () => {
  const features = fc.shuffledSubarray(FEATURES, { maxLength: 10 });
  const property = fc.property(fc.nat(), features, (seed, chosen) => {
    const problem = begun(randomRouting(seed, chosen, 24, 7), seed % 3);
    const model = createRoutingModel(problem);
    const [host, donor] = [0, 60].map((steps) =>
      scored(model, solveWhole(model, { seed, limits: { steps } }).best.assignment.lists),
    );
    const merged = mergeBetterParts(model, new Fleet(problem), host, [donor]);
    crossOver(model, new Fleet(problem), host.lists, donor.lists, new Random(seed));
    for (const plan of [model.variables.read(), merged])
      expect(evaluatePlan(problem, routesOf(problem, plan)).brokenRules).toEqual([]);
    expect(scored(model, merged.lists).score).toEqual(merged.score);
  });
  fc.assert(property, runs(10));
});

test("a population needs an ample budget, or chains with no room on the map", () => {
  const model = createRoutingModel(city(100));
  const plan = (seconds, chainCount) =>
    planPopulation({ model, chainCount, budget: { allowance: { steps: Infinity, seconds } } }, 100, 1e5);
  expect(plan(5, 1).size).toBe(0);
  expect(plan(5, 8)).toEqual({ size: 4, founders: 1, foundingShare: 0.75 });
  expect(plan(200, 1)).toEqual({ size: 10, founders: 10, foundingShare: 0.45 });
});

test("a search with a population gives the same plan however it is cut, and keeps it when resumed", () => {
  const problem = city(30);
  // Where the loads are this hard to pack, the coolings end in different plans.
  for (const [at, visit] of problem.visits.entries()) visit.delivery = [0.7 + ((at * 7) % 13) / 10];
  const options = { seed: 1, limits: { steps: 430_000 } };
  const whole = solveWhole(createRoutingModel(problem), options);
  const { course, pool } = whole.snapshot().search.state.phase;
  expect(course.runs).toBeGreaterThan(course.founders + 5);
  expect(pool.members.length).toBeGreaterThan(1);
  const { solver } = solveInPieces(() => createRoutingModel(problem), options);
  expect(solver.snapshot().search.state.phase.pool).toEqual(pool);
  expect(solver.best).toEqual(whole.best);

  const model = createRoutingModel(problem);
  const longer = new Solver(model, { seed: 1, limits: { steps: 900_000 } }, whole.snapshot());
  expect(longer.snapshot().search.state.phase.pool.members[0].score).toEqual(whole.bestScore);
  expect(finish(longer).steps).toBe(900_000);
});
