import fc from "fast-check";
import { expect, test } from "vitest";
import { Territories } from "../../../core/engine/search/chains/territories.ts";
import { Solver } from "../../../core/engine/solver/solver.ts";
import { Random } from "../../../core/engine/variables/random.ts";
import { evaluatePlan } from "../../../core/routing/plan/evaluate.ts";
import { createVehicle, createVisit } from "../../../core/routing/problem/defaults.ts";
import { PlaneProfile } from "../../../core/routing/problem/travel.ts";
import { createRoutingModel, routesOf } from "../../../core/routing/search/model.ts";
import { solveWhole } from "./running.ts";
import { tasks, vans } from "./toy-models.ts";

const random = new Random(1);
const points = Float64Array.from({ length: 2 * 1601 }, (_, at) => (at < 2 ? 500 : random.below(1000)));
const city = {
  placeCount: 1601,
  points,
  profiles: [new PlaneProfile(points, "nearest")],
  visits: Array.from({ length: 1600 }, (_, at) =>
    createVisit({ id: `${at}`, place: at + 1, delivery: [random.between(1, 9)] }),
  ),
  vehicles: Array.from({ length: 200 }, (_, at) => createVehicle({ id: `${at}`, start: 0, end: 0, capacity: [60] })),
  balanceWeight: 0,
};

/** Chains on one model, whose segments of `stepsPerSegment` are run in any order that the test likes. */
function crewOf(model, count, steps, stepsPerSegment) {
  const [snapshots, shares] = [[], []];
  const runSegment = (index, { commits = true } = {}) => {
    const solver = new Solver(model, { seed: 1, limits: { steps }, chain: { index, count } }, snapshots[index]);
    solver.meet(shares.filter((share, other) => share && other !== index));
    const last = solver.steps + stepsPerSegment;
    while (!solver.stopReason && solver.steps < last) solver.run(() => 1, 0);
    shares[index] = structuredClone(solver.share());
    if (commits) snapshots[index] = JSON.parse(JSON.stringify(solver.snapshot()));
    return solver;
  };
  return { runSegment, snapshots, shares };
}

function expectWhole(assignment) {
  expect(evaluatePlan(city, routesOf(city, assignment))).toMatchObject({ brokenRules: [], unassigned: [] });
}

test("chains that share a map each keep a whole plan, in any order of segments, also when one is run twice", () => {
  const model = createRoutingModel(city);
  const turns = fc.array(fc.tuple(fc.nat(2), fc.nat(5)), { minLength: 20, maxLength: 30 });
  const property = fc.property(turns, (segments) => {
    const { runSegment, snapshots, shares } = crewOf(model, 3, 400, 30);
    for (const [index, luck] of segments) runSegment(index, { commits: luck > 0 });
    for (const { durable } of snapshots.filter(Boolean)) expectWhole(durable.current);
    expect(shares.find(Boolean).kind).toBe("territories");
  });
  fc.assert(property, { seed: 1, numRuns: 4 });
});

test.each([
  [1000, 43, 16, 1],
  [1000, 100, 16, 2],
  [10_000, 485, 4, 4],
  [10_000, 485, 16, 8],
  [30_000, 256, 16, 10],
])("%i stops on %i routes give %i chains %i territories", (stops, routes, chains, territories) => {
  const lists = { elementCount: stops, assignedCount: stops, lengths: new Array(routes).fill(stops / routes) };
  expect(Territories.countFor({ lists, network: { points }, director: { constraints: [{}] } }, chains)).toBe(
    territories,
  );
});

test("their work adds up to a better plan than one chain's", () => {
  const { runSegment } = crewOf(createRoutingModel(city), 3, 2000, 100);
  const solvers = Array.from({ length: 60 }, (_, turn) => runSegment(turn % 3).bestScore);
  const alone = solveWhole(createRoutingModel(city), { seed: 1, limits: { steps: 2000 } });
  expect(solvers.at(-1).soft).toBeGreaterThan(alone.bestScore.soft);
});

test("a chain for which the map has no territory knows that it is spare", () => {
  const { runSegment } = crewOf(createRoutingModel(city), 4, 200, 10);
  expect([0, 1, 2, 3].map((index) => runSegment(index).isSpare)).toEqual([false, false, false, true]);
});

test("the routes of a chain that dies go to the others", () => {
  const { runSegment, shares } = crewOf(createRoutingModel(city), 3, 200, 10);
  for (const index of [0, 1, 2]) runSegment(index);
  expect(shares[1].share.holders).toContain(0);
  for (let turn = 0; turn < 20; turn++) runSegment(1 + (turn % 2));
  expect(shares[2].share.holders).not.toContain(0);
  expectWhole(shares[2].share);
});

test("on any model, a chain goes on from a better chain's plan", () => {
  const { runSegment, shares } = crewOf(vans(1, { stopCount: 30 }).model, 2, 10_000, 1);
  runSegment(1);
  for (let turn = 0; turn < 30; turn++) runSegment(0);
  expect(shares[1].share.score.soft).toBeLessThan(shares[0].share.score.soft);
  expect(runSegment(1).bestScore.soft).toBeGreaterThanOrEqual(shares[0].share.score.soft);
});

test("a shop's chains take each other's schedules into their pools", () => {
  const seed = [...new Array(99).keys()].find(
    (each) =>
      solveWhole(tasks(each, { count: 40, machineCount: 6 }).model, { seed: 1, limits: { steps: 5000 } }).stopReason ===
      "stepLimit",
  );
  const { runSegment, shares } = crewOf(tasks(seed, { count: 40, machineCount: 6 }).model, 2, 100_000, 2500);
  runSegment(0);
  const theirs = shares[0].share;
  runSegment(1);
  runSegment(1);
  expect(theirs.length).toBeGreaterThan(0);
  expect(shares[1].share).toContainEqual(theirs[0]);
});
