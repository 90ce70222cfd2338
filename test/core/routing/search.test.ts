import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Random } from "../../../core/engine/variables/random.ts";
import { evaluatePlan } from "../../../core/routing/plan/evaluate.ts";
import { createVehicle, createVisit } from "../../../core/routing/problem/defaults.ts";
import { MatrixProfile, PlaneProfile } from "../../../core/routing/problem/travel.ts";
import { createRoutingModel, routesOf } from "../../../core/routing/search/model.ts";
import { paddingSurcharge } from "../../../core/routing/search/padding.ts";
import { runs } from "../../rounds.ts";
import { permutations, solveInPieces, solveWhole } from "../engine/running.ts";
import { FEATURES, randomRouting, withNeeds } from "./random-routing.ts";

const mixes = fc.tuple(fc.nat(), fc.shuffledSubarray(FEATURES, { maxLength: 12 }));

/** The score as the checker sees it, or `undefined` for a plan that breaks a rule. */
function judge(problem, routes) {
  const { visits, vehicles } = problem;
  const { brokenRules, cost, unassigned, routes: driven } = evaluatePlan(problem, routes);
  const weightOf = ({ priority, prize }) => priority * (visits.length + 1) + (prize === undefined ? 1 : 0);
  const seconds = (problem.relations ?? []).flatMap(({ type, visits }) => (type === "oneOf" ? visits.slice(1) : []));
  const isSecondChoice = (visit) => seconds.includes(visit) || seconds.includes(visits[visit].shipment?.partner);
  const surcharge = driven.reduce(
    (sum, { vehicle, duration }) => sum + duration * paddingSurcharge(problem, vehicles[vehicle]),
    0,
  );
  return {
    brokenRules,
    hard: 0 - unassigned.reduce((sum, visit) => sum + (isSecondChoice(visit) ? 0 : weightOf(visits[visit])), 0),
    soft: -cost - surcharge,
  };
}

function solveAndJudge(problem, steps, config) {
  const { best } = solveWhole(createRoutingModel(problem), { seed: 1, limits: { steps }, config });
  const routes = routesOf(problem, best.assignment);
  expect(judge(problem, routes)).toEqual({
    brokenRules: [],
    hard: best.score.hard,
    soft: expect.closeTo(best.score.soft, 4),
  });
  return { routes, score: best.score };
}

/** Every way for one vehicle to drive these visits, with its reloads and breaks anywhere. */
function* waysToDrive(vehicle, visits) {
  function* withStops(stops, extras, from) {
    if (extras.length === 0) yield stops;
    else
      for (let at = from; at <= stops.length; at++)
        yield* withStops(stops.toSpliced(at, 0, extras[0]), extras.slice(1), at + 1);
  }
  const breaks = visits.length === 0 ? [] : vehicle.breaks.map((_, index) => ({ kind: "break", index }));
  const choices = breaks.reduce(
    (ways, pause) => ways.flatMap((way) => [[...way, pause], ...(vehicle.breaks[pause.index].lapses ? [way] : [])]),
    [[]],
  );
  const last = vehicle.endsEmpty ? "visit" : "end";
  for (const order of permutations(visits.map((index) => ({ kind: "visit", index })))) {
    for (
      let reloads = 0;
      reloads <= Math.min(vehicle.maxReloads, Math.max(0, visits.length - (vehicle.endsEmpty ? 0 : 1)));
      reloads++
    ) {
      for (const stops of withStops(order, new Array(reloads).fill({ kind: "reload", index: 0 }), 1)) {
        const hasEmptyTrip = stops.some(
          ({ kind }, at) => kind === "reload" && (stops[at + 1]?.kind ?? last) !== "visit",
        );
        for (const taken of hasEmptyTrip ? [] : choices) yield* withStops(stops, taken, 0);
      }
    }
  }
}

function bruteForce(problem) {
  let best = { hard: -Infinity, soft: -Infinity };
  const extend = (routes, left) => {
    const vehicle = problem.vehicles[routes.length];
    const score = judge(problem, routes);
    if (score.brokenRules.length > 0) return;
    if (score.hard > best.hard || (score.hard === best.hard && score.soft > best.soft)) best = score;
    for (let subset = 0; vehicle !== undefined && subset < 2 ** left.length; subset++) {
      const rest = left.filter((_, bit) => !((subset >> bit) & 1));
      for (const route of waysToDrive(
        vehicle,
        left.filter((visit) => !rest.includes(visit)),
      ))
        extend([...routes, route], rest);
    }
  };
  extend([], [...problem.visits.keys()]);
  return best;
}

