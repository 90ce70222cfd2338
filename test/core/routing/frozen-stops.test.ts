import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { Random } from "../../../core/engine/variables/random.ts";
import { evaluatePlan } from "../../../core/routing/plan/evaluate.ts";
import { startFrom } from "../../../core/routing/plan/replanning.ts";
import { describeRoutes, listStop } from "../../../core/routing/plan/result.ts";
import { plainNotation } from "../../../core/routing/problem/input.ts";
import { createRoutingModel, routesOf } from "../../../core/routing/search/model.ts";
import { seeds } from "../../rounds.ts";
import { solveWhole } from "../engine/running.ts";
import { at, check, file, planOf, read, van, visit, window } from "../library/files.ts";
import { FEATURES, randomRouting } from "./random-routing.ts";

const rest = { type: "break", id: "rest" };
const reload = { type: "reload", id: "0,0" };
const ends = (id) => ["pickup", "delivery"].map((type) => ({ type, id }));
const [pickup, delivery] = ends("s");
const shipment = (more, last) => ({ id: "s", pickup: { place: at(5) }, delivery: { place: at(8), ...last }, ...more });

/** Judges routes for "van", which left at 10 and has driven `head`. */
function replan(vehicle, work, head) {
  const frozenStops = head.length;
  const problem = { vehicles: [van({ frozenStops, ...vehicle }), van({ id: "other" })], ...work };
  const from = { routes: [{ vehicle: "van", departure: 10, stops: head }] };
  const input = read(problem, { from });
  const faults = (stops) =>
    check(problem, planOf({ van: stops }), { from: file("earlier", from) }).brokenRules.filter(
      (fault) => !fault.includes("neither served"),
    );
  return { warnings: input.warnings, result: describeRoutes(input, input.data.startingRoutes), faults };
}

it("accepts a driver who ran late, shows the lateness and goes on", () => {
  const problem = readFileSync(new URL("cases/driver-ran-late.json", import.meta.url));
  const input = read(problem);
  const warning = expect.stringContaining('starts visit "a" at 08:35:00, but its window closes at 08:30:00');
  expect(input.warnings).toEqual([warning]);
  const result = describeRoutes(input, input.data.startingRoutes);
  expect(result).toMatchObject({ feasible: true, cost: 1400, totals: { served: 2, lateness: 300 } });
  expect(check(problem, result)).toMatchObject({ brokenRules: [], value: 1400, notes: [warning] });
});

it.each([
  [{ shift: { start: 15 } }, {}, {}, "left at 10, but its shift starts at 15", { timeWindows: window(15, 19) }],
  [{}, { release: 30 }, { release: 10 }, "left at 10, before a release at 30", { release: 11 }],
  [{}, { skills: ["crane"] }, {}, 'lacks the skill "crane"', { skills: ["crane"] }],
  [{}, { allowedVehicles: ["other"] }, {}, 'may not serve visit "a"', { allowedVehicles: ["other"] }],
  [{}, { pinnedVehicle: "other" }, {}, 'may not serve visit "a"', { pinnedVehicle: "other" }],
  [{ capacity: 10 }, { delivery: 12 }, { pickup: 10 }, "carries 12 from its start, but holds 10", { pickup: 11 }],
  [{ capacity: 10 }, { delivery: 12 }, {}, "carries 12", { delivery: 1 }],
  [{ capacity: 10 }, { pickup: 12 }, {}, 'carries 12 after visit "a"', { pickup: 1 }],
  [{ shift: { end: 25 } }, {}, undefined, "finishes at 30, but its shift ends at 25", {}],
  [{ maxDuration: 15 }, {}, undefined, "has a duration of 20, but its limit is 15", {}],
  [{ maxDistance: 15 }, {}, undefined, "has a distance of 20, but its limit is 15", {}],
  [{ maxStops: 0 }, {}, undefined, "has a stop count of 1, but its limit is 0", {}],
])("accepts broken rule %#, for the past alone", (vehicle, driven, allowed, warning, forbidden) => {
  const visits = [visit("a", 10, driven), visit("yes", 10, allowed), visit("no", 10, forbidden)];
  const { warnings, result, faults } = replan(vehicle, { visits }, ["a"]);
  expect(warnings).toEqual([expect.stringContaining(warning)]);
  expect(result).toMatchObject({ brokenRules: [], routes: [{ departure: 10 }] });
  expect(faults(allowed ? ["a", "yes"] : ["a"])).toEqual([]);
  expect(faults(["a", "no"])).toHaveLength(1);
});

