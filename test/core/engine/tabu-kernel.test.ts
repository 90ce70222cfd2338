import fc from "fast-check";
import { expect, test } from "vitest";
import { ListPrecedenceMakespanConstraint } from "../../../core/engine/constraints/list-precedence-makespan.ts";
import { buildModel } from "../../../core/engine/model/model.ts";
import { TabuKernel } from "../../../core/engine/precedence/tabu-kernel.ts";
import { Random } from "../../../core/engine/variables/random.ts";
import { solveWhole } from "./running.ts";

const FEATURES = ["choices", "graph", "waits", "releases", "setups", "zeros", "tenths"];

/** Six jobs of six tasks on four machines. */
function shop(seed, features) {
  const random = new Random(seed);
  const has = (feature, share = 0.3) => features.includes(feature) && random.chance(share);
  const time = (most) => (has("zeros") ? 0 : random.between(1, most) / (has("tenths", 1) ? 10 : 1));
  const work = Array.from({ length: 36 }, (_, id) => ({
    id,
    machines: [...new Set([random.below(4), ...(has("choices", 0.6) ? [random.below(4)] : [])])],
    durations: [0, 1, 2, 3].map(() => time(30)),
    successors: [
      ...new Set([...(id % 6 < 5 ? [id + 1] : []), ...(id < 35 && has("graph") ? [random.between(id + 1, 35)] : [])]),
    ],
    wait: has("waits") ? time(20) : 0,
    release: has("releases") ? time(90) : 0,
  }));
  const setups = Array.from({ length: 16 }, () => (has("setups", 0.8) ? time(25) : 0));
  const definition = {
    name: "shop",
    owners: "machines",
    elements: "work",
    list: "sequence",
    elementOwnerFn: (_, task) => work[task].machines,
    precedenceDurationFn: (_, task, machine) => work[task].durations[machine],
    precedenceSuccessorsFn: (_, task) => work[task].successors,
    precedenceTiming: {
      wait: (_, task) => work[task].wait,
      release: (_, task) => work[task].release,
      family: (_, task) => task % 3,
      setup: (_, machine, from = 3, to) => setups[(4 * from + to + machine) % 16],
    },
    constraints: () => [new ListPrecedenceMakespanConstraint()],
  };
  return buildModel(definition, { work, machines: [0, 1, 2, 3].map((id) => ({ id, sequence: [] })) });
}

test("step by step, the kernel closes no cycle, and claims a record just when the constraint sees one", () => {
  let [records, misses] = [0, 0];
  const property = fc.property(fc.nat(), fc.shuffledSubarray(FEATURES), (seed, features) => {
    const model = shop(seed, features);
    let makespan = -solveWhole(model, { seed, limits: { steps: 0 } }).bestScore.soft;
    const kernel = new TabuKernel(model.schedule.graph, model.lists);
    expect(kernel.load()).toBe(true);
    for (let step = 0; step < 100 && kernel.walk(step, 1, 4, makespan) === 1; step++) {
      kernel.unload("last");
      const { hard, soft } = model.director.score();
      expect([hard, kernel.hasImproved]).toEqual([0, -soft < makespan - 1e-9]);
      if (kernel.hasImproved) records++;
      else misses++;
      makespan = -soft;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 * Number(process.env.PROPERTY_SCALE ?? 1) });
  expect(Math.min(records, misses)).toBeGreaterThan(500);
});

test("lists that form a cycle are refused", () => {
  const model = shop(1, []);
  const { lists } = solveWhole(model, { seed: 1, limits: { steps: 0 } }).best.assignment;
  model.variables.assign({ lists: lists.map((list) => list.toReversed()) });
  expect(new TabuKernel(model.schedule.graph, model.lists).load()).toBe(false);
});
