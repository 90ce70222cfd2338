import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { placeBreaks } from "../../../core/routing/plan/breaks.ts";
import { outcomesOf } from "../../../core/routing/plan/departures.ts";
import { drive } from "../../../core/routing/plan/drive.ts";
import { evaluateRoute } from "../../../core/routing/plan/evaluate.ts";
import { listTasks } from "../../../core/routing/plan/tasks.ts";
import { plainNotation } from "../../../core/routing/problem/input.ts";
import { rounds, seeds } from "../../rounds.ts";
import { check, planOf, read, van, visit, window } from "../library/files.ts";
import { bruteForceCost } from "./brute-force-timing.ts";
import { randomRoute } from "./random-route.ts";

const evaluate = ({ problem, stops }) => evaluateRoute(problem, 0, stops, plainNotation);
const withVehicle = ({ problem, stops }, change) => ({
  problem: { ...problem, vehicles: [{ ...problem.vehicles[0], ...change }] },
  stops,
});
const sample = (name) => readFileSync(new URL(`cases/${name}.json`, import.meta.url));

it("costs what the cheapest of all departures and start times costs", () => {
  let legal = 0;
  for (const seed of seeds(150)) {
    const given = randomRoute(seed);
    const { cost, breaches } = evaluate(given);
    expect(breaches.length > 0 ? Infinity : cost, `seed ${seed}`).toBe(bruteForceCost(given.problem, 0, given.stops));
    if (breaches.length === 0) legal++;
  }
  expect(legal).toBeGreaterThan(rounds(50));
});

it("breaks ties, and times a route that cannot be legal, as trying each departure does", () => {
  for (const seed of seeds(150)) {
    const given = withVehicle(randomRoute(seed), { frozenStops: 0 });
    const { shift, maxDuration } = given.problem.vehicles[0];
    const routes = Array.from({ length: 130 }, (_, delay) =>
      evaluate(withVehicle(given, { frozenStops: 1, shift: { start: shift.start + delay, end: shift.end } })),
    ).filter(({ departure, release }) => departure >= release);
    const timely = routes.filter(({ breaches }) => breaches.every(({ rule }) => rule === "maxDuration"));
    const rank = ({ cost, duration, end, tasks, departure }) => [
      ...(timely.length > 0 ? [Math.max(0, duration - maxDuration), cost] : []),
      timely.length > 0 ? duration * given.problem.balanceWeight : 0,
      end,
      tasks.reduce((total, { lateness }) => total + lateness, 0),
      -departure,
    ];
    const ranks = (timely.length > 0 ? timely : routes).map(rank);
    ranks.sort((a, b) => a.map((value, at) => value - b[at]).find(Boolean) ?? 0);
    expect(rank(evaluate(given)), `seed ${seed}`).toEqual(ranks[0]);
  }
});

it.each([
  [0.1, 0],
  [60.7, 1.8e9],
])("leaves at the same moment with times in units of %d from %d", (unit, origin) => {
  for (const seed of seeds(350)) {
    const [whole, noisy] = [randomRoute(seed), randomRoute(seed, unit, origin)].map(evaluate);
    expect((noisy.departure - origin) / unit, `seed ${seed}`).toBeCloseTo(whole.departure, 5);
    expect(noisy.breaches.map(({ rule }) => rule)).toEqual(whole.breaches.map(({ rule }) => rule));
  }
});

it("gives the same outcomes by sections as by driving the whole route", () => {
  for (const seed of seeds(100)) {
    const { problem, stops } = randomRoute(seed);
    const { tasks } = listTasks(problem, problem.vehicles[0], stops);
    const outcomeOf = outcomesOf(tasks);
    const departures = Array.from({ length: 120 }, (_, step) => Math.abs(step - 60) * 0.75);
    const summary = ({ end, lateness, latenessCost, missesHardWindow }) =>
      missesHardWindow ? "missed" : `${end} ${lateness} ${latenessCost}`;
    expect(departures.map(outcomeOf).map(summary)).toEqual(departures.map((time) => summary(drive(tasks, time))));
  }
});

it("places breaks legally wherever some placing is legal", () => {
  const placings = (stops, breaks) => {
    if (stops.length === 0 || breaks.length === 0) return [[...stops, ...breaks]];
    return [
      ...placings(stops.slice(1), breaks).map((rest) => [stops[0], ...rest]),
      ...placings(stops, breaks.slice(1)).map((rest) => [breaks[0], ...rest]),
    ];
  };
  for (const seed of seeds(250)) {
    const { problem, stops } = withVehicle(randomRoute(seed), { maxDuration: Infinity });
    const isLegal = (order) => evaluate({ problem, stops: order }).breaches.length === 0;
    const all = placings(...[false, true].map((pause) => stops.filter(({ kind }) => (kind === "break") === pause)));
    expect(isLegal(placeBreaks(problem, problem.vehicles[0], stops)), `seed ${seed}`).toBe(all.some(isLegal));
  }
});

it("keeps a window that a long route of fractions only just meets", () => {
  const visits = Array.from({ length: 20_000 }, (_, id) => visit(id, 0, { service: 6000.1 }));
  visits.push(visit("tight", 0, { timeWindows: [...window(0, 1), ...window(2e8, 2e8)] }));
  const { data, notation } = read({ vehicles: [van({ costs: { perHour: 1 } })], visits });
  const stops = visits.map((_, index) => ({ kind: "visit", index }));
  const route = evaluateRoute(data, 0, stops, notation);
  expect(route.breaches).toEqual([]);
  expect(route.departure).toBeCloseTo(2e8 - 20_000 * 6000.1, 2);
});

it("accepts a route that fits its longest duration only in the later windows", () => {
  expect(check(sample("later-windows"), planOf({ v: ["a", "b"] }))).toMatchObject({ brokenRules: [], value: 2400 });
});

it("picks up late where that is cheaper than waiting", () => {
  const stops = ["pickup", "delivery"].map((type) => ({ type, id: "s" }));
  const { brokenRules, value } = check(sample("late-is-cheaper"), planOf({ v: stops }));
  expect(brokenRules).toEqual([]);
  expect(value).toBeCloseTo(45.83, 2);
});
