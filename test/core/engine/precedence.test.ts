import fc from "fast-check";
import { expect, test } from "vitest";
import { Solver } from "../../../core/engine/solver/solver.ts";
import { permutations, solveWhole } from "./running.ts";
import { makespanOf, tasks } from "./toy-models.ts";

function bruteForce(solution) {
  const extend = (lists) => {
    if (lists.length === solution.machines.length) return makespanOf(solution, lists);
    const own = solution.work.filter(({ machines }) => machines[0] === lists.length).map(({ id }) => id);
    return Math.min(...[...permutations(own)].map((order) => extend([...lists, order])));
  };
  return extend([]);
}

test("a tiny graph reaches the optimum that brute force finds, and its bound does not pass it", () => {
  const property = fc.property(fc.nat(), (seed) => {
    const { model, solution } = tasks(seed, { count: 7, isFlexible: false });
    const optimum = bruteForce(solution);
    const { best } = solveWhole(model, { seed, limits: { steps: 300 }, config: { environment_mode: "full_assert" } });
    expect([0 - best.score.soft, makespanOf(solution, best.assignment.lists)]).toEqual([optimum, optimum]);
    expect(-model.director.constraints[0].bestPossible.soft).toBeLessThanOrEqual(optimum);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

/** On one machine, with a first task that has a successor. */
function explained(listsOf, options) {
  const { model, solution } = tasks(2, { count: 6, machineCount: 2, isFlexible: false, ...options });
  const lists = [0, 1].map((machine) =>
    solution.work.filter(({ machines }) => machines[0] === machine).map(({ id }) => id),
  );
  model.variables.assign({ lists: listsOf(lists) });
  model.director.reset();
  const hard = model.director.explain().filter(({ score }) => score.hard < 0);
  return {
    lists,
    hard: model.director.score().hard,
    faults: Object.fromEntries(hard.map(({ name, matches }) => [name, matches.map(({ items }) => items)])),
  };
}

test("a missing, a repeated and a misplaced element each cost one hard, and are named", () => {
  const { lists, ...sound } = explained((each) => each);
  const last = lists[0].at(-1);
  expect(sound).toEqual({ hard: 0, faults: {} });
  expect(explained(([a, b]) => [a.slice(0, -1), b])).toMatchObject({
    hard: -1,
    faults: { "missing element": [[`${last}`]] },
  });
  expect(explained(([a, b]) => [[...a, last], b])).toMatchObject({
    hard: -1,
    faults: { "repeated element": [[`${last}`]] },
  });
  const misplaced = ([a, b]) => [a.slice(0, -1), [...b, last].sort()];
  expect(explained(misplaced)).toMatchObject({ hard: -1, faults: { "wrong owner": [[`${last}`, "1"]] } });
});

test("a cycle costs one hard and names its members, and is refused as a starting plan", () => {
  const { solution } = tasks(2, { count: 6, machineCount: 1 });
  const { id, successors } = solution.work.find((task) => task.successors.length > 0);
  const { model } = tasks(2, { count: 6, machineCount: 1, sequences: [[successors[0], id]] });
  expect(() => new Solver(model, { seed: 1, limits: {} })).toThrow(/closes a cycle/);
  const cycle = model.director.explain().find(({ name }) => name === "precedence cycle");
  expect(cycle.score.hard).toBe(-1);
  expect(cycle.matches[0].items).toEqual(expect.arrayContaining([`${id}`, `${successors[0]}`]));
});
