import { expect, it } from "vitest";
import { writeVroom } from "../../../core/routing/formats/vroom-output.ts";
import { check, read, refusal } from "../library/files.ts";
import { vroom } from "../library/samples.ts";

const withVehicle = (change) => ({ ...vroom, vehicles: [{ ...vroom.vehicles[0], ...change }] });
const steps = [
  { type: "start" },
  ...["job", "pickup", "break", "delivery"].map((type) => ({ type, id: 1 })),
  { type: "end" },
];
const written = (problem) => {
  const input = read(problem);
  return writeVroom(input, input.data.startingRoutes);
};

it("answers in VROOM's form, where duration is travel alone and setup is skipped at the same place", () => {
  const text = written(withVehicle({ steps }));
  const { code, summary, routes, unassigned } = JSON.parse(text);
  expect(code).toBe(0);
  expect(summary).toEqual({
    ...{ cost: 430, routes: 1, unassigned: 1, delivery: [5], pickup: [3], setup: 5, service: 40, duration: 430 },
    ...{ waiting_time: 0, priority: 3, violations: [], distance: 4300 },
  });
  expect(unassigned).toEqual([
    { type: "job", id: 2, location_index: 2, reason: "needs 9, the largest vehicle holds 4" },
  ]);
  expect(routes[0]).toMatchObject({ vehicle: 1, description: "Van", cost: 430 });
  expect(routes[0].steps.map((step) => [step.type, step.arrival, step.duration, step.setup, ...step.load])).toEqual([
    ["start", 1000, 0, 0, 2],
    ["job", 1100, 100, 5, 0],
    ["pickup", 1115, 100, 0, 3],
    ["break", 1150, 135, 0, 3],
    ["delivery", 1265, 220, 0, 0],
    ["end", 1475, 430, 0, 0],
  ]);
  expect(routes[0].steps[1].location).toEqual([5.1, 52.1]);
  expect(check(vroom, text)).toMatchObject({ value: 430, brokenRules: [], unassigned: 1 });
});

it("keeps ids past 2^53 apart, in and out", () => {
  const problem = `{"matrix": [[0, 1], [1, 0]],
    "vehicles": [{"id": 18446744073709551615, "start_index": 0, "steps": [{"type": "job", "id": 9007199254740993}]}],
    "jobs": [{"id": 9007199254740992, "location_index": 1}, {"id": 9007199254740993, "location_index": 1}]}`;
  const text = written(problem);
  expect(text.match(/"(id|vehicle)": .*\d/g)).toEqual([
    '"id": 9007199254740992',
    '"vehicle": 18446744073709551615',
    '"id": 9007199254740993',
  ]);
  expect(check(problem, text)).toMatchObject({ value: 1, brokenRules: [] });
});

it("prices and limits travel as VROOM does", () => {
  const plan = written(withVehicle({ steps }));
  expect(check(withVehicle({ costs: { fixed: 7, per_hour: 7200, per_km: 10 } }), plan).value).toBe(7 + 860 + 43);
  const costs = [
    [0, 1, 2],
    [3, 0, 4],
    [5, 6, 0],
  ];
  expect(check({ ...vroom, matrices: { car: { ...vroom.matrices.car, costs } } }, plan).value).toBe(10);
  const broken = (change) => check(withVehicle(change), plan).brokenRules.length;
  expect([215, 214].map((max_travel_time) => broken({ max_travel_time, speed_factor: 2 }))).toEqual([0, 1]);
  expect([4300, 4299].map((max_distance) => broken({ max_distance }))).toEqual([0, 1]);
  expect([3, 2].map((max_tasks) => broken({ max_tasks }))).toEqual([0, 1]);
});

it("reads [lon, lat] and says what stands in for a routing engine", () => {
  const { data, warnings } = read({
    vehicles: [{ id: 1, start: [0, 60] }],
    jobs: [{ id: 1, location: [1, 60] }],
    options: { g: true },
  });
  expect(data.profiles[0].distance(0, 1) / 1.3).toBeCloseTo(55_597, 0);
  expect(warnings).toEqual([expect.stringContaining("50 km/h"), expect.stringContaining("options.g")]);
});

it.each([
  [{ ...vroom, jobs: [{ id: 1, location_index: 1, time_window: [0, 9] }] }, 'did you mean "time_windows"?'],
  [{ ...vroom, jobs: [vroom.jobs[0], vroom.jobs[0]] }, 'the job id "1" is used twice'],
  [{ ...vroom, jobs: [{ id: 1, location_index: 3 }] }, "location_index is 3, but the matrices have 3 rows"],
  [{ ...vroom, jobs: [{ id: 1, location_index: 1, delivery: [1, 2] }] }, "one form"],
  [{ ...vroom, jobs: [{ id: 1, location_index: 1, service_per_type: {} }] }, "is not supported"],
  [withVehicle({ profile: "bike" }), 'no matrix for its profile "bike"'],
  [withVehicle({ max_travel_time: 9, max_distance: 9 }), "max_travel_time together with per_km or max_distance"],
  [withVehicle({ time_window: [9, 3] }), "ends at 3, before it starts at 9"],
])("refuses problem %#", (problem, cause) => expect(refusal(problem)).toContain(cause));
