// A search can be broken and still keep every rule. So each is held to a cost that it reaches within a few steps.
// `best` is the least that any run found, one of them twenty times as long. The margins
// lie between what sound searches reach with other seeds, and what searches with one part switched off do.

import { describe, expect, test } from "vitest";
import { inserterOf } from "../../core/engine/construction/placer.ts";
import { Random } from "../../core/engine/variables/random.ts";
import { readProblem } from "../../core/library/read-problem.ts";
import { solveWhole } from "./engine/running.ts";

const times = (count, create) => Array.from({ length: count }, (_, index) => create(index));
const depot = { x: 5000, y: 5000 };

function day(count, vehicle, visit = () => ({})) {
  const random = new Random(7);
  const place = () => ({ x: random.below(10_000), y: random.below(10_000) });
  const window = (width, start = random.below(28_800 - width)) => ({
    timeWindows: [{ start: start + 1000, end: start + 1000 + width }],
  });
  return {
    profiles: { car: { speed: 10 } },
    vehicles: [{ id: "van", count: 30, start: depot, end: depot, ...vehicle }],
    visits: times(count, (id) => ({ id, place: place(), ...visit({ random, window }) })),
    place,
    window,
  };
}

const stripped = ({ place, window, ...problem }) => problem;
const shift = { start: 0, end: 32_400 };
const lunch = [{ id: "lunch", duration: 1800, timeWindows: [{ start: 14_400, end: 18_000 }] }];

function couriers() {
  const { place, window, ...problem } = day(0, { capacity: 6, shift, breaks: lunch, costs: { fixed: 5000 } });
  const end = (start) => ({ place: place(), service: 180, ...window(7200, start) });
  return {
    ...problem,
    shipments: times(50, (id) => ({ id, amount: 1 + (id % 3), pickup: end(400 * id), delivery: end(400 * id + 900) })),
  };
}

function shop(jobs, machines, more = () => ({}), rest = {}) {
  const random = new Random(7);
  const operations = () => {
    const order = Int32Array.from({ length: machines }, (_, machine) => machine);
    random.shuffle(order, machines);
    return [...order].map((machine) => ({ machine: `m${machine}`, duration: random.between(1, 99) }));
  };
  return {
    machines: times(machines, (at) => ({ id: `m${at}` })),
    jobs: times(jobs, (id) => ({ id, operations: operations(), ...more(random) })),
    ...rest,
  };
}

function withDowntime({ machines, ...rest }) {
  return {
    ...rest,
    machines: machines.map((machine, at) => ({ ...machine, downtime: [{ start: 60 * at, end: 60 * at + 90 }] })),
  };
}

function line(problem) {
  for (const { operations } of problem.jobs) operations.sort((a, b) => a.machine.localeCompare(b.machine));
  return problem;
}

function withEach(problem, more) {
  for (const { operations } of problem.jobs) for (const operation of operations) Object.assign(operation, more());
  return problem;
}

function project() {
  const random = new Random(8);
  const resources = times(4, (at) => ({ id: `r${at}`, capacity: 24 }));
  const needs = () => Object.fromEntries(resources.map(({ id }) => [id, random.between(1, 10)]));
  return { ...withEach(shop(15, 4), () => ({ machine: undefined, needs: needs() })), machines: [], resources };
}

function week() {
  const dated = (random) => ({
    due: random.between(300, 1800),
    weight: random.between(1, 4),
    family: "abcde"[random.below(5)],
  });
  const { machines, jobs } = shop(40, 4, dated);
  const downtime = times(12, (day) => ({ start: 300 * day + 200, end: 300 * day + 300 }));
  const twins = (id) => [id, `${id} too`];
  const choosing = ({ machine, duration }) => ({ machines: twins(machine), duration });
  return {
    objective: { tardiness: 1, setupTime: 1 },
    pauses: true,
    setups: [{ duration: 20 }],
    machines: machines.flatMap(({ id }) => twins(id)).map((id) => ({ id, downtime })),
    jobs: jobs.map((job) => ({ ...job, operations: job.operations.map(choosing) })),
  };
}

/** The same orders come again and again, with time for each lot before the next. */
function season() {
  const { machines, jobs, ...rest } = week();
  const lot = (at) =>
    jobs.map((job) => ({ ...job, id: `${at}/${job.id}`, release: 2500 * at, due: job.due + 2500 * at }));
  return { ...rest, machines: machines.map(({ id }) => ({ id })), jobs: times(25, lot).flat() };
}

