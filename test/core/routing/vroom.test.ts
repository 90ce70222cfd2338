import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { writeVroom } from "../../../core/routing/formats/vroom-output.ts";
import { check, read, refusal } from "../library/files.ts";
import { vroom } from "../library/samples.ts";
import { solve } from "../library/solving.ts";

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
    ...{
      cost: 430,
      routes: 1,
      unassigned: 1,
      delivery: [5],
      amount: [5],
      pickup: [3],
      setup: 5,
      service: 40,
      duration: 430,
    },
    ...{
      waiting_time: 0,
      priority: 3,
      violations: [],
      distance: 4300,
      computing_times: { loading: 0, solving: 0, routing: 0 },
    },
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
  expect(check(withVehicle({ speed_factor: 1.4 }), plan).value).toBeCloseTo(430 * 0.71, 9);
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

// The right values are those of pyvroom 1.15.2.
describe("a request that VROOM takes", () => {
  const request = (name) => JSON.parse(readFileSync(`test/fixtures/vroom/${name}.json`, "utf8"));
  const answerTo = (json) => JSON.parse(solve(json).write("vroom"));

  it.each([
    ["extra-key", { cost: 1600 }],
    ["two-limits", { cost: 800, unassigned: 1 }],
    ["service-per-type", { cost: 1600, service: 60 }],
    ["setup-in-window", { cost: 1200, unassigned: 0, setup: 300, waiting_time: 0 }],
  ])("%s.json gives %j", (name, summary) => expect(answerTo(request(name)).summary).toMatchObject(summary));

  it("is told of each unknown key once, and of a slip by itself", () => {
    const json = { ...request("extra-key"), options: { c: true, t: 4 } };
    for (const job of json.jobs) Object.assign(job, { customer: "x", time_window: [0, 9] });
    expect(read(json).warnings).toEqual([
      'problem: "jobs[].time_window" is not used, as VROOM has no such key; did you mean "time_windows"?',
      'problem: these are not used, as VROOM has no such keys: "jobs[].customer", "meta"',
      expect.stringContaining("options.c"),
      expect.stringContaining("options.t"),
    ]);
  });

  it("has a start and an end step on an open route, and the older keys", () => {
    const { routes } = answerTo(request("open-route"));
    const [last, end] = routes[0].steps.slice(-2);
    expect(end).toMatchObject({ type: "end", location_index: last.location_index, arrival: last.arrival });
    expect(last.job).toBe(last.id);
    const { steps } = answerTo({ ...request("extra-key"), vehicles: [{ id: 1, end_index: 0 }] }).routes[0];
    expect(steps[0]).toMatchObject({ type: "start", location_index: 2, duration: 0 });
  });

  it("hears of its travel time in those words and numbers", () => {
    const reasonIn = (json) => answerTo(json).unassigned[0].reason;
    const json = request("travel-time-reason");
    expect(reasonIn(json)).toContain("a travel time of 1600, but its limit is 900");
    Object.assign(json.vehicles[0], { speed_factor: 2, max_travel_time: 450 });
    expect(reasonIn(json)).toContain("a travel time of 800, but its limit is 450");
    const both = request("two-limits");
    Object.assign(both.vehicles[0], { max_travel_time: 900, max_distance: 99_000 });
    expect(reasonIn(both)).toContain("a travel time of 1600, but its limit is 900");
  });

  it("pays per_task_hour for setup, service and breaks", () => {
    const json = request("extra-key");
    Object.assign(json.vehicles[0], { breaks: [{ id: 1, service: 100 }], costs: { per_task_hour: 3600 } });
    Object.assign(json.jobs[0], { service: 10, setup: 3 });
    expect(answerTo(json).summary.cost).toBe(1713);
  });

  it("has a window bound the setup only where one is spent", () => {
    const json = request("setup-in-window");
    json.jobs.push({ id: 2, location_index: 1, setup: 300, time_windows: [[900, 960]] });
    expect(answerTo(json).summary).toMatchObject({ cost: 1200, unassigned: 0, setup: 300 });
    json.jobs[1].time_windows = [[900, 959]];
    expect(answerTo(json).summary.unassigned).toBe(1);
  });

  it("gives a task to the type of vehicle that is quick enough", () => {
    const json = request("setup-in-window");
    json.vehicles = ["slow", "quick"].map((type, id) => ({ ...json.vehicles[0], id, type, time_window: [0, 1300] }));
    Object.assign(json.jobs[0], { setup_per_type: { quick: 30 }, service_per_type: { slow: 5 } });
    expect(answerTo(json).routes).toMatchObject([{ vehicle: 1, setup: 30, service: 60 }]);
  });

  it("takes a break only once the load is down to its max_load", () => {
    const json = request("extra-key");
    Object.assign(json.vehicles[0], { capacity: [5], breaks: [{ id: 1, service: 10, max_load: [1] }] });
    for (const job of json.jobs) job.delivery = [2];
    expect(answerTo(json).routes[0].steps.map(({ type }) => type)).toEqual(["start", "job", "job", "break", "end"]);
  });

  it("keeps both limits beside a matrix of costs", () => {
    const json = request("two-limits");
    json.matrices.car.costs = json.matrices.car.durations.map((row) => row.map((leg) => leg / 100));
    const summaryWith = (limit) =>
      answerTo({ ...json, vehicles: [{ id: 1, start_index: 0, end_index: 0, ...limit }] }).summary;
    const { cost, distance, duration } = summaryWith({});
    expect(cost).toBe(16);
    expect(summaryWith({ max_distance: distance, max_travel_time: duration }).unassigned).toBe(0);
    for (const limit of [{ max_distance: distance - 1 }, { max_travel_time: duration - 1 }])
      expect(summaryWith(limit)).toMatchObject({ cost: 8, unassigned: 1 });
  });

  it("may hold what VROOM passes over", () => {
    const json = request("extra-key");
    Object.assign(json, { matrix: [[0]], matrices: { ...json.matrices, bike: { durations: [[0]] } } });
    Object.assign(json.vehicles[0], { capacity: [5], max_distance: 5, breaks: [{ id: 1, max_load: [5] }] });
    Object.assign(json.jobs[0], { amount: [9], delivery: [1], location: [200, 100, 3] });
    expect(answerTo(json).summary).toMatchObject({ cost: 1600, delivery: [1] });
    expect(read(json).warnings).toHaveLength(4);
  });
});

it.each([
  [{ ...vroom, jobs: [vroom.jobs[0], vroom.jobs[0]] }, 'the job id "1" is used twice'],
  [{ ...vroom, jobs: [{ id: 1, location_index: 3 }] }, "location_index is 3, but the matrices have 3 rows"],
  [{ ...vroom, jobs: [{ id: 1, location_index: 1, delivery: [1, 2] }] }, "one form"],
  [{ vehicles: [{ id: 1, start: [52, 120] }], jobs: [] }, "start must be [longitude, latitude] in degrees"],
  [withVehicle({ profile: "bike" }), 'no matrix for its profile "bike"'],
  [withVehicle({ time_window: [9, 3] }), "ends at 3, before it starts at 9"],
])("refuses problem %#", (problem, cause) => expect(refusal(problem)).toContain(cause));
