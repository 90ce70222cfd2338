import { expect, it } from "vitest";
import { Random } from "../../../core/engine/variables/random.ts";
import { evaluateRoute } from "../../../core/routing/plan/evaluate.ts";
import { createShipmentEnd, createVehicle } from "../../../core/routing/problem/defaults.ts";
import { plainNotation } from "../../../core/routing/problem/input.ts";
import { MatrixProfile } from "../../../core/routing/problem/travel.ts";
import { Fleet } from "../../../core/routing/search/fleet.ts";
import { routesOf } from "../../../core/routing/search/model.ts";
import { RouteKernel } from "../../../core/routing/search/route-kernel.ts";
import { rounds, seeds } from "../../rounds.ts";
import { bruteForceCost } from "./brute-force-timing.ts";
import { randomRoute } from "./random-route.ts";

const withVehicle = (problem, change) => ({ ...problem, vehicles: [{ ...problem.vehicles[0], ...change }] });
const near = (cost) => (cost < Infinity ? expect.closeTo(cost, 5) : Infinity);

function costOf(problem, stops) {
  const { cost, breaches } = evaluateRoute(problem, 0, stops, plainNotation);
  return breaches.length > 0 ? Infinity : cost;
}

/** The kernel's price for these visits and reloads, which the checker must find too. */
function priceOf(problem, stops) {
  let reloads = problem.visits.length;
  const list = stops.flatMap(({ kind, index }) => (kind === "break" ? [] : kind === "visit" ? index : reloads++));
  const price = new RouteKernel(new Fleet(problem)).price(0, list);
  if (price < Infinity) expect(costOf(problem, routesOf(problem, { lists: [list] })[0])).toEqual(near(price));
  return price;
}

function placings(stops, breaks) {
  if (stops.length === 0 || breaks.length === 0) return [[...stops, ...breaks]];
  return [
    ...placings(stops.slice(1), breaks).map((rest) => [stops[0], ...rest]),
    ...placings(stops, breaks.slice(1)).map((rest) => [breaks[0], ...rest]),
  ];
}

const isSearchable = ({ problem, stops }) =>
  stops.filter(({ kind }) => kind === "reload").length < problem.visits.length;

it("finds the cheapest of all departures and start times, as the labels do", () => {
  for (const seed of seeds(18)) {
    const given = randomRoute(seed);
    // Overtime that is never reached, and a finish that is all but free, change only how the route is timed.
    const problem = { ...withVehicle(given.problem, { overtime: { after: 999, cost: 1 } }), finishWeight: 1e-12 };
    expect(costOf(problem, given.stops), `seed ${seed}`).toEqual(near(bruteForceCost(given.problem, 0, given.stops)));
    if (!isSearchable(given) || problem.vehicles[0].breaks.length > 2) continue;
    expect(priceOf(problem, given.stops), `seed ${seed}`).toEqual(near(priceOf(given.problem, given.stops)));
  }
});

it("lets a break lapse just where a shift that avoids its windows would do", () => {
  let lapsed = 0;
  for (const seed of seeds(50)) {
    const given = randomRoute(seed);
    const { breaks, shift, frozenStops } = given.problem.vehicles[0];
    if (breaks.length !== 1 || breaks[0].windows.length === 0 || !isSearchable(given)) continue;
    const driven = given.stops.filter(({ kind }) => kind !== "break");
    const [opens, closes] = [breaks[0].windows[0].start, breaks[0].windows.at(-1).end];
    const shifts = [
      { ...shift, end: Math.min(shift.end, opens) },
      ...(frozenStops ? [] : [{ ...shift, start: closes }]),
    ];
    const without = Math.min(
      ...shifts.map((shift) => bruteForceCost(withVehicle(given.problem, { shift }), 0, driven)),
    );
    const taken = placings(driven, [{ kind: "break", index: 0 }]).map((way) => bruteForceCost(given.problem, 0, way));
    const problem = withVehicle(given.problem, { breaks: [{ ...breaks[0], lapses: true }] });
    expect(costOf(problem, driven), `seed ${seed}`).toEqual(near(without));
    for (const finishWeight of [0, 1e-12])
      expect(priceOf({ ...problem, finishWeight }, driven), `seed ${seed}`).toEqual(near(Math.min(without, ...taken)));
    if (without < Math.min(...taken)) lapsed++;
  }
  expect(lapsed).toBeGreaterThan(rounds(1));
});

