import { expect, it } from "vitest";
import { Random } from "../../../core/engine/variables/random.ts";
import { InputError } from "../../../core/input/input-error.ts";
import { sum } from "../../../core/input/numbers.ts";
import { StockProblem } from "../../../core/library/stock-problem.ts";
import { plainNotation } from "../../../core/routing/problem/input.ts";
import { seeds } from "../../rounds.ts";
import { randomShop, toJson } from "../jobshop/random-shop.ts";
import { FEATURES, randomRouting } from "../routing/random-routing.ts";
import { reportOn, solveAndReport } from "./plans.ts";

const cases = seeds(10);
const lengthOf = (bars, ...kinds) => sum(bars, ([kind, start, end]) => (kinds.includes(kind) ? end - start : 0));

function expectSound(report) {
  expect(JSON.stringify(report)).not.toMatch(/NaN|Infinity|undefined|null|Invalid/);
  const { lanes, axis } = report.work.timeline;
  for (const { bars } of lanes) {
    const inOrder = bars.toSorted((a, b) => a[1] - b[1] || a[2] - b[2]).filter(([, start, end]) => end > start);
    const times = [axis.start, ...inOrder.flatMap(([, start, end]) => [start, end]), axis.end];
    expect(times.filter((time, at) => time < times[at - 1] - 1e-5)).toEqual([]);
  }
}

it.each(cases)("a vehicle's bars fill its route, and every visit is shown once (seed %i)", (seed) => {
  const random = new Random(seed);
  const data = randomRouting(
    seed,
    FEATURES.filter(() => random.chance(0.5)),
    12,
    3,
  );
  const problem = new StockProblem({ model: "routing", data, notation: plainNotation, warnings: [] });
  const { report, plan } = solveAndReport(problem, { steps: 10 });
  expectSound(report);
  const { timeline, items } = report.work;
  for (const [at, { totals }] of plan().routes.entries()) {
    const { bars } = timeline.lanes[at];
    for (const kind of ["wait", "setup"]) expect(lengthOf(bars, kind)).toBeCloseTo(totals[kind], 4);
    expect(lengthOf(bars, "drive")).toBeCloseTo(totals.driving, 4);
    expect(sum(bars, ([, start, end]) => end - start)).toBeCloseTo(totals.duration, 4);
  }
  const { served, unassigned } = plan().totals;
  expect(items.filter(({ details: [type] }) => /visit|pickup|delivery/.test(type))).toHaveLength(served + unassigned);
  // An alternative that is not needed is not shown.
  if (!data.relations.some(({ type }) => type === "oneOf")) expect(served + unassigned).toBe(data.visits.length);
});

it("a machine's bars, less its closures, come to its work and setups", () => {
  const reported = cases.flatMap((seed) => {
    try {
      return reportOn(toJson(randomShop(seed, 16)), { steps: 10 });
    } catch (error) {
      // Random pins often cannot be met.
      if (error instanceof InputError && /pin/.test(error.message)) return [];
      throw error;
    }
  });
  expect(reported.length).toBeGreaterThan(cases.length / 2);
  for (const { report, plan } of reported) {
    expectSound(report);
    const { lanes, closures } = report.work.timeline;
    for (const [at, { busy, setup }] of plan().machines.entries()) {
      const gaps = closures[lanes[at].closures] ?? [];
      const open = lanes[at].bars.map(([kind, start, end]) => {
        const closed = sum(gaps, ([from, to]) => Math.max(0, Math.min(end, to) - Math.max(start, from)));
        return [kind, start, end - closed];
      });
      expect(lengthOf(open, "work")).toBeCloseTo(busy, 4);
      expect(lengthOf(open, "setup")).toBeCloseTo(setup, 4);
    }
  }
});
