import { describe, expect, it } from "vitest";
import { Solver } from "../../../core/engine/solver/solver.ts";
import { Random } from "../../../core/engine/variables/random.ts";
import { InputError } from "../../../core/input/input-error.ts";
import { readProblem } from "../../../core/library/read-problem.ts";
import { seeds } from "../../rounds.ts";
import { bytesOf, check, file } from "../library/files.ts";
import { solve } from "../library/solving.ts";
import { bruteForceTimes, randomRulesShop } from "./random-rules.ts";
import { bruteForce, randomShop, tickOf, timeOf, toJson } from "./random-shop.ts";

const shops = seeds(12);
const forSeeds = (title, property) =>
  it(title, { timeout: 1000 * shops.length }, () => {
    const outcomes = shops.map((seed) => {
      try {
        return property(seed);
      } catch (error) {
        return `seed ${seed}: ${error.message}`;
      }
    });
    expect(outcomes.filter((outcome) => typeof outcome === "string")).toEqual([]);
    expect(outcomes.filter((outcome) => outcome === REFUSED).length).toBeLessThan(shops.length / 2);
  });

const REFUSED = Symbol("refused");

/** Random pins, deadlines and longest waits often cannot be met, nor can crews and machines always meet. Nothing else may be refused. */
function unlessRefused(action) {
  try {
    return action();
  } catch (error) {
    if (
      error instanceof InputError &&
      /is pinned to|the pins of|deadline|longer than it may|waits contradict|no shifts let|of the resource/.test(
        error.message,
      )
    )
      return REFUSED;
    throw error;
  }
}

/** A schedule that met its pins may not be refused for them. */
function expectNoWorse(shop, from, cost) {
  const again = unlessRefused(() => solve(shop, { steps: 0, from }).plan.cost);
  expect(again).not.toBe(REFUSED);
  expect(again).toBeLessThanOrEqual(cost);
}

describe.each([
  ["machines alone", randomShop],
  ["resources, waits and the other rules", randomRulesShop],
])("with %s", (_, shopOf) => {
  forSeeds("the checker accepts every schedule, and agrees with the search on its cost", (seed) =>
    unlessRefused(() => {
      const shop = toJson(shopOf(seed, 24));
      const config = seed % 3 === 0 ? { environment_mode: "full_assert" } : undefined;
      const { plan, write, solver } = solve(shop, { steps: 100, config });
      expect(-solver.best.score.soft).toBeCloseTo(plan.cost, 5);
      expect(plan.lowerBound).toBeLessThanOrEqual(plan.cost);
      expect(check(shop, write("csv"))).toMatchObject({ brokenRules: [], value: plan.cost });
      expectNoWorse(shop, write(seed % 2 ? "csv" : "json"), plan.cost);
    }),
  );

  forSeeds("a run equals the same run cut into segments", (seed) =>
    unlessRefused(() => {
      const shop = toJson(shopOf(seed, 16));
      const from = seed % 2 ? file("earlier", solve(shop, { steps: 10 }).plan) : undefined;
      if (from) shop.now = timeOf(shopOf(seed, 16), 4);
      const problem = readProblem(bytesOf(shop), { name: "problem", from });
      const options = { seed, limits: { steps: 40 } };
      const whole = new Solver(problem.createModel(), options);
      whole.run(() => 0, Infinity);
      let [model, part, snapshot] = [];
      while (!part?.stopReason) {
        if (!model || part.steps % 8 === 1) model = problem.createModel();
        part = new Solver(model, options, snapshot);
        part.run(() => 0, 0);
        snapshot = JSON.parse(JSON.stringify(part.snapshot()));
      }
      expect([part.steps, part.best]).toEqual([whole.steps, whole.best]);
    }),
  );

  forSeeds("re-planning keeps the past, and is never worse where nothing has changed", (seed) =>
    unlessRefused(() => {
      const random = new Random(seed, 1);
      const shop = shopOf(seed, 16);
      const earlier = solve(toJson(shop), { steps: 30 });
      const from = earlier.write(seed % 2 ? "csv" : "json");
      const tick = random.below(20);
      const now = timeOf(shop, tick);
      expectNoWorse({ ...toJson(shop), now }, from, earlier.plan.cost);

      const broken = shop.machines[random.below(shop.machines.length)];
      broken.downtime = [...(broken.downtime ?? []), { start: tick, end: tick + random.between(1, 9) }];
      const rush = shop.jobs.push({ due: tick + 4, weight: 9 }) - 1;
      const cancelled = shop.operations.pop();
      shop.operations.push({ ...cancelled, job: rush, after: [], pin: undefined });
      const changed = { ...toJson(shop), now };
      changed.jobs = changed.jobs.filter(({ operations }) => operations.length > 0);
      const config = seed % 3 === 0 ? { environment_mode: "full_assert" } : undefined;
      const { plan } = solve(changed, { steps: 50, from, config });

      const instant = (time) => (typeof time === "string" ? Date.parse(time) : time);
      for (const row of plan.operations) {
        const old = earlier.plan.operations.find(
          ({ job, operation }) => job === row.job && operation === row.operation,
        );
        const begun = ({ start, setupStart = start }) => instant(setupStart) < instant(now);
        expect([begun(row), row.frozen ?? false]).toEqual([Boolean(old && begun(old)), Boolean(old && begun(old))]);
        if (row.frozen)
          expect([row.machine, row.setup, row.setupStart]).toEqual([old.machine, old.setup, old.setupStart]);
        if (old && instant(old.start) < instant(now)) expect(row.start).toBe(old.start);
      }
      expect(plan.lowerBound).toBeLessThanOrEqual(plan.cost);
      expectNoWorse(changed, plan, plan.cost);
    }),
  );
});