/** Two shipments on one vehicle, with whole times. Stop `k` is at place `k + 1`. */
function randomRides(seed, vehicle = () => ({})) {
  const random = new Random(seed);
  const maybe = (share, value) => (random.chance(share) ? value : undefined);
  const partners = [
    [1, 0, 3, 2],
    [2, 3, 0, 1],
    [3, 2, 1, 0],
  ][random.below(3)];
  const limits = partners.map(() => random.between(4, 16));
  const visits = partners.map((partner, at) => {
    let time = 4 * at;
    const windows = Array.from({ length: random.between(0, 2) }, () => {
      const start = time + random.between(1, 11);
      time = start + random.between(0, 6);
      return { start, end: time };
    });
    const given = {
      id: `${at}`,
      place: at + 1,
      service: random.between(0, 2),
      windows,
      latenessCost: maybe(0.4, random.between(1, 4) / 2),
    };
    const role = at < partner ? "pickup" : "delivery";
    return createShipmentEnd(given, { role, partner, amount: [0], maxRideTime: limits[Math.min(at, partner)] });
  });
  const legs = Float64Array.from({ length: 25 }, () => random.between(1, 3));
  const van = createVehicle({
    ...{ id: "van", start: 0, end: 0, shift: { start: 0, end: 45 }, maxDuration: maybe(0.4, random.between(14, 26)) },
    durationCost: maybe(0.6, 1),
    overtime: maybe(0.4, { after: random.between(10, 22), cost: 2 }),
    leavesAtShiftStart: random.chance(0.2),
    ...vehicle(random),
  });
  const problem = {
    placeCount: 5,
    profiles: [new MatrixProfile(5, legs, legs)],
    visits,
    vehicles: [van],
    balanceWeight: 0,
  };
  return { problem, stops: visits.map((_, index) => ({ kind: "visit", index })) };
}

/** Tries every whole start of every stop. */
function cheapestRides({ visits, vehicles: [van], profiles }) {
  const leg = (at) => profiles[0].duration(at, (at + 1) % 5);
  const extend = (starts, free, cost) => {
    const at = starts.length;
    if (at === 4) {
      const length = free + leg(4) - (van.leavesAtShiftStart ? 0 : starts[0] - leg(0));
      if (free + leg(4) > van.shift.end || length > van.maxDuration) return Infinity;
      return (
        cost +
        van.durationCost * length +
        (van.overtime ? van.overtime.cost * Math.max(0, length - van.overtime.after) : 0)
      );
    }
    const { windows, latenessCost, service, shipment } = visits[at];
    const boarded = starts[shipment.partner] + visits[shipment.partner].service;
    let least = Infinity;
    for (let start = free + leg(at); start <= van.shift.end && !(start - boarded > shipment.maxRideTime); start++) {
      const isOpen = windows.length === 0 || windows.some((window) => window.start <= start && start <= window.end);
      const late = isOpen ? 0 : start - windows.at(-1).end;
      if (isOpen || (late > 0 && latenessCost))
        least = Math.min(least, extend([...starts, start], start + service, cost + late * (latenessCost ?? 0)));
    }
    return least;
  };
  return extend([], 0, leg(0) + leg(1) + leg(2) + leg(3) + leg(4));
}

it("keeps longest rides at the least cost that any start times can, overtime included", () => {
  let legal = 0;
  for (const seed of seeds(27)) {
    const { problem, stops } = randomRides(seed);
    const least = cheapestRides(problem);
    expect([costOf(problem, stops), priceOf(problem, stops)], `seed ${seed}`).toEqual([near(least), near(least)]);
    if (least < Infinity) legal++;
  }
  expect(legal).toBeGreaterThan(rounds(7));
});

it("drives as a clock that ticks would, through traffic and with a rest whenever one is due", () => {
  let rested = 0;
  for (const seed of seeds(18)) {
    const { problem, stops } = randomRides(seed, (random) => ({
      ...{ shift: { start: 0, end: 999 }, maxDuration: Infinity, durationCost: 1, drivingCost: 0.5 },
      traffic: [
        { end: 6, factor: 2 },
        { end: 14, factor: 0.5 },
        { end: 22, factor: 4 },
        { end: Infinity, factor: 1 },
      ],
      rests: [{ id: "rest", duration: 3, afterDriving: random.between(2, 7), afterWork: Infinity }],
    }));
    const [{ traffic, rests }] = problem.vehicles;
    for (const visit of problem.visits)
      Object.assign(visit, { latenessCost: 0.1, shipment: { ...visit.shipment, maxRideTime: 99 } });
    const route = evaluateRoute(problem, 0, stops, plainNotation);
    expect(priceOf(problem, stops), `seed ${seed}`).toEqual(near(route.cost));
    let [left, road, spell] = [route.departure, 0, 0];
    for (const { task, arrival, departure, wait } of route.tasks) {
      const tick = (arrival - left) / 1000;
      for (let count = 0.5; count < 1000; count++)
        road += tick / traffic.find(({ end }) => end > left + count * tick).factor;
      spell += arrival - left;
      expect(spell).toBeLessThan(rests[0].afterDriving + 1e-6);
      if (task.stop?.kind === "break") {
        expect([spell, departure - arrival]).toEqual([near(rests[0].afterDriving), near(3)]);
        [spell, rested] = [0, rested + 1];
      } else {
        expect(road).toBeCloseTo(task.leg, 1);
        [road, spell] = [0, wait > 3 - 1e-6 ? 0 : spell];
      }
      left = departure;
    }
  }
  expect(rested).toBeGreaterThan(rounds(7));
});
