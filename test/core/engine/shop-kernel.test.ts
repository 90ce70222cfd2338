import fc from "fast-check";
import { expect, test } from "vitest";
import { ListPrecedenceMakespanConstraint } from "../../../core/engine/constraints/list-precedence-makespan.ts";
import { buildModel } from "../../../core/engine/model/model.ts";
import { Solver } from "../../../core/engine/solver/solver.ts";
import { Random } from "../../../core/engine/variables/random.ts";
import { runs } from "../../rounds.ts";
import { finish, solveInPieces, solveWhole } from "./running.ts";

const FEATURES = [
  "choices",
  "graph",
  "waits",
  "releases",
  "setups",
  "zeros",
  "tenths",
  "shifts",
  "pins",
  "frozen",
  "line",
];

/** Jobs of six tasks on four machines. */
function shop(seed, features, objective, sequences = [[], [], [], []], jobs = 6) {
  const random = new Random(seed);
  const has = (feature, share = 0.3) => features.includes(feature) && random.chance(share);
  const time = (most) => (has("zeros") ? 0 : random.between(1, most) / (has("tenths", 1) ? 10 : 1));
  const work = Array.from({ length: 6 * jobs }, (_, id) => ({
    id,
    machines: [
      ...new Set([
        features.includes("line") ? Math.floor((id % 6) / 1.5) : random.below(4),
        ...(has("choices", 0.6) ? [random.below(4)] : []),
      ]),
    ],
    durations: [0, 1, 2, 3].map(() => time(30)),
    successors: [
      ...new Set([...(id % 6 < 5 ? [id + 1] : []), ...(id < 35 && has("graph") ? [random.between(id + 1, 35)] : [])]),
    ],
    wait: has("waits") ? time(20) : 0,
    release: has("releases") ? time(90) : 0,
    pin: has("pins", 0.06) ? 60 * (id % 6) + time(90) : undefined,
  }));
  const setups = Array.from({ length: 16 }, () => (has("setups", 0.8) ? time(25) : 0));
  function* shifts(machine) {
    for (let start = machine; ; start += 50) yield { start, end: start + 36 + machine };
  }
  const groups = Array.from({ length: jobs }, (_, job) => ({
    id: `${job}`,
    elements: job % 2 ? [6 * job + 5] : [6 * job + 4, 6 * job + 5],
    release: 0,
    due: 30 * job,
    tardinessWeight: job % 3,
    lateWeight: 5,
    flowWeight: job === 0 ? 1 : 0,
    weight: 1,
  }));
  const definition = {
    name: "shop",
    owners: "machines",
    elements: "work",
    list: "sequence",
    elementOwnerFn: (_, task) => work[task].machines,
    precedenceDurationFn: (_, task, machine) => work[task].durations[machine],
    precedenceSuccessorsFn: (_, task) => work[task].successors,
    frozenCountFn: (_, machine) => Math.min(2, sequences[machine].length),
    precedenceTiming: {
      calendar: (_, machine) => (features.includes("shifts") && machine > 0 ? shifts(machine) : undefined),
      pauses: (_, task) => task % 2 === 0,
      pinnedStart: (_, task) => work[task].pin,
      wait: (_, task) => work[task].wait,
      release: (_, task) => work[task].release,
      family: (_, task) => task % 3,
      setup: (_, machine, from = 3, to) => setups[(4 * from + to + machine) % 16],
    },
    constraints: () => [new ListPrecedenceMakespanConstraint(objective === "mixed" ? { groups, setupWeight: 2 } : {})],
  };
  return buildModel(definition, { work, machines: [0, 1, 2, 3].map((id) => ({ id, sequence: sequences[id] })) });
}

const ACCEPTORS = { makespan: { type: "tabu_search" }, mixed: { type: "simulated_annealing" } };

function mixes(objective, run) {
  const property = fc.property(fc.nat(), fc.shuffledSubarray(FEATURES), (seed, features) => {
    const first = solveWhole(shop(seed, features, objective), { seed, limits: { steps: 0 } });
    const start = features.includes("frozen") ? first.best.assignment.lists : undefined;
    run(() => shop(seed, features, objective, start), seed, start);
  });
  fc.assert(property, runs(9));
}

test.each(["makespan", "mixed"])("for the %s objective, each walk comes to the score that it claims", (objective) => {
  mixes(objective, (createModel, seed, start) => {
    // In this mode a walk that closes a cycle or misjudges its moves throws.
    const config = {
      environment_mode: "full_assert",
      phases: [{ type: "local_search", acceptor: ACCEPTORS[objective] }],
    };
    const options = { seed, limits: { steps: 4000 }, config };
    const { lists } = solveWhole(createModel(), options).best.assignment;
    expect(lists.flat()).toHaveLength(36);
    if (start)
      expect(lists.map((list, at) => list.slice(0, Math.min(2, start[at].length)))).toEqual(
        start.map((list) => list.slice(0, 2)),
      );
  });
});

test.each(["makespan", "mixed"])("for the %s objective, a run that is cut up equals the whole run", (objective) => {
  mixes(objective, (createModel, seed) => {
    const options = {
      seed,
      limits: { steps: 1500 },
      config: { phases: [{ type: "local_search", acceptor: ACCEPTORS[objective] }] },
    };
    expect(solveInPieces(createModel, options).solver.best).toEqual(solveWhole(createModel(), options).best);
  });
});

test.each([
  ["lists", ["setups", "choices"]],
  ["the order of jobs", ["line"]],
])("a population of %s goes on exactly", (_, features) => {
  const createModel = () => shop(3, features, "mixed");
  const options = { seed: 1, limits: { steps: 900_000 } };
  const [whole, { solver }] = [solveWhole(createModel(), options), solveInPieces(createModel, options, 3)];
  const { phase } = whole.snapshot().search.state;
  expect(phase.isLine).toBe(features.includes("line"));
  expect(phase.population.pool.members).not.toHaveLength(0);
  expect(solver.snapshot().durable).toEqual(whole.snapshot().durable);
  expect(solver.snapshot().search.state.phase).toEqual(phase);
});

test("a huge shop is improved window by window, and goes on exactly", () => {
  const createModel = () =>
    shop(1, ["choices", "setups", "shifts", "waits", "zeros", "graph"], "mixed", undefined, 520);
  const config = {
    environment_mode: "full_assert",
    phases: [{ type: "construction_heuristic" }, { type: "local_search" }],
  };
  const options = { seed: 1, limits: { steps: 150_000 }, config };
  const solver = new Solver(createModel(), options);
  solver.finishConstruction();
  const first = solver.bestScore;
  while (solver.steps < 70_000) solver.run(() => 0, 0);
  const snapshot = JSON.parse(JSON.stringify(solver.snapshot()));
  expect(snapshot.search.state.phase.level.windowStart).not.toBe(0);
  expect(solver.bestScore.soft).toBeGreaterThan(first.soft);
  expect(finish(new Solver(createModel(), options, snapshot)).best).toEqual(finish(solver).best);
});
