import { extendModel, forEach, readProblem } from "baton-solver";
import { expect, test } from "vitest";
import { Solver } from "../../../core/engine/solver/solver.ts";
import { Random } from "../../../core/engine/variables/random.ts";
import { solveInPieces, solveWhole } from "../engine/running.ts";
import { solve } from "../library/solving.ts";
import { planFor, shopOf } from "./shops.ts";

/** Twelve jobs on five machines. On a line, all take them in one order. */
function shop(more, rest = {}, isLine = false) {
  const random = new Random(3);
  const operations = () => {
    const machines = Int32Array.of(0, 1, 2, 3, 4);
    if (!isLine) random.shuffle(machines, 5);
    return [...machines].map((machine) => ({ machine, duration: random.between(1, 99), ...more(random) }));
  };
  return {
    machines: [0, 1, 2, 3, 4].map((id) => ({ id })),
    jobs: Array.from({ length: 12 }, (_, id) => ({ id, due: 250 + 40 * id, operations: operations() })),
    objective: "makespan",
    ...rest,
  };
}
const operators = (capacity, objective = "tardiness") =>
  shop(() => ({ needs: { operator: 1 } }), { objective, resources: [{ id: "operator", capacity }] });
const tools = Array.from({ length: 6 }, (_, at) => ({ id: `t${at}`, capacity: 5 }));
const needsTools = (random) => ({ needs: Object.fromEntries(tools.map(({ id }) => [id, random.below(4)])) });
const shops = {
  "few operators": operators(2),
  "nearly enough operators": operators(4),
  "a setter": shop(() => ({ setup: 20, setupNeeds: { setter: 1 } }), { resources: [{ id: "setter", capacity: 1 }] }),
  "no machines": shop((random) => ({ machine: undefined, ...needsTools(random) }), { machines: [], resources: tools }),
  "no waits": shop(() => ({ maxWaitAfter: 0 })),
  "short waits and setups": shop(() => ({ maxWaitAfter: 80, setup: 5 }), { objective: "tardiness" }),
  "a no-wait line": shop(() => ({ maxWaitAfter: 0 }), {}, true),
  "a no-wait line with due dates": shop(() => ({ maxWaitAfter: 0, setup: 9 }), { objective: "tardiness" }, true),
  "a price on earliness": shop(() => ({}), { objective: { tardiness: 1, earliness: 1 } }),
};
const modelOf = (problem, model) => readProblem(problem, { model }).createModel();
const options = { seed: 1, limits: { steps: 3000 } };

test.each(Object.entries(shops))("with %s, each walk is what it claims, and a run goes on exactly", (_, problem) => {
  const { solver } = solve(problem, { steps: 3000, config: { environment_mode: "full_assert" } });
  const pieces = solveInPieces(() => modelOf(problem), options, 3);
  expect(pieces.pieces).toBeGreaterThan(5);
  expect(pieces.solver.snapshot().durable).toMatchObject({ best: solver.best, steps: solver.steps });
});

test("the lists get most of the budget where the rules cost nothing, and little where they decide all", () => {
  const relaxesAtHalfTime = (problem) => {
    const solver = new Solver(modelOf(problem), options);
    while (solver.steps < 1500) solver.run(() => 0, 0);
    return solver.snapshot().search.state.phase.relaxation !== undefined;
  };
  const rare = (random) => (random.chance(0.04) ? { needs: { crane: 1 } } : {});
  expect(relaxesAtHalfTime(shop(rare, { objective: "tardiness", resources: [{ id: "crane", capacity: 1 }] }))).toBe(
    true,
  );
  expect(relaxesAtHalfTime(operators(2))).toBe(false);
});

test("a resource that cannot run short leaves the search as it is", () => {
  const plain = shop(() => ({}), { objective: "tardiness" });
  expect(solveWhole(modelOf(operators(5)), options).best).toEqual(solveWhole(modelOf(plain), options).best);
});

test.each(["few operators", "no machines", "no waits"])("with %s, a rule of one's own is kept", (name) => {
  const model = extendModel("jobshop", {
    name: "own",
    constraints: ({ operations }) => [
      forEach([operations[59]])
        .penalize("hard", ({ end = 0 }) => Math.max(0, end - 420))
        .named("early"),
    ],
  });
  const endOf = (each) => {
    const problem = readProblem(shops[name], { model: each });
    return problem.describe(solveWhole(problem.createModel(), options).best.assignment).operations[59].end;
  };
  expect(endOf(undefined)).toBeGreaterThan(420);
  expect(endOf(model)).toBeLessThanOrEqual(420);
});

