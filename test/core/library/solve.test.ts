import { readFileSync } from "node:fs";
import { explain, extendModel, forEach, readProblem, solve } from "baton-solver";
import { expect, test } from "vitest";
import { solveOn } from "../../../core/library/solve.ts";

const deliveries = () => readProblem(readFileSync("examples/deliveries.json"));
/** Two jobs that cross two machines in opposite orders. The least makespan is 6. */
const SHOP = "2 2\n0 3 1 2\n1 4 0 1\n";

test("a seed and steps give the same plan, which scores the same when it is read back", async () => {
  const first = await solve(deliveries(), { steps: 100, seed: 4 });
  const second = await solve(deliveries(), { config: { random_seed: 4, termination: { step_count_limit: 100 } } });
  expect(first).toMatchObject({ stopReason: "stepLimit", steps: 100, plan: { ...second.plan, feasible: true } });
  const again = explain(readProblem(readFileSync("examples/deliveries.json", "utf8"), { from: first.plan }));
  expect(again.score).toEqual(first.score);
});

test.each([
  [{}, 10],
  [{ time: 3, config: { termination: { seconds_spent_limit: 50 } } }, 3],
])("with %o the time limit is %d s", async (options, seconds) => {
  let ticks = 0;
  const result = await solveOn({ now: () => ticks++ / 64, pause: async () => {} }, deliveries(), options);
  expect([result.stopReason, Math.floor(result.seconds)]).toEqual(["timeLimit", seconds]);
});

test("the event loop runs during a solve, and a signal ends it with a plan", async () => {
  for (const signal of [AbortSignal.abort(), AbortSignal.timeout(50)]) {
    const { stopReason, plan } = await solve(deliveries(), { time: 600, signal });
    expect([stopReason, plan.feasible, plan.routes.length > 0]).toEqual(["cancelled", true, true]);
  }
});

test("bad options are refused with their path", async () => {
  await expect(solve(deliveries(), { seconds: 1 })).rejects.toThrow('options: unknown key "seconds"');
  await expect(solve(deliveries(), { config: { phases: [{ type: "x" }] } })).rejects.toThrow("config.phases[0].type");
});

const shopWith = (isBad) =>
  extendModel("jobshop", {
    name: "picky",
    constraints: ({ operations }) => [forEach(operations).filter(isBad).penalize("hard").named("own rule")],
  });

test("a shop keeps an added rule on start times", async () => {
  const model = shopWith(({ id, start }) => id === "1/0" && start < 1);
  const { plan } = await solve(readProblem(SHOP, { model }), {
    steps: 300,
    config: { environment_mode: "full_assert" },
  });
  expect(plan).toMatchObject({ feasible: true, makespan: 10 });
  expect(plan.constraints.map(({ name, score }) => [name, score.soft])).toEqual([
    ["makespan", -10],
    ["own rule", 0],
  ]);
});

test("a plan says when an added hard rule is broken", async () => {
  const { plan } = await solve(readProblem(SHOP, { model: shopWith(({ job }) => job.id === "0") }), { steps: 300 });
  const brokenRules = ['the constraint "own rule" is broken by (0/0), and by 1 more'];
  expect(plan).toMatchObject({ makespan: 6, optimal: false, feasible: false, brokenRules });
});

test("a rule that is added to routing can measure legs, by each vehicle's speed", () => {
  const model = extendModel("routing", {
    name: "near-home",
    constraints: ({ visits, distance, duration }) =>
      Object.entries({ distance, duration }).map(([name, measure]) =>
        forEach(visits)
          .penalize("soft", ({ vehicle, place }) => (vehicle ? measure(vehicle, vehicle.start, place) : 0))
          .named(`${name} from home`),
      ),
  });
  const problem = {
    vehicles: [{ id: "van", start: { x: 0, y: 0 }, speedFactor: 2 }],
    visits: [{ id: "mill", place: { x: 30, y: 40 } }],
    startingPlan: { routes: [{ vehicle: "van", stops: [{ type: "visit", id: "mill" }] }] },
  };
  const { constraints } = explain(readProblem(problem, { model }));
  expect(constraints.slice(-2).map(({ score }) => score.soft)).toEqual([-50, -25]);
});
