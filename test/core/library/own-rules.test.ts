import { extendModel, forEach, readProblem } from "baton-solver";
import { expect, test } from "vitest";
import { Random } from "../../../core/engine/variables/random.ts";
import { solveInPieces, solveWhole } from "../engine/running.ts";

const random = new Random(1);
const depot = { x: 50, y: 50 };
const routing = {
  vehicles: [{ id: "van", count: 9, start: depot, end: depot, capacity: 12 }],
  visits: Array.from({ length: 40 }, (_, id) => ({
    id,
    place: { x: random.below(100), y: random.below(100) },
    delivery: 1,
  })),
};
/** Ten jobs on six machines. On a line, all take them in one order. */
const shop = (objective, isLine = false) => ({
  objective,
  machines: [0, 1, 2, 3, 4, 5].map((id) => ({ id })),
  jobs: Array.from({ length: 10 }, (_, id) => {
    const machines = Int32Array.of(0, 1, 2, 3, 4, 5);
    if (!isLine) random.shuffle(machines, 6);
    return { id, due: 300, operations: [...machines].map((machine) => ({ machine, duration: random.between(1, 99) })) };
  }),
});
const shops = {
  makespan: shop({ makespan: 1 }),
  tardiness: shop({ tardiness: 1 }),
  line: shop({ tardiness: 1 }, true),
};
const withRule = (problem, rule) => {
  const model = extendModel(problem === routing ? "routing" : "jobshop", {
    name: "own",
    constraints: (solution) => [rule(solution).named("rule")],
  });
  return () => readProblem(problem, { model }).createModel();
};
const never = ({ vehicles, operations }) =>
  forEach(vehicles ?? operations)
    .filter(() => false)
    .penalize("hard");
const fewStops =
  (level, weight) =>
  ({ vehicles }) =>
    forEach(vehicles).penalize(level, ({ route }) => weight * Math.max(0, route.length - 5));
const startsEarly =
  (level, weight, limit) =>
  ({ operations }) =>
    forEach([operations[11], operations[59]]).penalize(level, ({ start = 0 }) => weight * Math.max(0, start - limit));
const options = (steps) => ({ seed: 1, limits: { steps } });

test.each([["routing", routing], ...Object.entries(shops)])(
  "a rule that never matches leaves the search of %s as it is",
  (_, problem) => {
    const own = solveWhole(withRule(problem, never)(), options(3000));
    const stock = solveWhole(readProblem(problem).createModel(), options(3000));
    expect([own.best, own.steps, own.warnings]).toEqual([stock.best, stock.steps, []]);
  },
);

const binding = [
  ["routing, hard", routing, fewStops("hard", 0.3)],
  ["routing, soft", routing, fewStops("soft", 1000)],
  ...Object.entries(shops).flatMap(([name, problem]) => [
    [`${name}, hard`, problem, startsEarly("hard", 1, name === "line" ? 500 : 450)],
    [`${name}, soft`, problem, startsEarly("soft", 1000, name === "line" ? 500 : 450)],
  ]),
];

test.each(binding)("a rule that the stock plan breaks is kept, and resumes exactly: %s", (_, problem, rule) => {
  const create = withRule(problem, rule);
  const chargeFor = ({ best }) => {
    const model = create();
    model.variables.assign(best.assignment);
    return model.director.explain().at(-1).matches.length;
  };
  const [steps, readings] = problem === routing ? [1000, 4] : [4000, 4];
  const whole = solveWhole(create(), options(steps));
  expect(chargeFor(solveWhole(readProblem(problem).createModel(), options(steps)))).toBeGreaterThan(0);
  expect([chargeFor(whole), whole.bestScore.hard, whole.warnings]).toEqual([0, 0, []]);
  const { solver, pieces } = solveInPieces(create, options(steps), readings);
  expect(pieces).toBeGreaterThan(1);
  expect(solver.snapshot().durable).toEqual({ ...whole.snapshot().durable, improvedAtSecond: expect.any(Number) });
});

test("the first routes keep a hard rule", () => {
  const { best } = solveWhole(withRule(routing, fewStops("hard", 1))(), options(0));
  expect([best.score.hard, Math.max(...best.assignment.lists.map(({ length }) => length))]).toEqual([0, 5]);
});

const ends = (operations) => [operations[11], operations[59]];
test.each([
  ["two jobs end early", ({ operations }) => forEach(ends(operations)).filter(({ end }) => end > 450)],
  [
    "two jobs begin late",
    ({ operations }) => forEach([operations[6], operations[54]]).filter(({ start }) => start < 400),
  ],
  [
    "no job of the first three follows another of them",
    ({ machines }) =>
      forEach(machines).filter(({ sequence }) => sequence.some((each, at) => each < 18 && sequence[at - 1] < 18)),
  ],
])("a shop's first schedule keeps a hard rule that dispatching breaks, however it is cut: %s", (_, breaches) => {
  const create = withRule(shops.makespan, (solution) => breaches(solution).penalize("hard"));
  const { best } = solveWhole(create(), options(0));
  expect(best.score.hard).toBe(0);
  expect(solveInPieces(create, options(0), 2).solver.best).toEqual(best);
});

test("a rule that no schedule keeps does not hold construction up", () => {
  const create = withRule(shops.makespan, ({ operations }) => forEach(operations).penalize("hard"));
  expect(solveWhole(create(), options(0)).bestScore.hard).toBe(-60);
});

test("a reward draws the search to what the kernel would never propose", () => {
  const used = ({ vehicles }) =>
    forEach(vehicles)
      .filter(({ route }) => route.length > 0)
      .reward("soft", 1000);
  const { best } = solveWhole(withRule(routing, used)(), options(2000));
  expect(best.assignment.lists.filter(({ length }) => length === 0)).toEqual([]);
});
