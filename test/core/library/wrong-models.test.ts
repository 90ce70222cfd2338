import { count, countDistinct, defineModel, forEach, max, min, solve, sum } from "baton-solver";
import { expect, test } from "vitest";
import { z } from "zod";
import { Solver } from "../../../core/engine/solver/solver.ts";
import { finish } from "../engine/running.ts";

const input = {
  workers: [0, 1, 2, 3].map((at) => ({ id: `w${at}` })),
  tasks: Array.from({ length: 24 }, (_, at) => ({ id: `t${at}`, hours: 1 + ((7 * at) % 9), x: at })),
};
const squares = (workers, weight = 1) =>
  forEach(workers)
    .penalize("soft", ({ hours }) => weight * hours ** 2)
    .named("even");
const open = (changes = {}) =>
  defineModel({
    name: "m",
    read: (json) => json,
    owners: "workers",
    elements: "tasks",
    list: "queue",
    shadows: { aggregates: { hours: (_, task) => task.hours } },
    constraints: ({ workers }) => [squares(workers)],
    ...changes,
  }).open(input);
const run = (changes, steps = 200) => solve(open(changes), { steps });
const scalar = { entities: "tasks", field: "worker", range: ({ workers }) => workers };
const noLists = { owners: undefined, elements: undefined, list: undefined, shadows: undefined };
const byWorker = (tasks) =>
  forEach(tasks)
    .groupBy(
      ({ worker }) => worker,
      sum(({ hours }) => hours),
    )
    .penalize("soft", (_, hours) => hours ** 2)
    .named("by worker");

test("a stream of copies is named as stale once the first plan stands", async () => {
  const constraints = ({ workers }) => [
    forEach(workers.map((worker) => ({ worker })))
      .penalize("hard", ({ worker }) => Math.max(0, worker.hours - 26))
      .named("copies"),
  ];
  await expect(run({ constraints }, 1e9)).rejects.toThrow(/constraint "copies" failed: its incremental score is 0hard/);
});

test("a constraint that goes stale only in the search is named before the plan is handed out", async () => {
  const read = (json) => ({
    ...json,
    workers: json.workers.map((worker, at) => ({ ...worker, queue: at === 0 ? [...json.tasks.keys()] : [] })),
  });
  const constraints = ({ workers }) => [
    squares(workers),
    forEach([0])
      .penalize("soft", () => workers[0].hours)
      .named("outsider"),
  ];
  await expect(run({ read, constraints })).rejects.toThrow('constraint "outsider" failed');
});

test.each([
  [{ shadows: { aggregate: {} } }, 'unknown key "shadows.aggregate"; did you mean "aggregates"?'],
  [{ route: { feasable: () => true } }, 'unknown key "route.feasable"; did you mean "feasible"?'],
  [{ precedenceTiming: { setups: () => 0 } }, 'unknown key "precedenceTiming.setups"'],
  [{ scalar: { ...scalar, feild: "x" } }, 'unknown key "scalar.feild"'],
  [{ scalar: [scalar, scalar] }, "tasks.worker is declared twice"],
  [{ scalar, elements: undefined }, "so it needs both `owners` and `elements`"],
  [noLists, "needs `owners`, `elements` and `list`, or `scalar`"],
])("the definition %o is refused", (changes, message) => {
  expect(() => open(changes)).toThrow(message);
});

const schema = (object, optional = {}) =>
  object({
    workers: z.array(object({ id: z.string() })),
    tasks: z.array(object({ id: z.string(), hours: z.number(), x: z.number(), ...optional })),
  });
const urgent =
  (weight) =>
  ({ tasks }) => [
    forEach(tasks)
      .filter((task) => task.urgent)
      .penalize("soft", weight)
      .named("urgent"),
  ];
const renaming = ({ workers, tasks }) => ({
  workers: workers.map(({ id }) => ({ id })),
  tasks: tasks.map(({ id, hours, rush }) => ({ id, hours, ...(rush && { urgent: true }) })),
});

test.each([
  [
    "a schema has as optional",
    { read: schema(z.strictObject, { urgent: z.boolean().optional() }), constraints: urgent(1) },
  ],
  ["`read` would pass on", { constraints: urgent(1) }],
  [
    "stands before a shadow",
    { read: renaming, shadows: { index: "place" }, constraints: urgent(({ place = 0 }) => place) },
  ],
])("a model that reads only a field which no item has, but which %s, runs with a warning", async (_, changes) => {
  expect((await run(changes, 1)).warnings).toEqual([expect.stringMatching(/"urgent" has no effect/)]);
});