const subcontracted = (rest) =>
  shop((random) => (random.chance(0.2) ? { machine: undefined } : rest), {
    objective: "flowTime",
    resources: [{ id: "operator", capacity: 3 }],
  });

test.each([
  "list_swap_move_selector",
  "list_change_move_selector",
  "list_precedence_move_selector",
  "list_ruin_move_selector",
])("%s improves a shop with work on no machine, and one with operators too", (type) => {
  const config = { phases: [{ type: "local_search", move_selector: { type }, acceptor: { type: "hill_climbing" } }] };
  for (const problem of [subcontracted({}), subcontracted({ needs: { operator: 1 } })]) {
    const solver = new Solver(modelOf(problem), { ...options, config: { ...config, environment_mode: "full_assert" } });
    solver.finishConstruction();
    const first = solver.bestScore;
    while (solver.steps < 2000 && solver.bestScore.soft === first.soft) solver.run(() => 0, 0);
    expect(solver.bestScore.soft).toBeGreaterThan(first.soft);
    expect(solver.bestScore.hard).toBe(0);
  }
});

test("a chain goes on from another's times", () => {
  const [leader, follower] = [0, 1].map(
    (index) => new Solver(modelOf(shops["no machines"]), { ...options, chain: { index, count: 2 } }),
  );
  follower.finishConstruction();
  while (leader.steps < 200) leader.run(() => 0, 0);
  expect(leader.bestScore.soft).toBeGreaterThan(follower.bestScore.soft);
  const share = JSON.parse(JSON.stringify(leader.share()));
  follower.meet([share]);
  expect(follower.best.assignment).toEqual(leader.snapshot().durable.current);
});

test("of two schedules of one makespan, the one with less tardiness is handed out", () => {
  const needs = { operator: 1 };
  const jobs = {
    long: [{ duration: 50, needs }],
    urgent: { due: 10, operations: [{ machine: "drill", duration: 10, needs }] },
  };
  const plan = planFor(shopOf(jobs, { objective: "makespan", resources: [{ id: "operator", capacity: 1 }] }));
  expect(plan).toMatchObject({ makespan: 60, optimal: true, tardiness: 0 });
  expect(plan.criticalPath.map(({ job }) => job)).toEqual(["urgent", "long"]);
});

test("deadlines that clash only over an operator end in an error that names what is in the way", () => {
  const job = (machine) => ({ deadline: 15, operations: [{ machine, duration: 10, needs: { operator: 1 } }] });
  const problem = shopOf({ a: job("saw"), b: job("drill") }, { resources: [{ id: "operator", capacity: 1 }] });
  expect(() => planFor(problem)).toThrow(
    /job "[ab]" has the deadline 15, but ends at 20 on machine "\w+", after operation "0" of job "[ab]"/,
  );
});

test("a pinned operation gets its operator, though others could take it first", () => {
  const needs = { operator: 1 };
  const jobs = {
    long: [{ duration: 50, needs }],
    pinned: [{ machine: "drill", duration: 10, pinnedStart: 20, needs }],
  };
  const { plan } = solve(shopOf(jobs, { resources: [{ id: "operator", capacity: 1 }] }), { steps: 0 });
  expect(plan.operations.map(({ start }) => start)).toEqual([30, 20]);
});

test("a pin is kept when its setup has begun, though there would be no time for another", () => {
  const problem = shopOf(
    { a: { family: "oak", operations: [{ duration: 5, pinnedStart: 10 }] } },
    { setups: [{ duration: 10 }] },
  );
  expect(planFor({ ...problem, now: 4 }, planFor(problem)).operations).toMatchObject([{ setupStart: 0, start: 10 }]);
});

test("a gap just after the best makespan is minded by schedules that reach it", () => {
  const plain = shop(() => ({}));
  const { makespan } = solve(plain, { steps: 3000 }).plan;
  const machines = plain.machines.map(({ id }) => ({ id, downtime: [{ start: makespan + 15, end: makespan + 90 }] }));
  const config = { environment_mode: "full_assert" };
  expect(solve({ ...plain, machines }, { steps: 6000, config }).plan.makespan).toBeLessThanOrEqual(makespan + 15);
});
