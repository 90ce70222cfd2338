import { count, countDistinct, extendModel, forEach, max, readProblem, sum } from "baton-solver";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../../core/engine/variables/random.ts";
import { evaluatePlan } from "../../../core/routing/plan/evaluate.ts";
import { BY_COUNTS, BY_ORDER, BY_PRESENCE } from "../../../core/routing/search/kernel/contract.ts";
import { createRoutingModel, routesOf } from "../../../core/routing/search/model.ts";
import { VIEWS } from "../../../core/routing/search/views.ts";
import { runs } from "../../rounds.ts";
import { solveInPieces, solveWhole } from "../engine/running.ts";
import { FEATURES, randomRouting } from "./random-routing.ts";

const random = new Random(1);
const depot = { x: 0, y: 0 };
/** The heavy visits come first. */
const town = (limit = {}) => ({
  vehicles: Array.from({ length: 20 }, (_, id) => ({ id, start: depot, end: depot, capacity: 40, ...limit })),
  visits,
});
const visits = Array.from({ length: 80 }, (_, id) => ({
  id,
  place: { x: random.below(100), y: random.below(100) },
  delivery: id < 20 ? 4 : 1,
}));
const withGoods = { ...town(), visits: visits.map((visit) => ({ ...visit, goods: ["food", "paint"][visit.id % 2] })) };
const solveWith = (rule, steps) => {
  const model = extendModel("routing", {
    name: "own",
    fields: { visits: { goods: "string" } },
    constraints: (solution) => [rule(solution).named("rule")],
  });
  const solver = solveWhole(readProblem(withGoods, { model }).createModel(), { seed: 1, limits: { steps } });
  const { walkLength, walks } = solver.snapshot().search.state.phase;
  return { solver, walkLength, ...walks.annealing.hearing };
};
const byVan = (items, collector) => forEach(items).groupBy(({ vehicle }) => vehicle, collector);
const above = (limit) => (_, value) => Math.max(0, value - limit);
const routeRule =
  (test) =>
  ({ vehicles, stops }) =>
    forEach(vehicles)
      .filter(({ route }) => test(route.map((stop) => stops[stop])))
      .penalize("hard");

test.each([
  [
    "goods apart",
    "results",
    BY_PRESENCE,
    ({ visits }) =>
      byVan(
        visits,
        countDistinct(({ own }) => own.goods),
      ).penalize("hard", above(1)),
  ],
  [
    "a weight",
    "results",
    BY_COUNTS,
    ({ visits }) =>
      byVan(
        visits,
        sum(({ delivery }) => delivery[0]),
      ).penalize("soft", above(20)),
  ],
  [
    "little paint",
    "fields",
    BY_COUNTS,
    routeRule((stops) => stops.filter(({ own }) => own.goods === "paint").length > 5),
  ],
  // Taken for a limit on stops, this would allow only seven, and no plan would ever show that to be wrong.
  [
    "a hidden weight",
    "none",
    BY_COUNTS,
    routeRule((stops) => stops.reduce((load, { delivery }) => load + delivery[0], 0) > 28),
  ],
  ["a heavy stop last", "none", BY_ORDER, routeRule((stops) => stops.length > 1 && stops.at(-1).delivery[0] === 1)],
])("the kernel hears of %s by the simplest view that is true, and its walks stand", (_, likeness, basis, rule) => {
  const { solver, heard, view, walkLength } = solveWith(rule, 1500);
  expect([heard, VIEWS[view], solver.bestScore.hard, solver.warnings]).toEqual([[0], { likeness, basis }, 0, []]);
  expect(walkLength).toBeGreaterThan(1000);
});

test("a rule across routes is left to judge whole walks", () => {
  const longest = ({ vehicles }) =>
    forEach(vehicles)
      .groupBy(
        [],
        max(({ route }) => route.length),
      )
      .penalize("soft", (length) => 100 * length);
  const { solver, heard, spanning } = solveWith(longest, 500);
  expect([heard, spanning]).toEqual([[], [0]]);
  expect(solver.warnings).toEqual([]);
});

test("a limit on stops comes as cheap as the stock one in as many steps", () => {
  const own = solveWith(({ visits }) => byVan(visits, count()).penalize("hard", above(8)), 5000).solver.bestScore;
  const stock = solveWhole(readProblem(town({ maxStops: 8 })).createModel(), { seed: 1, limits: { steps: 5000 } });
  expect(own.hard).toBe(0);
  expect(own.soft / stock.bestScore.soft).toBeLessThan(1.005);
});

test("beside any features, walks come to the score that they claim, and a run is the same however it is cut", () => {
  const rules = [
    ({ vehicles }) => forEach(vehicles).penalize("hard", ({ route }) => 0.1 * Math.max(0, route.length - 3)),
    ({ visits }) =>
      byVan(
        visits,
        countDistinct(({ place }) => place % 3),
      ).penalize("soft", (_, zones) => 7.3 * zones),
    ({ visits }) => forEach(visits).penalize("soft", ({ place, position = 0 }) => (place % 4) * position),
    ({ visits }) =>
      forEach(visits)
        .filter(({ place, vehicle }) => place % 5 === 0 && !vehicle)
        .penalize("soft", 50),
    ({ vehicles }) =>
      forEach(vehicles)
        .filter(({ route }) => route.length === 2)
        .reward("soft", 20),
  ];
  const mixes = fc.tuple(
    fc.nat(),
    fc.shuffledSubarray(FEATURES),
    fc.shuffledSubarray(rules, { minLength: 1, maxLength: 2 }),
  );
  const property = fc.property(mixes, ([seed, features, chosen]) => {
    const problem = randomRouting(seed, features, 20, 6);
    const create = () =>
      createRoutingModel(problem, (solution) => chosen.map((rule, at) => rule(solution).named(`${at}`)));
    const options = { seed, limits: { steps: 400 } };
    const { best, warnings } = solveWhole(create(), options);
    expect([warnings, evaluatePlan(problem, routesOf(problem, best.assignment)).brokenRules]).toEqual([[], []]);
    expect(solveInPieces(create, options, 5).solver.best).toEqual(best);
  });
  fc.assert(property, runs(4));
});
