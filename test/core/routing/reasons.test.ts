import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { Random } from "../../../core/engine/variables/random.ts";
import { evaluatePlan, evaluateRoute } from "../../../core/routing/plan/evaluate.ts";
import { Reasons } from "../../../core/routing/plan/reasons.ts";
import { describeRoutes } from "../../../core/routing/plan/result.ts";
import { plainNotation } from "../../../core/routing/problem/input.ts";
import { at, planOf, read, van, visit, window } from "../library/files.ts";
import { FEATURES, randomRouting } from "./random-routing.ts";

function unassignedOf(problem, routes) {
  const input = read(problem, { from: planOf(routes) });
  return describeRoutes(input, input.data.startingRoutes).unassigned;
}

it("sets a prize against an idle van when the nearest van is full", () => {
  const problem = readFileSync(new URL("cases/idle-van.json", import.meta.url));
  expect(unassignedOf(problem, { "van-1": ["near"] })).toMatchObject([
    { id: "far", reason: "prize", message: 'vehicle "van-2" could serve it for 2000 more, and its prize is 50' },
  ]);
});

it.each([
  [
    "a reload",
    { capacity: 5, reloads: [{ place: at(0) }] },
    [visit("in", 10, { delivery: 5 }), visit("out", 3, { delivery: 5 })],
    ["in"],
    6,
  ],
  [
    "a break moved",
    { breaks: [{ id: "rest", duration: 10 }] },
    [visit("in", 10, { timeWindows: window(20, 20) }), visit("out", 3, { timeWindows: window(0, 5) })],
    [{ type: "break", id: "rest" }, "in"],
    0,
  ],
  [
    "a reload for goods released after the vehicle left",
    { frozenStops: 1, reloads: [{ place: at(0) }] },
    [visit("in", 10), visit("out", 3, { release: 5 })],
    ["in"],
    6,
  ],
])("finds room with %s", (_, vehicle, visits, stops, extra) => {
  expect(unassignedOf({ vehicles: [van(vehicle)], visits }, { van: stops })).toMatchObject([
    { reason: "notPlaced", message: expect.stringContaining(`for ${extra} more`) },
  ]);
});

it("never says that there is no room where trying every spot finds some", () => {
  const seen = { noRoom: 0, fits: 0 };
  for (let seed = 0; seed < 120; seed++) {
    const random = new Random(seed);
    const features = FEATURES.filter((feature) => !["prizes", "relations"].includes(feature) && random.chance(0.4));
    const problem = randomRouting(seed, features, 12, 2);
    const routes = problem.vehicles.map(({ breaks }) => breaks.map((_, index) => ({ kind: "break", index })));
    const inserted = (route, [first, ...rest], from = 0) =>
      first === undefined
        ? [route]
        : [...route.keys(), route.length]
            .slice(from)
            .flatMap((to) => inserted(route.toSpliced(to, 0, { kind: "visit", index: first }), rest, to + 1));
    const fits = (index) => {
      const { shipment } = problem.visits[index];
      const ends = shipment ? [index, shipment.partner].sort((a, b) => a - b) : [index];
      return routes
        .flatMap((route, vehicle) => inserted(route, ends).map((stops) => ({ vehicle, stops })))
        .find(({ vehicle, stops }) => evaluateRoute(problem, vehicle, stops, plainNotation).breaches.length === 0);
    };
    for (let index = 0; index < 7; index++) {
      const found = problem.visits[index].shipment?.role !== "delivery" && fits(index);
      if (found) routes[found.vehicle] = found.stops;
    }
    const plan = evaluatePlan(problem, routes);
    const reasons = new Reasons(problem, plan, plainNotation);
    for (const index of plan.unassigned) {
      const { reason } = reasons.of(index);
      if (reason === "noRoom") seen.noRoom++;
      if (!fits(index)) continue;
      seen.fits++;
      // Without the triangle inequality, a visit can fit between others though it does not fit alone.
      if (problem.points) expect(reason, `seed ${seed}`).toBe("notPlaced");
      else expect(reason, `seed ${seed}`).not.toBe("noRoom");
    }
  }
  expect(Math.min(seen.noRoom, seen.fits)).toBeGreaterThan(80);
});

it("says so when a backlog is too large to try everywhere", () => {
  const visits = Array.from({ length: 7000 }, (_, id) => visit(id, 1, { delivery: 1 }));
  const served = visits.slice(0, 3000).map(({ id }) => id);
  const reasons = unassignedOf({ vehicles: [van({ capacity: 3000 })], visits }, { van: served });
  expect([reasons[0].reason, reasons.at(-1).reason]).toEqual(["noRoom", "notExamined"]);
});