const cases = {
  capacities: {
    best: 177596,
    margin: 2,
    steps: 30_000,
    problem: stripped(day(150, { capacity: 100 }, ({ random }) => ({ delivery: random.between(1, 20) }))),
  },
  "narrow windows": {
    best: 229323,
    margin: 3.5,
    steps: 20_000,
    problem: stripped(day(150, { shift }, ({ window }) => ({ service: 300, ...window(1800) }))),
  },
  "wages, a break and priced lateness": {
    best: 1038.01,
    margin: 2.5,
    steps: 5000,
    problem: stripped(
      day(80, { shift, breaks: lunch, costs: { fixed: 40, perHour: 28, perDistance: 0.001 } }, ({ window }) => ({
        service: 900,
        latenessCostPerHour: 60,
        ...window(5400),
      })),
    ),
  },
  "reloads and pickups": {
    best: 123952,
    margin: 4.5,
    steps: 10_000,
    problem: stripped(
      day(80, { count: 3, shift, capacity: 30, reloads: [{ place: depot, service: 600 }] }, ({ random }) => ({
        service: 300,
        [random.chance(0.3) ? "pickup" : "delivery"]: random.between(1, 9),
      })),
    ),
  },
  shipments: { best: 244033, margin: 4.5, steps: 5000, problem: couriers() },
  "one long route": { best: 148600, margin: 0.7, steps: 4000, problem: stripped(day(400, { count: 1 })) },
  "a job shop": { best: 867, margin: 0.5, steps: 60_000, problem: shop(12, 12) },
  "due dates": {
    best: 1536,
    margin: 9,
    steps: 10_000,
    problem: shop(10, 6, (random) => ({ due: random.between(150, 350) }), { objective: { tardiness: 1 } }),
  },
  "a large job shop": { best: 3148, margin: 3.5, steps: 20_000, problem: shop(40, 40) },
  "a job shop with downtime": { best: 1032, margin: 1.5, steps: 60_000, problem: withDowntime(shop(12, 12)) },
  "a production line": {
    best: 4024,
    margin: 9,
    steps: 100_000,
    problem: line(shop(40, 10, (random) => ({ due: random.between(1200, 2400) }), { objective: "tardiness" })),
  },
  "shifts, setups and a choice of machines": { best: 6640, margin: 36, steps: 200_000, problem: week() },
  "due dates over a long horizon": { best: 47706, margin: 40, steps: 12, problem: season() },
  "a project": { best: 821, margin: 4, steps: 10_000, problem: project() },
  "a no-wait line": {
    best: 2533,
    margin: 0.7,
    steps: 20_000,
    problem: line(withEach(shop(40, 5), () => ({ maxWaitAfter: 0 }))),
  },
};

describe.each(Object.entries(cases))("with %s", (_, { problem, best, margin, steps }) => {
  test(`${steps} steps come within ${margin} % of ${best}`, () => {
    const model = readProblem(Buffer.from(JSON.stringify(problem)), { name: "problem" }).createModel();
    const { hard, soft } = solveWhole(model, { seed: 1, limits: { steps } }).bestScore;
    expect(hard).toBe(0);
    expect(100 * (-soft / best - 1)).toBeLessThanOrEqual(margin);
  });
});

test("with narrow windows, the scan leaves few places to be priced exactly", () => {
  const model = readProblem(Buffer.from(JSON.stringify(cases["narrow windows"].problem)), {
    name: "problem",
  }).createModel();
  solveWhole(model, { seed: 1, limits: { steps: 2000 } });
  expect(inserterOf(model).kernel.calls.editsPriced() / 2000).toBeLessThan(20);
});

test("the largest ruin that a config may ask for still improves a long route", () => {
  const problem = stripped(day(120, { count: 1 }));
  const phase = { type: "local_search", move_selector: { type: "list_ruin_move_selector", mean_ruin_count: 100 } };
  const costAfter = (steps) => {
    const model = readProblem(Buffer.from(JSON.stringify(problem)), { name: "problem" }).createModel();
    const config = { phases: [{ type: "construction_heuristic" }, phase] };
    return -solveWhole(model, { seed: 1, config, limits: { steps } }).bestScore.soft;
  };
  expect(costAfter(3000)).toBeLessThan(0.98 * costAfter(1));
});