test("an undeclared shadow is an error, or a warning beside a constraint that sees the plan", async () => {
  for (const read of [schema(z.object), schema(z.strictObject), renaming])
    await expect(run({ read, constraints: ({ tasks }) => [byWorker(tasks)] })).rejects.toThrow(
      'it reads "worker", which no item has',
    );
  const constraints = ({ workers, tasks }) => [squares(workers), byWorker(tasks)];
  expect((await run({ constraints })).warnings).toEqual([expect.stringMatching(/"by worker" has no effect.*"worker"/)]);
  const shadows = { inverse: "worker", aggregates: { hours: (_, task) => task.hours } };
  expect((await run({ constraints, shadows })).warnings).toEqual([]);
});

test("a hook's error names its line, and the engine's own complaint names none", async () => {
  const thrown = run({ elementOwnerFn: ({ rooms }) => rooms[0] });
  await expect(thrown).rejects.toThrow(/elementOwnerFn failed: .* \(wrong-models\.test\.ts: line \d+\)$/);
  await expect(run({ constraints: ({ workers }) => [squares(workers, -1)] })).rejects.toThrow(/number from 0$/);
});

test("an owner of null is any owner", async () => {
  expect((await run({ elementOwnerFn: () => null })).plan).toEqual((await run({})).plan);
});

test("a scalar variable stands alone", async () => {
  const { plan } = await run({ ...noLists, scalar, constraints: ({ tasks }) => [byWorker(tasks)] }, 500);
  expect(plan.score).toEqual((await run({}, 500)).score);
  expect(plan.values[0]).toEqual({ id: "t0", value: expect.stringMatching(/^w/) });
});

test("route hooks do not blind the search to constraints that are not about distance", async () => {
  const { score } = await run({
    route: { depot: () => 100, distance: (_, __, from, to) => Math.abs(from - to) },
    constraints: ({ workers }) => [
      forEach(workers)
        .penalize("soft", ({ queue }) => queue.length ** 2)
        .named("even"),
    ],
  });
  expect(score.soft).toBe(-4 * 6 ** 2);
});

test("min, max and countDistinct follow the moves", async () => {
  const hoursOf = ({ hours }) => hours;
  const constraints = ({ tasks }) => [
    forEach(tasks)
      .groupBy(
        ({ worker }) => worker,
        min(hoursOf),
        max(hoursOf),
        countDistinct(({ x }) => x % 5 || undefined),
        count(),
      )
      .penalize("soft", (_, least, most, kinds, size) => 100 * (most - least) + kinds + size ** 2)
      .named("spread"),
  ];
  const problem = open({ shadows: { inverse: "worker" }, constraints });
  const { plan } = await solve(problem, { steps: 40, config: { environment_mode: "full_assert" } });
  const costs = plan.lists
    .filter(({ elements }) => elements.length > 0)
    .map(({ elements }) => {
      const tasks = input.tasks.filter(({ id }) => elements.includes(id));
      const hours = tasks.map(hoursOf);
      return (
        100 * (Math.max(...hours) - Math.min(...hours)) +
        new Set(tasks.map(({ x }) => x % 5).filter(Boolean)).size +
        tasks.length ** 2
      );
    });
  expect(plan.score.soft).toBe(-costs.reduce((a, b) => a + b));
});

test("a search whose model was edited drops the scores that it had saved", () => {
  const config = { phases: [{ type: "local_search", acceptor: { type: "late_acceptance" } }] };
  const options = { seed: 1, limits: { steps: 300 }, config };
  const first = new Solver(open().createModel(), options);
  while (first.steps < 5) first.run(() => 0, 0);
  const goOn = (changes) => new Solver(open(changes).createModel(), options, first.snapshot());
  const edited = goOn({ constraints: ({ workers }) => [squares(workers, 10)] });
  expect(edited.snapshot().search.state.resumedAt.steps).toBe(5);
  expect(goOn({}).snapshot().search.state.resumedAt.steps).toBe(0);
  expect(finish(edited).bestScore.soft).toBe(10 * finish(first).bestScore.soft);
  expect(() => goOn({ scalar })).toThrow("The variables of the model m have changed");
});