it("shows the true load of an overloaded trip, and holds the next trip to the capacity", () => {
  const visits = [visit("a", 10, { delivery: 12 }), visit("b", 1, { delivery: 10 }), visit("c", 1, { delivery: 1 })];
  const { result, faults } = replan({ capacity: 10, reloads: [{ place: at(0) }] }, { visits }, ["a"]);
  expect(result.routes[0].stops.map(({ load }) => load)).toEqual([12, 0, 0]);
  expect(faults(["a", reload, "b"])).toEqual([]);
  expect(faults(["a", reload, "b", "c"])).toHaveLength(1);
});

it("adds nothing to a vehicle that two shipments overload", () => {
  const [otherPickup, otherDelivery] = ends("t");
  const shipments = [shipment({ amount: 8 }), shipment({ id: "t", amount: 8 })];
  const head = [pickup, otherPickup];
  const { faults } = replan({ capacity: 10 }, { shipments, visits: [visit("b", 8, { pickup: 5 })] }, head);
  expect(faults([...head, otherDelivery, delivery])).toEqual([]);
  expect(faults([...head, otherDelivery, "b", delivery])).toHaveLength(1);
});

it("delivers what is on board as soon as it can once that is too late", () => {
  const work = { shipments: [shipment({}, { timeWindows: window(0, 12) })], visits: [visit("b", 20)] };
  const { warnings, result, faults } = replan({}, work, [pickup]);
  expect(warnings).toEqual([expect.stringContaining('starts delivery "s" at 18, but its window closes at 12')]);
  expect(result).toMatchObject({ feasible: true, totals: { lateness: 6 } });
  expect(faults([pickup, delivery, "b"])).toEqual([]);
  expect(faults([pickup, "b", delivery])).toHaveLength(1);
});

it("takes a break whose window was missed, and does not warn of one that can be kept", () => {
  const breaks = (end) => ({ breaks: [{ id: "rest", duration: 2, timeWindows: window(0, end) }] });
  const work = { visits: [visit("a", 10), visit("b", 20)] };
  const { warnings, faults } = replan(breaks(5), work, ["a"]);
  expect(warnings).toEqual([expect.stringContaining('starts break "rest" at 10, but its window closes at 5')]);
  expect(faults([rest, "a", "b"])).toEqual([]);
  expect(replan(breaks(10), work, ["a"]).warnings).toEqual([]);
});

function frozenAtRandom(seed, barred) {
  const random = new Random(seed);
  const features = FEATURES.filter((feature) => !barred.includes(feature) && random.chance(0.5));
  const data = randomRouting(seed, features, 10, 2);
  for (const [index, one] of data.visits.entries()) if (one.shipment) one.shipment.id = String(index);
  const input = { model: "routing", data, notation: plainNotation, warnings: [] };
  const [vehicle] = data.vehicles;
  const order = data.visits.map((_, index) => ({ kind: "visit", index }));
  const isDelivery = ({ index }) => Number(data.visits[index].shipment?.role === "delivery");
  order.sort((a, b) => isDelivery(a) - isDelivery(b));
  if (vehicle.reloadDepots.length > 0) order.splice(random.between(1, 5), 0, { kind: "reload", index: 0 });
  vehicle.frozenStops = random.between(1, 9);
  if (random.chance(0.3)) vehicle.position = { place: random.below(data.placeCount), time: random.between(30, 200) };
  const stops = order.map((stop) => listStop(input, vehicle, stop));
  startFrom(input, { routes: [{ vehicle: vehicle.id, stops }], unassigned: [] }, "plan");
  return input;
}

it("searches on from any frozen stops to a plan that the checker accepts", () => {
  // In the first three, no route in the starting plan's order is legal, though another is. The next two have one place for their breaks.
  for (const seed of [1000028, 1001000, 1001587, 1003482, 2000480, ...seeds(15)]) {
    // Only a VROOM request has the last three, and none has frozen stops.
    const { data } = frozenAtRandom(seed, ["missingRoads", "types", "setupsInWindows", "breakLoads"]);
    const { best, warnings } = solveWhole(createRoutingModel(data), { seed, limits: { steps: 50 } });
    const { brokenRules } = evaluatePlan(data, routesOf(data, best.assignment));
    expect([...brokenRules, ...warnings], `seed ${seed}`).toEqual([]);
  }
});

it("makes a legal start of any frozen stops", () => {
  let warned = 0;
  for (let seed = 0; seed < 300; seed++) {
    const barred = ["missingRoads", "types", "setupsInWindows", "breakLoads", "relations", "alternatives"];
    const { data, warnings } = frozenAtRandom(seed, barred);
    if (warnings.length === 0) continue;
    warned++;
    expect(evaluatePlan(data, data.startingRoutes).brokenRules, `seed ${seed}`).toEqual([]);
  }
  expect(warned).toBeGreaterThan(200);
});