describe("over random mixes of all features", () => {
  test("the checker accepts every plan and agrees on its score, and so does a score from scratch", () => {
    const property = fc.property(mixes, ([seed, features]) => {
      solveAndJudge(randomRouting(seed, features, 14, 3), 120, { environment_mode: "full_assert" });
    });
    fc.assert(property, runs(25));
  });

  test("every selector under every acceptor ends in a plan that keeps the rules", () => {
    const selectors = [
      ...["list_change", "list_swap", "nearby_list_change", "nearby_list_swap", "list_reverse", "list_permute"],
      ...["sublist_change", "sublist_swap", "k_opt", "list_ruin"],
    ].map((name) => ({ type: `${name}_move_selector` }));
    const acceptors = fc.constantFrom(
      "hill_climbing",
      "late_acceptance",
      "simulated_annealing",
      "tabu_search",
      "great_deluge",
    );
    const property = fc.property(mixes, acceptors, ([seed, features], type) => {
      const phases = [
        { type: "local_search", move_selector: { type: "union_move_selector", selectors }, acceptor: { type } },
      ];
      solveAndJudge(randomRouting(seed, features, 10, 3), 60, { phases });
    });
    fc.assert(property, runs(7));
  });

  test("a tiny problem reaches the optimum that brute force finds", () => {
    const property = fc.property(mixes, ([seed, features]) => {
      // Brute force would place breaks, or add needless reloads, just to lengthen a short route. The search does not.
      fc.pre(
        !features.includes("balance") || !withNeeds(features).some((each) => each === "breaks" || each === "reloads"),
      );
      const problem = randomRouting(seed, features, 4, 2);
      const { hard, soft } = bruteForce(problem);
      expect(solveAndJudge(problem, 1500).score).toEqual({ hard, soft: expect.closeTo(soft, 4) });
    });
    fc.assert(property, runs(7));
  });

  test("a run that is cut into pieces gives the same plan", () => {
    const property = fc.property(mixes, ([seed, features]) => {
      const problem = randomRouting(seed, features, 20, 4);
      const options = { seed, limits: { steps: 200 } };
      const { solver, pieces } = solveInPieces(() => createRoutingModel(problem), options, 2);
      expect(pieces).toBeGreaterThan(5);
      expect(solver.best).toEqual(solveWhole(createRoutingModel(problem), options).best);
    });
    fc.assert(property, runs(7));
  });

  test("a plan given back is never made worse, and its frozen heads stay", () => {
    const property = fc.property(mixes, ([seed, features]) => {
      const problem = randomRouting(seed, features, 14, 3);
      const first = solveAndJudge(problem, 100);
      const again = solveAndJudge({ ...problem, startingRoutes: first.routes }, 0).score;
      expect(
        again.hard > first.score.hard || (again.hard === first.score.hard && again.soft >= first.score.soft - 1e-6),
      ).toBe(true);

      const driven = evaluatePlan(problem, first.routes).routes;
      const vehicles = problem.vehicles.map((vehicle, index) => {
        const route = driven.find((each) => each.vehicle === index);
        return route ? { ...vehicle, frozenStops: 1, shift: { ...vehicle.shift, start: route.departure } } : vehicle;
      });
      solveAndJudge({ ...problem, vehicles, startingRoutes: first.routes }, 500, { environment_mode: "full_assert" });
    });
    fc.assert(property, runs(7));
  });
});

function scattered(demands, capacities, more = () => ({})) {
  const points = Float64Array.from({ length: 2 * demands.length + 2 }, (_, at) => (at * 37) % 101);
  return {
    placeCount: demands.length + 1,
    points,
    profiles: [new PlaneProfile(points, "none")],
    visits: demands.map((demand, at) => createVisit({ id: `v${at}`, place: at + 1, delivery: [demand], ...more(at) })),
    vehicles: capacities.map((capacity, at) => createVehicle({ id: `k${at}`, start: 0, end: 0, capacity: [capacity] })),
    balanceWeight: 0,
  };
}

test("a fleet with not a unit to spare serves everyone", () => {
  const random = new Random(1);
  const splitHundred = () => {
    const cuts = Array.from({ length: 4 }, () => random.between(1, 99)).sort((a, b) => a - b);
    return [...cuts, 100].map((cut, at) => cut - (cuts[at - 1] ?? 0));
  };
  const capacities = new Array(10).fill(100);
  expect(solveAndJudge(scattered(capacities.flatMap(splitHundred), capacities), 20_000).score.hard).toBe(0);
});

test("the first plan already prefers the visit with priority", () => {
  const problem = scattered(new Array(200).fill(1), [10], (at) => ({ priority: at === 77 ? 1 : 0 }));
  expect(solveAndJudge(problem, 0).routes[0]).toContainEqual({ kind: "visit", index: 77 });
});

test("a starting route that is far too long for its vehicle is cut down, and the rest goes to the others", () => {
  const problem = scattered(new Array(300).fill(1), [100, 100, 100]);
  const startingRoutes = [problem.visits.map((_, index) => ({ kind: "visit", index })), [], []];
  expect(solveAndJudge({ ...problem, startingRoutes }, 0).routes.map(({ length }) => length)).toEqual([100, 100, 100]);
});

test("visits on a one-way ring are served, though none can be reached and left alone", () => {
  const ring = new Float64Array(25).map((_, cell) => (cell % 5 === (Math.floor(cell / 5) + 1) % 5 ? 3 : Infinity));
  const problem = { ...scattered([1, 1, 1, 1], [9]), points: undefined, profiles: [new MatrixProfile(5, ring, ring)] };
  expect(solveAndJudge(problem, 2000).score).toEqual({ hard: 0, soft: -15 });
});
