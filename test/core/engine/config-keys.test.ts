import { readFileSync } from "node:fs";
import { defineModel, forEach, readProblem, solve } from "baton-solver";
import { parse } from "smol-toml";
import { expect, test } from "vitest";
import { StringRemoval } from "../../../core/engine/moves/string-removal.ts";
import { Search } from "../../../core/engine/search/search.ts";
import { LimitedSelector } from "../../../core/engine/selectors/limited.ts";
import { OrderedUnionSelector } from "../../../core/engine/selectors/ordered-union.ts";
import { buildSelector } from "../../../core/engine/solver/build-selector.ts";
import { Random } from "../../../core/engine/variables/random.ts";
import roster from "../../../examples/models/roster.ts";
import { solveInPieces, solveWhole } from "./running.ts";

const config = parse(readFileSync("test/core/engine/solverforge-keys.toml", "utf8"));
let scorings = 0;
/** Visits on a line, at their own indices. */
const line = (vehicles, visits, costOf = () => 0) =>
  defineModel({
    name: "line",
    read: (json) => json,
    owners: "vehicles",
    elements: "stops",
    list: "visits",
    route: { depot: () => 0, distance: (_, __, from, to) => Math.abs(from - to) },
    constraints: ({ vehicles }) => [
      forEach(vehicles)
        .penalize("soft", ({ visits }) => ++scorings && costOf(visits))
        .named("cost"),
    ],
  }).open({ vehicles: ids(vehicles), stops: ids(visits) });
const ids = (length) => Array.from({ length }, (_, id) => ({ id }));
const length = (visits) => visits.reduce((sum, at, index) => sum + Math.abs(at - (visits[index - 1] ?? 0)), 0);

test("round robin deals the elements out in turn", async () => {
  const { plan, warnings } = await solve(line(3, 7, length), { steps: 0, config });
  expect([plan.lists.map(({ elements }) => elements), warnings]).toEqual([
    [
      [0, 3, 6],
      [1, 4],
      [2, 5],
    ],
    [],
  ]);
});

test("SolverForge's keys resume exactly", () => {
  const [problem, options] = [line(3, 20, length), { seed: 1, limits: { steps: 12 }, config }];
  const { solver } = solveInPieces(problem.createModel, options, 2);
  expect(solver.snapshot().durable.current).toEqual(
    solveWhole(problem.createModel(), options).snapshot().durable.current,
  );
});

test("SolverForge's keys run on stock routing, whose variable has another name", async () => {
  const { plan, warnings } = await solve(readProblem(readFileSync("examples/deliveries.json")), { steps: 5, config });
  expect(plan.feasible).toBe(true);
  expect(warnings).toEqual(["config: phases[0]: Vehicle.visits is taken to mean vehicles.route"]);
});

test.each([
  [true, "abcabab"],
  [false, "aaabbbc"],
])("a union that takes turns (%s) draws %s", (takesTurns, drawn) => {
  const member = (name) => ({ draws: 3, next: () => name });
  const union = new OrderedUnionSelector([member("a"), member("b"), new LimitedSelector(member("c"), 1)], takesTurns);
  union.startStep(1);
  expect([Array.from({ length: 9 }, () => union.next()).join(""), union.isSpent]).toEqual([drawn, true]);
});

function oneRoute() {
  const search = new Search(line(1, 30).createModel(), new Random(1), false);
  search.load({ lists: [[...Array(30).keys()]] });
  return search;
}

test("a ruin removes every count of its range, and no other", () => {
  const { model, random } = oneRoute();
  const removal = new StringRemoval(model, random, [3, 5], 30);
  const counts = Array.from({ length: 100 }, (_, at) => {
    model.variables.rollback();
    removal.ruinAround(at % 30);
    return 30 - model.lists.assignedCount;
  });
  expect(new Set(counts)).toEqual(new Set([3, 4, 5]));
});

test("k-opt keeps its cuts apart, and near", () => {
  const selector = buildSelector(
    oneRoute(),
    { type: "k_opt_move_selector", k: 2, min_segment_len: 3, max_nearby: 4 },
    "",
  );
  const cuts = Array.from({ length: 500 }, () => selector.next()?.move.cuts.slice()).filter(Boolean);
  const pieces = cuts.map(([from, to]) => to - from);
  expect(Math.min(...pieces)).toBe(3);
  expect(Math.max(...pieces)).toBeLessThanOrEqual(5);
});

test.each(["first_best_score_improving", "first_last_step_score_improving"])(
  "%s ends a step at the first gain",
  async (type) => {
    const scoringsWith = async (forager) => {
      const phase = { type: "local_search", forager, move_selector: { type: "list_change_move_selector" } };
      scorings = 0;
      const { score } = await solve(line(3, 20, length), { steps: 1, config: { phases: [config.phases[0], phase] } });
      expect(score.soft).toBeGreaterThan(-(17 + 18 + 19));
      return scorings;
    };
    expect(await scoringsWith({ type })).toBeLessThan(await scoringsWith({ type: "best_score" }));
  },
);

test("a target picks one of several scalar variables", async () => {
  const problem = roster.open(JSON.parse(readFileSync("examples/models/roster.json", "utf8")));
  const run = (move_selector, steps = 50) =>
    solve(problem, { steps, config: { phases: [{ type: "local_search", move_selector }] } });
  const desks = { type: "change_move_selector", entity_class: "Shift", variable_name: "desk" };
  const [{ plan: before }, { plan: after }] = [await run(desks, 0), await run(desks)];
  const changed = after.values.filter(({ value }, at) => value !== before.values[at].value);
  expect(new Set(changed.map(({ variable }) => variable))).toEqual(new Set(["shifts.desk"]));
  await expect(run({ ...desks, variable_name: "room" })).rejects.toThrow("it needs a scalar variable Shift.room");
  await expect(run({ type: "list_swap_move_selector" })).rejects.toThrow("it needs a list variable");
});
