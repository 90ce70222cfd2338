import { describe, expect, test } from "vitest";
import { Solver } from "../../../core/engine/solver/solver.ts";
import { compareScores } from "../../../core/engine/variables/score.ts";
import { finish, solveInPieces, solveWhole } from "./running.ts";
import { SELECTOR_CASES, tasks, vans } from "./toy-models.ts";

function expectExactResume(create, phases, steps) {
  const options = { seed: 5, limits: { steps }, config: { phases } };
  const { solver, pieces } = solveInPieces(() => create().model, options, 3);
  const whole = solveWhole(create().model, options);
  expect(pieces).toBeGreaterThan(1);
  expect(solver.snapshot().durable).toEqual({ ...whole.snapshot().durable, improvedAtSecond: expect.any(Number) });
  return whole;
}

/** Too tangled for the search to reach its bound and stop. */
const hardTasks = () => tasks(HARD_SEED, { count: 40, machineCount: 6 });
const HARD_SEED = [...new Array(200).keys()].find(
  (seed) =>
    solveWhole(tasks(seed, { count: 40, machineCount: 6 }).model, { seed: 1, limits: { steps: 600 } }).stopReason ===
    "stepLimit",
);

describe("a run that is cut into pieces ends where a whole one does", () => {
  test.each(SELECTOR_CASES)("with $name", ({ name, selector, create }) => {
    const phases = [
      { type: "local_search", move_selector: selector, acceptor: { type: "late_acceptance", late_acceptance_size: 7 } },
    ];
    expectExactResume(name.endsWith("tasks") ? hardTasks : () => create(2), phases, 40);
  });

  const acceptors = ["hill_climbing", "late_acceptance", "simulated_annealing", "tabu_search", "great_deluge"];
  const foragers = [{ type: "accepted_count" }, { type: "accepted_count", limit: 3 }, { type: "best_score" }];
  test.each(acceptors.flatMap((type) => foragers.map((forager) => [type, forager])))(
    "with %s and %j",
    (type, forager) => {
      const move_selector = { type: "list_change_move_selector" };
      expectExactResume(() => vans(4), [{ type: "local_search", acceptor: { type }, forager, move_selector }], 50);
    },
  );

  test.each(["first_fit", "list_cheapest_insertion", "list_regret_insertion", "list_clarke_wright", "list_k_opt"])(
    "with %s",
    (type) => {
      const phases = [{ type: "construction_heuristic", construction_heuristic_type: type }, { type: "local_search" }];
      const { best } = expectExactResume(() => vans(6, { stopCount: 45 }), phases, 10);
      expect(best.assignment.lists.flat()).toHaveLength(45);
      expect(best.assignment.lists[1]).toContain(2);
      expect(best.score.hard).toBe(0);
    },
  );

  test("with several phases, each with limits of its own", () => {
    const phase = (type, termination) => ({ type: "local_search", acceptor: { type }, termination });
    const phases = [
      phase("hill_climbing", { unimproved_step_count_limit: 5 }),
      phase("simulated_annealing", { step_count_limit: 40 }),
    ];
    expect(expectExactResume(() => vans(7), phases, 900).stopReason).toBe("phasesEnded");
  });

  test("with the tabu search's pool, long after it has filled", () => {
    const whole = expectExactResume(hardTasks, undefined, 200_000);
    expect(whole.snapshot().search.state.phase.pool.spread).toBeGreaterThan(0);
  });
});

describe("a snapshot", () => {
  const options = { seed: 1, limits: { steps: 30 } };
  const first = solveWhole(vans(8, { stopCount: 30 }).model, options);

  test("of another engine version is continued from its durable part", () => {
    const snapshot = { durable: first.snapshot().durable, search: { engineVersion: -1, state: "unreadable" } };
    const later = finish(new Solver(vans(8, { stopCount: 30 }).model, { seed: 1, limits: { steps: 400 } }, snapshot));
    expect(later.steps).toBe(400);
    expect(compareScores(later.bestScore, first.bestScore)).toBe(1);
  });

  test("of a finished run stays finished under the same limits, and goes on under higher ones", () => {
    const resume = (steps) =>
      finish(new Solver(vans(8, { stopCount: 30 }).model, { seed: 1, limits: { steps } }, first.snapshot()));
    expect(resume(30).best).toEqual(first.best);
    expect(compareScores(resume(400).bestScore, first.bestScore)).toBe(1);
  });
});
