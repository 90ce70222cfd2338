import {
  matrixRouteHooks as hooks,
  matrixCrossListDistance,
  matrixIntraListDistance,
  matrixRouteDistance,
} from "baton-solver";
import { expect, test } from "vitest";

const distances = [
  [0, 1, 2],
  [3, 0, 4],
  [5, 6, 0],
];
const doubled = distances.map((row) => row.map((distance) => 2 * distance));
const fleet = (...vehicles) => ({
  distances,
  vehicles: vehicles.map((vehicle, id) => ({ id, route: [0, 1], depot: 0, ...vehicle })),
  visits: [
    { id: "a", place: 1, demand: 0.1, service: 1, timeWindow: { start: 3, end: 4 } },
    { id: "b", place: 2, demand: 0.2, timeWindow: { start: 0, end: 8 } },
  ],
});

test("each vehicle is measured from its own depot by its own matrix", () => {
  const solution = fleet({}, { distances: doubled }, { depot: 2 }, { route: [] });
  expect(solution.vehicles.map((vehicle) => matrixRouteDistance(solution, vehicle))).toEqual([10, 20, 10, 0]);
  expect([hooks.depot(solution, 2), hooks.distance(solution, 1, 2, 0)]).toEqual([2, 10]);
  expect([matrixCrossListDistance(solution, 1, 0), matrixIntraListDistance(solution, 1, 1, 0)]).toEqual([6, 12]);
});

test("vehicles share a class only when they are alike", () => {
  const differences = [
    { distances: doubled },
    { durations: doubled },
    { depot: 1 },
    { capacity: 1 },
    { shift: { start: 0, end: 1 } },
  ];
  const solution = fleet({}, {}, ...differences);
  const classes = (hook) => solution.vehicles.map((_, owner) => hook(solution, owner));
  expect(classes(hooks.metricClass)).toEqual([0, 0, 2, 0, 0, 0, 0]);
  expect(classes(hooks.vehicleClass).map((name, _, names) => names.indexOf(name))).toEqual([0, 0, 2, 3, 4, 5, 6]);
});

// It waits at a until 3, leaves at 4, reaches b at 8, and is back at 13.
test.each([
  [{ capacity: 0.3, shift: { start: 0, end: 13 } }, [0, 1], true],
  [{ capacity: 0.29 }, [0, 1], false],
  [{ shift: { start: 0, end: 12 } }, [0, 1], false],
  [{ shift: { start: 2.5, end: 99 } }, [0, 1], false],
  [{ durations: doubled }, [0, 1], false],
  [{}, [1, 0], false],
])("for the vehicle %j, the route %j is feasible: %s", (vehicle, route, isFeasible) => {
  expect(hooks.feasible(fleet(vehicle), 0, route)).toBe(isFeasible);
});
