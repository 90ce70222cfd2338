import { expect, test } from "vitest";
import { Solver } from "../../../core/engine/solver/solver.ts";
import { readProblem } from "../../../core/library/read-problem.ts";
import { at, bytesOf, van, visit } from "../library/files.ts";

test("a hot search does not take to large vehicles for leaving more small ones idle", () => {
  const problem = {
    vehicles: [
      van({ id: "large", count: 3, capacity: 20, costs: { fixed: 300 } }),
      van({ id: "small", count: 6, capacity: 10, costs: { fixed: 100 } }),
    ],
    visits: Array.from({ length: 60 }, (_, id) => visit(id, 0, { place: at(id % 2, 1), delivery: 1 })),
  };
  const model = readProblem(bytesOf(problem), { name: "problem" }).createModel();
  const acceptor = { type: "simulated_annealing", starting_temperature: 30, ending_temperature: 30 };
  const config = { phases: [{ type: "construction_heuristic" }, { type: "local_search", acceptor }] };
  const solver = new Solver(model, { seed: 1, limits: { steps: 200_000 }, config });
  while (solver.steps < 30_000) solver.run(() => 0, 0);
  expect([...model.lists.lengths]).toEqual([0, 0, 0, 10, 10, 10, 10, 10, 10]);
});
