import { expect, test } from "vitest";
import { buildModel } from "../../../core/engine/model/model.ts";
import { limitsOf, solverConfigSchema } from "../../../core/engine/solver/config.ts";
import { Solver } from "../../../core/engine/solver/solver.ts";
import { forEach } from "../../../core/engine/streams/stream.ts";
import { validate } from "../../../core/input/json.ts";
import { solveWhole } from "./running.ts";
import { tasks, vans } from "./toy-models.ts";

/** Each reading of this clock takes a tenth of a second. */
function runByTicks(limits, model = vans(1).model) {
  const solver = new Solver(model, { seed: 1, limits });
  let ticks = 0;
  while (!solver.stopReason) solver.run(() => ticks++ / 10, Infinity);
  return { solver, seconds: (ticks - 1) / 10 };
}

test("a time limit ends the run at the first reading past it", () => {
  expect(runByTicks({ seconds: 20 })).toMatchObject({ solver: { stopReason: "timeLimit" }, seconds: 20 });
});

test("a limit that has passed before construction ends still gives a whole plan", () => {
  const { solver } = runByTicks({ seconds: 0.001 });
  expect(solver.best.assignment.lists.flat()).toHaveLength(14);
  expect(solver.steps).toBe(0);
});

test("the lack of improvement is counted from the last one", () => {
  const bySteps = runByTicks({ unimprovedSteps: 40 }).solver;
  expect([bySteps.stopReason, bySteps.steps]).toEqual(["unimproved", bySteps.snapshot().durable.improvedAtStep + 40]);
  const { solver, seconds } = runByTicks({ unimprovedSeconds: 4.95 });
  expect(seconds).toBeCloseTo(solver.snapshot().durable.improvedAtSecond + 5);
});

test("a target score ends the run in the step that meets it", () => {
  const targetScore = runByTicks({ steps: 50 }).solver.bestScore;
  const { solver } = runByTicks({ targetScore });
  expect([solver.stopReason, solver.steps]).toEqual(["targetScore", solver.snapshot().durable.improvedAtStep]);
});

test("a schedule that meets its lower bound ends the run", () => {
  const { model, solution } = tasks(1, { machineCount: 1 });
  const { solver } = runByTicks({ seconds: 1e6 }, model);
  expect(solver.stopReason).toBe("optimal");
  expect(solver.bestScore.soft).toBe(-solution.work.reduce((sum, { duration }) => sum + duration, 0));
});

test("a scalar variable is searched even when there is nothing to list", () => {
  const solution = { fleet: [{ id: "a", route: [], gear: 1 }], stops: [] };
  const scalar = { entities: "fleet", field: "gear", range: () => [1, 2, 3] };
  const constraints = ({ fleet }) => [
    forEach(fleet)
      .reward("soft", ({ gear }) => gear)
      .named("speed"),
  ];
  const model = buildModel({ name: "idle", owners: "fleet", elements: "stops", scalar, constraints }, solution);
  expect(solveWhole(model, { seed: 1, limits: { steps: 100 } }).bestScore).toEqual({ hard: 0, soft: 3 });
});

test("a config's termination gives the limits", () => {
  const termination = { minutes_spent_limit: 2, seconds_spent_limit: 5, best_score_limit: "0hard/-12.5soft" };
  expect(limitsOf(validate(solverConfigSchema, { termination }, "config"))).toEqual({
    seconds: 125,
    targetScore: { hard: 0, soft: -12.5 },
  });
});

const search = (more) => ({ type: "local_search", ...more });
const union = (more) => ({ type: "union_move_selector", selectors: [{ type: "list_swap_move_selector" }], ...more });
const build = (type) => ({ type: "construction_heuristic", construction_heuristic_type: type });

test.each([
  [
    [search({ move_selector: { type: "change_move_selector" } })],
    /phases\[0\]\.move_selector.*scalar variable.*tasks lacks/,
  ],
  [[build("list_clarke_wright")], /phases\[0\]\.construction_heuristic_type.*route hooks/],
  [
    [search({ move_selector: union({ selectors: [union({ weights: [1, 2] })] }) })],
    /selectors\[0\]\.weights.*2 weights for 1/,
  ],
  [
    [search({ move_selector: { type: "list_permute_move_selector", min_window_size: 5, max_window_size: 3 } })],
    /max_window_size: 3/,
  ],
  [[search(), search()], /phases\[0\]\.termination.*never run/],
  [[build("first_fit"), build("first_fit")], /phases\[1\].*only the first/],
  [[search({ acceptor: { type: "step_counting" } })], /phases\[0\]\.acceptor\.type/],
  [
    [search({ acceptor: { type: "late_acceptance", late_acceptance_sise: 3 } })],
    /phases\[0\]\.acceptor.*late_acceptance_size/,
  ],
])("a config that cannot be followed fails before solving, with its path: %j", (phases, message) => {
  expect(
    () =>
      new Solver(tasks(1).model, { seed: 1, limits: {}, config: validate(solverConfigSchema, { phases }, "config") }),
  ).toThrow(message);
});

test.each([
  ["elementOwnerFn", { elementOwnerFn: () => 99 }],
  ["route.distance", { route: { depot: () => 0, distance: () => Number.NaN } }],
  ["route.feasible", { route: { depot: () => 0, distance: () => 1, feasible: () => JSON.parse("{") } }],
  ["constructionElementOrderKey", { constructionElementOrderKey: () => JSON.parse("{") }],
])("a hook that throws or answers nonsense is named: %s", (hook, hooks) => {
  expect(() => solveWhole(vans(1, { hooks }).model, { seed: 1, limits: { steps: 5 } })).toThrow(
    `The hook ${hook} failed`,
  );
});