forSeeds("tiny shops match brute force, and the bound never exceeds the optimum", (seed) => {
  const shop = randomShop(seed, 5);
  const optimum = bruteForce(shop);
  const search = (steps) => unlessRefused(() => solve(toJson(shop), { steps }).plan);
  const quick = search(300);
  const plan = (quick.cost ?? Infinity) <= optimum + 1e-6 ? quick : search(30_000);
  expect(plan === REFUSED ? Infinity : plan.cost).toBeCloseTo(optimum, 5);
  if (plan !== REFUSED) expect(plan.lowerBound).toBeLessThanOrEqual(optimum + 1e-6);
  return plan;
});

forSeeds("with all rules too, where brute force tries every time", (seed) => {
  const shop = randomRulesShop(seed, 4);
  const json = toJson(shop);
  const random = new Random(seed, 3);
  const earlier = shop.operations.map(({ choices }) => ({ machine: choices[0].machine, start: random.below(15) }));
  const changes = seed % 4 === 0 ? { earlier, machine: random.below(4), time: random.below(3) } : undefined;
  if (changes) {
    // With plain numbers, an hour is 3600 of their units.
    json.changeCosts = { machine: changes.machine * tickOf(shop), perHour: changes.time * 3600 };
    json.startingPlan = {
      operations: earlier.map(({ machine, start }, index) => ({
        job: `j${shop.operations[index].job}`,
        operation: `o${index}`,
        machine: machine === undefined ? undefined : `m${machine}`,
        start: timeOf(shop, start),
        end: timeOf(shop, start + 1),
      })),
    };
  }
  const search = (steps) => unlessRefused(() => solve(json, { steps }).plan);
  const quick = search(1000);
  const optimum = bruteForceTimes(shop, (quick.cost ?? Infinity) + 0.01, changes);
  const plan = (quick.cost ?? Infinity) <= optimum + 1e-6 ? quick : search(100_000);
  // Work that is carried over a gap may leave one second for afterwards, which whole ticks cannot.
  const secondsOf = (time) => (typeof time === "string" ? Date.parse(time) / 1000 : time);
  const splitsTicks =
    tickOf(shop) > 1 &&
    plan.operations?.some(({ start, end }) => [start, end].some((time) => secondsOf(time) % tickOf(shop) !== 0));
  if (splitsTicks) expect(plan.cost).toBeLessThanOrEqual(optimum);
  else expect(plan.cost ?? Infinity).toBeCloseTo(optimum, 5);
  if (plan === REFUSED) return plan;
  expect(plan.lowerBound).toBeLessThanOrEqual(plan.cost);
});
